"""A doubt about what was copied, and what the signs of one have in common."""

from bisect import bisect_left
from dataclasses import dataclass
from operator import attrgetter
from typing import Protocol

from resources.words import tr, trn
from rules.checking.dismissed import Doubted
from rules.definition.exchange import Field
from rules.line import Line
from rules.scoring.tally import Tally


@dataclass(frozen=True)
class Doubt:
    what: Doubted
    question: str  # the reason, and what to ask
    lines: tuple[Line, ...]  # the contacts that share the mistake
    proposal: str = ""  # the likely right value; for a call, without its /P


class KnownCalls(Protocol):
    """Stations that are known from outside this log."""

    @property
    def has_list(self) -> bool: ...

    def is_known(self, station: str) -> bool: ...

    def known_near(self, station: str) -> list[str]: ...

    def guess(self, call: str, field: Field) -> str: ...


def is_draft(line: Line, tally: Tally) -> bool:
    return tally.by_id.get(line.contact.id) is not line


def around(line: Line, lines: list[Line], most: int) -> list[Line]:
    """Up to `most` of `lines` on each side of `line`, in time order, without it or any that is withdrawn."""
    if len(lines) > most:
        at = bisect_left(lines, line.order, key=attrgetter("order"))
        lines = lines[max(0, at - most) : at + most + 1]
    return [each for each in lines if each is not line and each.contact.claimed]


def when(other: Line, line: Line, tally: Tally) -> str:
    """The time of `other`, as it is said when asking about `line`."""
    minutes = line.minute - other.minute
    if not (is_draft(line, tally) and 0 <= minutes < 90):
        return tr("at {time:%H:%M}", time=other.contact.time)
    return trn("a minute ago", "{count} minutes ago", minutes) if minutes else tr("just now")
