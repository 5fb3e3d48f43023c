"""Trouble and news for the banner. No dialog interrupts logging."""

from dataclasses import dataclass
from typing import Literal

from app.signal import Signal

Tone = Literal["plain", "good", "wait", "bad"]
# The window's commands that a notice may offer. mypy checks each use, and a test that the window has each.
CommandName = Literal[
    "move-event", "open-running", "practice", "undo", "unwipe", "export-folder", "upload",
    "allow-cluster", "allow-chat",
    "cluster-login", "network",
    "on4kst", "on4kst-password",
    "backups", "board", "chat", "contests-folder", "countries", "deleted", "edit-last", "entry",
    "gps-move", "import", "join", "merge-backup", "moved", "new", "open", "radio", "save-copy",
]  # fmt: skip


@dataclass(frozen=True)
class Notice:
    text: str
    tone: Tone = "wait"
    command: CommandName | Literal[""] = ""  # the window's command that mends it, offered as a button
    more_commands: tuple[CommandName, ...] = ()
    until_change: bool = False  # the next change to the log makes it untrue


class Notices:
    """One notice for each topic, so that a fault that repeats does not pile up."""

    def __init__(self) -> None:
        self.changed = Signal[[]]()
        self.shown: dict[str, Notice] = {}

    def post(self, topic: str, notice: Notice) -> None:
        if self.shown.get(topic) != notice:
            self.shown.pop(topic, None)
            self.shown[topic] = notice
            self.changed.emit()

    def clear(self, *topics: str) -> None:
        if any([self.shown.pop(topic, None) for topic in topics]):  # noqa: C419 - all must go, not the first
            self.changed.emit()

    def clear_outdated(self) -> None:
        """The log has changed."""
        self.clear(*(topic for topic, notice in self.shown.items() if notice.until_change))

    def dismiss_newest(self) -> None:
        self.clear(*list(self.shown)[-1:])
