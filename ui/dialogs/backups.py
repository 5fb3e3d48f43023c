"""The backups of a log, and the folder for its second copy."""

from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtWidgets import QFileDialog, QWidget

from app import wording
from app.log.journals import remove_log
from app.log.logbook import Logbook
from app.progress import Progress
from app.safety import backups
from app.safety.autosave import Keeper
from app.safety.backups import Backup
from app.settings.settings import Settings
from app.signal import Post
from resources.words import tr
from ui.background import Background
from ui.dialogs.form import Form, add_row, form_layout
from ui.file_chooser import choose_files
from ui.path_field import PathField
from ui.table import Heading, Table, TableRow
from ui.widgets import paragraph, row

_FEW = 1000  # changes: so short a backup is copied in no time


class _Kept(Protocol):
    """A session whose log is backed up."""

    post: Post
    settings: Settings
    keeper: Keeper
    lost_log: Path | None

    @property
    def has_log(self) -> bool: ...

    @property
    def logbook(self) -> Logbook: ...


class BackupsDialog(Form):
    def __init__(self, parent: QWidget, desk: _Kept) -> None:
        super().__init__(parent, tr("Backups"), tr("Done"))
        self.desk, self._backups = desk, list[Backup]()
        self._log = desk.lost_log or (desk.logbook.path if desk.has_log else None)
        self.table = Table(tr("Backups"))
        self.table.set_headings([Heading(tr("Made (UTC)"), 22), Heading(tr("Holds"), prose=True)])
        self.table.chosen = lambda _: self.attempt(self._restore)
        self.restore = self.button(tr("&Restore as a new file"), self._restore)
        self.restore.setEnabled(False)
        self.folder = PathField(desk.settings.second_copy)
        self.folder.setPlaceholderText(tr("A folder on another drive, or empty"))
        second = form_layout()
        add_row(second, tr("&Second copy in"), self.folder)
        self.work = Background(desk.post, self.say)
        self.finished.connect(self.work.cancel)
        name = self._log.name if self._log else ""
        intro = paragraph(tr("Backups of {name}. Restoring one touches neither it nor the log.", name=name))
        intro.setVisible(bool(name))
        browse = self.button(tr("&Browse…"), self._browse)
        self.set_body(
            intro,
            self.table,
            row(self.restore, "stretch"),
            row(second, browse),
            self.work,
            width=640,
            height=480,
        )
        if log := self._log:
            self.work.run(
                lambda progress: backups.good_backups(
                    log, second_folder=desk.settings.second_copy, progress=progress
                ),
                self._list,
            )

    def _list(self, found: tuple[list[Backup], int]) -> None:
        self._backups, bad = found
        self.table.empty_text = tr("None yet. One is made every five minutes while the log changes.")
        self.table.list_rows(list(map(_row, self._backups)))
        self.table.selectRow(0)
        self.table.viewport().update()
        self.restore.setEnabled(bool(self._backups))
        (self.table if self._backups else self.folder).setFocus()
        self.say(tr("Backups that are damaged, and not listed: {count}.", count=bad) if bad else "", "wait")

    def _restore(self) -> None:
        if self._log and self._backups:
            backup, log = self._backups[max(0, self.table.currentIndex().row())], self._log
            if not self.work.progress:
                self.work.run(
                    partial(_copy, backup, log),
                    lambda path: self.attempt(partial(self._open, backup, path)),
                    at_once=backup.changes < _FEW,
                )

    def _open(self, backup: Backup, path: Path) -> None:
        self.desk.keeper.open_restored(backup, path)
        self.accept()

    def _browse(self) -> None:
        mode, start = QFileDialog.FileMode.Directory, Path(self.folder.text())
        choose_files(
            self, tr("Second copy in"), mode, start, lambda paths: self.folder.setText(str(paths[0]))
        )

    def submit(self) -> None:
        if (folder := self.folder.text().strip()) != self.desk.settings.second_copy:
            self.desk.keeper.set_second_folder(folder and str(Path(folder).expanduser().absolute()))
        self.accept()


def _copy(backup: Backup, log: Path, progress: Progress) -> Path:
    progress.reach(tr("Restoring"), 0)
    path = backups.restore(backup, log)
    if progress.cancelled:
        remove_log(path)
    return path


def _row(backup: Backup) -> TableRow:
    holds = wording.contact_count(backup.contacts)
    words = tr("{count}, in the second copy", count=holds) if backup.is_second_copy else holds
    return TableRow((f"{backup.made:%Y-%m-%d %H:%M:%S}", words))
