"""The log pane: every contact, with its points and the reason."""

from collections.abc import Iterator

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication

from app import wording
from app.log.logbook import Change
from app.long_work import Holds
from app.notices import Notice, Tone
from app.panes.log_table import Listing, columns_for, runs_in
from app.progress import Progress
from app.station.station import StationSession
from resources.words import Trouble, tr
from rules.contact import Contact
from rules.line import Status
from ui.fields import Field, is_enter
from ui.panes.cell_editor import CellEditor, EditableRows
from ui.panes.editor import LINE, Editor
from ui.panes.pane import Pane
from ui.table import Heading, Table, TableRow, starts_typing
from ui.theme import look
from ui.widgets import column

_TONES: dict[Status, Tone] = {Status.DUPE: "bad", Status.NOT_ALLOWED: "bad", Status.INCOMPLETE: "wait"}
_CALL, _SENT, _RCVD, _FIRST_OPTIONAL = 3, 4, 5, 7
_BY_TIME = (0, False)
_AT_ONCE = 3000  # contacts: more are searched, sorted and selected in slices
_MOST_RUNS = 500  # of selected rows: Qt takes seconds over many more
_LESSER = {_SENT: 760, _RCVD: 600}  # columns, and the width of pane that each needs


class LogPane(Pane):
    left = Signal()  # the operator is done here, and the focus belongs in Call again
    menu_wanted = Signal(QPoint)  # for the selected contacts, at this point of the screen

    def __init__(self, desk: StationSession) -> None:
        super().__init__(desk, "log", tr("Log"))
        self.listing: Listing | None = None
        self._order = _BY_TIME  # the column, and whether it descends
        self._total = 0
        self._selected_ids: list[str] = []
        self._filling: tuple[Iterator[float], Progress] | None = None
        self._entering = False  # the operator has gone to rows that are still to come
        self.search = Field(tr("Search the log"))
        self.search.setPlaceholderText(tr("Search"))
        self.search.takes = self._search_takes
        self._searching = QTimer(self, singleShot=True, interval=150)  # so that typing never waits for it
        self._searching.timeout.connect(self.invalidate)
        self.search.textChanged.connect(self._search_soon)
        self.table = Table(tr("Log"), EditableRows())
        self.table.setItemDelegate(CellEditor(self, desk, lambda: self._listing))
        self.table.setEditTriggers(Table.EditTrigger.DoubleClicked)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._menu_at)
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.table.rows.row_at = self._row_at
        self.table.chosen = lambda row: self.edit(self._listing.line(row).contact, LINE)
        self.table.horizontalHeader().setSectionsClickable(True)
        self.table.horizontalHeader().sectionClicked.connect(self.sort_by)
        self.table.verticalScrollBar().rangeChanged.connect(self._keep_to_the_end)
        self.table.verticalScrollBar().valueChanged.connect(self._note_scrolling)
        self.table.selectionModel().selectionChanged.connect(self._remember)
        self._at_end = True
        self.editor = Editor(desk)
        self.editor.finished.connect(self.leave)
        self.set_body(column(self.table, self.editor, spacing=0, margins=(6, 0, 2, 4)), self.search)
        desk.opened.connect(self._start_afresh)
        desk.closing.connect(self._stop_filling)
        self.visibilityChanged.connect(self._rest_if_hidden)

    @property
    def _listing(self) -> Listing:
        assert self.listing is not None  # rows are asked for only after a refresh
        return self.listing

    def _start_afresh(self) -> None:
        self.editor.finish()
        self.search.clear()
        self._order, self._at_end = _BY_TIME, True
        self.invalidate()

    def _search_soon(self) -> None:
        self._at_end = self._order == _BY_TIME
        self._searching.start()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A letter or figure typed on a row starts the next contact, and never changes an old one."""
        if starts_typing(event) and self.window().focusWidget() is self.table and self.desk.has_log:
            self.desk.entry.make_way()
            if (call := self.window().focusWidget()) is not self.table:
                QApplication.sendEvent(call, event)
        else:
            super().keyPressEvent(event)

    # Showing

    def refresh(self) -> None:
        self._searching.stop()
        self._stop_filling()
        tally, optional = self.desk.logbook.tally, self.desk.settings.log_columns
        if self._order[0] >= len(columns_for(tally.rules, optional)):  # another contest has fewer
            self._order = _BY_TIME
        listing = Listing(tally, self.search.text(), *self._order, optional, filled=False)
        steps = self._fill(listing)
        if len(tally.lines) <= _AT_ONCE or (listing.is_plain and len(self._selected_ids) <= _AT_ONCE):
            for _ in steps:
                pass
            return
        # The old rows stay meanwhile, unless they are the tally's own and that has changed.
        old = self.listing
        if not old or old.tally is not tally or (old.is_plain and self._total != len(tally.lines)):
            self._put(listing if listing.is_plain else Listing(tally, optional=optional))
        self._filling = steps, Progress()
        self._tell_progress(0)
        self._announce_filling()
        self.work_soon()

    def _fill(self, listing: Listing) -> Iterator[float]:
        yield from listing.fill()
        ids, runs = None, list[range]()
        while ids is not self._selected_ids:  # the operator may choose others meanwhile
            ids = self._selected_ids
            runs = yield from listing.runs_of(ids)
        current, at_end = self.table.currentIndex(), self._at_end
        row, column, entering, self._entering = current.row(), current.column(), self._entering, False
        self._put(listing)
        if not self._select_runs(runs, column) and self.table.hasFocus() and len(listing):
            if entering:
                self._go_to_last()
            else:
                self.table.selectRow(min(row, len(listing) - 1))
        if at_end:  # last, since selecting a row scrolls to it
            self._show_end()

    def _put(self, listing: Listing) -> None:
        place, at_end, model = self.table.verticalScrollBar().value(), self._at_end, self.table.rows
        self.table.set_headings([self._heading_of(listing, at) for at in range(len(listing.columns))])
        model.beginResetModel()
        self.listing, model.count, self._total = listing, len(listing), len(listing.tally.lines)
        model.endResetModel()
        self._show_count()
        self._at_end = at_end
        if not at_end:
            self.table.verticalScrollBar().setValue(place)

    def _announce_filling(self) -> None:
        """Keys meant for the table wait for its new rows. Those for any other place do not."""
        if self._filling:
            self.desk.long_work.begin(
                self._filling[1], Holds.KEYS if self.table.hasFocus() else Holds.NOTHING
            )

    def work(self) -> bool:
        if self._filling:
            steps, progress = self._filling
            if progress.cancelled:
                self._order = _BY_TIME
                self.search.clear()
                self.refresh()
            elif (fraction := next(steps, None)) is None:
                self._stop_filling()
            else:
                self._tell_progress(fraction)
        return self._filling is not None

    def _tell_progress(self, fraction: float) -> None:
        if self._filling:
            self._filling[1].reach(tr("Searching") if self.search.text() else tr("Sorting"), fraction)

    def _stop_filling(self) -> None:
        filling, self._filling = self._filling, None
        if filling:
            self.desk.long_work.end(filling[1])

    def _rest_if_hidden(self, shown: bool) -> None:
        if self._filling and not shown:  # a hidden pane does no work, so nothing may wait for it
            self.invalidate()

    def _show_end(self) -> None:
        self.table.scrollToBottom()
        self._at_end = True

    def _heading_of(self, listing: Listing, at: int) -> Heading:
        column, points = listing.columns[at], len(listing.columns) - 2
        arrow = (" ▾" if self._order[1] else " ▴") if at == self._order[0] and self._order != _BY_TIME else ""
        return Heading(
            column.title + arrow, column.letters,
            right=at == points, bold=at in (_CALL, points), prose=at > points, toned=at >= points,
            needs=_LESSER.get(at, 0), shrinks=at <= points,
        )  # fmt: skip

    def rest(self) -> None:
        self._stop_filling()
        self.table.set_count(0)  # its rows are the tally's own, which may have changed
        self.listing, self._selected_ids = None, []

    def follow(self, change: Change) -> None:
        lines, model = self.desk.logbook.tally.lines, self.table.rows
        if self.editor.contact and self.editor.contact.id not in self.desk.logbook.tally.by_id:
            self.editor.finish()
        if not self.up_to_date or change.recounted or (self._filling and change.contacts):
            self.invalidate()
        elif len(lines) == self._total + 1 and change.contacts == [lines[-1].contact.id]:
            self._total += 1
            if (row := self._listing.take_last()) is not None:
                model.beginInsertRows(QModelIndex(), row, row)
                model.count += 1
                model.endInsertRows()
            self.table.executeDelayedItemsLayout()  # now, or it is painted twice
            self._show_count()
            self.table.viewport().update()  # the counted hours may have moved
        elif change.contacts:
            self.invalidate()
        logged_here = change.now and not change.was and change.contacts == self.desk.logbook.logged_here[-1:]
        if logged_here and not self.isAncestorOf(self.window().focusWidget()):
            self._show_logged(change.contacts[0])

    def _show_logged(self, contact_id: str) -> None:
        """Bring the contact just logged into view, whatever search or scrolling was left behind."""
        if self.search.text():
            self.search.clear()
            self.invalidate()
        tally = self.desk.logbook.tally
        line = tally.by_id[contact_id]
        if self._order == _BY_TIME and line is tally.lines[-1]:
            if not self._at_end:
                self._show_end()
        elif self.up_to_date and not self._filling:
            self.table.scrollTo(self.table.rows.index(self._listing.rows_of([line])[0], 0))

    def _row_at(self, row: int) -> TableRow:
        status, cells = self._listing.cells(self._listing.line(row))
        return TableRow(cells, _TONES.get(status), tinted=True, faint=status not in (Status.OK, *_TONES))

    def _show_count(self) -> None:
        count, searching = wording.contact_count(self._total), bool(self.search.text().strip())
        self.subtitle.setText(
            tr("{shown} of {count}", shown=len(self._listing), count=count) if searching else count
        )
        self.table.empty_text = (
            tr("No contact matches. Try a call, locator, band, mode, operator, note, or a status: dupe.")
            if searching
            else tr("No contacts yet. Type a callsign above, then Space, the exchange, and Enter.")
        )

    def _note_scrolling(self, value: int) -> None:
        self._at_end = value == self.table.verticalScrollBar().maximum()

    def _keep_to_the_end(self, _: int, maximum: int) -> None:
        if self._at_end and self._order == _BY_TIME:
            self.table.verticalScrollBar().setValue(maximum)

    def restyle(self) -> None:
        self.search.setFixedWidth(look.px(180))
        self.table.restyle()

    def sort_by(self, column: int) -> None:
        self._order = (column, self._order == (column, False))
        self._at_end = self._order == _BY_TIME
        self.invalidate()

    def toggle_column(self, name: str) -> None:
        """Show or hide one of the optional columns."""
        settings = self.desk.settings
        settings.log_columns = sorted(set(settings.log_columns) ^ {name})
        self.desk.save_settings()
        if self._order[0] >= _FIRST_OPTIONAL:  # that column has moved or gone
            self._order, self._at_end = _BY_TIME, True
        self.invalidate()

    def sort_by_current(self) -> None:
        self.enter()
        self.sort_by(max(0, self.table.currentIndex().column()))

    # Choosing contacts

    def selected(self) -> list[Contact]:
        by_id = self.desk.logbook.tally.by_id
        return [line.contact for line in map(by_id.get, self._selected_ids) if line]

    def selected_or_last(self) -> list[Contact]:
        selected = self.selected()
        if self.search.text().strip() and not selected:  # the last contact may be out of sight
            raise Trouble(tr("Choose one of the contacts found first: Down goes to them."))
        return selected or [self._last()]

    def _last(self) -> Contact:
        if not (contact := self.desk.entry.just_worked):
            if self.desk.logbook.tally.lines:
                raise Trouble(tr("No contact was logged on this laptop. Go to the log, and choose one."))
            raise Trouble(tr("The log has no contacts yet."))
        return contact

    def select(self, ids: list[str], column: int = _CALL) -> bool:
        by_id = self.desk.logbook.tally.by_id
        rows = self._listing.rows_of([by_id[each] for each in ids if each in by_id])
        return self._select_runs(runs_in(rows, []), column)

    def _select_runs(self, runs: list[range], column: int) -> bool:
        if len(runs) > _MOST_RUNS:
            words = tr("The selected contacts are now too scattered to stay selected.")
            self.desk.notices.post("command", Notice(words, "plain"))
            runs = []
        selection, model = QItemSelection(), self.table.rows
        for run in runs:
            selection.select(model.index(run[0], 0), model.index(run[-1], model.columnCount() - 1))
        chooser, flag = self.table.selectionModel(), QItemSelectionModel.SelectionFlag
        if runs:
            chooser.setCurrentIndex(model.index(runs[-1][-1], max(0, column)), flag.NoUpdate)
        before = self._selected_ids
        chooser.select(selection, flag.ClearAndSelect)
        if self._selected_ids is before:  # Qt saw no change
            self._remember()
        return bool(runs)

    def _remember(self) -> None:
        """Note the selection by id, since rows move when the log changes."""
        ids, done = list[str](), 0
        for run in sorted(self.table.selected_runs(), key=lambda run: run.start):
            if run.stop > done:  # Qt's may overlap
                ids += self._listing.ids_in(range(max(done, run.start), run.stop))
                done = run.stop
        self._selected_ids = ids

    def enter(self) -> None:
        """Take the keyboard, on the last contact unless one is selected."""
        self.reveal()
        if self._searching.isActive():
            self.invalidate()
        self.table.setFocus()
        self._entering = self._filling is not None
        self._announce_filling()
        by_id = self.desk.logbook.tally.by_id
        if not (self._entering or any(each in by_id for each in self._selected_ids)):
            self._go_to_last()

    def _go_to_last(self) -> None:
        if self.table.rows.count:
            self.table.setCurrentIndex(self.table.rows.index(self.table.rows.count - 1, _CALL))

    def _menu_at(self, point: QPoint) -> None:
        if (row := self.table.rowAt(point.y())) >= 0:
            self.table.setFocus()
            if not any(row in run for run in self.table.selected_runs()):
                self.table.selectRow(row)
            self.menu_wanted.emit(self.table.viewport().mapToGlobal(point))

    def ask_for_menu(self) -> None:
        """By key: the menu opens under the selected or last contact."""
        chosen = [contact.id for contact in self.selected_or_last()]
        self.enter()
        self.select(chosen)
        self.table.scrollTo(self.table.currentIndex())
        corner = self.table.visualRect(self.table.currentIndex()).bottomLeft()
        self.menu_wanted.emit(self.table.viewport().mapToGlobal(corner))

    def start_search(self) -> None:
        self.reveal()
        self.search.setFocus()
        self.search.selectAll()

    def leave(self) -> None:
        """Back to logging: the whole log, with its newest contact in view."""
        self.table.clearSelection()
        self._at_end = self._order == _BY_TIME
        if self.search.text():
            self.search.clear()
            self.invalidate()
        elif self._at_end:
            self.table.scrollToBottom()
        self.left.emit()

    def let_go(self) -> None:
        """The keyboard has gone to the entry line some other way. A half-typed correction is kept."""
        if not self.editor.half_typed:
            self.editor.put_away()
        self.table.clearSelection()

    def _search_takes(self, event: QKeyEvent) -> bool:
        if event.key() == Qt.Key.Key_Escape:
            self.leave()
        elif is_enter(event) or event.key() in (Qt.Key.Key_Down, Qt.Key.Key_Up):
            self.enter()
        else:
            return False
        return True

    def edit(self, contact: Contact, field: str = "call") -> None:
        self.reveal()
        self.editor.edit(contact, field)
        if not self.select([contact.id]):
            self.search.clear()
            self._selected_ids = [contact.id]
            self.invalidate()
            if not self._filling:
                self.select([contact.id])
        QTimer.singleShot(0, self.table, lambda: self.table.scrollTo(self.table.currentIndex()))

    def edit_chosen(self) -> None:
        self.edit(self.selected_or_last()[-1], LINE)

    def edit_earlier(self) -> None:
        """The last contact; while one is being edited, the one before it."""
        tally, editing = self.desk.logbook.tally, self.editor.contact
        if editing and not self.editor.isAncestorOf(self.window().focusWidget()):  # it was left half typed
            self.editor.line.setFocus()
        elif editing and editing.id in tally.by_id:
            earlier = tally.lines[max(0, tally.row_of(tally.by_id[editing.id]) - 1)].contact
            if earlier.id != editing.id and self.editor.save():
                self.edit(earlier, LINE)
        else:
            self.edit(self._last(), LINE)
