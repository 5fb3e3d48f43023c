"""What the grid of stations by bands shows, and what its keys do."""

from dataclasses import dataclass

from app import wording
from app.entry.session import EntrySession
from app.log.logbook import Change
from app.notices import Tone
from app.panes.band_facts import FactKeeper
from app.panes.going import go_to_chance, go_to_station
from app.panes.spotted import SIGNS, long_words, signed
from app.panes.workable import worth_words
from resources.words import tr
from rules import bands
from rules.block import minute_of, time_of
from rules.scoring.grid import Cell, Grid, State

_CELLS_AT_A_TIME = 30  # a millisecond or two of work
KNOWN = "▪"


@dataclass(frozen=True)
class ShownCell:
    text: str
    tone: Tone = "plain"
    known: bool = False


class StationGrid:
    """Stations are given by name and not by row, since the rows move as the log grows."""

    def __init__(self, desk: EntrySession) -> None:
        self._desk, self._facts = desk, FactKeeper(desk)
        self.grid = Grid(desk.logbook.tally, desk.logbook.setup.location, desk.clock(), self._facts.facts)
        self._worded: dict[str, tuple[list[Cell], list[ShownCell]]] = {}  # by station, for one minute
        self._worded_at = 0

    @property
    def bands(self) -> tuple[str, ...]:
        return self._facts.facts.ours

    def follow(self, change: Change) -> bool:
        """Take in a change to the log. Returns False if the grid must be built again, as after a move."""
        if change.recounted or self._desk.logbook.setup.location != self.grid.location:
            return False
        if change.contacts:
            self.grid.follow([*change.was, *change.now], only_added=not change.was)
        self.follow_facts()
        return True

    def follow_facts(self) -> None:
        if stations := self._facts.update():
            self.grid.reconsider(stations)

    def advance(self) -> bool:
        """Returns whether anything may look different."""
        if other_bands := self._facts.our_bands_changed:
            self.follow_facts()
        return self.grid.advance(self._desk.clock()) or other_bands

    def work(self) -> bool:
        """Returns whether there is more to do."""
        self.grid.work(max(1, _CELLS_AT_A_TIME // len(self.bands)))
        return self.grid.busy

    def when_empty(self) -> str:
        if self.grid.tally.rules.repeat is None:
            return tr("This contest has no dupes: any station may be worked at any time.")
        return tr("Each station that you work will show here, with what it is worth on every band.")

    def call(self, station: str) -> str:
        """As it was last logged or spotted, with any /P."""
        lines, seen = self.grid.tally.by_station.get(station), self.grid.facts.seen.of(station)
        return lines[-1].contact.call if lines else seen[0].call if seen else station

    def title(self, station: str) -> str:
        """Its call, after the sign of its latest spot."""
        return signed(self.call(station), next(iter(self.grid.facts.seen.of(station)), None))

    def shown(self, station: str) -> list[ShownCell]:
        cells, minute = self.grid.cells(station), minute_of(self._desk.clock())
        if minute != self._worded_at:
            self._worded, self._worded_at = {}, minute
        if station not in self._worded or self._worded[station][0] is not cells:
            self._worded[station] = cells, list(map(self._shown, cells))
        return self._worded[station][1] or [ShownCell("")] * len(self.bands)

    def _shown(self, cell: Cell) -> ShownCell:
        if (chance := cell.chance) is None:
            return ShownCell({State.WORKED: "✓", State.LACKING: "✕"}.get(cell.state, "–"), known=cell.known)
        if cell.state is State.WAITING:
            span = wording.countdown(time_of(chance.minute) - self._desk.clock())
            return ShownCell(span, "wait" if cell.known else "plain", cell.known)
        worth = worth_words(chance).replace(" ", "")
        if cell.seen and chance.seen:
            text = SIGNS[cell.seen.source] + worth.removeprefix("+")
        else:
            text = worth if cell.state is State.READY else worth.removeprefix("+") + "?" * chance.priced
        return ShownCell(text, "good" if cell.known else "plain", cell.known)

    def _cell(self, station: str, band: str) -> Cell | None:
        return next((cell for cell in self.grid.cells(station) if cell.band == band), None)

    def describe(self, station: str, band: str) -> str:
        """A cell in words."""
        if (cell := self._cell(station, band)) is None:
            return ""
        words = {
            State.READY: tr("workable now"),
            State.UNTRIED: tr("has it, never tried") if cell.known else tr("never tried"),
            State.WORKED: tr("worked"),
            State.LACKING: tr("lacks this band"),
        }.get(cell.state, tr("no points"))
        if cell.chance and cell.state is State.WAITING:
            words = tr("workable at {at:%H:%M}", at=time_of(cell.chance.minute))
        if cell.seen:
            spot = long_words(cell.seen, self._desk.clock())
            words = spot if cell.state is State.UNTRIED else f"{words} · {spot}"
        return f"{self.call(station)}, {bands.label(band)}: {words}"

    def choose(self, station: str, band: str) -> None:
        cell, entry = self._cell(station, band), self._desk.entry
        if cell and cell.chance:
            go_to_chance(entry, self.grid, cell.chance)
        else:
            go_to_station(entry, self.call(station), band, cell.seen.freq_hz if cell and cell.seen else None)
