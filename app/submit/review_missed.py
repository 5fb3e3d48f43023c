"""Points left on the table: contacts that would have scored, with stations that are in the log."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from heapq import merge
from typing import Any, TypeVar

from app.freeing import free_slowly
from app.progress import Progress
from resources.words import tr
from rules import bands
from rules.block import time_of
from rules.line import Key, Line, Prize, Status
from rules.scoring.tally import Tally
from rules.scoring.workable import BandFacts, Chance, Survey

T = TypeVar("T")
_RUN = 5000


class Kind(Enum):
    HAD_THE_BAND = auto()
    WORKABLE_AGAIN = auto()
    NEVER_ASKED = auto()  # nothing says whether the station had the band


@dataclass(frozen=True)
class Missed:
    kind: Kind
    call: str
    band: str
    minute: int  # when it would have scored
    points: int  # with any bonus that the log lacks
    multipliers: int  # those that the log lacks


class _Hindsight(Survey):
    """Weighs each station as the grid would have, at the time and place of our last contact with it."""

    def __init__(self, tally: Tally, facts: BandFacts) -> None:
        super().__init__(tally, "", time_of(0), facts)
        self._reach: dict[str, int] = {}  # km of our longest contact, for each band that we made one on
        for line in tally.lines:
            if line.good:
                self._reach[line.band] = max(self._reach.get(line.band, 0), line.km or 0)

    def chances(self, station: str) -> list[tuple[Kind, Chance, tuple[Prize, ...]]]:
        lines, tally = self.tally.by_station[station], self.tally
        if not (scored := [line for line in lines if tally.status(line) is Status.OK]):
            return []
        good = {line.band: line for line in lines if line.good}
        has = self.facts.has(station) | {line.band for line in lines if line.contact.claimed}
        found = []
        for band in sorted({*self.facts.ours, *self._reach}, key=bands.lowest_first):
            last = good.get(band, scored[-1])
            in_reach = band in self._reach and (last.km or 0) <= self._reach[band]
            then = last.contact.sent.get(tally.rules.location, ""), last.minute
            if then != (self.location, self._minute):
                self._price_from(*then)
            if band in good:
                kind, chance = Kind.WORKABLE_AGAIN, self._repeat(last)
            elif band not in self.facts.lacking.get(station, ()) and (band in has or in_reach):
                kind = Kind.HAD_THE_BAND if band in has else Kind.NEVER_ASKED
                chance = self._first(self._stand_in([last]), band, last.their_location, band in has)
            else:
                continue
            if chance and not (outlook := self.outlook(chance)).outside_window:
                found.append((kind, chance, outlook.earns))
        return found

    def _repeat(self, last: Line) -> Chance | None:
        """Only one that came round while we were still on the air."""
        chance = self._again(last, last.their_location) if self.tally.rules.repeat else None
        return chance if chance and chance.minute <= self.tally.lines[-1].minute else None


def left_on_the_table(tally: Tally, facts: BandFacts, progress: Progress) -> list[Missed]:
    """The surest kind first, then most points. A multiplier or a bonus is counted once."""
    survey = _Hindsight(tally, facts)
    stations = progress.through(tr("Looking for points left"), list(tally.by_station))
    chances = [each for station in stations for each in survey.chances(station)]
    held: set[Key] = {key for key, _ in tally.totals.all.prizes}
    missed = []
    for kind, chance, earns in _sorted_in_runs(chances, lambda each: (each[0].value, each[1].rank)):
        new = [prize for prize in earns if prize.key not in held]
        held.update(prize.key for prize in new)
        points = chance.points - sum(prize.bonus or 0 for prize in earns if prize not in new)
        multipliers = sum(prize.bonus is None for prize in new)
        if points or multipliers:
            missed.append(
                Missed(kind, chance.heard.call, chance.heard.band, chance.minute, points, multipliers)
            )
    free_slowly(chances, survey)
    return _sorted_in_runs(missed, lambda each: (each.kind.value, -each.multipliers, -each.points, each.call))


def _sorted_in_runs(items: list[T], key: Callable[[T], tuple[Any, ...]]) -> list[T]:
    """One sort of so many would hold every thread."""
    runs = [sorted(items[at : at + _RUN], key=key) for at in range(0, len(items), _RUN)]
    return list(merge(*runs, key=key))
