"""Keys typed while a change is being saved, or after the disk has refused one. None is lost."""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial

from msgspec import Struct
from msgspec.structs import replace

from app.entry.tuning import Tuning
from app.ids import new_id
from app.log.logbook import Logbook
from app.signal import Signal
from resources.words import tr
from rules.contact import Contact

ENTER, ESCAPE, BACKSPACE = "\n", "\x1b", "\b"
_SHOWN = {ENTER: " ⏎ ", "\t": " "}


class Key(Struct, frozen=True, omit_defaults=True):
    text: str  # what it types, or one of the three above; "" for a key such as an arrow
    code: int = 0  # the window's own number for it, and for Ctrl, Alt and Shift
    modifiers: int = 0
    command: str = ""  # such as "Ctrl+L", if it is a command's key
    # A contact gets the time and frequency at which its Enter was pressed, however long that then waits.
    at: datetime | None = None
    tuning: Tuning | None = None
    contact_id: str = ""

    @property
    def only_types(self) -> bool:
        """Whether it only changes a field's text, which nothing in the log can affect."""
        return not self.command and (self.text == BACKSPACE or (self.text.isprintable() and self.text > " "))


# No key of the keyboard: it comes before keys that were typed with the entry line out of sight.
AFRESH = Key(ESCAPE, command="afresh")


def words_of(keys: Sequence[Key]) -> str:
    """The keys as the operator would read them, such as "VK3CCC 003 QF22AA ⏎ VK3D"."""
    parts: list[str] = []
    for key in keys:
        if key.text == BACKSPACE and not key.command:
            parts = parts[:-1] if parts and len(parts[-1]) == 1 else parts
        elif key.text == ESCAPE:  # it wipes the contact that is half typed
            while parts and parts[-1] != _SHOWN[ENTER]:
                parts.pop()
        else:
            parts.append(f" [{key.command}] " if key.command else _SHOWN.get(key.text, key.text.upper()))
    return " ".join("".join(parts).split())


class TypedAhead:
    def __init__(self, logbook: Logbook, tuning: Callable[[], Tuning], is_saving: Callable[[], bool]) -> None:
        self._logbook, self._waiting = logbook, logbook.waiting
        self._tuning, self._is_saving = tuning, is_saving
        self.due = Signal[Key]()  # its turn has come, and the window now presses it
        self.pressing: Key | None = None
        self.is_late = False  # the keys waited for a refusal, so it is too late to transmit for them
        self._retuned = False  # one of them has changed band or mode, which the radio could not know yet

    @property
    def keys(self) -> list[Key]:
        return self._waiting.keys

    @property
    def is_clear(self) -> bool:
        """Whether a key that only types can go straight in."""
        return self._waiting.is_empty and not (self._waiting.is_paused or self._is_saving())

    def must_wait(self, key: Key) -> bool:
        if self.pressing:
            return False
        return not self.is_clear or (self._waiting.is_saving and not key.only_types)

    def hold(self, key: Key) -> None:
        if not self.keys:
            self.is_late = self._retuned = False
        self._add(replace(key, at=self._logbook.clock(), tuning=self._tuning(), contact_id=new_id()))

    def restore(self, keys: Sequence[Key]) -> None:
        for key in keys:
            self._add(key)

    def _add(self, key: Key) -> None:
        self._waiting.add_key(key, partial(self._press, key))

    def _press(self, key: Key) -> None:
        before = self._tuning()
        self.pressing = replace(key, tuning=None) if self._retuned else key
        try:
            self.due.emit(key)
        finally:
            self.pressing = None
            self._retuned |= self._tuning() != before

    def words(self) -> str:
        return words_of(self.keys)

    def next_serial(self) -> str:
        """The serial for the contact after the refused one and those that wait; "" if there is none."""
        refused, name = self._waiting.refused, self._logbook.event.rules.field_of_kind("serial")
        serial = refused.sent.get(name, "") if isinstance(refused, Contact) else ""
        whole = sum(len(typed.split()) > 1 for typed in self.words().split(_SHOWN[ENTER].strip())[:-1])
        return f"{int(serial) + 1 + whole:03}" if serial.isascii() and serial.isdigit() else ""

    def unsaved_words(self) -> str:
        """What the disk refused, and what waits behind it; "" if nothing was refused."""
        refused = self._waiting.refused
        if isinstance(refused, Contact):
            first = refused.call
        else:
            first = tr("the move to {place}", place=refused) if refused else ""
        rest = self.words() if refused is not None else ""
        return tr("{first}, then {rest}", first=first, rest=rest) if first and rest else first or rest
