"""The first page of the export form: what to mend before submitting."""

from collections.abc import Callable
from typing import Protocol

from PySide6.QtWidgets import QPushButton, QWidget

from app.entry.session import EntrySession
from app.freeing import free_slowly
from app.log.logbook import Change
from app.log.setup import Setup
from app.progress import Progress
from app.submit import checking, mends
from app.submit.checking import Finding
from app.submit.still_log import StillLog
from resources.words import Trouble, tr, trn
from rules.contact import Contact
from ui.background import Background
from ui.dialogs.form import problem_row
from ui.table import Heading, Table, TableRow
from ui.widgets import column, paragraph, row


class _ExportForm(Protocol):
    """The form that the page is in."""

    desk: EntrySession

    def setup(self) -> Setup: ...
    def still_log(self) -> StillLog: ...
    def attempt(self, run: Callable[[], object]) -> None: ...
    def button(self, text: str, pressed: Callable[[], object]) -> QPushButton: ...


class CheckPage(QWidget):
    def __init__(self, form: _ExportForm, jump: Callable[[Finding], None]) -> None:
        super().__init__()
        self._form, self._jump, self.desk = form, jump, form.desk
        self.findings: list[Finding] = []
        self._rows: list[TableRow] = []
        self.summary, self.detail = paragraph(), paragraph()
        self.table = Table(tr("What to mend"), row_height=24)
        self.table.set_headings(
            [Heading(tr("Where"), 31, toned=True), Heading(tr("What"), prose=True, toned=True)]
        )
        self.work = Background(self.desk.post, self.summary.setText)
        self.table.rows.row_at = lambda row: self._rows[row]
        self.table.chosen = lambda _: form.attempt(self._go)
        self.table.doubleClicked.connect(lambda: form.attempt(self._go))
        self.table.selectionModel().currentRowChanged.connect(self._offer)
        self.go, self.mend = form.button(tr("&Go to it"), self._go), form.button("", self._mend)
        self.right = form.button(tr("It is &right"), self._dismiss)
        self._just_done = ""  # until the operator chooses another line
        buttons = row(self.go, self.mend, self.right, "stretch")
        self.setLayout(
            column(self.summary, self.table, self.detail, buttons, self.work, margins=(12, 12, 12, 12))
        )
        self._offer()

    def refresh(self, _: Change | None = None) -> None:
        """A check that is under way runs to its end first, or a busy team would never let one finish."""
        if self.work.progress:
            return
        log, setup, callbook = self._form.still_log(), self._form.setup(), self.desk.callbook

        def check(progress: Progress) -> tuple[list[Finding], list[TableRow]]:
            findings = log.read(
                progress, lambda tally: checking.check(setup, tally, callbook, log.uses, progress)
            )
            return findings, [problem_row(finding.as_problem()) for finding in findings]

        def checked(found: tuple[list[Finding], list[TableRow]]) -> None:
            self._show(*found)
            if not log.is_current:
                self.refresh()

        self.summary.setText(tr("Checking. Next goes on without waiting."))
        self.work.run(check, checked, at_once=log.is_short)

    def forget(self) -> None:
        self.work.cancel()
        free_slowly(self.findings, self._rows)
        self.table.set_count(0)
        self.findings, self._rows = [], []

    def _show(self, findings: list[Finding], rows: list[TableRow]) -> None:
        place = max(0, self.table.currentIndex().row())
        if self.findings:
            free_slowly(self.findings, self._rows)
        self.table.set_count(min(len(rows), len(self._rows)))
        self.findings, self._rows = findings, rows
        self.table.empty_text = tr("✓ Nothing to mend.")
        errors = sum(finding.severity == "error" for finding in self.findings)
        words = "Errors: {errors}. Warnings: {warnings}. None of them stops the export."
        self.summary.setText(tr(words, errors=errors, warnings=len(self.findings) - errors))
        self.table.set_count(len(rows))
        if not self._just_done:
            self.table.selectRow(min(place, len(self.findings) - 1))
        self._offer()

    @property
    def _chosen(self) -> Finding | None:
        place = self.table.currentIndex().row()
        return self.findings[place] if 0 <= place < len(self.findings) else None

    def _offer(self) -> None:
        finding, words = self._chosen, ""
        if finding and finding.proposal:
            words = tr("&Make it {text}", text=finding.proposal.replace("&", "&&"))
        elif finding and finding.entry:
            words = tr("&Make it {text}", text=self.desk.entry_with(finding.entry).entry_title)
        if finding:
            self._just_done = ""
        changes = mends.what_it_changes(finding, self.desk.logbook.event.rules) if finding else ""
        self.detail.setText(f"{finding.message}\n{changes}".strip() if finding else self._just_done)
        self.right.setVisible(bool(finding and finding.doubts and finding.severity == "warning"))
        self.go.setVisible(finding is not None)
        self.mend.setText(words)
        self.mend.setVisible(bool(words))

    def _chosen_if_current(self) -> Finding | None:
        """While a long log is checked again, the list may speak of a contact as it no longer is."""
        finding, by_id = self._chosen, self.desk.logbook.tally.by_id
        for line in (finding.lines or filter(None, [finding.line])) if finding else ():
            if (now := by_id.get(line.contact.id)) is None or now.contact != line.contact:
                raise Trouble(tr("That contact has changed since. Wait for the check to end."))
        return finding

    def _go(self) -> None:
        if finding := self._chosen_if_current():
            self._jump(finding)

    def _mend(self) -> None:
        finding = self._chosen_if_current()
        self.table.setFocus()
        if finding and finding.line:
            contacts = mends.with_proposal(finding, self.desk.logbook.event.rules)
            self._store(
                contacts, trn("1 contact is changed.", "{count} contacts are changed.", len(contacts))
            )
        elif finding and finding.entry:
            self.desk.set_event(self.desk.entry_with(finding.entry))

    def _dismiss(self) -> None:
        self.table.setFocus()
        if finding := self._chosen_if_current():
            contacts = mends.with_doubt_dismissed(finding, self.desk.logbook.event.rules)
            self._store(contacts, tr("That will not be asked again."))

    def _store(self, contacts: list[Contact], done: str) -> None:
        """No line stays chosen, so that a second press cannot change a contact that nobody has looked at."""
        self._just_done = tr("{done} Undo in the log takes that back. Down goes on.", done=done)
        self.table.selectionModel().clear()
        self._offer()
        self.desk.logbook.edit(contacts, self.desk.stored)
