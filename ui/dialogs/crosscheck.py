"""Log > Cross-check entries. It reads other people's logs, and never changes one."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFileDialog, QTabWidget, QWidget

from app.crosscheck import running
from app.crosscheck.pages import write_pages
from app.importing.choices import Choices
from app.session import Session
from app.settings.paths import readable
from app.worker import run_on_window
from resources.words import Trouble, tr, trn
from rules.checking.overrules import ContactOverrule, EntryOverrule
from rules.checking.results import CheckedContact, CheckedLog, Results
from ui.background import Background
from ui.dialogs.crosscheck_entrant import EntrantPage
from ui.dialogs.crosscheck_entries import EntriesFields, path_in
from ui.dialogs.crosscheck_overrule import FindingsForm, SectionForm
from ui.dialogs.crosscheck_pdf import certificate_pdf
from ui.dialogs.crosscheck_results import ProblemsPage, ResultsPage
from ui.dialogs.form import Form, add_row, form_layout
from ui.fields import is_enter
from ui.file_chooser import choose_files
from ui.other_programs import open_folder
from ui.path_field import PathField
from ui.widgets import row


class CrossCheckDialog(Form):
    def __init__(self, parent: QWidget, desk: Session) -> None:
        super().__init__(parent, tr("Cross-check entries"), tr("&Check"))
        self.results: Results | None = None  # None too while a check runs, so that old ones cannot be saved
        self._paths, self._choices = list[Path](), Choices()  # of the last check
        self.entries = EntriesFields(self, desk.catalogue, partial(self.attempt, self.submit))
        self.ranking = ResultsPage(self, self._open, self._ask_section)
        self.entrant = EntrantPage(self, self._ask_findings)
        self.problems = ProblemsPage()
        self.tabs = QTabWidget()
        self.tabs.addTab(self.ranking, tr("&Results"))
        self.tabs.addTab(self.entrant, tr("E&ntrant"))
        self.tabs.addTab(self.problems, "")
        self.tabs.currentChanged.connect(self._turned)
        self.out, out = PathField(), form_layout()
        self._offered_out = ""
        add_row(out, tr("Pa&ges in"), self.out)
        self._saving = (
            self.button(tr("&Browse…"), self._browse),
            self.button(tr("&Save the pages"), self._save),
            self.button(tr("Sho&w the folder"), lambda: open_folder(self._out_folder())),
        )
        self._post = desk.post
        self.work = Background(desk.post, self._failed)
        self.finished.connect(self.work.cancel)
        self.buttons.rejected.disconnect()
        self.buttons.rejected.connect(self._stop_or_close)
        self.set_body(self.entries, self.tabs, row(out, *self._saving), self.work, width=1180, height=680)
        self._show(None)
        self.entries.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Esc does the first that applies: stop the work, go back to all the results, close the form."""
        is_escape = event.key() == Qt.Key.Key_Escape
        if is_escape and self.work.progress:
            self._stop_or_close()
        elif is_escape and self.tabs.currentWidget() is not self.ranking:
            self.tabs.setCurrentWidget(self.ranking)
        elif is_escape and self.ranking.search.text():
            self.ranking.search.clear()
        elif is_enter(event) and self.out.hasFocus():
            self.attempt(self._save)
        elif not (is_enter(event) and self.tabs.isAncestorOf(self.focusWidget())):  # no check by accident
            super().keyPressEvent(event)

    def submit(self) -> None:
        self._paths, self._choices = self.entries.paths(), self.entries.choices()
        self._check(self.ranking.setFocus)

    # Checking

    def _check(self, then: Callable[[], object]) -> None:
        def checked(results: Results) -> None:
            self._show(results)
            self._offer_folder()
            self._say_checked(results)
            then()

        self.tabs.setCurrentWidget(self.ranking)
        self.work.run(partial(running.run, self._paths, self._choices), checked)
        self._show(None)
        self.say(tr("Checking. Esc stops it."), "plain")

    def _show(self, results: Results | None) -> None:
        self.results = results
        self.ranking.show_logs(results.logs if results else [])
        self.entrant.show_log(None)
        self.problems.show_problems(results.problems if results else [])
        self.tabs.setTabText(2, tr("&Problems ({count})", count=len(results.problems) if results else 0))
        self._offer_buttons()

    def _offer_buttons(self) -> None:
        self.cancel_button.setText(tr("Stop") if self.work.progress else tr("Close"))
        for widget in (self.out, *self._saving):
            widget.setEnabled(self.results is not None)

    def _say_checked(self, results: Results) -> None:
        contest, count = f"{results.event.name}, {results.event.day}", len(results.logs)
        text = trn(
            "{contest}: 1 entry checked.", "{contest}: {count:,} entries checked.", count, contest=contest
        )
        if errors := sum(problem.severity == "error" for problem in results.problems):
            self.say(f"{text} {tr('Left out: {count}. See Problems.', count=errors)}", "wait")
        else:
            self.say(f"{text} {tr('Enter shows the findings of an entrant.')}", "good")

    def _failed(self, message: str) -> None:
        self._offer_buttons()
        self.say(readable(message))

    def _stop_or_close(self) -> None:
        if not self.work.progress:
            self.reject()
            return
        self.work.cancel()
        self._offer_buttons()
        self.say(tr("Stopped. Not all the pages are saved.") if self.results else tr("Stopped."), "wait")

    # One entrant

    def _open(self, log: CheckedLog, place: int = 0) -> None:
        self.entrant.show_log(log, place)
        self.tabs.setCurrentWidget(self.entrant)

    def _turned(self) -> None:
        page = self.tabs.currentWidget()
        if page is self.entrant and self.entrant.log is not self.ranking.current:
            self.entrant.show_log(self.ranking.current)
        if not self.tabs.tabBar().hasFocus():
            page.setFocus()

    def _ask_findings(self, log: CheckedLog, checked: CheckedContact) -> None:
        FindingsForm(self, log, checked, partial(self._decide, log.file, log.contacts.index(checked))).open()

    def _ask_section(self, log: CheckedLog) -> None:
        shares_call = sum(each.call == log.call for each in (self.results.logs if self.results else ())) > 1
        SectionForm(self, log, shares_call, partial(self._decide, log.file, None)).open()

    def _decide(self, file: str, place: int | None, overrule: ContactOverrule | EntryOverrule) -> None:
        """Checks again, and comes back to the same entry and, given its `place`, the same contact."""

        def come_back() -> None:
            log = self.ranking.select(file)
            if log and place is not None:
                self._open(log, place)
            else:
                self.ranking.setFocus()

        running.save_overrule(self._paths, overrule)
        self._check(come_back)

    # Saving

    def _offer_folder(self) -> None:
        """Beside the entries, unless the manager has chosen another."""
        if self.out.text() in ("", self._offered_out):
            first = self._paths[0]
            self._offered_out = str((first if first.is_dir() else first.parent) / "results")
            self.out.setText(self._offered_out)

    def _out_folder(self) -> Path:
        if not (folder := path_in(self.out)):
            raise Trouble(tr("Say which folder the pages go in."))
        return folder

    def _browse(self) -> None:
        mode, start = QFileDialog.FileMode.Directory, Path(self.out.text())
        choose_files(self, tr("Pages in"), mode, start, lambda paths: self.out.setText(str(paths[0])))

    def _save(self) -> None:
        def saved(index: Path) -> None:
            self._offer_buttons()
            text = "Saved the results, reports and certificates. Start at {path}"
            self.say(tr(text, path=readable(str(index))), "good")

        def as_pdf(page: str, creator: str) -> bytes:
            return run_on_window(self._post, partial(certificate_pdf, page, creator))

        if self.results and not self.work.progress:
            self.work.run(partial(write_pages, self.results, self._out_folder(), as_pdf=as_pdf), saved)
            self._offer_buttons()
            self.say(tr("Saving. Esc stops it."), "plain")
