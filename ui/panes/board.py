"""Workable again; and the same from another location, for a rover."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QWidget

from app.freeing import free_slowly
from app.log.logbook import Change
from app.panes.spotted import SIGNS
from app.panes.workable import Chances
from app.station.station import StationSession
from resources.words import tr
from ui.fields import Field, is_enter
from ui.panes.pane import Pane, rows_in_view
from ui.table import Heading, Table, TableRow
from ui.theme import look
from ui.widgets import Text, column, readout


class _Rows(Table):
    """`looked_into` is called when the operator may be about to look beyond the first rows."""

    def __init__(self, name: str, looked_into: Callable[[], None]) -> None:
        super().__init__(name, row_height=27)
        self._looked_into = looked_into
        self.follows_end = False  # End was pressed, and more rows may yet come
        self.verticalScrollBar().valueChanged.connect(lambda _: looked_into())

    @property
    def is_looked_into(self) -> bool:
        return self.hasFocus() or self.verticalScrollBar().value() > 0 or self.selectionModel().hasSelection()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._looked_into()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Home:
            self.selectRow(0)
        elif event.key() == Qt.Key.Key_End:
            self.go_to_end()
            self._looked_into()
        else:
            super().keyPressEvent(event)
        self.follows_end = event.key() == Qt.Key.Key_End

    def go_to_end(self) -> None:
        self.selectRow(self.rows.count - 1)

    def forget_place(self) -> None:
        self.follows_end = False
        self.selectionModel().clear()
        self.scrollToTop()


class BoardPane(Pane):
    lag_ms = 20

    def __init__(self, desk: StationSession, name: str = "board", title: str = "") -> None:
        super().__init__(desk, name, title or tr("Workable again"))
        self.chances: Chances | None = None
        self.table = _Rows(self.windowTitle(), self.work_soon)
        self._listed: object = None  # what the rows in view were made from
        self.table.set_headings([
            Heading(tr("Call"), 10, bold=True), Heading(tr("Band"), 5),
            Heading(tr("Bearing"), 5, needs=420), Heading(tr("Last on"), prose=True, needs=370),
            Heading(tr("Points"), 7, right=True, bold=True),
            Heading(tr("When"), 9, right=True, bold=True, toned=True),
        ], titled=False)  # fmt: skip
        self.table.rows.row_at = self._row_at
        self.table.chosen = self._choose
        self.table.doubleClicked.connect(lambda index: self._choose(index.row()))
        desk.closing.connect(self.table.forget_place)
        self._lay_out()

    def _lay_out(self) -> None:
        self.set_body(column(self.table, margins=(6, 0, 2, 4)), Text(tr("most points first"), 12, "faint"))
        self.desk.pins.changed.connect(self._follow_pins)
        self.desk.spots.changed.connect(self._follow_spots)

    def _follow_spots(self, stations: set[str]) -> None:
        if not self.up_to_date:
            self.invalidate()
        elif self.chances is not None:
            self.chances.follow_spots(stations)
            self.keep_working()

    @contextmanager
    def _keeping_the_cursor(self) -> Iterator[None]:
        """The cursor stays with its station as rows move, so that Enter goes where the operator meant."""
        chances, row = self.chances, self.table.currentIndex().row()
        was = chances.chance_at(row) if chances and self.table.hasFocus() else None
        yield
        if chances and was and (moved := chances.row_of(was)) not in (None, row):
            self.table.set_count(chances.count())
            self.table.selectRow(moved or 0)

    def _follow_pins(self) -> None:
        if not self.up_to_date:
            self.invalidate()
        elif self.chances is not None:
            self.chances.follow_facts()
            self._list()
            self.keep_working()

    @property
    def keyboard(self) -> QWidget:
        return self.table

    def _fresh(self) -> Chances | None:
        return Chances(self.desk)

    def refresh(self) -> None:
        free_slowly(self.chances)
        self.chances, self._listed = self._fresh(), None
        self.keep_working()

    def rest(self) -> None:
        free_slowly(self.chances)
        self.chances = None
        self.table.set_count(0)

    def follow(self, change: Change) -> None:
        with self._keeping_the_cursor():
            followed = self.up_to_date and self.chances is not None and self.chances.follow(change)
        if followed:
            self.keep_working()
        else:
            self.invalidate()

    def tick(self) -> None:
        with self._keeping_the_cursor():
            moved_on = self.chances is not None and self.chances.advance()
        if moved_on:
            self._list()  # a sked that falls due does not wait for a refill
            self.keep_working()

    def work(self) -> bool:
        if self.chances is not None:
            self.chances.list_to_the_end(self.table.is_looked_into)
        with self._keeping_the_cursor():
            busy = self.chances is not None and self.chances.work()
        if not busy or not self.table.rows.count:
            self._list()
        if not busy and self.table.follows_end:
            self.table.follows_end = False
            if self.table.hasFocus():
                self.table.go_to_end()
        if busy:
            self._listed = None  # any of the rows may be painted meanwhile
        return busy

    def _list(self) -> None:
        if self.chances is None:
            self.table.set_count(0)
            return
        was_due = set(self.chances.due)
        self.table.empty_text = self.chances.when_empty()
        count = self.chances.count()
        listed = (count, self.table.empty_text, self.chances.behind(rows_in_view(self.table)))
        if listed != self._listed or count != self.table.rows.count:
            self._listed = listed
            self.table.set_count(count)
        if not was_due.issuperset(self.chances.due) and not self.table.hasFocus():
            self.table.clearSelection()
            self.table.scrollToTop()

    def _row_at(self, row: int) -> TableRow:
        shown = self.chances.row(row) if self.chances is not None else None
        if shown is None:  # the board is being refilled
            return TableRow([""] * 6)
        return TableRow(shown.cells, shown.tone, tinted=shown.pinned, spread=shown.spread)

    def _choose(self, row: int) -> None:
        if self.chances is not None:
            self.table.clearSelection()
            self.chances.choose(row)

    def chosen_call(self) -> str:
        row = self.table.currentIndex().row()
        signs = "".join(["★ ", *SIGNS.values()])
        return self._row_at(row).cells[0].lstrip(signs) if self.table.hasFocus() and row >= 0 else ""

    def restyle(self) -> None:
        self.table.restyle()


class WhatIfPane(BoardPane):
    def __init__(self, desk: StationSession) -> None:
        self.place = Field(tr("Location to try"))
        self.summary = readout()
        super().__init__(desk, "what-if", tr("What if I moved to"))
        self.place.textChanged.connect(self.invalidate)
        self.place.takes = self._takes
        desk.opened.connect(self.place.clear)

    def _lay_out(self) -> None:
        self.set_body(
            column(column(self.summary, margins=(8, 0, 0, 0)), self.table, margins=(6, 2, 2, 4)), self.place
        )
        self.setWindowTitle(tr("What if"))

    @property
    def keyboard(self) -> QWidget:
        return self.place

    def _takes(self, event: QKeyEvent) -> bool:
        if event.key() == Qt.Key.Key_Escape:
            self.desk.entry.go_to("start")
        elif is_enter(event) or event.key() == Qt.Key.Key_Down:
            self.table.setFocus()
        else:
            return False
        return True

    def _fresh(self) -> Chances | None:
        return Chances.what_if(self.desk, self.place.text())

    def _list(self) -> None:
        super()._list()
        self.summary.setText("" if self.chances is None else self.chances.comparison())
        if self.chances is None:
            self.table.empty_text = (
                tr("Type a location above, or click the map, to see what it would be worth.")
                if self.desk.logbook.event.rules.has_locators
                else tr("Type a location above to see what it would be worth.")
            )
            self.table.viewport().update()

    def _choose(self, row: int) -> None:
        """Enter does nothing here, as these stations cannot be worked until we have moved."""

    def restyle(self) -> None:
        super().restyle()
        self.place.setFixedWidth(look.px(110))
