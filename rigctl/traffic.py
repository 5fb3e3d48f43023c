"""A short record, in memory, of what was last said to and by each device, for a fault report.

A driver calls `sent`, `heard` and `note`. They go to the record of the device whose thread calls them,
and do nothing on any other thread.
"""

import re
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

_MOST_KINDS, _MOST_OF_A_KIND, _MOST_LINES, _LONGEST_LINE = 40, 6, 8, 240
_WORD = re.compile(r"[^\W\d]+")
# Hamlib's commands that carry the operator's own text: Morse, and raw commands, which may hold Morse.
_CARRIES_TEXT = re.compile(r'\W*\w*(?:morse|send_cmd|send_raw)\w*"?|\+?[bwW]')
_STATUS = re.compile(r'(RPRT -?\d+|\{"result": (?:null|true|false)\}|(?:Hamlib error |, )-\d+.{0,10})$')


@dataclass(frozen=True)
class Exchange:
    """A command and its answer, or something that was not asked for."""

    lines: tuple[str, ...]  # each begins with > if it was sent, < if it was heard, or ! for a remark
    last_at: float  # by `time.monotonic`
    count: int = 1


class Record:
    """Keeps the last few different exchanges of each kind, so that polling pushes out only other polls."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        # For each exchange, when it last happened and how often. Both levels have the latest last.
        self._kinds: dict[str, dict[tuple[str, ...], tuple[float, int]]] = {}
        self._kind, self._sent_at, self._private = "", 0.0, False
        self._lines: list[str] = []  # of the exchange that is under way

    def in_use(self) -> AbstractContextManager[None]:
        return into(self)

    def sent(self, line: str, kind: str = "") -> None:
        """Begin an exchange. Its kind is the command's first word, unless one is given."""
        if command := _CARRIES_TEXT.match(line):
            line = command[0] + masked(line[command.end() :])
        with self._lock:
            self._end_exchange()
            self._kind = kind or (command[0] if command else _first_word(line))
            self._sent_at, self._private = time.monotonic(), command is not None
            self._lines = [f"> {line[:_LONGEST_LINE]}"]

    def heard(self, line: str) -> None:
        """One line of the answer. A long answer keeps its first lines and its last."""
        if line:
            with self._lock:
                if len(self._lines) >= _MOST_LINES:
                    self._lines[-2:] = ["< …"]
                self._lines.append(f"< {self._without_text(line)}")

    def note(self, text: str, kind: str = "") -> None:
        """Something that answers no command."""
        with self._lock:
            self._keep(f"! {kind or _first_word(text)}", (f"! {text[:_LONGEST_LINE]}",), time.monotonic())

    def note_output(self, line: str) -> None:
        """A line that a Hamlib program printed. It may quote a message, as text or as a hex dump."""
        if self._private or re.search(r"morse|\bK[YM]|(\b[0-9a-f]{2} ){3}", line):
            line = masked(line)
        self.note(line, "output")

    def exchanges(self) -> list[Exchange]:
        """In the order in which they last happened."""
        with self._lock:
            kept = [Exchange(lines, *seen) for kind in self._kinds.values() for lines, seen in kind.items()]
            if self._lines:
                kept.append(Exchange(tuple(self._lines), self._sent_at))
        return sorted(kept, key=lambda each: each.last_at)

    def _without_text(self, line: str) -> str:
        if self._private or "send_morse" in line:  # the answer repeats the message, and may come late
            end = status.start() if (status := _STATUS.search(line)) else len(line)
            line = masked(line[:end]) + line[end:]
        return line[:_LONGEST_LINE]

    def _end_exchange(self) -> None:
        if self._lines:
            self._keep(self._kind, tuple(self._lines), self._sent_at)

    def _keep(self, kind: str, lines: tuple[str, ...], at: float) -> None:
        alike = self._kinds[kind] = self._kinds.pop(kind, {})
        _, count = alike.pop(lines, (at, 0))
        alike[lines] = at, count + 1
        if len(alike) > _MOST_OF_A_KIND:
            del alike[next(iter(alike))]
        if len(self._kinds) > _MOST_KINDS:
            del self._kinds[next(iter(self._kinds))]


_current: ContextVar[Record | None] = ContextVar("traffic", default=None)


def current() -> Record | None:
    return _current.get()


@contextmanager
def into(record: Record | None) -> Iterator[None]:
    """Use this record on this thread, and on the thread of any Supervisor that is made meanwhile."""
    token = _current.set(record)
    try:
        yield
    finally:
        _current.reset(token)


def sent(line: str, kind: str = "") -> None:
    if record := current():
        record.sent(line, kind)


def heard(line: str) -> None:
    if record := current():
        record.heard(line)


def note(text: str, kind: str = "") -> None:
    if record := current():
        record.note(text, kind)


def masked(text: str) -> str:
    """Every letter and digit as x. The spaces stay, since they are often the fault."""
    return re.sub(r"[^\W_]", "x", text)


def _first_word(text: str) -> str:
    return word[0] if (word := _WORD.search(text)) else ""
