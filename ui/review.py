"""Commands for the page after the contest, and for the pace against an earlier log."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from resources.words import tr
from ui.command import Command
from ui.file_chooser import choose_files
from ui.opening import folder_of
from ui.shell import Shell


def install(window: Shell) -> None:
    """Called as the window is built."""
    commands, menu = window.commands, "log/pace"
    commands.add(
        Command("review", "log", tr("After the con&test…"), "", partial(_show, window), prepare=_load)
    )
    commands.add_menu(menu, tr("Pace a&gainst an earlier log"))
    commands.add(
        Command("pace", menu, tr("&Choose a log for the pace…"), "", partial(_choose_earlier, window)),
        Command("pace-off", menu, tr("Turn the pace &off"), "", window.docks.rate.pace.turn_off),
    )


def _load() -> None:
    import ui.dialogs.review  # noqa: F401


def _show(window: Shell) -> None:
    from ui.dialogs.review import ReviewDialog

    ReviewDialog(window).open()


def _choose_earlier(window: Shell) -> None:
    def take(path: Path) -> None:
        window.docks.rate.pace.choose(path)
        window.docks.rate.reveal()

    choose_files(
        window, tr("An earlier log, for the pace"), QFileDialog.FileMode.ExistingFile, folder_of(window),
        lambda paths: window.commands.attempt(partial(take, paths[0])),
    )  # fmt: skip
