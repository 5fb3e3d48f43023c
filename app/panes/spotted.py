"""Passes spots and chat users to the board, the grid and the needed multipliers, and words them."""

from datetime import datetime

from app import wording
from app.entry.rovers import may_have_moved
from app.entry.session import EntrySession
from app.spots.likely_mode import likely_mode
from resources.words import tr
from rules import callsign, locator
from rules.scoring.sightings import Sighting, Sightings

SIGNS = {"cluster": "◆", "skimmer": "◇", "mark": "○", "chat": "●"}


class Spotted(Sightings):
    def __init__(self, desk: EntrySession) -> None:
        self._desk = desk

    def stations(self) -> list[str]:
        return self._desk.spots.stations()

    def of(self, station: str) -> list[Sighting]:
        """Without the band map's own record of a contact, which says no more than the log does."""
        if spots := self._desk.spots.of_station(station):
            spots = [spot for spot in spots if spot.source in SIGNS]
        if not spots or station == callsign.station(self._desk.logbook.setup.call):
            return []
        rules = self._desk.logbook.event.rules
        return [
            Sighting(spot.call, spot.time, spot.source, (spot.band,), spot.freq_hz, likely_mode(spot, rules))
            if spot.freq_hz
            else Sighting(spot.call, spot.time, spot.source, spot.bands)
            for spot in spots
        ]

    def location(self, call: str) -> str:
        tally, known = self._desk.logbook.tally, self._desk.entry.location_known_for(call)
        spotted = locator.square_or_better(self._desk.spots.locator_of(call))
        if not (tally.rules.has_locators and spotted) or known.startswith(spotted):
            return known
        if tally.location_of(callsign.station(call)) and not may_have_moved(call, tally):
            return known
        # Where all six characters are needed, the middle of the square is near enough for a price.
        return tally.rules.exchange[tally.rules.location].meaning(spotted) or f"{spotted}MM"


def signed(call: str, seen: Sighting | None) -> str:
    return f"{SIGNS[seen.source]} {call}" if seen else call


def _source_words(seen: Sighting) -> str:
    names = {"cluster": tr("cluster"), "skimmer": tr("skimmer"), "mark": tr("marked"), "chat": tr("in chat")}
    return names[seen.source]


def short_words(seen: Sighting) -> str:
    """Such as "144.300 cluster", or "in chat"."""
    return f"{wording.to_the_khz(seen.freq_hz) if seen.freq_hz else ''} {_source_words(seen)}".strip()


def long_words(seen: Sighting, now: datetime) -> str:
    if not seen.freq_hz:
        return short_words(seen)
    return tr("{spot}, {age} ago", spot=short_words(seen), age=wording.countdown(now - seen.time))
