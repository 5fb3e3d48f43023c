"""Adds the commands for sharing to the window. The rest is imported when one of them is first used."""

from functools import cache
from typing import TYPE_CHECKING

from app.files import config_folder
from app.sync import MEMORY
from resources.words import tr
from ui.command import Command
from ui.shell import Shell

if TYPE_CHECKING:
    from ui.sync.controls import Controls


def _load() -> None:
    import app.sync.team  # noqa: F401


def install(window: Shell) -> None:
    """Called as the window is built."""

    @cache
    def controls() -> "Controls":
        from ui.sync.controls import Controls

        return Controls(window)

    def for_real_log() -> "Controls":
        window.desk.need_real_log()
        return controls()

    def resume() -> None:
        if not (config_folder() / MEMORY).exists():
            return
        from app.sync import saved_pairings

        if window.desk.has_log and (last := saved_pairings.recall(window.desk.logbook)) and last.on:
            window.commands.attempt(lambda: controls().team.start(last.pairing, resuming=True))

    menu = "station/team"
    window.commands.add_menu(menu, tr("&Team"))
    window.commands.add(
        Command(
            "share",
            menu,
            tr("&Share this log, or take over…"),
            "Ctrl+Shift+H",
            lambda: for_real_log().share(),
            prepare=_load,
        ),
        Command(
            "join",
            menu,
            tr("&Join a shared log…"),
            "Ctrl+Shift+N",
            lambda: for_real_log().join(),
            prepare=_load,
            needs_log=False,
        ),
        Command("stop-sharing", menu, tr("St&op sharing"), "", lambda: controls().team.stop(), prepare=_load),
        Command(
            "chat",
            menu,
            tr("Team and &chat"),
            "Ctrl+Shift+M",
            lambda: controls().chat(),
            starts_group=True,
            prepare=_load,
        ),
        Command(
            "pass",
            menu,
            tr("&Pass this station…"),
            "Ctrl+Shift+K",
            lambda: controls().pass_station(),
            prepare=_load,
        ),
        Command(
            "reserve",
            menu,
            tr("&Reserve serials…"),
            "",
            lambda: controls().reserve(),
            starts_group=True,
            prepare=_load,
        ),
    )
    window.desk.opened.connect(resume)
