"""The log table's columns, and its rows after searching and sorting."""

from bisect import bisect_right
from collections.abc import Callable, Collection, Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from heapq import merge
from itertools import islice
from typing import Any

from app import wording
from resources.words import tr
from rules import bands
from rules.definition.contest import Rules
from rules.line import Line, Status
from rules.scoring.tally import Tally

_MOST_RECENT = 500
_SLICE = 1000  # lines
_MARKS = {Status.OK: "", Status.DUPE: "✕ ", Status.NOT_ALLOWED: "✕ ", Status.INCOMPLETE: "! "}


@dataclass(frozen=True)
class Column:
    title: str
    letters: int  # its width
    key: Callable[[Line], Any]
    fields: tuple[str, ...] = ()  # what it shows, by the names in `contact_text`
    text: Callable[[Line], str] | None = None  # an optional column's cell


def _numbers(rules: Rules) -> list[str]:
    return [name for name in rules.exchange if name != rules.location]


def optional_columns() -> dict[str, str]:
    """Their names in the settings, and their titles in the menu."""
    return {
        "frequency": tr("&Frequency column"),
        "operator": tr("&Operator column"),
        "location": tr("Our &location column"),
    }


def _optional(rules: Rules, shown: Collection[str]) -> list[Column]:
    def megahertz(line: Line) -> str:
        return "" if line.contact.freq_hz is None else wording.to_the_khz(line.contact.freq_hz)

    def operator(line: Line) -> str:
        return line.contact.operator

    def ours(line: Line) -> str:
        return line.contact.sent.get(rules.location, "")

    columns = {
        "frequency": Column(tr("MHz"), 8, lambda line: line.contact.freq_hz or 0, ("band",), megahertz),
        "operator": Column(tr("Op"), 6, operator, ("operator",), operator),
    }
    if rules.location:
        columns["location"] = Column(tr("From"), 6, ours, (f"sent.{rules.location}",), ours)
    return [column for name, column in columns.items() if name in shown]


def columns_for(rules: Rules, optional: Collection[str] = ()) -> list[Column]:
    """The last two are always Points and Why."""
    numbers, location = _numbers(rules), rules.location
    wide = 14 if rules.field_of_kind("text") else 7
    if rules.words:
        wide = min(22, 6 * len(set(map(rules.alternatives, numbers))))

    def exchange(title: str, side: str) -> Column:
        def key(line: Line) -> list[str]:
            return [getattr(line.contact, side).get(name, "").zfill(6) for name in reversed(numbers)]

        return Column(title, wide, key, tuple(f"{side}.{name}" for name in numbers))

    place = rules.exchange[location].title if location else ""
    return [
        Column(tr("UTC"), 5, lambda line: line.order, ("time",)),
        Column(tr("Band"), 6, lambda line: bands.lowest_first(line.band), ("band",)),
        Column(tr("Mode"), 4, lambda line: line.contact.mode, ("mode",)),
        Column(tr("Call"), 10, lambda line: line.contact.call, ("call",)),
        exchange(tr("Sent"), "sent"),
        exchange(tr("Rcvd"), "received"),
        Column(place, 7 if location else 0, lambda line: line.their_location, (f"received.{location}",)),
        *_optional(rules, optional),
        Column(tr("Points"), 6, lambda line: line.points if line.good else -1),
        Column(tr("Why"), 0, lambda line: line.fault or ("" if line.good else Status.DUPE), ("note",)),
    ]


class Listing:
    """In time order with no search, the rows are the tally's own list, so a long log costs nothing."""

    def __init__(
        self,
        tally: Tally,
        search: str = "",
        column: int = 0,
        descending: bool = False,
        optional: Collection[str] = (),
        *,
        filled: bool = True,
    ) -> None:
        """Unless it is to be `filled` now, it is of no use until `fill` has ended."""
        self.tally, self.columns = tally, columns_for(tally.rules, optional)
        self._words, self._descending = search.upper().split(), descending
        self._key = self.columns[column].key
        self._numbers = _numbers(tally.rules)
        self._lines = tally.lines
        self._window = tally.window
        # The rows in view are painted again at each Enter.
        self._recent: dict[Line, tuple[Status, list[str]]] = {}
        self.is_plain = not (self._words or column)
        for _ in self.fill() if filled else ():
            pass

    def fill(self) -> Iterator[float]:
        """Search and sort, a millisecond or two at a time. It yields the fraction that is done."""
        if self.is_plain:
            return
        lines, runs, merged = self.tally.lines, [], list[Line]()
        for first in range(0, len(lines), _SLICE):
            some = lines[first : first + _SLICE]
            runs.append(sorted(filter(self._matches, some) if self._words else some, key=self._key))
            yield first / len(lines) / 2
        count, in_order = sum(map(len, runs)), merge(*runs, key=self._key)
        while len(merged) < count:
            merged += islice(in_order, _SLICE)
            yield (1 + len(merged) / count) / 2
        self._lines = merged

    def runs_of(self, ids: Sequence[str]) -> Generator[float, None, list[range]]:
        """The rows of these contacts, top first. It works in slices, as `fill` does."""
        by_id = self.tally.by_id
        if len(ids) <= _SLICE:
            return runs_in(self.rows_of([by_id[each] for each in ids if each in by_id]), [])
        wanted, runs = set[str](), list[range]()
        for first in range(0, len(ids), _SLICE):
            wanted.update(ids[first : first + _SLICE])
            yield 1
        for first in range(0, len(self), _SLICE):
            found = enumerate(self.ids_in(range(first, min(len(self), first + _SLICE))), first)
            runs_in((row for row, id in found if id in wanted), runs)
            yield 1
        return runs

    def ids_in(self, rows: range) -> list[str]:
        first, last = sorted(map(self._flipped, (rows.start, rows.stop - 1)))
        ids = [line.contact.id for line in self._lines[first : last + 1]]
        return ids[::-1] if self._descending else ids

    def __len__(self) -> int:
        return len(self._lines)

    def line(self, row: int) -> Line:
        return self._lines[self._flipped(row)]

    def rows_of(self, lines: list[Line]) -> list[int]:
        """Top first. A line that the search hides has none."""
        if self._lines is self.tally.lines or not lines:
            return sorted(self._flipped(self.tally.row_of(line)) for line in lines)
        wanted = set(lines)
        return sorted(self._flipped(place) for place, line in enumerate(self._lines) if line in wanted)

    def take_last(self) -> int | None:
        """List the tally's new last line. Returns its row, if the search lets it show."""
        line = self.tally.lines[-1]
        if (
            self._window != self.tally.window
        ):  # the counted hours have moved, so earlier verdicts may have too
            self._window = self.tally.window
            self._recent.clear()
        if self._lines is self.tally.lines:
            return self._flipped(len(self._lines) - 1)
        if not self._matches(line):
            return None
        place = bisect_right(self._lines, self._key(line), key=self._key)
        self._lines.insert(place, line)
        return self._flipped(place)

    def _flipped(self, place: int) -> int:
        return len(self._lines) - 1 - place if self._descending else place

    def _matches(self, line: Line) -> bool:
        """Every word is part of the call, location or note, or is the band, mode, operator or status."""
        contact = line.contact
        parts = f"{contact.call} {line.their_location} {contact.note.upper()}"
        for name in line.words:
            parts += f" {contact.received.get(name, '')}"
        wholes = (contact.band.upper(), contact.mode, contact.operator, self.tally.status(line).upper())
        return all(word in parts or word in wholes for word in self._words)

    def cells(self, line: Line) -> tuple[Status, list[str]]:
        if line not in self._recent:
            if len(self._recent) > _MOST_RECENT:
                self._recent.clear()
            self._recent[line] = self._cells(line)
        return self._recent[line]

    def _cells(self, line: Line) -> tuple[Status, list[str]]:
        contact, verdict = line.contact, self.tally.verdict(line)
        sent, received = (
            " ".join(parts[name] for name in self._numbers if name in parts)
            for parts in (contact.sent, contact.received)
        )
        why = _MARKS.get(verdict.status, "– ") + verdict.why
        return verdict.status, [
            f"{contact.time:%H:%M}", contact.band or "?", contact.mode, contact.call, sent, received,
            contact.received.get(self.tally.rules.location, ""),
            *(column.text(line) for column in self.columns if column.text), str(verdict.points),
            " · ".join(filter(None, (self._move_before(line), why, " ".join(contact.note.split())))),
        ]  # fmt: skip

    def _move_before(self, line: Line) -> str:
        """Words for the first contact from a new place; otherwise ""."""
        row = self.tally.row_of(line)
        before = self.tally.lines[row - 1] if row else line
        was, now = (each.contact.sent.get(self.tally.rules.location) for each in (before, line))
        return tr("We moved to {place}", place=now) if was and now and was != now else ""


def runs_in(rows: Iterable[int], runs: list[range]) -> list[range]:
    """Add ascending rows to `runs`."""
    for row in rows:
        if runs and runs[-1].stop == row:
            runs[-1] = range(runs[-1].start, row + 1)
        else:
            runs.append(range(row, row + 1))
    return runs
