"""The rows of the Workable again pane: skeds, the stations that can be worked now or soon, and notes."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Self

from app import wording
from app.entry.heading import heading_to
from app.entry.session import EntrySession
from app.log.logbook import Change
from app.log.setup import Pin
from app.notices import Tone
from app.panes.band_facts import FactKeeper
from app.panes.going import go_to_chance, go_to_station
from app.panes.spotted import short_words, signed
from resources.words import tr
from rules import locator
from rules.block import minute_of, time_of
from rules.definition.contest import Rules
from rules.scoring.workable import SOON, Board, Chance

_AT_A_TIME = 10  # stations: under a millisecond of work
_ENOUGH = 1000  # rows: with so many, even the scroll bar looks the same whatever follows them
_SKEDS_AHEAD = 2  # rows at the top that skeds may fill before they are due


@dataclass(frozen=True)
class Shown:
    cells: list[str]
    tone: Tone
    pinned: bool = False
    spread: range | None = None  # cells that the first of them runs across


def place_to_try(typed: str, rules: Rules) -> str:
    """The location that was typed, or "" if it is none. A square such as QF22 means its middle."""
    if not rules.location:
        return ""
    meaning, typed = rules.exchange[rules.location].meaning, typed.strip()
    return meaning(typed) or (meaning(f"{typed}MM") if len(typed) == 4 else "")


def worth_words(chance: Chance) -> str:
    """As `wording.worth`, with a question mark for points that depend on a location that is not known."""
    words = wording.worth(chance.points, chance.multipliers)
    return words if chance.priced else words.replace(str(chance.points), "?", 1)


class Chances:
    def __init__(self, desk: EntrySession, elsewhere: str = "") -> None:
        self._desk, tally, here = desk, desk.logbook.tally, desk.logbook.setup.location
        # Two places are compared by the bands that stations have been heard on.
        self._facts = FactKeeper(desk, untried=not elsewhere)
        self._here = Board(tally, here, desk.clock(), self._facts.facts)
        self._board = Board(tally, elsewhere, desk.clock(), self._facts.facts) if elsewhere else self._here
        self._boards = [self._board, self._here] if elsewhere else [self._here]
        self.due: list[Pin] = []  # as of the last `count`
        self._above: list[Pin] = []
        self._below: list[Pin] = []

    def list_to_the_end(self, wanted: bool) -> None:
        """If it is not wanted, a long list has only its first rows."""
        self._board.enough = None if wanted else _ENOUGH

    @classmethod
    def what_if(cls, desk: EntrySession, typed: str) -> Self | None:
        place = place_to_try(typed, desk.logbook.event.rules)
        return cls(desk, place) if place else None

    def follow(self, change: Change) -> bool:
        """Take in a change to the log. Returns False if the list must be built again, as after a move."""
        if change.recounted or self._desk.logbook.setup.location != self._here.location:
            return False
        for board in self._boards if change.contacts else ():
            board.follow([*change.was, *change.now], only_added=not change.was)
        self.follow_facts()
        return True

    def follow_facts(self) -> bool:
        """Returns whether anything has changed about who has which bands."""
        stations = self._facts.update()
        for board in self._boards:
            board.reconsider(stations)
        return bool(stations)

    def follow_spots(self, stations: set[str]) -> None:
        self._here.reconsider(stations)

    def chance_at(self, row: int) -> Chance | None:
        """None while the board is being filled, since its rows are not yet in their places."""
        item = self._item(row) if row >= 0 and self._board.filled else None
        return item if isinstance(item, Chance) else None

    def row_of(self, chance: Chance) -> int | None:
        place = self._board.place_of(chance)
        return None if place is None else len(self._above) + place

    def advance(self) -> bool:
        moved_on = [board.advance(self._desk.clock()) for board in self._boards]
        return (self._facts.our_bands_changed and self.follow_facts()) or any(moved_on)

    def work(self) -> bool:
        """Returns whether there is more to do."""
        for board in self._boards:
            board.work(_AT_A_TIME)
        return any(board.busy for board in self._boards)

    def count(self) -> int:
        """Due skeds come first. Other pins must not push the stations that can be worked out of view."""
        if self._board is self._here:
            self.due, soon = self._desk.pins.due(), self._desk.clock() + timedelta(minutes=SOON)
            rest = [pin for pin in self._desk.pins.standing() if pin not in self.due]
            ahead = [pin for pin in rest if pin.at and pin.at <= soon][: max(0, _SKEDS_AHEAD - len(self.due))]
            self._above, self._below = self.due + ahead, rest[len(ahead) :]
        count = len(self._above) + len(self._board) + len(self._below)
        return min(count, self._board.enough or count)

    def behind(self, rows: range) -> object:
        """What these rows are made from. While it is equal, they read the same."""
        return minute_of(self._desk.clock()), [self._item(row) for row in rows]

    def when_empty(self) -> str:
        tally = self._board.tally
        if tally.rules.repeat is None:
            return tr("This contest has no dupes: any station may be worked at any time.")
        if not tally.lines:
            return tr("Stations that you have worked will show here when they are worth points again.")
        if self._board.busy:
            return tr("Looking through the log…")
        return tr("No station in the log can be worked again in the next half hour.")

    def comparison(self) -> str:
        there, here = self._board, self._here
        return tr("{there:,} points waiting there now; {here:,} here", there=there.total, here=here.total)

    def _item(self, row: int) -> Pin | Chance | None:
        if 0 <= (place := row - len(self._above)) < len(self._board.ready):
            return self._board.ready[place]
        for part in (self._above, self._board, self._below):
            if row < (count := len(part)):
                return part[row]
            row -= count
        return None

    def row(self, row: int) -> Shown | None:
        item, now = self._item(row), self._desk.clock()
        if item is None:
            return None
        at = item.at if isinstance(item, Pin) else time_of(item.minute)
        tone: Tone = "wait" if at and at > now else "good"
        when = (
            "" if at is None else tr("in {span}", span=wording.countdown(at - now)) if at > now else tr("now")
        )
        if isinstance(item, Pin):
            return Shown(
                [f"★ {item.station}", self._desk.pins.words(item), "", "", "", when], tone, True, range(1, 5)
            )
        heard, rules = item.heard, self._board.tally.rules
        placed = rules.has_locators and item.location and locator.square(self._board.location)
        ours = rules.exchange[rules.location].meaning(self._board.location) if placed else ""
        if ours:
            bearing = f"{locator.bearing(ours, item.location):03}°"
        else:
            heading = heading_to(self._desk, heard.call, heard.band, item.location)
            bearing = str(heading or item.location) if self._board is self._here else item.location
        dial = "" if heard.freq_hz is None else wording.to_the_khz(heard.freq_hz)
        untried = tr("has the band") if item.known else tr("never tried")
        last_on = f"{dial} {heard.mode}".strip() if item.tried else untried
        last_on = short_words(item.seen) if item.seen else last_on
        return Shown(
            [signed(heard.call, item.seen), heard.band, bearing, last_on, worth_words(item), when], tone
        )

    def choose(self, row: int) -> None:
        """Fill the entry, and go to where the station was last heard."""
        item, entry = self._item(row), self._desk.entry
        if isinstance(item, Chance):
            go_to_chance(entry, self._board, item)
        elif item:
            go_to_station(entry, item.station, item.band, item.freq_hz)
