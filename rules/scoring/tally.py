"""The running score of a log. The live verdict and the final score both come from here."""

from bisect import bisect_left, bisect_right, insort
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from datetime import datetime
from itertools import product
from operator import attrgetter

from resources.words import tr
from rules import bands, locator
from rules.block import time_of
from rules.contact import Contact
from rules.definition.event import Event
from rules.line import Key, Line, Order, Prize, Status
from rules.scoring.judge import Judge
from rules.scoring.totals import Sums, Timeline, Totals
from rules.scoring.verdict import Outlook, Verdict, prize_words

_order = attrgetter("order")
_minute = attrgetter("minute")


def _place_in(lines: list[Line], line: Line) -> int:
    if not lines or lines[-1].order < line.order:
        return len(lines)
    return bisect_left(lines, line.order, key=_order)


class Tally:
    """Adding, removing or previewing a contact touches only the contacts that share a key with it."""

    def __init__(
        self, event: Event, contacts: Iterable[Contact] = (), judge: Callable[[Event], Judge] = Judge,
        *, timed: bool = True,
    ) -> None:  # fmt: skip
        self._timed = timed  # False if nobody reads `timeline`, which is slow to fill
        self._judge_for = judge  # the cross-check's applies its penalties
        self.entered = event  # `event` differs once a contact has moved the entry to another category
        # Each is called when a good contact is added (1) or taken out (-1).
        self.watchers: list[Callable[[Line, int], None]] = []
        self.changes = 0  # goes up whenever the log changes
        self._promotion = event.rules.promote
        self._promoted = event.but(self._promotion.to) if self._promotion else event
        self._load(event, contacts)
        self._settle_category()

    def _load(self, event: Event, contacts: Iterable[Contact]) -> None:
        self.event, self.rules = event, event.rules
        self._promoters = 0
        self._witnesses = [(rule, Counter[str]()) for rule in self.rules.eligibility.values()]
        self.judge = self._judge_for(event)
        self.multiplied = bool(self.rules.multiplier)
        # In time order, as is every list of lines here.
        self.lines = sorted(map(self.judge.line, contacts), key=_order)
        self.by_id = {line.contact.id: line for line in self.lines}
        self.by_station: defaultdict[str, list[Line]] = defaultdict(list)
        self._repeats: defaultdict[Key, list[Line]] = defaultdict(list)
        self._holders: defaultdict[Key, list[Line]] = defaultdict(list)
        self._by_km: defaultdict[int, list[Line]] = defaultdict(list)
        self._length = round(self.rules.window.hours * 60) if self.rules.window else 0
        self._nominated = event.nominated_start
        self.timeline = Timeline(self._length, self.multiplied)
        self._totals = Totals()  # of the whole entry, or of its nominated hours
        self._best_hours = bool(self._length) and self._nominated is None
        for line in self.lines:
            self.by_station[line.station].append(line)
            if line.fault is None and line.repeat_key is not None:
                if repeats := self._repeats[line.repeat_key]:
                    line.dupe_of = self._too_soon_after(repeats[-1], line.minute)
                repeats.append(line)
        self._count([line for line in self.lines if line.fault is None and line.dupe_of is None], 1)

    # Changes

    def put(self, contact: Contact) -> None:
        """Add a contact, or replace the one with its id."""
        if contact.id in self.by_id:
            self._take_out(contact.id)
        self._insert(self.judge.line(contact))
        self._settle_category()

    def remove(self, contact_id: str) -> None:
        self._take_out(contact_id)
        self._settle_category()

    def _settle_category(self) -> None:
        self.changes += 1
        if (event := self._promoted if self._promoters else self.entered) is not self.event:
            self._load(event, self.contacts)

    def _take_out(self, contact_id: str) -> None:
        line = self.by_id.pop(contact_id)
        del self.lines[_place_in(self.lines, line)]
        self.by_station[line.station].remove(line)
        if not self.by_station[line.station]:
            del self.by_station[line.station]
        if line.good:
            self._count([line], -1)
        if line.fault is None and line.repeat_key is not None:
            repeats = self._repeats[line.repeat_key]
            place = _place_in(repeats, line)
            del repeats[place]
            self._judge_repeats(repeats, place)

    def _insert(self, line: Line) -> None:
        self.by_id[line.contact.id] = line
        for lines in (self.lines, self.by_station[line.station]):
            lines.insert(_place_in(lines, line), line)
        if line.fault is not None:
            return
        if line.repeat_key is not None:
            repeats = self._repeats[line.repeat_key]
            place = _place_in(repeats, line)
            repeats.insert(place, line)
            if place:
                line.dupe_of = self._too_soon_after(repeats[place - 1], line.minute)
            if place + 1 < len(repeats):
                self._judge_repeats(repeats, place + 1)
        if line.dupe_of is None:
            self._count([line], 1)

    def _judge_repeats(self, repeats: list[Line], first: int) -> None:
        for place in range(first, len(repeats)):
            line = repeats[place]
            was_good = line.dupe_of is None
            line.dupe_of = self._too_soon_after(repeats[place - 1], line.minute) if place else None
            if was_good != (line.dupe_of is None):
                self._count([line], -1 if was_good else 1)

    def _too_soon_after(self, before: Line, minute: int) -> Line | None:
        last = before.dupe_of or before  # a dupe does not restart the timer
        wait = self.rules.repeat.after_minutes if self.rules.repeat else None
        return last if wait is None or minute - last.minute < wait else None

    def _count(self, lines: list[Line], sign: int) -> None:
        """Add good contacts, in time order, to the totals (`sign` 1), or take them out (-1)."""
        for watcher, line in product(self.watchers, lines):
            watcher(line, sign)
        if self._promotion:
            self._promoters += sign * sum(map(self._promotion.condition.holds, lines))
        for rule, seen in self._witnesses:
            for value in filter(None, map(rule.value, lines)):
                seen[value] += sign
                if not seen[value]:
                    del seen[value]
        lines = [line for line in lines if line.in_entry]
        if self._timed or self._best_hours:
            self.timeline.count_all(lines, sign)
        if (start := self._nominated) is not None:
            self._totals.count_all((line for line in lines if 0 <= line.minute - start < self._length), sign)
        elif not self._best_hours:
            self._totals.count_all(lines, sign)
        for line in lines:
            for prize in line.prizes:
                _file(self._holders[prize.key], line, sign)
            if line.km is not None:
                _file(self._by_km[line.km], line, sign)
                if sign < 0 and not self._by_km[line.km]:
                    del self._by_km[line.km]

    # The score

    @property
    def window(self) -> range | None:
        """The minutes that count, for an entry of limited hours that has any."""
        if not self._length:
            return None
        start = self.timeline.best_start() if self._nominated is None else self._nominated
        return None if start is None else range(start, start + self._length)

    @property
    def totals(self) -> Totals:
        return self.timeline.best_totals() if self._best_hours else self._totals

    @property
    def score(self) -> int:
        return self.totals.all.score(self.multiplied) + self.rules.entry_bonus

    @property
    def bands(self) -> dict[str, Sums]:
        """The bands that score, lowest first."""
        sums = self.totals.bands
        return {band: sums[band] for band in sorted(sums, key=bands.lowest_first) if sums[band].contacts}

    @property
    def unmet(self) -> list[str]:
        """Why the entry is not eligible, if it is not."""
        return [rule.says for rule, seen in self._witnesses if len(seen) < rule.at_least]

    @property
    def promotion(self) -> str:
        """Why the entry has moved to another category, if it has."""
        return self._promotion.says if self._promotion and self._promoters else ""

    @property
    def may_be_promoted(self) -> bool:
        """Whether a contact could yet move the entry to another category."""
        return bool(self._promotion and not self._promoters)

    @property
    def best_dx(self) -> Line | None:
        """The longest good contact on the entry's bands."""
        return self._by_km[max(self._by_km)][0] if self._by_km else None

    @property
    def contacts(self) -> list[Contact]:
        return [line.contact for line in self.lines]

    def location_of(self, station: str) -> str:
        """Where a station said it was when we last worked it, or ""."""
        for line in reversed(self.by_station.get(station, ())):
            if line.their_location:
                return line.their_location
        return ""

    def words_of(self, station: str) -> dict[str, str]:
        """The last well-formed value that a station gave for each word of the exchange."""
        rules, words = self.rules, dict[str, str]()
        for line in self.by_station.get(station, [])[-20:] if rules.words else ():
            if line.contact.claimed:
                given = {name: line.contact.received[name] for name in rules.words if line.their_word(name)}
                words = rules.overlaid(words, given)
        return words

    def row_of(self, line: Line) -> int:
        return _place_in(self.lines, line)

    # One contact

    def status(self, line: Line) -> Status:
        if line.fault is not None:
            return line.fault
        if line.dupe_of is not None:
            return Status.DUPE
        window = self.window
        in_entry = line.in_entry and (window is None or line.minute in window)
        return Status.OK if in_entry else Status.NOT_IN_ENTRY

    def verdict(self, line: Line) -> Verdict:
        status = self.status(line)
        earns = self._earns(line) if status is Status.OK else ()
        return Verdict(
            status, line.points if status is Status.OK else 0, self._why(line, status, earns), earns
        )

    def preview(self, draft: Contact) -> Outlook:
        """What `draft` would give if it were logged. The tally does not change."""
        line, last, cautions = self.judge.line(draft), None, []
        if self._promotion and not self._promoters and self._promotion.condition.holds(line):
            line, cautions = Judge(self._promoted).line(draft), [self._promotion.says]
        repeats = self._repeats.get(line.repeat_key, []) if line.repeat_key else []
        if place := _place_in(repeats, line):
            last = repeats[place - 1].dupe_of or repeats[place - 1]
            line.dupe_of = self._too_soon_after(last, line.minute)
        if line.fault not in (None, Status.INCOMPLETE):
            status = line.fault or Status.OK
        elif line.dupe_of:
            status = Status.DUPE
        else:
            status = Status.OK if line.in_entry else Status.NOT_IN_ENTRY
        scores, window = status is Status.OK, self.window
        unknown = line.km is None and self.rules.by_distance
        earns = self._earns(line) if scores else ()
        return Outlook(
            status=status,
            points=(None if unknown else line.points) if scores else 0,
            why="" if scores and unknown else self._why(line, status, earns),
            earns=earns,
            gaps=self.judge.gaps(line),
            km=line.km,
            bearing=None if line.km is None else locator.bearing(line.my_location, line.their_location),
            last=last.contact if last else None,
            again=self.workable_again(line.dupe_of) if line.dupe_of else None,
            outside_window=scores and window is not None and line.minute not in window,
            cautions=cautions + self.cautions(line),
        )

    def cautions(self, line: Line) -> list[str]:
        """The rules' warnings about a contact, logged or not. They change no score."""
        cautions, wait = self.judge.cautions(line), self.rules.after_move
        if wait and line.my_location:
            first = bisect_right(self.lines, line.minute - wait.minutes, key=_minute)
            just_before = self.lines[first : _place_in(self.lines, line)]
            if any(each.my_location not in ("", line.my_location) for each in just_before):
                cautions.append(wait.says)
        return cautions

    def workable_again(self, line: Line) -> datetime | None:
        """When a good contact may be repeated, or None if not before the end."""
        if self.rules.repeat is None:
            return line.contact.time
        return None if (minute := self.minute_again(line)) is None else time_of(minute)

    def minute_again(self, line: Line) -> int | None:
        """As `workable_again`."""
        if (repeat := self.rules.repeat) is None:
            return line.minute
        minute = line.minute + repeat.after_minutes if repeat.after_minutes else None
        if "slot" in repeat.per.names and (coming := self.event.next_slot(line.minute, line.band)):
            minute = coming.start if minute is None else min(minute, coming.start)
        return None if minute is None else self.event.first_open(minute, line.band)

    def dupe_of(self, repeat_key: Key, minute: int, order: Order) -> Line | None:
        """The good contact that one made then would repeat too soon."""
        if not (repeats := self._repeats.get(repeat_key)):
            return None
        place = len(repeats) if repeats[-1].minute < minute else bisect_left(repeats, order, key=_order)
        return self._too_soon_after(repeats[place - 1], minute) if place else None

    def _earns(self, line: Line) -> tuple[Prize, ...]:
        return self.new_among(line.prizes, line.minute, line.order) if line.prizes else ()

    def new_among(self, prizes: tuple[Prize, ...], minute: int, order: Order) -> tuple[Prize, ...]:
        """The multipliers and bonuses that no earlier contact in the counted hours has."""
        window, earns = self.window if self._length else None, []
        for prize in prizes:
            holders = self._holders.get(prize.key, ())
            first = bisect_left(holders, min(window.start, minute), key=_minute) if window else 0
            if first == len(holders) or holders[first].order >= order:
                earns.append(prize)
        return tuple(earns)

    def _why(self, line: Line, status: Status, earns: tuple[Prize, ...]) -> str:
        if status is Status.OK:
            return ", ".join([self.rules.points.why(line), *map(prize_words, earns)])
        if status is Status.DUPE and line.dupe_of:
            worked, again = line.dupe_of.contact.time, self.workable_again(line.dupe_of)
            if again is None:
                return tr("Dupe: worked {worked:%H:%M}", worked=worked)
            return tr("Dupe: worked {worked:%H:%M}, again at {again:%H:%M}", worked=worked, again=again)
        if status is Status.NOT_IN_ENTRY:
            reason = self.judge.outside_entry(line)
            return tr("Not in the entry: {reason}", reason=reason) if reason else self._hours()
        return self.judge.why_faulty(line)

    def _hours(self) -> str:
        window = self.window or range(0)
        return tr(
            "Outside the {hours:g} hours from {start:%H:%M}",
            hours=len(window) / 60,
            start=time_of(window.start),
        )


def rival_tallies(event: Event, contacts: list[Contact]) -> dict[str, Tally]:
    """The other entries that the operator may submit too, such as the other division, by name."""
    return {
        option.says(value): Tally(event.but({key: value}), contacts)
        for key, option in event.edition.asked(event.entry)
        for value in option.values
        if option.compare and value != event.entry[key]
    }


def _file(lines: list[Line], line: Line, sign: int) -> None:
    if sign < 0:
        del lines[_place_in(lines, line)]
    elif not lines or lines[-1].order < line.order:
        lines.append(line)
    else:
        insort(lines, line, key=_order)
