"""The command for the cross-check. The rest is imported when it is first used."""

from functools import partial

from resources.words import tr
from ui.command import Command
from ui.forms import read_contests
from ui.shell import Shell


def install(window: Shell) -> None:
    """Called as the window is built."""
    title = tr("Cross-check entrie&s…")
    ask, load = partial(_ask, window), partial(_load, window)
    window.commands.add(Command("crosscheck", "log", title, "", ask, needs_log=False, prepare=load))


def _load(window: Shell) -> None:
    import app.crosscheck.pages
    import app.crosscheck.running  # noqa: F401

    read_contests(window)


def _ask(window: Shell) -> None:
    from ui.dialogs.crosscheck import CrossCheckDialog

    CrossCheckDialog(window, window.desk).open()
