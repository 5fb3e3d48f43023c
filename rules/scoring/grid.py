"""Every station in the log or on the air against every band that we have, most points first."""

from bisect import bisect_left, insort
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from enum import Enum, auto

from rules.contact import Contact
from rules.scoring.sightings import Sighting
from rules.scoring.tally import Tally
from rules.scoring.workable import BandFacts, Chance, Survey

_Rank = tuple[int, int, str]  # the new multipliers and the points that are waiting, negated; the station


class State(Enum):
    READY = auto()  # tried before, and would score now
    UNTRIED = auto()  # never tried, and would score now
    WAITING = auto()  # for the repeat timer, or for the band to open
    WORKED = auto()  # and cannot score again
    LACKING = auto()  # by the operator's mark or note
    NO_POINTS = auto()  # closed, outside the entry, or the station's location is not known


@dataclass(frozen=True, slots=True)
class Cell:
    band: str
    state: State
    known: bool  # the station is known to have the band
    chance: Chance | None = None
    seen: Sighting | None = None  # the station's spot on this band


def _soonest(chance: Chance) -> tuple[int, bool, object]:
    return chance.minute, chance.seen is None, chance.rank


class Grid(Survey):
    """It keeps only the order of the stations. A row's cells are worked out again when they are looked at."""

    def __init__(self, tally: Tally, location: str, now: datetime, facts: BandFacts) -> None:
        self._order: list[_Rank] = []
        self._ranks: dict[str, _Rank] = {}
        self._due: dict[int, set[str]] = {}  # by minute: the stations that then become worth more
        self._seen: dict[str, list[Cell]] = {}
        super().__init__(tally, location, now, facts)

    def __len__(self) -> int:
        return len(self._order)

    def station(self, row: int) -> str:
        return self._order[row][2]

    def row_of(self, station: str) -> int | None:
        return bisect_left(self._order, self._ranks[station]) if station in self._ranks else None

    def cells(self, station: str) -> list[Cell]:
        """One for each band that we have; none if the station has neither a claimed contact nor a spot."""
        if station not in self._seen:
            self._seen[station] = self._cells(station)
        return self._seen[station]

    def reconsider(self, stations: Iterable[str]) -> None:
        self._seen = {}
        super().reconsider(stations)

    def _refill(self) -> None:
        """The rows stay until each is weighed again, so that the operator does not lose their place."""
        super()._refill()
        self._due = {}
        self.reconsider(self._ranks.keys() - self.tally.by_station.keys())  # those that may have gone

    def _pass_time(self) -> None:
        for minute in [minute for minute in self._due if minute <= self._minute]:
            self.reconsider(self._due.pop(minute))

    def _weigh(self, station: str) -> None:
        self._seen.pop(station, None)
        if (row := self.row_of(station)) is not None:
            del self._order[row], self._ranks[station]
        if not (cells := self._cells(station)):
            return
        chances = [cell.chance for cell in cells if cell.chance]
        ready = [chance for chance in chances if chance.minute <= self._minute]
        rank = (-sum(each.multipliers for each in ready), -sum(each.points for each in ready), station)
        self._ranks[station] = rank
        insort(self._order, rank)
        if waiting := [chance.minute for chance in chances if chance.minute > self._minute]:
            self._due.setdefault(min(waiting), set()).add(station)

    def _cells(self, station: str) -> list[Cell]:
        heard, ours = self._heard(station), set(self.facts.ours)
        sightings = [seen for seen in self.facts.seen.of(station) if ours & set(seen.bands or ours)]
        if not (heard or sightings):
            return []
        location, sighted = self._location(station), self._sighted(station)
        has = self.facts.has(station).union(*(seen.bands for seen in sightings))
        worked = {line.band for line in self.tally.by_station.get(station, ()) if line.good}
        cells, stand_in = [], self._stand_in(heard) if heard else None
        for band in self.facts.ours:
            if band in self.facts.lacking.get(station, ()):
                cells.append(Cell(band, State.LACKING, False))
                continue
            tries = [self._again(line, location) for line in heard if line.band == band]
            live = [chance for chance in sighted if chance.heard.band == band]
            if live or tries:
                chance = min(filter(None, live + tries), key=_soonest, default=None)
            elif stand_in:
                chance = self._first(stand_in, band, location, band in has)
            elif any(band in seen.bands for seen in sightings):
                chance = None  # it is there in a mode, or on a frequency, that does not score
            else:
                chance = self._elsewhere(sightings[0], band, location)
            spot = next((seen for seen in sightings if seen.freq_hz and band in seen.bands), None)
            state = self._state(chance, band in worked)
            cells.append(Cell(band, state, bool(tries) or band in has, chance, spot))
        return cells

    def _elsewhere(self, seen: Sighting, band: str, location: str) -> Chance | None:
        """For a station that is not in the log, on a band where it is not spotted."""
        for mode in dict.fromkeys(filter(None, (seen.mode, self.tally.rules.usual_mode))):
            stand_in = Contact("~", seen.time, seen.call, band, mode)
            if chance := self._chance(stand_in, location, tried=False, known=False, unplaced_too=True):
                return chance
        return None

    def _state(self, chance: Chance | None, worked: bool) -> State:
        if chance is None:
            return State.WORKED if worked else State.NO_POINTS
        if chance.minute > self._minute:
            return State.WAITING
        return State.READY if chance.tried else State.UNTRIED
