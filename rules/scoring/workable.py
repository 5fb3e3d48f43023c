"""The stations and bands that can be worked now or soon from some location, most points first."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from operator import attrgetter

from msgspec.structs import replace

from rules import callsign
from rules.block import minute_of
from rules.contact import Contact
from rules.line import Line, Status
from rules.scoring.chances import Chance as Chance
from rules.scoring.chances import Pricer, QuickPricer
from rules.scoring.sightings import Sighting, Sightings
from rules.scoring.tally import Tally
from rules.scoring.verdict import Outlook

SOON = 30  # minutes
_rank, _due = attrgetter("rank"), attrgetter("minute", "rank")
_order, _minute = attrgetter("order"), attrgetter("minute")


def _allowed(line: Line) -> bool:
    return line.fault is not Status.NOT_ALLOWED


@dataclass
class BandFacts:
    """Who has which bands, beyond what the log shows. The mappings are by station."""

    ours: tuple[str, ...] = ()  # lowest first
    in_use: Collection[str] = ()  # those that we have scored on
    earlier: Mapping[str, str] = field(default_factory=dict)  # from earlier logs, as words
    pinned: Mapping[str, Collection[str]] = field(default_factory=dict)
    lacking: Mapping[str, Collection[str]] = field(default_factory=dict)
    seen: Sightings = field(default_factory=Sightings)

    def has(self, station: str) -> set[str]:
        if station not in self.earlier and station not in self.pinned:
            return set()
        return {*self.earlier.get(station, "").split(), *self.pinned.get(station, ())}


class _Listing:
    """Chances in order: those that are ready at `minute`, then those that soon will be."""

    def __init__(self, minute: int) -> None:
        self.ready: list[Chance] = []
        self.total = 0
        self._minute = minute
        self._waiting: list[Chance] = []
        self._soon: list[Chance] | None = None

    def add(self, chance: Chance) -> None:
        self._soon = None
        if chance.minute <= self._minute:
            insort(self.ready, chance, key=_rank)
            self.total += chance.points
        else:
            insort(self._waiting, chance, key=_due)

    def remove(self, chance: Chance) -> None:
        self._soon = None
        if chance.minute <= self._minute:
            del self.ready[bisect_left(self.ready, chance.rank, key=_rank)]
            self.total -= chance.points
        else:
            del self._waiting[bisect_left(self._waiting, _due(chance), key=_due)]

    def advance(self, minute: int) -> None:
        count = bisect_right(self._waiting, minute, key=_minute)
        due, self._waiting = self._waiting[:count], self._waiting[count:]
        self._minute, self._soon = minute, None
        for chance in due:
            self.add(chance)

    def __len__(self) -> int:
        return len(self.ready) + bisect_right(self._waiting, self._minute + SOON, key=_minute)

    def __getitem__(self, place: int) -> Chance:
        return self.ready[place] if place < len(self.ready) else self._coming()[place - len(self.ready)]

    def _coming(self) -> list[Chance]:
        if self._soon is None:
            self._soon = sorted(self._waiting[: len(self) - len(self.ready)], key=_rank)
        return self._soon

    def place_of(self, chance: Chance) -> int | None:
        if chance.minute <= self._minute:
            return bisect_left(self.ready, chance.rank, key=_rank)
        if chance.minute > self._minute + SOON:
            return None
        return len(self.ready) + bisect_left(self._coming(), chance.rank, key=_rank)


class Survey:
    """What the board and the grid share: what a station is worth on a band, and when to work that out again.

    `work` takes a few stations at a time, so that typing never waits.
    """

    def __init__(self, tally: Tally, location: str, now: datetime, facts: BandFacts | None = None) -> None:
        self.tally, self.location, self.facts = tally, location, facts or BandFacts()
        self._minute = minute_of(now)
        per = tally.rules.repeat.per.names if tally.rules.repeat else ()
        self._by_mode = any(name.startswith(("mode", "digital", "phone")) for name in per)
        self._usual_mode = tally.rules.usual_mode
        self._refill()

    def _refill(self) -> None:
        self._to_weigh = dict.fromkeys(self._stations())  # each once, however often it is spotted
        self.filled = False  # whether every station has been weighed since the last fresh start
        self._nominated = self.tally.window if self.tally.event.nominated_start is not None else None
        self._price_from(self.location, self._minute)
        edges = [edge for slot in self.tally.event.slots for edge in (slot.start, slot.end)]
        edges += [self._nominated.start, self._nominated.stop] if self._nominated else []
        half_hour = self._minute // 30 * 30 + 30  # in some contests the points depend on the time of day
        self._good_until = min([half_hour, *(edge for edge in edges if edge > self._minute)])

    def _price_from(self, location: str, minute: int) -> None:
        self.location, self._minute = location, minute
        pricer = Pricer if self.tally.may_be_promoted else QuickPricer
        self._pricer = pricer(self.tally, location, minute, self._nominated)
        self._chance = self._pricer.chance

    def _stations(self) -> Sequence[str]:
        return [*(self.tally.by_station if self.tally.rules.repeat else ()), *self.facts.seen.stations()]

    def _weigh(self, station: str) -> None:
        """Work out what the station is worth, in place of what it was."""
        raise NotImplementedError

    def _pass_time(self) -> None:
        """Some timers may have run out."""
        raise NotImplementedError

    def reconsider(self, stations: Iterable[str]) -> None:
        """What `facts` says of these stations has changed."""
        self._to_weigh.update(dict.fromkeys(stations))

    @property
    def busy(self) -> bool:
        return bool(self._to_weigh)

    def work(self, stations: int) -> None:
        for _ in range(min(stations, len(self._to_weigh))):
            self._weigh(self._to_weigh.popitem()[0])
        self.filled = self.filled or not self.busy

    def follow(self, touched: list[Contact], only_added: bool) -> None:
        """`touched` has each changed contact, as it was and as it is."""
        rules = self.tally.rules
        if not only_added and (rules.multiplier or rules.bonus):  # a multiplier or bonus may be needed again
            self._refill()
            return
        for contact in touched:
            self._weigh(callsign.station(contact.call))
            if line := self.tally.by_id.get(contact.id):
                for prize in line.prizes:
                    self._to_weigh.update(dict.fromkeys(self._pricer.hoping.pop(prize.key, ())))

    def advance(self, now: datetime) -> bool:
        """Returns whether the minute has changed."""
        before, self._minute = self._minute, minute_of(now)
        if self._minute < before or self._minute >= self._good_until:
            self._refill()
        elif self._minute > before:
            self._pricer.move_to(self._minute)
            self._pass_time()
        return self._minute != before

    def draft(self, heard: Contact, location: str, minute: int) -> Contact:
        return self._pricer.draft(heard, location, minute)

    def outlook(self, chance: Chance) -> Outlook:
        return self.tally.preview(self.draft(chance.heard, chance.location, max(chance.minute, self._minute)))

    def _heard(self, station: str) -> list[Line]:
        """Its last claimed contact on each band, and in each mode where modes count apart."""
        if not self.tally.rules.repeat:  # with no dupes, the log says nothing about whom to work
            return []
        heard: dict[object, Line] = {}
        for line in self.tally.by_station.get(station, ()):
            slot = (line.band, line.mode) if self._by_mode else line.band
            if line.fault is None or (
                line.contact.claimed and (_allowed(line) or slot not in heard or not _allowed(heard[slot]))
            ):
                heard[slot] = line
        return list(heard.values())

    def _again(self, heard: Line, location: str) -> Chance | None:
        # The frequency may be what was forbidden: the board must not send the operator back there.
        return self._chance(
            heard.contact if _allowed(heard) else replace(heard.contact, freq_hz=None), location
        )

    def _stand_in(self, heard: list[Line]) -> Contact:
        """For the bands where it was never tried: in CW or data if last worked so, or else the usual mode."""
        last = max(heard, key=_order)
        mode = last.contact.mode if last.mode in ("cw", "digital") else self._usual_mode
        return replace(last.contact, mode=mode, freq_hz=None)

    def _first(self, stand_in: Contact, band: str, location: str, known: bool) -> Chance | None:
        chance = self._chance(replace(stand_in, band=band), location, False, known)
        if chance or stand_in.mode == self._usual_mode:
            return chance
        return self._chance(replace(stand_in, band=band, mode=self._usual_mode), location, False, known)

    def _location(self, station: str) -> str:
        seen = self.facts.seen.of(station)
        return self.facts.seen.location(seen[0].call) if seen else self.tally.location_of(station)

    def _slot(self, chance: Chance) -> tuple[str, str]:
        """A station is listed once for each of these."""
        return chance.heard.band, chance.rank[4] if self._by_mode else ""

    def _sighted(self, station: str) -> list[Chance]:
        """Where its spots and the chat put it. A spot comes before the chat, as it has a frequency."""
        if not (sightings := self.facts.seen.of(station)):
            return []
        location, lacks = self._location(station), self.facts.lacking.get(station, ())
        found: dict[tuple[str, str], Chance] = {}
        for seen in sorted(sightings, key=lambda each: each.freq_hz is None):
            for band in (band for band in seen.bands if band in self.facts.ours and band not in lacks):
                if chance := self._as_seen(seen, band, location):
                    found.setdefault(self._slot(chance), chance)
        return list(found.values())

    def _as_seen(self, seen: Sighting, band: str, location: str) -> Chance | None:
        """The chat gives no frequency or mode, so those of the last contact on the band stand in."""
        lines = self.tally.by_station.get(callsign.station(seen.call), [])
        last = next((line for line in reversed(lines) if line.band == band and _allowed(line)), None)
        mode, freq_hz = seen.mode or self.tally.rules.usual_mode, seen.freq_hz
        if last and not freq_hz:
            mode, freq_hz = last.contact.mode, last.contact.freq_hz
        received = lines[-1].contact.received if lines else {}
        stand_in = Contact("~", seen.time, seen.call, band, mode, {}, received, freq_hz)
        return self._chance(stand_in, location, bool(last), band in seen.bands, seen, unplaced_too=True)


class Board(Survey):
    """The best of the grid, as a list.

    First come the bands that stations are known to have, ready and then soon. Then each station's best other
    band: listing them all would bury the sure points under microwave bands that few stations have.
    """

    ready: list[Chance]  # on the bands that stations are known to have
    # While so many are ready, the other bands lie far out of view and are left out. None lists them all.
    enough: int | None = None

    def _refill(self) -> None:
        super()._refill()
        self._known, self._hoped = _Listing(self._minute), _Listing(self._minute)
        self.ready = self._known.ready
        self._by_station: dict[str, list[Chance]] = {}
        self._put_off: set[str] = set()  # the stations whose best other band is left out

    @property
    def _has_enough(self) -> bool:
        return self.enough is not None and len(self.ready) >= self.enough

    @property
    def busy(self) -> bool:
        return super().busy or (bool(self._put_off) and not self._has_enough)

    def work(self, stations: int) -> None:
        if self._put_off and not self._has_enough:
            self.reconsider(self._put_off)
            self._put_off = set()
        super().work(stations)

    @property
    def total(self) -> int:
        """The points of those in `ready`."""
        return self._known.total

    def __len__(self) -> int:
        return len(self._known) + len(self._hoped)

    def __getitem__(self, place: int) -> Chance:
        return self._known[place] if place < len(self._known) else self._hoped[place - len(self._known)]

    def place_of(self, was: Chance) -> int | None:
        """Where the same station and band are now, if they are still listed."""
        for chance in self._by_station.get(was.rank[2], ()):
            if self._slot(chance) == self._slot(was):
                place = (self._known if chance.known else self._hoped).place_of(chance)
                return place if place is None or chance.known else len(self._known) + place
        return None

    def _pass_time(self) -> None:
        self._known.advance(self._minute)
        self._hoped.advance(self._minute)

    def _weigh(self, station: str) -> None:
        for chance in self._by_station.pop(station, ()):
            (self._known if chance.known else self._hoped).remove(chance)
        if chances := self._chances(station):
            self._by_station[station] = chances
        for chance in chances:
            (self._known if chance.known else self._hoped).add(chance)

    def _chances(self, station: str) -> list[Chance]:
        if not (sightings := self.facts.seen.of(station)):
            if put_off := self._has_enough:
                self._put_off.add(station)
            return self._from_log(station, self.tally.location_of(station), with_other=not put_off)
        logged, sighted = self._from_log(station, self._location(station)), self._sighted(station)
        if chat := next((seen for seen in sightings if not seen.freq_hz), None):
            logged = [replace(chance, seen=chat) for chance in logged]
            if not (logged or sighted or chat.bands):
                return self._likeliest(chat, station)
        taken = set(map(self._slot, sighted))
        return sighted + [chance for chance in logged if self._slot(chance) not in taken]

    def _likeliest(self, chat: Sighting, station: str) -> list[Chance]:
        """For a chat user who names no band: the lowest that would score, of those in use if any is."""
        lacks, location = self.facts.lacking.get(station, ()), self._location(station)
        for band in sorted(self.facts.ours, key=lambda band: band not in self.facts.in_use):
            if band not in lacks and (chance := self._as_seen(chat, band, location)):
                return [chance]
        return []

    def _from_log(self, station: str, location: str, *, with_other: bool = True) -> list[Chance]:
        heard, facts = self._heard(station), self.facts
        lacks = facts.lacking.get(station, ())
        chances = [self._again(line, location) for line in heard if line.band not in lacks]
        if heard and ((has := facts.has(station)) or with_other):
            stand_in, closed = self._stand_in(heard), {line.band for line in heard}.union(lacks)
            untried = [band for band in facts.ours if band not in closed]
            if has:
                chances += [self._first(stand_in, band, location, True) for band in untried if band in has]
                untried = [band for band in untried if band not in has]
            if with_other:
                chances.append(self._best_other(stand_in, untried, location))
        return list(filter(None, chances))

    def _best_other(self, stand_in: Contact, bands: list[str], location: str) -> Chance | None:
        """The one worth most of those that we are using; or else the lowest that is open, or next to open."""
        in_use = self.facts.in_use
        best = self._best_of(stand_in, [band for band in bands if band in in_use], location)
        for band in bands:
            if best and best.minute <= self._minute:
                break
            chance = None if band in in_use else self._first(stand_in, band, location, False)
            if chance and (best is None or chance.minute < best.minute):
                best = chance
        return best

    def _best_of(self, stand_in: Contact, bands: list[str], location: str) -> Chance | None:
        worths, found = self._pricer.worths_like(stand_in, location), {}
        for band in bands:
            if band not in worths:
                chance = found[band] = self._first(stand_in, band, location, False)
                worths[band] = (chance.minute, chance.rank[0], chance.rank[1], band) if chance else None
        if best := min(filter(None, map(worths.get, bands)), default=None):
            return found.get(best[3]) or self._first(stand_in, best[3], location, False)
        return None
