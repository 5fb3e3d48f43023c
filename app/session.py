"""The open log, the settings, the notices and the clock: what the parts of Hilltop depend on."""

import os
from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Protocol

from msgspec.structs import replace

from app.clock import Clock, utc_now
from app.files import check_name, logs_folder
from app.log.journals import remove_log
from app.log.leaving import Leaving
from app.log.logbook import Change, Logbook
from app.log.naming import log_in, typed_path, usual_name
from app.log.practice_file import is_practice_file, new_practice_path, remove_practice_files
from app.log.read_ahead import ReadAhead
from app.log.setup import Details, Setup, checked_location, checked_transmitter, event_fields
from app.long_work import Holds, LongWork
from app.notices import Notice, Notices
from app.progress import Cancelled, Progress
from app.settings.paths import name_to_offer, using
from app.settings.settings import laptop_id, load_settings
from app.signal import Post, Signal
from app.worker import Worker
from resources.words import Trouble, tr
from rules.block import time_of
from rules.contact import Contact
from rules.definition.event import Event
from rules.library.catalogue import DEFAULT, Catalogue
from rules.scoring.other_entries import Alternative, count_best_hours

_SHORT = 1000  # revisions: a shorter log opens and closes in less time than the eye notices
_BYTES_EACH = 500


class _Sendable(Protocol):
    @property
    def sending(self) -> str:
        """Where the files go, and by when."""


class Session:
    def __init__(
        self, post: Post, clock: Clock = utc_now, *, remembers: bool = True, catalogue: Catalogue = DEFAULT
    ) -> None:
        """With `remembers` off, as in the demo, the settings are read, and nothing but the log is written."""
        self.post, self.clock, self._remembers, self.catalogue = post, clock, remembers, catalogue
        self._aside: Logbook | None = None  # the real log, kept open during practice
        self.opened = Signal[[]]()  # another log is now the open one
        self.closing = Signal[[]]()  # the log is about to close
        self.opening_ended = Signal[[]]()  # a long log has been opened, refused or cancelled
        self.log_changed = Signal[Change]()
        self.imported = Signal[[]]()
        self.notices = Notices()
        self.log_changed.connect(lambda _: self.notices.clear_outdated())
        self.long_work = LongWork(post, self.notices)
        self.leaving = Leaving(self.long_work)
        self._reader = Worker(post, may_abandon=True)
        self._read_ahead: ReadAhead | None = None  # for the `open` that is running
        self._opening: ReadAhead | None = None  # the latest, until it has ended
        self.asked: dict[str, str] = {}  # by service: the open log's unanswered question about using it
        self.settings, trouble = load_settings()
        if trouble:
            self.notices.post("settings", Notice(trouble))
        self._logbook: Logbook | None = None

    @property
    def has_log(self) -> bool:
        return self._logbook is not None

    @property
    def logbook(self) -> Logbook:
        if self._logbook is None:
            raise no_log()
        return self._logbook

    @property
    def remembers(self) -> bool:
        """Whether anything about the open log is kept outside it. Never in the demo, or in practice."""
        return self._remembers and not self.practising

    @remembers.setter
    def remembers(self, remembers: bool) -> None:
        self._remembers = remembers

    # Practice

    @property
    def practising(self) -> bool:
        return self._aside is not None

    @property
    def real_logbook(self) -> Logbook:
        """The open log; or in practice, the one that waits behind it."""
        return self._aside or self.logbook

    def real_time(self) -> datetime:
        """The laptop's time, even in practice."""
        return self._aside.clock() if self._aside else self.clock()

    def need_real_log(self) -> None:
        """For whatever would carry practice contacts out of Hilltop, or real ones into the practice."""
        if self.practising:
            words = "This is only practice: it cannot be exported, copied, shared or imported into."
            raise Trouble(tr(words) + " " + tr("Go back to the real log first."))

    def start_practice(self, clock: Clock) -> None:
        """Open an empty copy of the entry that runs on `clock`."""
        self._before_leaving()
        real, path = self.logbook, new_practice_path()
        details = Details(comments=tr("PRACTICE: every contact is made up."))
        setup = replace(real.setup, details=details, headers={}, pins=(), claimed_score=None)
        with using(path):
            copy = Logbook(path, real.laptop, clock, self.post, new=setup, catalogue=self.catalogue)
        self._let_go()
        self._aside, self.clock = real, clock
        self._take(copy)

    def end_practice(self) -> None:
        if real := self._aside:
            real.finish_saving()
            self._close_log()
            self._aside, self.clock = None, real.clock
            remove_practice_files()
            self._take(real)

    # Logs

    def open(self, path: Path) -> None:
        with using(path):
            if is_practice_file(path):
                raise Trouble(tr("{name} is a practice log, and is not kept.", name=path.name))
            self.end_practice()
            if not self._is_open(path):
                self._before_leaving()
                self._take(self._read_ahead.take() if self._read_ahead else self._read(path, laptop_id()))

    def _is_open(self, path: Path) -> bool:
        return self.has_log and os.path.realpath(path) == os.path.realpath(self.logbook.path)

    def _read(self, path: Path, laptop: str, progress: Progress | None = None) -> Logbook:
        with using(path):
            return Logbook(path, laptop, self.clock, self.post, catalogue=self.catalogue, progress=progress)

    def open_soon(self, path: Path, then: Callable[[], object] = lambda: None) -> None:
        """As `open`, but a long log is read on a worker, and any Trouble then goes to the banner."""
        with using(path):
            is_refused = is_practice_file(path)
            if not is_refused:
                self.end_practice()
            at_once = is_refused or self._is_open(path) or (self.is_quick_to_leave and _is_short(path))
        if at_once and not self._reader.busy:
            self.open(path)
            then()
        else:
            self._read_and_open(path, then)

    def _read_and_open(self, path: Path, then: Callable[[], object]) -> None:
        progress, laptop = self.leaving.begin(tr("Opening {name}", name=path.name)), laptop_id()
        if self._opening:  # it may hold the lock of this very log
            self._reader.start(self._opening.close)
        ahead = self._opening = ReadAhead(partial(self._read, path, laptop, progress), progress)

        def swap(raise_any_fault: Callable[[], None]) -> None:
            raise_any_fault()
            self._read_ahead = ahead
            try:
                self.open(path)
            finally:
                self._read_ahead = None
            then()

        def tidy() -> None:
            ahead.close()
            if self._opening is ahead:
                self._opening = None
                self.opening_ended.emit()

        self._reader.run(ahead.read, lambda result: self._leave(progress, partial(swap, result), tidy))

    @property
    def is_opening(self) -> bool:
        """Whether another log is about to take the open one's place."""
        return self._opening is not None and not self._opening.progress.cancelled

    @property
    def is_quick_to_leave(self) -> bool:
        """Whether the open log can be closed now without holding the window."""
        if self.leaving.is_ready or not self.has_log:
            return True
        return not self.logbook.busy and len(self.real_logbook.history.revisions) < _SHORT

    def leave_soon(self, action: Callable[[], object], holds: Holds = Holds.KEYS_AND_CLICKS) -> None:
        """Run an action that closes the open log, once the slow part of that has been done on workers."""
        if self.is_quick_to_leave:
            action()
        else:
            self._leave(self.leaving.begin(tr("Closing {name}", name=self.logbook.path.name), holds), action)

    def _leave(
        self, progress: Progress, action: Callable[[], object], tidy: Callable[[], object] = lambda: None
    ) -> None:
        if not progress.cancelled:
            self.end_practice()
        left = self._logbook

        def after() -> None:
            tidy()
            if left and self._logbook and left not in (self._logbook, self._aside):
                left.forget_contacts()

        self.leaving.go_on(progress, left, action, after)

    def create(self, path: Path, setup: Setup, *, own: bool = True) -> None:
        """Make a log and open it.

        The operator's `own` log gets the saved station details, and its call and location are remembered.
        """
        self._before_leaving()
        if own:
            setup = replace(setup, details=self.settings.details.for_next_time())
        with using(path):
            logbook = Logbook(path, laptop_id(), self.clock, self.post, new=setup, catalogue=self.catalogue)
        if own and (part := logbook.event.rules.exchange.get(logbook.event.rules.own_field)):
            self.settings.locations[part.kind] = setup.location
        if own:
            self.settings.contest, self.settings.call = setup.contest, setup.call
        with using(path):
            self._take(logbook)

    def give_up_new_log(self, before: Path | None, *, soon: bool = False) -> None:
        """An import into a new log has come to nothing: remove the empty log, and go back, now or `soon`."""
        new, empty = self.logbook, self.logbook.path

        def remove() -> None:
            if new.history.heads["contact"]:
                raise Trouble(
                    tr("A contact was logged in {path} meanwhile, so that log is kept.", path=empty)
                )
            self.settings.recent.remove(os.path.realpath(empty))
            self.save_settings()
            try:
                remove_log(empty)
            except OSError as error:
                raise Trouble(
                    tr("Cannot remove {path}: {reason}.", path=empty, reason=error.strerror)
                ) from error

        if not before or new.history.heads["contact"]:
            return
        if soon:
            self.open_soon(before, remove)
        else:
            self.open(before)
            remove()

    def place_for(self, *words: object) -> Path:
        """Where a new log goes unless the operator says otherwise."""
        return name_to_offer(logs_folder() / usual_name(*words))

    def log_path(self, typed: str, name: str = "log.hilltop") -> Path:
        """A bare name goes to the usual folder. In a folder given alone, the log is called `name`."""
        return typed_path(typed, name)

    def _before_leaving(self) -> None:
        """Before another log is opened. Raises Trouble if the open one must stay open."""
        self.end_practice()
        if self.has_log:
            self.logbook.finish_saving()

    def _take(self, logbook: Logbook) -> None:
        """The old log is closed only now that the new one has opened."""
        self._close_log()
        self._logbook = logbook
        logbook.changed.connect(self.log_changed.emit)
        logbook.began.connect(self.long_work.begin)
        logbook.ended.connect(self.long_work.end)
        self.notices.clear("log", "command")
        self.notices.clear(*(f"{service} question" for service in self.asked))
        self.asked.clear()
        self._remember_log()
        self.opened.emit()

    def _close_log(self) -> None:
        if logbook := self._logbook:
            self._let_go()
            logbook.close()

    def _let_go(self) -> None:
        self.leaving.give_up()
        logbook = self.logbook
        logbook.finish_saving()
        self.closing.emit()
        logbook.changed.disconnect(self.log_changed.emit)
        logbook.began.disconnect(self.long_work.begin)
        logbook.ended.disconnect(self.long_work.end)
        self._logbook = None

    def close(self) -> None:
        self.leaving.give_up()
        self.end_practice()
        self._close_log()

    def save_copy(self, path: Path) -> None:
        def then(trouble: Trouble | None) -> None:
            self.stored(trouble)
            self._remember_log()

        self.need_real_log()
        if os.path.isdir(path):  # noqa: PTH112 - Path's raises for a folder that is closed to us
            path = log_in(path, self.logbook.path.name)
        check_name(path, on_any_system=True)
        try:
            with using(path):
                self.logbook.carry_on_at(path, then)
        except Trouble as trouble:
            self.stored(trouble)

    def _remember_log(self) -> None:
        self.settings.remember_log(self.real_logbook.path)
        self.save_settings()

    def save_settings(self) -> None:
        try:
            if self._remembers:
                self.settings.save()
        except Trouble as trouble:
            self.notices.post("settings", Notice(tr("The settings are not saved. {why}", why=trouble)))

    # Changes to the log

    def stored(self, trouble: Trouble | None) -> None:
        """Show in the banner whether a change was saved. Every change made from the window ends here."""
        if isinstance(trouble, Cancelled):
            self.long_work.tell(trouble)
        elif trouble:
            text = tr("Not saved. {why} Mend that, or save a copy elsewhere and carry on there.", why=trouble)
            self.notices.post("log", Notice(text, "bad", "save-copy"))
        else:
            self.notices.clear("log")

    def in_turn(self, action: Callable[[], object]) -> None:
        """Run it once the changes before it are saved, so that it sees the log as they leave it."""

        attempt = partial(self.long_work.attempt, action)
        if self.has_log:
            self.logbook.waiting.run(attempt)
        else:
            attempt()

    def import_stored(self, trouble: Trouble | None) -> None:
        self.stored(trouble)
        self.imported.emit()

    def move_to(self, text: str) -> None:
        location = checked_location(self.logbook.event, text)
        logbook = self.logbook

        def then(trouble: Trouble | None) -> None:
            if trouble and location:  # the contacts typed after it must not be logged from the old place
                logbook.waiting.pause(location)
            self.stored(trouble)

        logbook.set_up(tr("move to {location}", location=location), then, location=location)

    def entry_with(self, options: dict[str, str]) -> Event:
        """The event with these options changed. A single-band entry gets the band that scores most."""
        tally = self.logbook.tally
        best = max(
            tally.bands, key=lambda band: tally.bands[band].points, default=tally.rules.band_choices[0]
        )
        return tally.entered.but(options, best)

    def set_event(self, event: Event) -> None:
        self.logbook.set_up(tr("change of entry"), self.stored, **event_fields(event))

    def set_sends(self, sends: dict[str, str]) -> None:
        """Our own words, for the contacts to come. With none, those that the log has are left."""
        if sends and sends != self.logbook.setup.sends:
            self.logbook.set_up(tr("change of what we send"), self.stored, sends=sends)

    def nominate_best_hours(self) -> None:
        self._nominate(count_best_hours(self.logbook.tally))

    def nominate_soon(self) -> None:
        """The same, with the counting done on a worker. Any Trouble goes to the banner."""
        logbook, doing = self.logbook, tr("Finding the best hours")
        logbook.look_in_turn(
            lambda progress: count_best_hours(logbook.tally, partial(progress.through, doing)),
            self._nominate,
            lambda trouble: self.long_work.tell(trouble) if trouble else None,
        )

    def _nominate(self, best: Alternative | None) -> None:
        if best is None or best.best_hours is None:
            raise Trouble(
                tr("There are no hours to nominate: the contest has no such entry, or nothing scores yet.")
            )
        start = f"{time_of(best.best_hours.start):%Y-%m-%dT%H:%M}"
        event = self.entry_with({key: value or start for key, value in best.changes.items()})
        words = tr("The hours from {start} are nominated. Undo takes that back.", start=start[-5:])

        def then(trouble: Trouble | None) -> None:
            self.stored(trouble)
            if not trouble:
                self.notices.post("command", Notice(words, "good", until_change=True))

        self.logbook.set_up(tr("change of entry"), then, **event_fields(event))

    def set_operator(self, call: str, transmitter_id: str = "") -> None:
        duty = {
            "operator": "".join(call.upper().split()),
            "transmitter_id": checked_transmitter(transmitter_id),
        }
        self.logbook.set_up(tr("change of operator"), self.stored, **duty)

    def set_details(self, details: Details, headers: dict[str, dict[str, str]] | None = None) -> None:
        setup = self.logbook.setup
        headers = setup.headers if headers is None else headers
        if (details, headers) != (setup.details, setup.headers):
            self.logbook.set_up(
                tr("change of station details"), self.stored, details=details, headers=headers
            )
        if details != setup.details and not self.practising:
            self.settings.details = details.for_next_time()
            self.save_settings()

    def exported(self, paths: Sequence[Path], export: _Sendable) -> None:
        names = ", ".join(path.name for path in paths)
        saved = tr("Saved {names} in {folder}.", names=names, folder=paths[0].parent)
        self.notices.post("command", Notice(f"{saved} {export.sending}".strip(), "good"))

    def toggle_claimed(self, contacts: Sequence[Contact]) -> None:
        def toggled(now: list[Contact], progress: Progress) -> list[Contact]:
            claimed = not all(contact.claimed for contact in now)
            return [replace(contact, claimed=claimed) for contact in progress.through(tr("Changing"), now)]

        self.in_turn(lambda: self.logbook.edit_in_turn(contacts, toggled, self.stored))

    def undo(self) -> None:
        if not (self.logbook.undoable or self.logbook.busy):
            words = tr("There is nothing to undo since the log was opened.")
            self.notices.post("command", Notice(words, "plain", "deleted", until_change=True))
        self.logbook.undo(self.stored)

    def redo(self) -> None:
        self.logbook.redo(self.stored)


def _is_short(path: Path) -> bool:
    return not path.is_file() or path.stat().st_size < _SHORT * _BYTES_EACH


def no_log() -> Trouble:
    return Trouble(tr("No log is open. Start a new one, or open one."))
