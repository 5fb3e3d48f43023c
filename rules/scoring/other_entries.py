"""What the log would score in each other sub-section, and over its best hours."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator

from rules.definition.event import Event
from rules.definition.options import Entry
from rules.line import Line
from rules.scoring.judge import Judge
from rules.scoring.tally import Tally
from rules.scoring.totals import Timeline, Totals

# An option that changes only these keys selects among the same good contacts, so none is judged again.
_PICKS = {"only", "window"}
_JUDGES = {
    "bands",
    "modes",
    "period",
    "exchange",
    "forbid",
    "repeat",
    "distance",
    "points",
    "multiplier",
    "bonus",
}


class Alternative:
    def __init__(self, event: Event, changes: Entry, multiplied: bool) -> None:
        self.event, self.changes = event, changes
        self._judge, self._multiplied, window = Judge(event), multiplied, event.rules.window
        self._length, self._start = round(window.hours * 60) if window else 0, event.nominated_start
        self._best = Timeline(self._length, multiplied) if window and self._start is None else None
        self._totals = Totals()

    def count(self, line: Line, sign: int) -> None:
        if not self._judge.outside_entry(line):
            if self._best:
                self._best.count(line, sign)
            elif self._start is None or 0 <= line.minute - self._start < self._length:
                self._totals.count(line, sign)

    @property
    def score(self) -> int:
        totals = self._best.best_totals() if self._best else self._totals
        return totals.all.score(self._multiplied) + self.event.rules.entry_bonus

    @property
    def best_hours(self) -> range | None:
        start = self._best.best_start() if self._best else None
        return None if start is None else range(start, start + self._length)


class Strategy:
    """The scores of the other entries, kept up with the tally until `close`. `work` counts a few lines."""

    def __init__(self, tally: Tally) -> None:
        self.tally, event = tally, tally.event
        self.alternatives = [
            Alternative(other, changes, tally.multiplied)
            for changes in _other_entries(event)
            if not ((other := event.but(changes)).rules.promote and tally.promotion)
        ]
        self.over_best_hours = self._best_hours_entry(event)
        self._all = [*self.alternatives, *filter(None, [self.over_best_hours])]
        self._first = iter(list(tally.lines) if self._all else ())
        self._dupes = {line for line in tally.lines if line.dupe_of}  # as of now; later changes are queued
        self._changes: deque[tuple[Line, int]] = deque()
        self.busy = True
        tally.watchers.append(self._note)

    def close(self) -> None:
        self.tally.watchers.remove(self._note)

    def _best_hours_entry(self, event: Event) -> Alternative | None:
        for changes in ({}, *(other.changes for other in self.alternatives)):
            if (limited := event.but(changes)).rules.window:
                starts = [
                    key for key, option in limited.edition.asked(limited.entry) if option.kind == "moment"
                ]
                changes = changes | dict.fromkeys(starts, "")
                return Alternative(event.but(changes), changes, self.tally.multiplied)
        return None

    def _note(self, line: Line, sign: int) -> None:
        self._changes.append((line, sign))
        self.busy = True

    def work(self, lines: int) -> None:
        for _ in range(lines):
            if line := next(self._first, None):
                sign = int(line.fault is None and line not in self._dupes)
            elif self._changes:
                line, sign = self._changes.popleft()
            else:
                self.busy, self._dupes = False, set()
                return
            for alternative in self._all if sign else ():
                alternative.count(line, sign)


def count_best_hours(
    tally: Tally, through: Callable[[list[Line]], Iterable[Line]] = iter
) -> Alternative | None:
    """Only the entry over the best hours, if there is one. The lines are read `through` a function."""
    strategy = Strategy(tally)
    strategy.close()
    if best := strategy.over_best_hours:
        for line in through(tally.lines):
            if line.good:
                best.count(line, 1)
    return best


def _other_entries(event: Event) -> Iterator[Entry]:
    edition = event.edition
    for key, option in edition.asked(event.entry):
        sets = {name for table in edition.table.get("when", {}).get(key, {}).values() for name in table}
        if sets & _PICKS and not sets & _JUDGES:
            for value in option.values:
                entry = event.entry | {key: value}
                band_key = next(
                    (
                        name
                        for name, other in edition.asked(entry)
                        if other.kind == "band" and key in other.only_with
                    ),
                    "",
                )
                for changes in (
                    ({key: value, band_key: band} for band in event.rules.band_choices)
                    if band_key
                    else [{key: value}]
                ):
                    if not changes.items() <= event.entry.items():
                        yield changes
