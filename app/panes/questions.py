"""What to ask the other station again, of the doubts about what is typed."""

from datetime import datetime, timedelta
from functools import lru_cache, partial
from weakref import WeakKeyDictionary

from app.entry.entry import Entry
from app.entry.session import EntrySession
from app.entry.typed import Typed
from app.worker import Worker
from resources.words import tr
from rules import callsign, modes
from rules.checking import geography
from rules.checking.doubt import Doubt
from rules.checking.doubts import doubts_about
from rules.contact import Contact
from rules.countries import Countries

_PAUSE = timedelta(seconds=1)  # after which a word is taken to be finished
_typed_at: WeakKeyDictionary[Entry, tuple[Typed, datetime]] = WeakKeyDictionary()


def questions(desk: EntrySession, draft: Contact) -> list[str]:
    """A half-typed word may yet come right, so it raises none until the operator pauses."""
    entry, paused = desk.entry, _has_paused(desk)
    if entry.typed.offered:
        return list(filter(None, [question_after_enter(desk)]))
    if not entry.typed.exchange.strip():
        _prepare_for(desk)
        return []
    doubts = doubts_about(draft, desk.logbook.tally, desk.callbook)
    return [
        doubt.question for doubt in doubts if _is_heard(doubt, entry) and (paused or _is_whole(doubt, entry))
    ] or _about_filled(desk, draft)


def _about_filled(desk: EntrySession, draft: Contact) -> list[str]:
    """A location that is filled in from a doubted contact is as doubtful."""
    tally, filled = desk.logbook.tally, desk.entry.typed.filled
    earlier = tally.by_station.get(callsign.station(draft.call))
    if not (
        earlier
        and filled
        and filled == draft.received.get(tally.rules.location) == earlier[-1].their_location
    ):
        return []
    return [doubt.question for doubt in doubts_about(earlier[-1].contact, tally) if doubt.what == "location"]


def question_after_enter(desk: EntrySession) -> str:
    """About the exchange just logged. Enter may have ended a word, and the station may still be there."""
    entry = desk.entry
    last = entry.just_worked
    if not (last and entry.is_recent(last)) or entry.paper:
        return ""
    if not desk.logbook.undoable:  # it was logged, and asked about, before the log was opened
        return ""
    tally = desk.logbook.tally
    line = tally.by_id.get(last.id)
    doubts = doubts_about(line.contact, tally) if line else []
    asked = " ".join(doubt.question for doubt in doubts if doubt.what != "call")
    return asked and tr("Logged {call}. {question}", call=last.call, question=asked)


def _prepare_for(desk: EntrySession) -> None:
    """Read the files on a worker while the first call is typed, so that its exchange need not wait."""
    if desk.logbook.event.rules.location:
        _prepare(desk.logbook.event.countries, desk.logbook.setup.location)


@lru_cache(maxsize=1)
def _prepare(countries: Countries, here: str) -> None:
    Worker(may_abandon=True).start(partial(geography.prepare, countries, here))


def _has_paused(desk: EntrySession) -> bool:
    entry, now = desk.entry, desk.clock()
    if entry not in _typed_at or _typed_at[entry][0] != entry.typed:
        _typed_at[entry] = entry.typed, now
    return now - _typed_at[entry][1] >= _PAUSE


def _is_heard(doubt: Doubt, entry: Entry) -> bool:
    """Whether it is about something that the operator copied, and Hilltop did not merely assume."""
    rules = entry.logbook.event.rules
    if doubt.what != "location":
        return True
    typed = entry.reading().parts.get(rules.location, "")
    return bool(rules.exchange[rules.location].meaning(typed))


def _is_whole(doubt: Doubt, entry: Entry) -> bool:
    rules, text = entry.logbook.event.rules, entry.typed.exchange
    last, report = text.split()[-1], modes.usual_report(entry.tuning.mode)
    field = rules.field_of_kind("serial") if doubt.what == "serial" else rules.location
    value = entry.reading().parts.get(field, "")
    if doubt.what == "call":  # the operator has left Call
        return True
    if not last.lstrip("0").endswith(value.lstrip("0")):
        return True
    if last in (report, "59"):  # the serial or zone may follow it
        return sum(word.isdigit() for word in text.split()) > 1
    if text.endswith(" "):
        return True
    if doubt.what == "location":
        return len(value) >= 2 if value.isdigit() else len(value) in (3, 6)
    if last.startswith(report) and len(last) < len(report) + 3:
        # 5901 may become 59012. 5923 could only become a serial of 230 or more.
        rest = last.removeprefix(report)
        return len(rest) == 2 and int(rest) * 10 > _highest_serial(entry) + 100
    return len(last) >= max(3, len(str(_highest_serial(entry))))


def _highest_serial(entry: Entry) -> int:
    """Of those received lately, from anyone."""
    tally = entry.logbook.tally
    name = tally.rules.field_of_kind("serial")
    meaning = tally.rules.exchange[name].meaning
    return max(
        (int(meaning(line.contact.received.get(name, "")) or 0) for line in tally.lines[-20:]), default=0
    )
