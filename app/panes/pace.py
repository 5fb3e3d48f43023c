"""The pace against an earlier log, and which log that is."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime
from functools import partial
from pathlib import Path

from msgspec import DecodeError, json

from app import wording
from app.files import data_folder, is_there, key_of, remove_file, write_whole
from app.freeing import free_slowly
from app.log.reading import read_history
from app.log.setup import Setup
from app.notices import Notice, Tone
from app.panes.scoreboard import Rate
from app.session import Session
from app.settings.paths import from_stored, readable, to_stored, using
from app.signal import Signal
from app.worker import Worker
from resources.words import Trouble, tr
from rules.block import minute_of
from rules.contact import Contact
from rules.definition.event import Event
from rules.library.catalogue import Catalogue
from rules.scoring.tally import Tally


def _opening(tally: Tally, otherwise: int) -> int:
    """A contest with no set hours opens with its first contact."""
    if tally.event.slots:
        return tally.event.slots[0].start
    return tally.lines[0].minute if tally.lines else otherwise


class EarlierLog:
    """How a log stood at each minute since its contest opened."""

    def __init__(self, name: str, event: Event, contacts: list[Contact]) -> None:
        self.name, self.event = name, event
        # Logged again one by one, since an entry's best hours and its multipliers are not a running sum.
        tally, stood = Tally(event), {}
        for contact in sorted(contacts, key=lambda each: (each.time, each.id)):
            tally.put(contact)
            stood[minute_of(contact.time)] = (tally.score, tally.totals.all.contacts)
        opened = _opening(tally, 0)
        self._minutes = [minute - opened for minute in stood]
        self._stood = [(0, 0), *stood.values()]
        self._made = [
            (minute - opened, totals.all.points, totals.all.contacts)
            for minute, totals in tally.timeline.minutes.items()
        ]
        self.score, self.contacts = self._stood[-1]
        free_slowly(tally, contacts)

    def after(self, minutes: int) -> tuple[int, int]:
        """The score and the contacts that counted, so long after the opening."""
        return self._stood[bisect_right(self._minutes, minutes)]

    def bars(self, rate: Rate, tally: Tally, now: datetime) -> tuple[list[int], list[int]]:
        """Its points and its contacts in each bar of the open log's chart."""
        shift = _opening(tally, minute_of(now)) - rate.start
        points, contacts = [0] * len(rate.points), [0] * len(rate.points)
        for minute, scored, count in self._made:
            if 0 <= (bar := (minute + shift) // rate.step) < len(points):
                points[bar] += scored
                contacts[bar] += count
        return points, contacts

    def lead(self, tally: Tally, now: datetime) -> tuple[str, Tone]:
        """How far the open log is ahead or behind."""
        score, contacts = self.after(minute_of(now) - _opening(tally, minute_of(now)))
        lead = tally.score - score
        words = tr(
            "{score}, {contacts} · against {name}",
            score=_gap(lead, wording.point_count, tr("Level in points")),
            contacts=_gap(
                tally.totals.all.contacts - contacts, wording.contact_count, tr("level in contacts")
            ),
            name=self.name,
        )
        return words, "good" if lead > 0 else "wait" if lead else "plain"


def _gap(lead: int, counted: Callable[[int], str], level: str) -> str:
    if not lead:
        return level
    return (tr("{count} ahead") if lead > 0 else tr("{count} behind")).format(count=counted(abs(lead)))


def _read(path: Path, ours: Setup, catalogue: Catalogue, today: date) -> EarlierLog:
    """What a file does not say of its contest, callsign or location is taken from the open log."""
    from app.formats.detect import opens_as_log, read_file
    from app.importing.choices import Choices, contest_named_in
    from app.importing.importing import arrive

    with using(path):
        if not path.is_file():
            raise Trouble(tr("There is no file {path}.", path=readable(str(path))))
        if opens_as_log(path):
            free_slowly(history := read_history(path))
            event, contacts = history.setup().event(catalogue), history.contacts()
        else:
            sheet = read_file(path)
            choices = Choices(
                contest_named_in(sheet, catalogue) or ours.contest,
                call="" if sheet.call else ours.call,
                location="" if sheet.location else ours.location,
                catalogue=catalogue,
            )
            arrival = arrive([sheet], choices, today)
            event, contacts = arrival.event, arrival.contacts
    earlier = EarlierLog(readable(path.stem), event, contacts)
    if not earlier.contacts:
        raise Trouble(tr("No contact in {name} scores.", name=readable(path.name)))
    return earlier


@dataclass(frozen=True)
class _Choice:
    earlier: Path
    for_log: Path


class Pace:
    """Reads the earlier log off the window's thread, and remembers it for the open log."""

    def __init__(self, session: Session) -> None:
        self._session, self._worker = session, Worker(session.post, may_abandon=True)
        self.changed = Signal[[]]()
        self.earlier: EarlierLog | None = None
        self._chosen: _Choice | None = None
        self._reading: _Choice | None = None
        session.opened.connect(self._recall)
        session.closing.connect(self._leave)

    @property
    def status(self) -> tuple[str, Tone]:
        """The rate pane's line; empty while the pace is off."""
        if self._reading:
            return tr("Reading {name}…", name=readable(self._reading.earlier.name)), "plain"
        if self.earlier:
            return self.earlier.lead(self._session.logbook.tally, self._session.clock())
        return "", "plain"

    def choose(self, path: Path) -> None:
        """If it cannot be read, the pace stays as it was."""
        ours = self._session.logbook.path
        with using(path):
            if key_of(path) == key_of(ours):
                raise Trouble(tr("That is the open log. Choose an earlier one."))
        self._start(_Choice(path.absolute(), ours))

    def turn_off(self) -> None:
        self._drop()
        if self._session.remembers:
            with using(note := _note_for(self._session.logbook.path)):
                remove_file(note)

    def _drop(self) -> None:
        self.earlier = self._chosen = self._reading = None
        self._session.notices.clear("pace")
        self.changed.emit()

    def _leave(self) -> None:
        if self._chosen and self._chosen.for_log != self._session.logbook.path:  # it carried on in a copy
            self._remember(self._chosen.earlier)
        self._drop()

    def _recall(self) -> None:
        ours = self._session.logbook.path
        if not (self._session.remembers and is_there(note := _note_for(ours))):
            return
        try:
            self._chosen = _Choice(Path(from_stored(json.decode(note.read_bytes(), type=str))), ours)
        except (OSError, ValueError, DecodeError) as error:
            self._say(
                tr(
                    "Choose the log for the pace again: {path} cannot be read ({error}).",
                    path=note,
                    error=error,
                )
            )
        else:
            self._start(self._chosen)

    def _start(self, choice: _Choice) -> None:
        session, self._reading = self._session, choice
        self.changed.emit()
        job = partial(_read, choice.earlier, session.logbook.setup, session.catalogue, session.clock().date())
        self._worker.run(job, partial(self._finish, choice))

    def _finish(self, choice: _Choice, result: Callable[[], EarlierLog]) -> None:
        if choice is not self._reading:
            return
        self._reading = None
        try:
            self.earlier = result()
        except Trouble as trouble:
            name = readable(choice.earlier.name)
            self._say(tr("The pace against {name} cannot be shown. {why}", name=name, why=trouble))
        else:
            self._session.notices.clear("pace")
            if choice is not self._chosen:
                self._chosen = choice
                if (theirs := self.earlier.event).edition.id != self._session.logbook.event.edition.id:
                    words = tr("{name} is a log of {contest}, and is scored by that contest's rules.")
                    self._say(words.format(name=self.earlier.name, contest=theirs.name))
                self._remember(choice.earlier)
        finally:
            self.changed.emit()

    def _remember(self, earlier: Path) -> None:
        try:
            if self._session.remembers:
                write_whole(_note_for(self._session.logbook.path), json.encode(to_stored(str(earlier))))
        except Trouble as trouble:
            self._say(tr("The log for the pace will not be remembered. {why}", why=trouble))

    def _say(self, text: str) -> None:
        self._session.notices.post("pace", Notice(text))


def _note_for(log: Path) -> Path:
    return data_folder() / "pace" / f"{key_of(log)}.json"
