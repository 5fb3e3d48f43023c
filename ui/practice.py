"""The command for practice. The rest is imported when it is first used."""

from functools import cache
from typing import TYPE_CHECKING

from resources.words import tr
from ui.command import Command
from ui.shell import Shell

if TYPE_CHECKING:
    from ui.practice_strip import PracticeStrip


def install(window: Shell) -> None:
    """Called as the window is built."""
    desk = window.desk

    @cache
    def strip() -> "PracticeStrip":
        from ui.practice_strip import PracticeStrip

        made = PracticeStrip(desk, window.commands.key_of)
        window.entry.lines.insertWidget(0, made)
        window.ticked.connect(made.refresh)
        return made

    def start() -> None:
        strip().start()

    def toggle() -> None:
        try:
            if desk.practising:
                desk.end_practice()
            else:
                desk.leave_soon(start)
        finally:
            window.commands.refresh()  # Qt has ticked the menu item, even if practice was refused

    window.commands.add(
        Command(
            "practice", "log", tr("Pra&ctice"), "Ctrl+Shift+Y", toggle,
            checked=lambda: desk.practising, waits=False,
        )
    )  # fmt: skip
