"""Commands and notices about rule files and the country file."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog

from app.lookup import own_contests
from app.lookup.loading import add_contest, load_countries_soon, report_mistakes
from app.session import Session
from resources.words import Trouble, tr
from rules.library.catalogue import DEFAULT
from ui.command import Command
from ui.file_chooser import choose_files
from ui.opening import folder_of
from ui.shell import Shell


def install(window: Shell) -> None:
    """Called as the window is built."""
    desk = window.desk
    if desk.catalogue is DEFAULT:  # a program of its own has built the desk
        own_contests.install()
    add = partial(_choose, window, tr("A contest's rule file"), tr("Rule files (*.toml)"), add_contest)
    load = partial(_choose, window, tr("A country file"), tr("Country files (*.dat)"), load_countries_soon)
    window.commands.add(
        Command(
            "add-contest", "station", tr("&Add a contest's rule file…"), "", add, False, starts_group=True
        ),
        Command("contests-folder", "station", tr("Show the contests folder"), "", _show_folder, False),
        Command("countries", "station", tr("Load a newer countr&y file…"), "", load, False),
    )
    QTimer.singleShot(0, window, partial(report_mistakes, desk))  # the window comes first


def _choose(window: Shell, title: str, pattern: str, use: Callable[[Session, Path], None]) -> None:
    def chosen(paths: list[Path]) -> None:
        window.commands.attempt(partial(use, window.desk, paths[0]))

    choose_files(window, title, QFileDialog.FileMode.ExistingFile, folder_of(window), chosen, pattern)


def _show_folder() -> None:
    folder = own_contests.made_folder()
    if not QDesktopServices.openUrl(QUrl.fromLocalFile(str(folder))):
        raise Trouble(tr("Your own rule files go in {folder}.", folder=folder))
