"""Check and export: what to mend, then the details, then the files as they will be sent."""

from collections.abc import Callable, Sequence
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QFileDialog, QPlainTextEdit, QTabWidget, QWidget

from app import wording
from app.entry.session import EntrySession
from app.files import is_there
from app.freeing import free_slowly
from app.log.logbook import Change
from app.log.setup import Setup
from app.progress import Progress
from app.submit import exporting, sending
from app.submit.checking import Finding
from app.submit.exporting import Export
from app.submit.still_log import StillLog
from app.worker import Worker
from resources.words import Trouble, tr
from rules.contact import Contact
from rules.definition.event import Event
from ui.background import Background
from ui.dialogs.check import CheckPage
from ui.dialogs.contest import EntryDialog
from ui.dialogs.details import form_for
from ui.dialogs.form import Form, add_row, chooser, form_layout, offer
from ui.file_chooser import choose_files
from ui.other_programs import open_folder, open_page
from ui.path_field import PathField
from ui.theme import look
from ui.widgets import column, frame, paragraph, row

_PREVIEW_LETTERS = 200_000


class ExportDialog(Form):
    def __init__(
        self,
        parent: QWidget,
        desk: EntrySession,
        selected: Sequence[Contact],
        edit: Callable[[Contact, str], None],
    ) -> None:
        super().__init__(parent, tr("Check and export"), tr("&Next"))
        self.desk, self._selected, self._edit = desk, selected, edit
        self._own_event = desk.logbook.tally.entered  # of the selection, when it is an entry of its own
        self._headers = dict(desk.logbook.setup.headers)
        self._own_headers: dict[str, dict[str, str]] = {}  # the selection's, which the log does not keep
        self._replace: list[Path] = []
        self.export, self._file_name = Export([], []), ""
        self._still = self._exported = StillLog(desk.logbook)
        self._saves_when_ready = self._saving = False
        self.work = Background(desk.post, self._failed)
        self.details = form_for(desk)
        self.tabs = QTabWidget()
        self.check = CheckPage(self, self._jump)
        desk.log_changed.connect(self._follow)
        self.tabs.addTab(self.check, tr("Check"))
        self.tabs.addTab(self.details, tr("Details"))
        self.tabs.addTab(self._files_page(), tr("Files"))
        self.details.layout().setContentsMargins(12, 12, 12, 12)  # type: ignore[union-attr]
        self.tabs.currentChanged.connect(self._turn)
        self._soon = QTimer(self, singleShot=True, interval=200)
        self._soon.timeout.connect(self._prepare)
        self.set_body(self.tabs, self.work, width=900, height=660)
        self._turn()

    def _files_page(self) -> QWidget:
        self.format = chooser(exporting.formats_for(self.desk.logbook.event))
        self.file = chooser({})
        self.only_selected = QCheckBox(
            tr(
                "&Only the selection ({count}), as an entry of its own",
                count=wording.contact_count(len(self._selected)),
            )
        )
        self.own_entry = self.button(tr("Its &entry…"), self._choose_own_entry)
        self.text, self.overrides = QPlainTextEdit(), QPlainTextEdit()
        self.text.setReadOnly(True)
        self.text.setAccessibleName(tr("The file"))
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.overrides.setFixedHeight(look.px(48))
        for box in (self.text, self.overrides):
            box.setFont(look.font(12, mono=True))
            box.setTabChangesFocus(True)
        self.folder = PathField(str(sending.default_folder(self.desk.logbook)))
        self.notes = paragraph()
        self.upload = self.button(tr("Open &upload page"), lambda: open_page(self.export.address))
        upper, middle, lower = form_layout(), form_layout(), form_layout()
        add_row(upper, tr("&Format"), self.format)
        add_row(upper, tr("File"), self.file)
        add_row(middle, tr("&Header lines"), self.overrides)
        add_row(lower, tr("&Save in"), self.folder)
        show = self.button(tr("Open fol&der"), lambda: open_folder(self._folder()))
        saving = row(lower, self.button(tr("&Browse…"), self._browse), show)
        notes = row(self.notes, self.upload)
        notes.setStretch(0, 1)
        page = frame("files", column(
            upper, row(self.only_selected, self.own_entry, "stretch"), self.text, middle, saving, notes,
            margins=(12, 12, 12, 8),
        ))  # fmt: skip
        page.layout().setStretchFactor(self.text, 1)  # type: ignore[union-attr]
        self.only_selected.setVisible(bool(self._selected))
        self.own_entry.hide()
        self.format.currentIndexChanged.connect(self._show_format)
        self.file.currentIndexChanged.connect(self._show_file)
        self.only_selected.toggled.connect(self._show_format)
        self.overrides.textChanged.connect(lambda: self._soon.start() if self.overrides.hasFocus() else None)
        return page

    @property
    def _on_last_page(self) -> bool:
        return self.tabs.currentIndex() == self.tabs.count() - 1

    def _turn(self) -> None:
        self.submit_button.setText(tr("Save the files") if self._on_last_page else tr("&Next"))
        self.say("")
        self.check.work.cancel()
        self.work.cancel()
        if self._on_last_page:
            self._show_format()
            self.format.setFocus()
        elif self.tabs.currentWidget() is self.details:
            self.details.fields["name"].setFocus()
        else:
            self.check.refresh()
            to_list = self.check.findings or self.check.work.progress
            (self.check.table if to_list else self.submit_button).setFocus()

    def _jump(self, finding: Finding) -> None:
        if finding.line:
            self.reject()
            self._edit(finding.line.contact, finding.field)
        elif finding.about_details:
            self.tabs.setCurrentWidget(self.details)
            self.details.fields.get(finding.field, self.details.declared).setFocus()
        else:
            EntryDialog(self, self.desk, self.desk.logbook.tally.entered, self.desk.set_event).open()

    @property
    def _shown_headers(self) -> dict[str, dict[str, str]]:
        return self._own_headers if self.only_selected.isChecked() else self._headers

    def _show_format(self) -> None:
        example = "PClub: Hilltoppers" if self.format.currentData() == "edi" else "CLUB: Hilltoppers"
        self.overrides.setPlaceholderText(
            tr("To change a header line, type it here, such as {line}", line=example)
        )
        self.overrides.setEnabled(exporting.WRITERS[self.format.currentData()].has_header)
        self.overrides.setPlainText(
            exporting.header_text(self._shown_headers.get(self.format.currentData(), {}))
        )
        self._prepare()

    def setup(self) -> Setup:
        """The log's, with what has been typed here."""
        return replace(self.desk.logbook.setup, details=self.details.details(), headers=self._headers)

    def still_log(self) -> StillLog:
        if not self._still.is_current:
            self._still.free()
            self._still = StillLog(self.desk.logbook)
        return self._still

    def _follow(self, _: Change) -> None:
        if self.tabs.currentWidget() is self.check:
            self.check.refresh()

    def _prepare(self, *, at_once: bool = False) -> None:
        self._soon.stop()
        self.work.cancel()
        self._replace, self._saves_when_ready = [], False
        format, is_part = self.format.currentData(), self.only_selected.isChecked()
        self.own_entry.setVisible(is_part)
        try:
            self._shown_headers[format] = exporting.read_header_text(self.overrides.toPlainText())
        except Trouble as trouble:
            self._failed(str(trouble))
            return
        log = self._exported = self.still_log()
        setup = replace(self.setup(), headers=dict(self._shown_headers))
        event, selected = self._own_event, self._selected

        def prepare(progress: Progress) -> Export:
            if not is_part:
                return log.read(
                    progress, lambda tally: exporting.prepare(setup, tally, format, progress=progress)
                )
            part = exporting.part_of(setup, event, progress.through(tr("Scoring"), selected))
            export = exporting.prepare(*part, format, part=True, progress=progress)
            free_slowly(part)
            return export

        self.say("")
        if not log.is_short:
            self._show_export(Export([], []))
        self.work.run(prepare, self._prepared, at_once=at_once or log.is_short)

    def _prepared(self, export: Export) -> None:
        self._show_export(export)
        if self._saves_when_ready:
            self._saves_when_ready = False
            self.say("")
            self.attempt(self._save)

    def _failed(self, why: str) -> None:
        self._show_export(Export([], []))
        self.say(why)

    def _show_export(self, export: Export) -> None:
        self.export, self._file_name = export, self.file.currentData() or self._file_name
        offer(self.file, {file.name: file.name for file in self.export.files}, self._file_name)
        warnings = [f"! {warning}" for warning in self.export.warnings]
        self.notes.setText("\n".join(filter(None, (self.export.sending, *warnings[:6]))))
        self.upload.setVisible(bool(self.export.address))
        self._show_file()

    def _show_file(self) -> None:
        text = self.export.files[self.file.currentIndex()].text if self.export.files else ""
        cut = tr("\n… (the file goes on)") if len(text) > _PREVIEW_LETTERS else ""
        self.text.setPlainText(text[:_PREVIEW_LETTERS] + cut)

    def _choose_own_entry(self) -> None:
        def take(event: Event) -> None:
            self._own_event = event
            self._prepare()

        EntryDialog(self, self.desk, self._own_event, take, asks_words=False).open()

    def _folder(self) -> Path:
        return self.desk.logbook.path.parent / Path(self.folder.text().strip()).expanduser()

    def _browse(self) -> None:
        mode, folder = QFileDialog.FileMode.Directory, self._folder()
        start = next(filter(is_there, (folder, *folder.parents)), folder)
        choose_files(self, tr("Save in"), mode, start, lambda paths: self.folder.setText(str(paths[0])))

    def submit(self) -> None:
        if not self._on_last_page:
            self.tabs.setCurrentIndex(self.tabs.currentIndex() + 1)
            return
        if self._saving:
            return
        at_once = not self.is_pressed
        # The files hold the log as it is at this key press, whatever has been logged since the preview.
        if self._soon.isActive() or not self._exported.is_current or (at_once and self.work.progress):
            replacing = [] if self._soon.isActive() else self._replace
            self._prepare(at_once=at_once)
            self._replace = replacing
        if self.work.progress:
            self._saves_when_ready = True
            self.say(tr("The files will be saved as soon as they are ready."), "plain")
        else:
            self._save(at_once=at_once)

    def _save(self, *, at_once: bool = False) -> None:
        export, folder, agreed = self.export, self._folder(), self._replace
        if not export.files:
            return

        def save() -> tuple[list[Path], list[Path]]:
            """The files that it has saved, or else those that it must ask about."""
            there = export.would_replace(folder)
            return ([], there) if there and there != agreed else (export.save(folder), [])

        def finish(result: Callable[[], tuple[list[Path], list[Path]]]) -> None:
            self._saving = False
            self.attempt(lambda: self._saved(export, *result()))

        self._saving = True
        Worker(None if at_once or self._exported.is_short else self.desk.post).run(save, finish)

    def _saved(self, export: Export, paths: list[Path], there: list[Path]) -> None:
        self._replace = there
        if there:
            names = ", ".join(path.name for path in there)
            self.say(
                tr("{names} is there already, and differs. Save again to replace it.", names=names), "wait"
            )
        else:
            sending.report_saved(self.desk, paths, export.sending, export.address)
            self.accept()

    def done(self, result: int) -> None:
        """What was typed is kept, however the form is left."""
        if self._saving:  # it closes in a moment, or else says why the files are not saved
            return
        self.work.cancel()
        self._soon.stop()
        self._still.free()
        self.check.forget()
        self.export = Export([], [])
        self.desk.log_changed.disconnect(self._follow)
        self.desk.set_details(
            self.details.details(), {name: lines for name, lines in self._headers.items() if lines}
        )
        super().done(result)
