"""The open log. Typing, editing and importing all change it here: first on the disk, then in memory."""

from collections.abc import Callable, Collection, Iterable, Sequence
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from msgspec.structs import replace

from app.clock import Clock, utc_now
from app.freeing import free_slowly
from app.log import blocks
from app.log.history import USED, History, Revision, Subject
from app.log.lock import LogLock
from app.log.logfile import LogFile
from app.log.merging import Merge, plan_merge, why_unusable
from app.log.reading import history_in
from app.log.reading import read_history as read_history
from app.log.recount import Recount, record_all
from app.log.serials import Serials
from app.log.setup import EVENT_FIELDS, Setup, event_fields
from app.log.standing import Standing
from app.log.steps import (
    RETRACING,
    Overtaken,
    Step,
    Values,
    contact_values,
    edited,
    first_values,
    named,
    revisions_for,
    setup_values,
)
from app.log.steps import Change as Change
from app.log.storage import Storage
from app.log.waiting import Waiting
from app.log.writer import Then, Turns
from app.progress import Progress
from app.signal import Post, Signal, run_each
from resources.words import Trouble, tr
from rules.contact import Contact
from rules.definition.event import Event
from rules.library.catalogue import DEFAULT, Catalogue
from rules.parse_exchange import refitted
from rules.scoring.tally import Tally

T = TypeVar("T")
_RECOUNT_FROM = 200  # revisions: so many are tallied afresh off the window's thread, not one by one on it
_LONG = 5000  # revisions in a log


def _raise(trouble: Trouble | None) -> None:
    if trouble:
        raise trouble


def _through(progress: Progress, items: Collection[T]) -> Iterable[T]:
    """A short change shows no progress, and so cannot be cancelled."""
    return progress.through(tr("Changing"), items) if len(items) >= _RECOUNT_FROM else items


def _contact_in(head: Revision | None) -> Any:
    return None if head is None or head.deleted else head.value


class Logbook:
    """Each change takes a callback, `then`. It gets None once the change is stored, or else the Trouble."""

    def __init__(self, path: Path, laptop: str, clock: Clock = utc_now, post: Post | None = None,
                 new: Setup | None = None, catalogue: Catalogue = DEFAULT,
                 progress: Progress | None = None) -> None:  # fmt: skip
        """Open the log at `path`; or, given `new`, create it."""
        self.laptop, self.clock, self.catalogue = laptop, clock, catalogue
        self.changed = Signal[Change]()
        self.recorded = Signal[list[Revision]]()  # once they are on the disk
        self.repaired = Signal[str]()  # its file was replaced, damaged or removed; `path` may be new
        # A change that may prove long has been asked for; and it has been stored, refused or cancelled.
        self.began, self.ended = Signal[Progress](), Signal[Progress]()
        self.undoable: list[Step] = []
        self.redoable: list[Step] = []
        self._overtaken = Overtaken()
        self.waiting = Waiting()
        self._being_logged: list[Contact] = []
        self._use_noted: dict[str, datetime] = {}
        lock, self.history = LogLock(path), History()
        opened = None
        try:
            first = self._revisions(self.history, "setup", first_values(new)) if new else None
            opened = LogFile.create(path, first) if first else LogFile.open(path)
            self.history = history_in(opened, opened.path)
            self.setup = self.history.setup()
            self.standing = Standing(self.history, laptop, catalogue, progress=progress)
        except Trouble:
            if opened:
                opened.close()
            lock.release()
            raise
        opened.keep_whole()
        self._storage = Storage(opened, lock, partial(why_unusable, catalogue=catalogue))
        self._turns = Turns(post)
        self.logged_here = self.logged_here_in(self.history.revisions)  # the contacts' ids, oldest first

    @property
    def path(self) -> Path:
        return self._file.path

    @property
    def _file(self) -> LogFile:
        return self._storage.file

    @property
    def tally(self) -> Tally:
        return self.standing.tally

    @property
    def event(self) -> Event:
        return self.standing.tally.event

    @property
    def country_file(self) -> str:
        """The version of the country file that scores the log now, or "" if its contest uses none."""
        return self.standing.country_file

    @property
    def busy(self) -> bool:
        return self._turns.busy

    def last_logged_here(self) -> Contact | None:
        """Failing that, the log's last; but not in a team's log, where that is another tent's."""
        lines = filter(None, map(self.tally.by_id.get, reversed(self.logged_here)))
        latest = self.tally.lines[-1] if self.tally.lines and not self.is_a_teams else None
        return line.contact if (line := next(lines, latest)) else None

    def logged_here_in(self, revisions: list[Revision]) -> list[str]:
        return [each.key for each in revisions if each.action == "log" and each.laptop == self.laptop]

    @property
    def is_a_teams(self) -> bool:
        return bool(self.history.heads["block"])

    def is_lost(self) -> bool:
        """Whether only the memory still holds the whole log."""
        return not self.busy and not self.is_intact()

    def when_saved(self, then: Callable[[], object]) -> None:
        """Call `then` once no change is on its way to the disk: now, if none is."""
        self._turns.when_idle(then)

    def finish_saving(self) -> None:
        """Wait here until every change, and all that waits behind it, has been stored or refused."""
        self._turns.finish()

    def next_serial(self, band: str, besides: str = "") -> str:
        """It follows any contact that is still on its way to the disk. `besides` has already gone out."""
        return self.standing.serials.next(band, besides, self._being_logged)

    def close(self) -> None:
        self._turns.close()
        self._storage.close()

    def forget_contacts(self) -> None:
        """Once it is closed. Its listeners may keep it in memory for hours, and a long log is large."""
        free_slowly(self.history, self.standing, self.undoable, self.redoable, self.logged_here)
        self.history = History(self.history.heads["setup"].values())
        self.standing = Standing(self.history, self.laptop, self.catalogue, self.event.countries)
        self.undoable, self.redoable, self.logged_here = [], [], []

    # The file

    def is_intact(self) -> bool:
        """Whether the file at the path is, byte for byte, the one that was written. For any thread."""
        return self._storage.is_intact()

    def image(self) -> bytes:
        """The bytes of a sound file with the whole log, whatever has become of its own. For any thread."""
        return self._storage.image(self.history)

    def allow_rescue(self, path_for: Callable[[Path], Path]) -> None:
        """If the file is lost, carry on in a new one at `path_for(path)`. Otherwise changes are refused."""
        self._storage.allow_rescue(path_for)

    def mend_file(self, then: Then = _raise) -> None:
        """See that a file holds the whole log. Typing does not wait for this."""
        self._run(lambda: self._storage.mend(self.history), lambda _: None, then)

    def _run(self, job: Callable[[], Any], take: Callable[[Any], None], then: Then) -> None:
        """A turn that may repair the file. Listeners hear of that before `then` does of the change."""

        def attempt() -> Callable[[], None]:
            try:
                return partial(take, job())
            except Trouble as trouble:
                return partial(_raise, trouble)

        self._turns.run(attempt, lambda ending: run_each(ending, self._take_repair), then)

    def _take_repair(self) -> None:
        repair = self._storage.take_repair()
        try:
            if found := [each for each in repair.found if each.id not in self.history.ids()]:
                says = tr("changes from another copy")
                self._take_in(
                    found, self._recounted(found), says, lambda: self._overtaken.note(found, self.history)
                )
        finally:
            if repair.says:
                self.repaired.emit(repair.says)

    # Changes

    def log(self, contact: Contact, then: Then = _raise) -> None:
        def ended(trouble: Trouble | None) -> None:
            self._being_logged.remove(contact)
            then(trouble)

        self._being_logged.append(contact)
        says = tr("contact with {call}", call=contact.call)
        self._change("log", says, lambda _: contact_values([contact]), ended, Progress())

    def edit(self, contacts: Sequence[Contact], then: Then = _raise) -> None:
        """Only the fields that differ now are changed, so an edit still on its way to the disk is kept."""
        heads = self.history.heads["contact"]
        contacts, is_many = list(contacts), len(contacts) >= _RECOUNT_FROM
        seen = heads.copy() if is_many else {each.id: heads[each.id] for each in contacts if each.id in heads}

        def wanted(progress: Progress) -> Values:
            return {
                ("contact", new.id): edited(
                    self._value(("contact", new.id)), _contact_in(seen.get(new.id)), new
                )
                for new in _through(progress, contacts)
            }

        self._change("edit", tr("edit of {what}", what=named(contacts)), wanted, then)

    def edit_in_turn(
        self,
        contacts: Sequence[Contact],
        changed: Callable[[list[Contact], Progress], Iterable[Contact]],
        then: Then = _raise,
    ) -> None:
        """`changed` runs off the window's thread. It gets those that are left, as they are by then."""

        def wanted(progress: Progress) -> Values:
            now = [contact for each in contacts if (contact := self._value(("contact", each.id)))]
            return contact_values(changed(now, progress if len(now) >= _RECOUNT_FROM else Progress()))

        self._change("edit", tr("edit of {what}", what=named(contacts)), wanted, then)

    def delete(self, contacts: Sequence[Contact], then: Then = _raise) -> None:
        says = tr("deletion of {what}", what=named(contacts))
        self._change("delete", says, lambda _: {("contact", contact.id): None for contact in contacts}, then)

    def add_imported(
        self, contacts: Sequence[Contact], event: Event, then: Then = _raise, progress: Progress | None = None
    ) -> None:
        """One step: the contacts, and the event that they were read under."""
        says = tr("import of {what}", what=named(contacts))
        self._change(
            "import",
            says,
            lambda _: self._set_up(event_fields(event)) | contact_values(contacts),
            then,
            progress,
        )

    def set_up(self, says: str, then: Then = _raise, **fields: Any) -> None:
        """Change some fields of the setup."""
        self._change("setup", says, lambda _: self._set_up(fields), then)

    def _set_up(self, fields: dict[str, Any]) -> Values:
        setup = replace(self.setup, **fields)
        values = setup_values(setup)
        if setup.contest != self.setup.contest:  # its exchange has other fields
            rules = setup.event(self.catalogue).rules
            values |= contact_values(refitted(contact, rules) for contact in self.tally.contacts)
        return values

    def look_in_turn(
        self, look: Callable[[Progress], T], take: Callable[[T], None], then: Then = _raise
    ) -> None:
        """Read the log off the window's thread. It stands still meanwhile, and keys wait as for a change."""
        self._run_holding_keys(look, take, then, None)

    def undo(self, then: Then = _raise) -> None:
        self._retrace("undo", self.undoable, self.redoable, then)

    def redo(self, then: Then = _raise) -> None:
        self._retrace("redo", self.redoable, self.undoable, then)

    def carry_on_at(self, path: Path, then: Then = _raise) -> None:
        """Write the whole log to a new file, and use that from now on. The old file is not needed."""

        def job(progress: Progress) -> None:
            self._storage.move_to(path, self.history.revisions, self.history.country_file, progress)

        def take(_: None) -> None:
            self.changed.emit(Change(tr("copy as {name}", name=path.name), [], [], [], False))

        self._run_telling(job, take, then)

    def recount(self, then: Then = _raise) -> None:
        """Score the log again with the catalogue's country file, after a new one has been loaded.

        If the new file cannot be noted in the log, the score still changes, and `then` gets the reason.
        """

        def job() -> tuple[Standing, Trouble | None]:
            standing = Standing(self.history, self.laptop, self.catalogue)
            standing.work_ahead()
            try:
                if version := self._to_note(standing):
                    self._storage.append(self.history, [], country_file=version)
            except Trouble as trouble:
                return standing, trouble
            return standing, None

        def take(counted: tuple[Standing, Trouble | None]) -> None:
            free_slowly(self.standing)
            self.standing, trouble = counted
            if not trouble:
                self.history.country_file = self.standing.country_file or self.history.country_file
            self.changed.emit(Change(tr("new country file"), [], [], [], True))
            _raise(trouble)

        self._run(job, take, then)

    def note_use(self, service: str, then: Then = _raise) -> None:
        """Record that a service, such as the cluster, is in use. Undo leaves it, and no key waits for it."""

        def job() -> list[Revision]:
            self._storage.check(self.history)
            same: Values = {("setup", "claimed_score"): self.setup.claimed_score}
            revisions = self._revisions(self.history, USED + service, same, self._storage.found_clock)
            self._write(revisions)
            return revisions

        self._use_noted[service], says = self.clock(), tr("use of the {service}", service=service)
        self._run(job, lambda revisions: self._take_in(revisions, None, says, lambda: None), then)

    def use_last_noted(self, service: str) -> datetime | None:
        """When `note_use` was last called since the log was opened."""
        return self._use_noted.get(service)

    # Other laptops

    def merge(
        self,
        arrived: Sequence[Revision],
        then: Callable[[Merge | Trouble], None],
        team: Sequence[str] = (),
        *,
        hosts: bool = False,
        progress: Progress | None = None,
    ) -> None:
        """Take in another laptop's screened revisions. `plan_merge` explains `team` and `hosts`."""
        merges: list[Merge] = []

        def job() -> Recount | None:
            history, serials = self.history, self.standing.serials
            merges.append(
                plan_merge(
                    history, serials, arrived, self.laptop, team, self._revisions, hosts, self.catalogue
                )
            )
            return self._write(merges[0].revisions, progress)

        def keep() -> None:
            if self.undoable or self.redoable:
                self._overtaken.note(merges[0].theirs, self.history)

        def take(recount: Recount | None) -> None:
            if merges[0].revisions:
                self._take_in(merges[0].revisions, recount, merges[0].says, keep)

        self._run(job, take, lambda trouble: then(trouble or merges[0]))

    def reserve(self, block: int, then: Then = _raise) -> None:
        """Send serials from this block from now on. Undo does not give it back: others rely on it."""
        step = Step(blocks.BY_HAND, tr("reserved serials"), {}, {("block", str(block)): self.laptop})
        self._store(lambda _: step, lambda _: None, then)

    # Storing

    def _change(
        self,
        action: str,
        says: str,
        wanted: Callable[[Progress], Values],
        then: Then,
        progress: Progress | None = None,
    ) -> None:
        def plan(progress: Progress) -> Step:
            values = wanted(progress).items()
            after = {subject: value for subject, value in values if value != self._value(subject)}
            before = {subject: self._value(subject) for subject in after}
            return Step(action, says, before, after, len(self.history.revisions))

        def keep(step: Step) -> None:
            self.undoable.append(step)
            self.redoable.clear()

        self._store(plan, keep, then, progress)

    def _retrace(self, way: str, source: list[Step], target: list[Step], then: Then) -> None:
        def plan(_: Progress) -> Step:
            return self._overtaken.retraced(source[-1], way) if source else Step(way, "", {}, {})

        self._store(plan, lambda _: target.append(source.pop()), then)

    def _store(
        self,
        plan: Callable[[Progress], Step],
        keep: Callable[[Step], None],
        then: Then,
        progress: Progress | None = None,
    ) -> None:
        def job(progress: Progress) -> tuple[Step, list[Revision], Recount | None]:
            self._storage.check(self.history)  # first, so that the change outranks any that this finds
            step = plan(progress)
            revisions = self._revisions(self.history, step.action, step.after, self._storage.found_clock)
            return step, revisions, self._write(revisions, progress)

        def take(stored: tuple[Step, list[Revision], Recount | None]) -> None:
            step, revisions, recount = stored
            # An undo that another laptop has overtaken changes nothing, but is used up and says so.
            if revisions or step.action.startswith(RETRACING):
                self._take_in(revisions, recount, step.says, partial(keep, step))

        self._run_holding_keys(job, take, then, progress)

    def _run_holding_keys(
        self, job: Callable[[Progress], T], take: Callable[[T], None], then: Then, given: Progress | None
    ) -> None:
        """Listeners are told of its progress, unless the caller has `given` its own."""

        def ended(trouble: Trouble | None) -> None:
            self.waiting.end_save()
            run_each(partial(then, trouble), self.waiting.go_on)

        self.waiting.begin_save()
        if given:
            self._run(partial(job, given), take, ended)
        else:
            self._run_telling(job, take, ended)

    def _run_telling(self, job: Callable[[Progress], T], take: Callable[[T], None], then: Then) -> None:
        progress = Progress()

        def ended(trouble: Trouble | None) -> None:
            run_each(partial(self.ended.emit, progress), partial(then, trouble))

        self.began.emit(progress)
        self._run(partial(job, progress), take, ended)

    def _write(self, revisions: list[Revision], progress: Progress | None = None) -> Recount | None:
        """Any recount comes first, so that a setup that cannot be used is not stored."""
        recount = self._recounted(revisions, progress)
        if revisions:
            noted = self._to_note(recount.standing if recount else self.standing)
            is_long = recount or (progress and progress.cancelled)
            self._storage.append(self.history, revisions, progress if is_long else None, noted)
        return recount

    def _recounted(self, revisions: list[Revision], progress: Progress | None = None) -> Recount | None:
        """The log with these added, if they cannot be taken in one by one."""
        is_few = len(revisions) < _RECOUNT_FROM and EVENT_FIELDS.isdisjoint(each.key for each in revisions)
        # A new block of serials has them all counted again.
        if is_few and not (
            len(self.history.revisions) > _LONG and any(each.kind == "block" for each in revisions)
        ):
            return None
        history = History(self.history.revisions)
        touched = record_all(history, revisions)
        standing = Standing(history, self.laptop, self.catalogue, self.event.countries, progress)
        standing.work_ahead()
        return Recount(history, standing, touched)

    def _to_note(self, standing: Standing) -> str:
        """The version of the country file that scores it, or "" if the log has noted that or uses none."""
        return version if (version := standing.country_file) != self.history.country_file else ""

    def _take_in(
        self, revisions: list[Revision], recount: Recount | None, says: str, keep: Callable[[], None]
    ) -> None:
        """Bring memory into line with revisions that are now on the disk."""
        event = self.event
        if recount:
            self.history.revisions += revisions
            recount.history.follow_on_from(self.history)
            free_slowly(self.history, self.standing, recount.touched)
            self.history, self.standing, touched = recount
        else:
            touched = record_all(self.history, revisions)
            for before, head in touched.heads:
                self.standing.follow(before, head)
            if any(each.kind == "block" for each in revisions):
                self.standing.serials = Serials(self.tally.entered.rules, self.history, self.laptop)
        self.setup = self.history.setup()
        if revisions:
            self.history.country_file = self.standing.country_file or self.history.country_file
        self.logged_here += self.logged_here_in(revisions)
        keep()
        self.recorded.emit(revisions)
        self.changed.emit(Change(says, touched.ids, touched.was, touched.now, self.event is not event))

    def _value(self, subject: Subject) -> Any:
        if subject[0] == "setup":
            return getattr(self.setup, subject[1])
        return _contact_in(self.history.head(subject))

    def _revisions(
        self, history: History, action: str, values: Values, found_clock: int = 0
    ) -> list[Revision]:
        clock = max(history.clock, found_clock) + 1
        return revisions_for(values, action, history, self.laptop, clock, self.clock())
