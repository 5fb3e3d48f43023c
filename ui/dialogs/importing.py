"""Shows what some files would bring, then imports them as one step."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from app.files import logs_folder
from app.formats.sheet import Columns, ColumnsNeeded, Problem, Sheet
from app.freeing import free_slowly
from app.importing import parts, separately
from app.importing.choices import Choices
from app.importing.importing import belongs_to
from app.importing.preview import Preview, preview, read_files
from app.importing.stations import worked_in
from app.importing.storing import store
from app.log.history import History
from app.lookup.callbook import CallBook
from app.notices import Notice
from app.progress import Progress
from app.session import Session
from resources.words import Trouble, tr, trn
from ui.background import Background
from ui.dialogs.columns import ColumnsDialog
from ui.dialogs.event_form import EventForm
from ui.dialogs.form import Form, add_row, chooser, form_layout, offer, problem_row
from ui.table import Heading
from ui.widgets import column, paragraph, row
from ui.wrapped_table import WrappedTable

_EACH = "each"


class ImportDialog(Form):
    def __init__(
        self, parent: QWidget, desk: Session, paths: Sequence[Path], callbook: CallBook | None = None
    ) -> None:
        super().__init__(
            parent, tr("Import {names}", names=", ".join(path.name for path in paths)), tr("Import")
        )
        self.desk, self.paths, self._callbook = desk, paths, callbook
        self.sheets: list[Sheet] = []  # those that are chosen
        self._parts: list[Sheet] = []
        self.planned: list[separately.Planned] = []  # if each is to be a log of its own
        self.preview: Preview | None = None
        self._choices, self._storing = Choices(), False
        self._columns: Columns | None = None  # as they were found, or as the operator has set them
        self._mapped = False
        self._answers: dict[str, str] = {}  # the words of ours that the operator has typed
        places = {"new": tr("A new log")}
        if desk.has_log:
            places["open"] = tr("The open log, {name}", name=desk.logbook.path.stem)
        self.into = chooser(places)
        self.form = EventForm(desk.clock().date(), "", "", {}, desk.catalogue)
        self.form.moves_date = False
        self.summary = paragraph()
        self.problems = WrappedTable(tr("Lines skipped or doubted"), row_height=22)
        self._set_headings(len(paths))
        self.work = Background(desk.post, self._failed)
        head = form_layout()
        self.part = chooser({})
        add_row(head, tr("Take"), self.part)
        head.setRowVisible(self.part, False)
        add_row(head, tr("Into"), self.into)
        orders = {"": tr("Choose…"), "day": tr("Day first: 3 September"), "month": tr("Month first: March 9")}
        self.day_order, self._head = chooser(orders), head
        add_row(head, tr("03/09 means"), self.day_order)
        head.setRowVisible(self.day_order, False)
        self.map_columns = self.add_button(tr("&Columns…"), self._ask_columns)
        self.remember = self.add_button(tr("&Remember these stations"), self._remember)
        self.remember.setToolTip(tr("Offer their calls and exchanges in every log. No log is made."))
        self.sides = row(column(head, self.form, "stretch"), column(self.summary, self.problems), spacing=18)
        self.sides.setStretch(0, 2)
        self.sides.setStretch(1, 3)
        self.set_body(self.sides, self.work, width=1040, height=560)
        self.into.currentIndexChanged.connect(self._look)
        self.part.currentIndexChanged.connect(self._take_part)
        self.map_columns.hide()
        self.day_order.currentIndexChanged.connect(self._look)
        self.form.changed.connect(self._choose)
        self.form.location.textEdited.connect(self._look)
        self.form.words.edited = self._take_word
        self.finished.connect(self._forget)
        self.read()

    @property
    def _into_open(self) -> bool:
        return bool(self.into.currentData() == "open")

    @property
    def _separately(self) -> bool:
        return bool(self.part.currentData() == _EACH)

    def _set_headings(self, files: int) -> None:
        where = Heading(tr("Where"), 21 if files > 1 else 14)
        self.problems.set_headings([where, Heading(tr("What"), 0, prose=True, toned=True)])

    def read(self) -> None:
        self._wait()
        self.remember.setEnabled(False)
        self.work.run(
            partial(read_files, self.paths, self._columns if self._mapped else None), self._have_read
        )

    def _have_read(self, read: list[Sheet] | ColumnsNeeded) -> None:
        first, self._parts = not self.sheets, [] if isinstance(read, ColumnsNeeded) else read
        self._offer_parts()
        self.remember.setEnabled(bool(self.sheets))
        found = [read.columns] if isinstance(read, ColumnsNeeded) else [sheet.columns for sheet in read]
        self._columns = next(filter(None, found), None)
        self.map_columns.setVisible(self._columns is not None)
        if isinstance(read, ColumnsNeeded):
            self._failed(str(read))
            self._ask_columns()
        elif (
            first
            and self.desk.has_log
            and belongs_to(self.sheets, self.desk.logbook.event, self.desk.catalogue)
            and not self._into_open
        ):
            self.into.setCurrentIndex(1)
        else:
            self._look()

    def _offer_parts(self) -> None:
        """At first, a workbook's sheets go together. Of a database's contests, the open one or the last."""
        several = len(self._parts) > len(self.paths)
        choices = {parts.ALL: tr("All, as one log")}
        if several:
            choices[_EACH] = tr("All, each as a log of its own")
            choices |= {str(at): parts.title_of(part) for at, part in enumerate(self._parts)}
        chosen = self.part.currentData() if self.part.count() == len(choices) else parts.ALL
        if several and not self.sheets and self._parts[-1].is_contest:
            ours = self.desk.logbook.setup if self.desk.has_log else None
            same = parts.fitting(self._parts, ours.contest, ours.date, self.desk.catalogue) if ours else []
            chosen = str(self._parts.index((same or self._parts)[-1]))
        self._set_headings(max(len(self._parts), len(self.paths)))
        offer(self.part, choices, chosen)
        self._head.setRowVisible(self.part, several)
        if several and not self.sheets:
            self.part.setFocus()
        self.sheets = self._chosen_parts()

    def _chosen_parts(self) -> list[Sheet]:
        if (chosen := self.part.currentData()) == parts.ALL:
            return parts.together(self._parts, self.desk.catalogue)
        return self._parts if chosen == _EACH else [self._parts[int(chosen)]]

    def _take_part(self) -> None:
        self.sheets = self._chosen_parts()
        if self._parts[0].is_contest:  # what was set for one contest is not meant for the next
            self._choices, self._answers = Choices(), {}
        if self._into_open and not belongs_to(self.sheets, self.desk.logbook.event, self.desk.catalogue):
            self.into.setCurrentIndex(0)
        else:
            self._look()

    def _remember(self) -> None:
        """Takes all that the files hold. A database's contest goes by the form only if it alone is shown."""
        shown = self.preview.arrival.event.edition.id if self.preview else ""
        alone = self.sheets[0] if len(self.sheets) == 1 else None
        contests = [(part, shown if part is alone or not part.is_contest else "") for part in self._parts]
        catalogue, today = self.desk.catalogue, self.desk.clock().date()
        callbook = self._callbook or CallBook()

        def take_in(progress: Progress) -> int:
            return callbook.take_in(
                [
                    worked
                    for part, contest in contests
                    for worked in worked_in([part], Choices(contest, catalogue=catalogue), today, progress)
                ]
            )

        def told(count: int) -> None:
            one, many = (
                "1 station will be offered in every log.",
                "{count:,} stations will be offered in every log.",
            )
            self._finish(trn(one, many, count))

        self._wait()
        self.work.run(take_in, told)

    def _finish(self, news: str) -> None:
        self.desk.notices.post("command", Notice(news, "good"))
        self.done(self.DialogCode.Accepted)

    def _ask_columns(self) -> None:
        def take(columns: Columns) -> None:
            self._columns, self._mapped = columns, True
            self.read()

        if self._columns:
            event = self.preview.arrival.event if self.preview else None
            ColumnsDialog(self, self._columns, take, event.rules if event else None).open()

    def _choose(self) -> None:
        try:
            event = self.form.chosen_event()
        except Trouble as trouble:
            self._failed(str(trouble))
            return
        self._choices = Choices(event.edition.id, event.day, event.edition.year, event.entry, event.call)
        self._look()

    def _take_word(self, key: str, text: str) -> None:
        self._answers = self._answers | {key: text.strip()}
        self._look()

    def _look(self) -> None:
        self.form.setEnabled(not self._into_open)
        self.form.setVisible(not self._separately)
        self.into.setEnabled(not self._separately)
        if self.sheets and self._separately:
            self._wait()
            choices, today = Choices(catalogue=self.desk.catalogue), self.desk.clock().date()
            self.work.run(
                partial(separately.plan, self.sheets, logs_folder(), choices, today), self._show_plan
            )
        elif self.sheets:
            self._wait()
            log = self.desk.logbook.history.revisions[:] if self._into_open else None
            location = self.form.location.text()
            choices = Choices() if log else replace(self._choices, location=location, answers=self._answers)
            order = self.day_order.currentData()
            choices = replace(
                choices, day_first=order == "day" if order else None, catalogue=self.desk.catalogue
            )
            job = partial(preview, self.sheets, choices, self.desk.clock().date())
            self.work.run(lambda progress: job(History(log) if log else None, progress), self._show)

    def _forget(self) -> None:
        """A closed form may stay in memory for hours."""
        free_slowly(self.sheets, self._parts, self.preview, self.planned)
        self.sheets, self._parts, self.preview, self.planned = [], [], None, []

    def _wait(self) -> None:
        free_slowly(self.preview)
        self.preview, self.planned = None, []
        self.submit_button.setEnabled(False)
        self.say("")

    def _failed(self, why: str) -> None:
        self.work.cancel()
        self._wait()
        self.summary.setText("")
        self.problems.list_rows([])
        self.say(why)

    def _show(self, seen: Preview) -> None:
        self.preview = seen
        if self._into_open or self._choices == Choices():
            self.form.blockSignals(True)
            self.form.show_event(seen.arrival.event)
            self.form.blockSignals(False)
        self.form.words.show(seen.arrival.setup.sends, {} if self._into_open else self._answers)
        if not self.form.location.isModified():
            self.form.location.setText("")
            self.form.location.setPlaceholderText(
                seen.arrival.setup.location or tr("not in the file: type it")
            )
        self.summary.setText(seen.summary())
        self.problems.empty_text = tr("Every line was read.")
        self.problems.list_rows([problem_row(problem) for problem in seen.arrival.problems])
        self.problems.viewport().update()
        if seen.arrival.day_order_known:
            self.submit_button.setEnabled(bool(seen.arrival.contacts) or not self._into_open)
        else:
            self._head.setRowVisible(self.day_order, True)
            self.day_order.setFocus()
            self.say(
                tr("The dates could be read two ways. Say which comes first, the day or the month."), "wait"
            )

    def _show_plan(self, plan: tuple[list[separately.Planned], list[Problem]]) -> None:
        self.planned, problems = plan
        self.summary.setText(separately.summary(self.planned, problems, logs_folder()))
        self.problems.empty_text = tr("Every line was read.")
        self.problems.list_rows([problem_row(problem) for problem in problems])
        self.submit_button.setEnabled(bool(self.planned))

    def _make_logs(self) -> None:
        logs, choices = self.planned, Choices(catalogue=self.desk.catalogue)

        def make(progress: Progress) -> str:
            count = len(list(separately.make(logs, choices, progress)))
            return trn(
                "1 log is in {folder}.", "{count:,} logs are in {folder}.", count, folder=logs_folder()
            )

        self._wait()
        self.work.run(make, self._finish)

    def submit(self) -> None:
        if self.planned:
            self._make_logs()
        if self.preview and self._into_open:
            self._store()
        elif self.preview:
            self.after_leaving(self.desk, self._store)

    def _store(self) -> None:
        if self.preview is None:
            return
        try:
            store(
                self.desk,
                self.preview.arrival,
                self.work.begin(),
                self._stored,
                into_new_log=not self._into_open,
            )
        except Trouble:
            self.work.end()
            raise
        self._storing = True
        for widget in (self.submit_button, self.part, self.into, self.form, self.remember):
            widget.setEnabled(False)

    def _stored(self, trouble: Trouble | None) -> None:
        self._storing = False
        self.work.end()
        self.done(self.DialogCode.Rejected if trouble else self.DialogCode.Accepted)

    def reject(self) -> None:
        self.work.cancel()
        if not self._storing:  # otherwise it closes once the log has been put back
            super().reject()
