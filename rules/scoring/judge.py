"""Scores one contact by itself. Dupes and new multipliers depend on the log, and are the tally's job."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from functools import cache, lru_cache, partial
from sys import intern

from msgspec import Struct

from resources.words import tr
from rules import bands
from rules.block import time_of
from rules.contact import Contact
from rules.definition.contest import Rules
from rules.definition.event import Event
from rules.definition.exchange import KINDS
from rules.definition.points import PerKilometre, distance_km
from rules.line import Key, Line, Prize, Status
from rules.scoring.likeness import Likeness

_MOST_TERMS = 30_000  # then they are all forgotten: each half-typed callsign may add some


class Terms(Struct, frozen=True, gc=False):
    """What the rules make of every contact of one `Likeness`."""

    forbidden: bool
    in_entry: bool
    repeat: Key | None  # the repeat key, less the station
    part: Key
    prizes: tuple[Prize, ...]
    points: int
    by_km: Callable[[int | None], int] | None  # in place of `points`, where distance counts


class Judge:
    def __init__(self, event: Event) -> None:
        self.event, self._call, self._countries = event, event.call, event.countries
        self.rules = rules = event.rules
        self._location, self._words = rules.location, rules.words
        self._place = lru_cache(maxsize=8192)(partial(_place, rules))
        self._bands, self._modes = frozenset(rules.bands), frozenset(rules.modes)
        self._required = [
            (name, field, rules.alternatives(name))
            for name, field in rules.exchange.items()
            if not field.optional and rules.alternatives(name)[0] == name
        ]
        self.needs_location = any(name == rules.location for name, _, _ in self._required)
        self._filled_in = [name for name, _, _ in self._required if name != rules.location]
        self._awards = [*rules.multiplier.items(), *rules.bonus.items()]
        self.likeness = Likeness(
            rules.forbid, rules.only, rules.repeat, rules.points, rules.score_per, *self._awards
        )
        self._terms: defaultdict[Hashable, dict[Hashable, Terms]] = defaultdict(dict)
        self._terms_kept = 0
        self._tariffs: dict[Hashable, Callable[[int | None], int]] = {}

    def line(self, contact: Contact) -> Line:
        line = self.placed(contact)
        slot = self.event.slot_at(line.minute, line.band)
        if slot:
            line.slot = slot.name
        terms = self.terms(line)
        if not contact.claimed:
            line.fault = Status.NOT_CLAIMED
        elif terms.forbidden:
            line.fault = Status.NOT_ALLOWED
        elif not slot and self.event.slots:
            line.fault = Status.OUT_OF_PERIOD
        elif self._may_have_gaps(line) and self.gaps(line):
            line.fault = Status.INCOMPLETE
        # A faulty contact gets points too, so that the verdict can show what a half-typed one will score.
        line.points = terms.by_km(line.km) if terms.by_km else terms.points
        if terms.repeat is not None:
            line.repeat_key = (line.station,) + terms.repeat  # noqa: RUF005 - twice as fast as unpacking
        line.part, line.in_entry, line.prizes = terms.part, terms.in_entry, terms.prizes
        return line

    def placed(self, contact: Contact) -> Line:
        """A line that has its locations and distance, and is not yet judged."""
        line = Line(contact, self._call, self._countries)
        line.words = self._words
        if name := self._location:
            line.my_location, line.their_location, line.my_square, line.their_square, line.km = self._place(
                contact.sent.get(name, ""), contact.received.get(name, "")
            )
        return line

    def terms_known(self, party: Hashable) -> Mapping[Hashable, Terms]:
        """Those worked out so far, by channel."""
        return self._terms[party]

    def terms(self, line: Line) -> Terms:
        likeness, contact = self.likeness, line.contact
        known = self._terms[likeness.party(line)]
        channel = likeness.channel(line.band, contact.mode, contact.freq_hz, line.minute, line.slot)
        if (terms := known.get(channel)) is None:
            terms = known[channel] = self._apply_rules(line)
            self._terms_kept += 1
            if self._terms_kept > _MOST_TERMS:
                self._terms, self._terms_kept = defaultdict(dict), 0
        return terms

    def _apply_rules(self, line: Line) -> Terms:
        rules, points, by_km = self.rules, self.rules.points, None
        if isinstance(points, PerKilometre):
            if (tariff := points.tariff(line)) not in self._tariffs:
                self._tariffs[tariff] = cache(partial(points.points_at, line))
            by_km = self._tariffs[tariff]
        prizes = [award.prize(name, line, points.factor) for name, award in self._awards]
        return Terms(
            forbidden=bool(self.forbidden(line)),
            in_entry=not self.outside_entry(line),
            repeat=rules.repeat.per.of(line) if rules.repeat else None,
            part=rules.score_per.of(line) if rules.score_per.names else (),
            prizes=tuple(filter(None, prizes)),
            points=0 if by_km else points.points(line),
            by_km=by_km,
        )

    def _may_have_gaps(self, line: Line) -> bool:
        """Much quicker than `gaps`, and False for nearly every contact that has none."""
        received = line.contact.received
        for name in self._filled_in:
            if not received.get(name):
                return True
        return bool(self._words) or (self.needs_location and not (line.my_location and line.their_location))

    def forbidden(self, line: Line) -> str:
        """Why the rules do not allow the contact, or ""."""
        if self._bands and line.band not in self._bands:
            if not line.band:
                return tr("the frequency is outside every band")
            return tr("{band} is not a band of this contest", band=bands.label(line.band))
        if self._modes and line.mode not in self._modes:
            return tr("{mode} is not a mode of this contest", mode=line.contact.mode or "?")
        for clause in self.rules.forbid.values():
            if clause.condition.holds(line):
                return clause.says
        return ""

    def gaps(self, line: Line) -> dict[str, str]:
        """What makes the contact incomplete, by received field. The key "" is our own location."""
        gaps: dict[str, str] = {}
        received = line.contact.received
        for name, field, alternatives in self._required:
            if name == self._location:
                if not line.their_location:
                    gaps[name] = field.complaint(received.get(name, ""))
                if not line.my_location:
                    complaint = field.complaint(line.contact.sent.get(name, ""))
                    gaps[""] = tr("our own location: {complaint}", complaint=complaint)
            elif line.words and alternatives[-1] in line.words:
                excused = field.optional_if and field.optional_if.holds(line)
                if not excused and (gap := self._word_gap(alternatives, received)):
                    gaps[name] = gap
            elif not received.get(name) and not (field.optional_if and field.optional_if.holds(line)):
                gaps[name] = field.complaint("")
        return gaps

    def _word_gap(self, names: tuple[str, ...], received: dict[str, str]) -> str:
        """What is wrong, unless one of these alternatives is well formed."""
        fields = self.rules.exchange
        if any(fields[name].meaning(received.get(name, "")) for name in names):
            return ""
        return self.rules.word_complaint(names, next(filter(None, map(received.get, names)), ""))

    def unsent_by(self, call: str, band: str = "", mode: str = "") -> frozenset[str]:
        """The words that this station need not send, by their `optional-if`."""
        excuses = {name: field.optional_if for name, field in self.rules.words.items() if field.optional_if}
        if not excuses:
            return frozenset()
        line = self.line(Contact("~", time_of(0), call, band, mode))
        return frozenset(name for name, excuse in excuses.items() if excuse.holds(line))

    def outside_entry(self, line: Line) -> str:
        """Why the entry's bands or modes leave the contact out, or ""."""
        for clause in self.rules.only.values():
            if not clause.condition.holds(line):
                return clause.says
        return ""

    def cautions(self, line: Line) -> list[str]:
        return [clause.says for clause in self.rules.caution.values() if clause.condition.holds(line)]

    def why_faulty(self, line: Line) -> str:
        match line.fault:
            case Status.NOT_CLAIMED:
                return tr("Not claimed")
            case Status.NOT_ALLOWED:
                return tr("Not allowed: {reason}", reason=self.forbidden(line))
            case Status.OUT_OF_PERIOD:
                return tr("Out of period: {reason}", reason=self._closed(line))
            case _:
                return tr("Incomplete: {reason}", reason=", ".join(self.gaps(line).values()))

    def _closed(self, line: Line) -> str:
        own_hours = any(slot.bands for slot in self.event.slots)
        what = bands.label(line.band) if own_hours else tr("the contest")
        if coming := self.event.next_slot(line.minute, line.band):
            return tr("{what} opens {time:%d %b %H:%M}", what=what, time=time_of(coming.start))
        if ends := [slot.end for slot in self.event.slots if slot.is_for(line.band)]:
            return tr("{what} closed {time:%d %b %H:%M}", what=what, time=time_of(max(ends)))
        return tr("{what} has no hours", what=what)


def _place(rules: Rules, sent: str, received: str) -> tuple[str, str, str, str, int | None]:
    """Our location and theirs, our square and theirs, and the distance."""
    meaning = KINDS[rules.exchange[rules.location].kind].meaning
    mine, theirs = meaning(sent), meaning(received)
    if not rules.has_locators:
        return mine, theirs, "", "", None
    km = distance_km(rules.distance, mine, theirs) if mine and theirs else None
    return mine, theirs, intern(mine[:4]), intern(theirs[:4]), km
