"""What a contact that is not yet made would be worth, and from when."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from functools import lru_cache

from msgspec import Struct

from rules import callsign
from rules.block import minute_of, time_of
from rules.contact import Contact
from rules.line import Key, Order, Prize, Status
from rules.modes import kind_of
from rules.scoring.judge import Terms
from rules.scoring.sightings import Sighting
from rules.scoring.tally import Tally

Rank = tuple[int, int, str, str, str]
# By band: the minute from which it scores, the start of its rank, and the band; or None if it never does.
Worths = dict[str, tuple[int, int, int, str] | None]


class Chance(Struct, frozen=True, gc=False):
    """A station on a band where it would score."""

    rank: Rank  # new multipliers and points, both negated; then the station, band and mode
    minute: int  # from when it would score
    heard: Contact  # its last contact on that band, an allowed one if there is any; or else a stand-in
    location: str  # theirs
    tried: bool = True  # whether the log has the station on that band
    known: bool = True  # whether the station is known to have that band
    seen: Sighting | None = None  # the spot that it comes from, or the station's presence in a chat room
    earns: tuple[Prize, ...] = ()
    priced: bool = True  # False if the points depend on a location that is not known

    @property
    def points(self) -> int:
        return -self.rank[1]

    @property
    def multipliers(self) -> int:
        return -self.rank[0]


@lru_cache(maxsize=512)
def _draft_order(minute: int) -> Order:
    """After the contacts that are logged in that minute."""
    return time_of(minute).replace(second=59), "~"


class Pricer:
    """Prices a contact from `location` by trying it on the tally. `nominated` are the hours that count."""

    def __init__(self, tally: Tally, location: str, minute: int, nominated: range | None) -> None:
        self.tally, self._location, self._nominated = tally, location, nominated
        self.hoping: defaultdict[Key, set[str]] = defaultdict(set)  # the stations that would earn each prize
        self.move_to(minute)

    def move_to(self, minute: int) -> None:
        self._minute = max(minute, self._nominated.start) if self._nominated else minute

    def draft(self, heard: Contact, location: str, minute: int) -> Contact:
        name = self.tally.rules.location
        sent, received = ({name: self._location}, {name: location}) if name else ({}, {})
        if exchange := heard.received.get("exchange"):  # a state or a member's number may be a multiplier
            received["exchange"] = exchange
        if words := self.tally.rules.words:
            ours = self.tally.lines[-1].contact.sent if self.tally.lines else {}
            theirs = {word: text for word, text in heard.received.items() if word in words}
            sent |= {word: text for word, text in ours.items() if word in words}
            received |= self.tally.rules.overlaid(self.tally.words_of(callsign.station(heard.call)), theirs)
        time, draft_id = _draft_order(minute)
        return Contact(draft_id, time, heard.call, heard.band, heard.mode, sent, received, heard.freq_hz)

    def chance(
        self, contact: Contact, location: str, tried: bool = True, known: bool = True,
        seen: Sighting | None = None, *, unplaced_too: bool = False,
    ) -> Chance | None:  # fmt: skip
        """For a contact like this one, with a station at `location`. None if it would never score."""
        if (minute := self.tally.event.first_open(self._minute, contact.band)) is None:
            return None
        outlook = self.tally.preview(self.draft(contact, location, minute))
        if outlook.status is Status.DUPE and outlook.again:
            minute = minute_of(outlook.again)
            outlook = self.tally.preview(self.draft(contact, location, minute))
        unplaced = self.tally.rules.location in outlook.gaps or outlook.points is None
        if outlook.status is not Status.OK or "" in outlook.gaps or (unplaced and not unplaced_too):
            return None
        if self._nominated and minute not in self._nominated:
            return None
        station, priced = callsign.station(contact.call), outlook.points is not None
        multipliers, bonus = self._hope_for(outlook.earns, station)
        rank = (-multipliers, -(outlook.points or 0) - bonus, station, contact.band, kind_of(contact.mode))
        return Chance(rank, minute, contact, location, tried, known, seen, outlook.earns, priced)

    def worths_like(self, contact: Contact, location: str) -> Worths:
        """For the caller to fill. Stations that are worth the same on any untried band may share one."""
        return {}

    def _hope_for(self, earns: tuple[Prize, ...], station: str) -> tuple[int, int]:
        """Returns how many are multipliers, and the points of the bonuses."""
        for prize in earns:
            self.hoping[prize.key].add(station)
        return sum(prize.bonus is None for prize in earns), sum(prize.bonus or 0 for prize in earns)


class QuickPricer(Pricer):
    """Gives the same answers from the judge's terms, with one draft for a station and not one for each band.

    It is not for a tally that may be promoted, where a draft may be judged by other rules.
    """

    def __init__(self, tally: Tally, location: str, minute: int, nominated: range | None) -> None:
        super().__init__(tally, location, minute, nominated)
        self._channel = tally.judge.likeness.channel
        self._reads_exchange = bool(tally.rules.words) or "their-exchange" in tally.judge.likeness.facets
        self._by_distance = tally.rules.by_distance
        self._apart_by_band = bool(tally.rules.repeat and "band" in tally.rules.repeat.per.names)
        self._worths_at = tally.changes
        self._met: object = None  # all that the draft of the station in hand was made from

    def move_to(self, minute: int) -> None:
        super().move_to(minute)
        self._openings: dict[str, tuple[int, str, Order] | None] = {}  # by band
        self._worths: dict[Hashable, Worths] = {}

    def _opening(self, minute: int, band: str) -> tuple[int, str, Order] | None:
        """The first minute from this one in which the band is open, its slot, and a draft's order then."""
        if (opens := self.tally.event.first_open(minute, band)) is None:
            return None
        slot = self.tally.event.slot_at(opens, band)
        return opens, slot.name if slot else "", _draft_order(opens)

    def _meet(self, contact: Contact, location: str) -> None:
        """Take a station in hand."""
        met = (contact.call, location, self._reads_exchange and contact.received, self.tally.changes)
        if met == self._met:
            return
        judge = self.tally.judge
        line = judge.placed(self.draft(contact, location, self._minute))
        self._met, self._station, self._km = met, line.station, line.km
        self._party = judge.likeness.party(line)
        self._known: Mapping[Hashable, Terms] = judge.terms_known(self._party)
        self._priced = line.km is not None or not self._by_distance
        self._lost = judge.needs_location and not line.my_location
        self._unplaced = not self._priced or (judge.needs_location and not line.their_location)

    def worths_like(self, contact: Contact, location: str) -> Worths:
        if not self._apart_by_band:
            return {}
        if self._worths_at != self.tally.changes:
            self._worths_at, self._worths = self.tally.changes, {}
        self._meet(contact, location)
        return self._worths.setdefault((self._party, self._km, self._unplaced, contact.mode), {})

    def chance(
        self, contact: Contact, location: str, tried: bool = True, known: bool = True,
        seen: Sighting | None = None, *, unplaced_too: bool = False,
    ) -> Chance | None:  # fmt: skip
        tally, band = self.tally, contact.band
        self._meet(contact, location)
        if self._lost or (self._unplaced and not unplaced_too):
            return None
        if band not in self._openings:
            self._openings[band] = self._opening(self._minute, band)
        opening, station, waited = self._openings[band], self._station, False
        while True:
            if opening is None:
                return None
            minute, slot, order = opening
            terms = self._known.get(self._channel(band, contact.mode, contact.freq_hz, minute, slot))
            terms = terms or tally.judge.terms(tally.judge.line(self.draft(contact, location, minute)))
            if terms.forbidden:
                return None
            if terms.repeat is None or not (last := tally.dupe_of((station, *terms.repeat), minute, order)):
                break
            if waited or (again := tally.minute_again(last)) is None:
                return None
            opening, waited = self._opening(again, band), True
            if opening and opening[0] != again:  # it waited for another band, and this one is closed then
                return None
        if not terms.in_entry or (self._nominated and minute not in self._nominated):
            return None
        points = 0 if not self._priced else terms.by_km(self._km) if terms.by_km else terms.points
        earns = tally.new_among(terms.prizes, minute, order) if terms.prizes else ()
        multipliers, bonus = self._hope_for(earns, station) if earns else (0, 0)
        rank = (-multipliers, -points - bonus, station, band, kind_of(contact.mode))
        return Chance(rank, minute, contact, location, tried, known, seen, earns, self._priced)
