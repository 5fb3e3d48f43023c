"""The band ladder: what the station being typed is worth on each band that we have."""

from dataclasses import dataclass
from functools import lru_cache

from msgspec.structs import replace

from app import wording
from app.entry.entry import Entry, Typed
from app.entry.rovers import signs_as_rover
from app.notices import Tone
from app.panes.verdict import is_outside_hours
from resources.words import Trouble, tr, trn
from rules import bands
from rules.contact import Contact
from rules.line import Status
from rules.scoring.tally import Tally
from rules.scoring.worth import Worth, worths

KEYED = 9  # rungs, from Alt+1 to Alt+9


@dataclass(frozen=True)
class Rung:
    band: str
    label: str
    number: int  # counted from 1
    here: bool
    tone: Tone
    words: str


class Ladder:
    def __init__(self, entry: Entry) -> None:
        self._entry = entry

    @property
    def bands(self) -> tuple[str, ...]:
        return self._entry.station.bands_we_have(self._entry.logbook.event.rules.band_choices)

    def subject(self) -> Contact | None:
        """The station being typed; with the entry empty, the one just worked."""
        entry = self._entry
        if entry.typed.call:
            return None if entry.qsy() or entry.locator_in_call() else entry.expected()
        last = entry.just_worked
        if last and entry.heard not in ("", last.call):  # the verdict speaks of another station
            return None
        return replace(entry.draft(), call=last.call, received=last.received) if last else None

    def rungs(self) -> list[Rung]:
        """The first nine bands, which have keys, and the band that we are on if it is higher."""
        subject, here, tally = self.subject(), self._entry.tuning.band, self._entry.logbook.tally
        numbers = {band: n for n, band in enumerate(self.bands, 1) if n <= KEYED or band == here}
        says: list[tuple[Tone, str]] = [("plain", "–")] * len(numbers)
        if subject:
            says = [_words(worth, subject, tally) for worth in worths(tally, subject, numbers)]
        return [
            _rung(band, number, band == here, *said)
            for (band, number), said in zip(numbers.items(), says, strict=True)
        ]

    def go_to(self, number: int) -> None:
        if number > len(self.bands):
            raise Trouble(
                trn("The ladder has only 1 band.", "The ladder has only {count} bands.", len(self.bands))
            )
        entry, band = self._entry, self.bands[number - 1]
        was, untyped = entry.tuning.band, entry.typed.offered or not entry.typed.call
        subject = self.subject()
        if subject and not untyped and band != was:
            self._carry(subject)
        entry.set_band(band)
        if untyped and (last := self._to_take_up()):
            entry.offer(last, last.received.get(entry.logbook.event.rules.location, ""))
            entry.go_to("exchange")
        elif entry.typed.offered:
            entry.drop_offer()

    def _carry(self, subject: Contact) -> None:
        """Keep the call, location and words. The report and serial belong to the band that we leave."""
        entry = self._entry
        stale = not entry.has_location and signs_as_rover(subject.call, entry.logbook.tally)
        place = "" if stale else subject.received.get(entry.logbook.event.rules.location, "")
        rules, known = entry.logbook.event.rules, dict[str, str]()
        if rules.words:
            kept = (*rules.words, rules.location) if place else rules.words
            known = {name: subject.received[name] for name in kept if subject.received.get(name)}
            place = " ".join(known.values())
        guess = place if entry.guess else ""
        text, time = f"{place} ".lstrip(), entry.typed.time
        entry.show_instead(Typed(subject.call, text, time=time, filled=place, guess=guess, known=known))
        entry.go_to("exchange")

    def _to_take_up(self) -> Contact | None:
        """The station just worked, if it may be following us to this band. On HF none does."""
        entry, last = self._entry, self._entry.just_worked
        if not last or not entry.is_recent(last) or (entry.typed.exchange and not entry.typed.offered):
            return None
        if min(map(bands.lowest_first, (last.band, entry.tuning.band))) < bands.lowest_first("6m"):
            return None
        tally, draft = entry.logbook.tally, replace(entry.draft(), call=last.call, received=last.received)
        outlook = tally.preview(draft)
        return last if outlook.status is Status.OK and not is_outside_hours(outlook, tally) else None

    def step(self, up: bool) -> None:
        here = bands.lowest_first(self._entry.tuning.band)
        beyond = [
            n
            for n, band in enumerate(self.bands, 1)
            if (bands.lowest_first(band) > here if up else bands.lowest_first(band) < here)
        ]
        if beyond:
            self.go_to(beyond[0] if up else beyond[-1])


@lru_cache(maxsize=256)
def _rung(band: str, number: int, here: bool, tone: Tone, words: str) -> Rung:
    """Most keys leave most rungs as they were, and the same object is quick to compare."""
    return Rung(band, bands.label(band), number, here, tone, words)


def _words(worth: Worth, draft: Contact, tally: Tally) -> tuple[Tone, str]:
    if is_outside_hours(worth, tally):
        return "plain", tr("no points")
    match worth.status:
        case Status.OK if worth.points is None:
            return "good", tr("new")
        case Status.OK:
            return "good", wording.worth((worth.points or 0) + worth.bonus, worth.multipliers)
        case Status.DUPE if worth.again:
            return "wait", tr("wait {span}", span=wording.countdown(worth.again - draft.time))
        case Status.DUPE:
            return "plain", tr("worked")
        case Status.OUT_OF_PERIOD:
            return "plain", tr("closed")
        case _:
            return "plain", tr("no points")
