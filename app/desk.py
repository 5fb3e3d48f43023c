"""Builds the parts of Hilltop that need no window, and wires them together."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from app import wording
from app.clock import Clock, utc_now
from app.editing.opening_band import opening_band
from app.entry.entry import Entry
from app.entry.pins import Pins
from app.entry.tuning import Tuning
from app.log.logbook import Change, Logbook
from app.log.merging import Merge
from app.long_work import Holds
from app.lookup.callbook import CallBook
from app.lookup.loading import compare_countries, compare_with_file
from app.notices import Notice
from app.safety.autosave import Keeper
from app.safety.folder_warning import FolderWarning
from app.safety.merge_offer import MergeOffer
from app.safety.recovery import backup_offer
from app.session import no_log
from app.signal import Post, run_each
from app.spots.saved_marks import SavedMarks
from app.spots.spots import Spots
from app.spots.worked import Worked
from app.station.station import Station, StationSession
from resources.words import Trouble, tr
from rules.library.catalogue import DEFAULT, Catalogue


class Desk(StationSession):
    """A session with all its parts: all that the window shows, without the window."""

    def __init__(
        self, post: Post, clock: Clock = utc_now, *, remembers: bool = True, catalogue: Catalogue = DEFAULT
    ) -> None:
        super().__init__(post, clock, remembers=remembers, catalogue=catalogue)
        self.lost_log: Path | None = None  # one that would not open, and that has a backup
        self._entry: Entry | None = None
        self._warned_of = ""
        self._before_practice: tuple[Entry, Tuning] | None = None
        self.spots = Spots(lambda: self.clock())
        self.opened.connect(self._start_entry)  # first, since the other listeners use the entry line

        self.pins, self.callbook = Pins(self), CallBook()
        self.merge_offer, self.folder_warning = MergeOffer(self, self._report_merge), FolderWarning(self)
        self._remembered: tuple[Path, int] | None = None  # the log whose calls are kept, and its length
        self.leaving.preparations.append(self._remember_calls_soon)  # before the keeper's, which is last
        self.keeper = Keeper(self)
        self.station = Station(self)
        self._marks = SavedMarks(self, self.spots)
        Worked(self, self.spots, self.station.searching.is_run_frequency)

        self.log_changed.connect(self._note_calls)
        self.spots.changed.connect(
            lambda stations: self.entry.follow_spots(stations) if self.has_log else None
        )
        self.closing.connect(self._remember_calls)
        self.opened.connect(partial(compare_with_file, self))
        self.log_changed.connect(lambda change: compare_with_file(self) if change.recounted else None)
        self.opened.connect(partial(compare_countries, self))
        self.keeper.restored.connect(self.merge_offer.accept_as_restored)
        self.imported.connect(self._resume_unless_typing)
        for trouble in self.callbook.troubles:
            self.notices.post("calls", Notice(trouble))

    @property
    def entry(self) -> Entry:
        if self._entry is None or not self.has_log:
            raise no_log()
        return self._entry

    def tick(self) -> None:
        """Once a second."""
        # A fault in one must not stop the backups.
        run_each(self._tick_with_log, self.station.tick)

    def _tick_with_log(self) -> None:
        if self.has_log:
            offers = (self.merge_offer.tick, self.folder_warning.tick)
            run_each(
                self.entry.tick,
                self.pins.remind,
                self.spots.tick,
                self._marks.tick,
                *offers,
                self.keeper.tick,
            )

    # Opening a log

    def open(self, path: Path) -> None:
        try:
            super().open(path)
        except Trouble as trouble:
            if not (offer := backup_offer(path, trouble, self.settings.second_copy)):
                raise
            self.lost_log = path
            self.notices.post("log", offer)

    def _before_leaving(self) -> None:
        super()._before_leaving()
        if self.has_log:
            self.keeper.make_safe()

    def _take(self, logbook: Logbook) -> None:
        super()._take(logbook)
        self.resume(left_on=True)  # last, since the keeper reads where the log was left as it opens

    def _start_entry(self) -> None:
        keyer = self.station.keyer
        hooks = keyer.take_enter, keyer.stop, keyer.esm.take_letter, self.spots.locator_of
        self._entry = Entry(self.logbook, self, *hooks)
        self._entry.cleared.connect(self.station.clear_rit)  # the next caller is on the run frequency
        self.callbook.turn_to(self.logbook.tally)
        self.lost_log = None
        self.spots.clear()

    def resume(self, *, left_on: bool = False) -> None:
        """Go to the band and mode that the log was left on; in an empty log, to the band that opens first."""
        rules, last = self.logbook.event.rules, self.logbook.last_logged_here()
        band, mode = self.keeper.left_on if left_on else ("", "")
        band = band or (last.band if last else "") or opening_band(self.logbook.event, self.clock())
        self.station.resume(band, mode or (last.mode if last else "") or rules.usual_mode)

    def _resume_unless_typing(self) -> None:
        if self.entry.empty:
            self.resume()

    def _report_merge(self, merge: Merge) -> None:
        from app.sync.news import news_of

        words = tr("Merged the backup: {count} added.", count=wording.contact_count(len(merge.added)))
        self.notices.post("command", Notice(words, "good"))
        if twice := news_of(merge, self.logbook).get("serial twice"):  # the rest speaks of other laptops
            self.notices.post("serial twice", twice)

    # Practice

    def start_practice(self, clock: Clock) -> None:
        self.end_practice()
        self.logbook.finish_saving()
        entry, tuning = self.entry, self.station.tuning
        if words := entry.ahead.unsaved_words():
            raise Trouble(tr("Not saved yet: {what}. Practice can start once it is.", what=words))
        self.station.keyer.stop()
        self.station.digital.keep_clear_of(entry.tuning.band, entry.hold_serial(entry.tuning.band))
        super().start_practice(clock)
        self._before_practice = entry, tuning
        self.notices.clear("half typed")

    def end_practice(self) -> None:
        before, self._before_practice = self._before_practice, None
        if before:
            self.station.keyer.stop()
        super().end_practice()
        if before:
            self._take_up(*before)

    def _take_up(self, left: Entry, tuning: Tuning) -> None:
        """Put back what was half typed, and go back to where it was heard."""
        station, entry = self.station, self.entry
        station.resume(tuning.band, tuning.mode)
        if not left.empty and station.tuning != tuning:
            if tuning.freq_hz:
                station.set_frequency(tuning.freq_hz)
            else:
                station.set_band(tuning.band)
            station.set_mode(tuning.mode)
        entry.paper = left.paper
        entry.restore(left.typed, (entry.tuning.band, left.held_serial), None, [], left.contact_id)
        entry.go_to("exchange" if left.typed.exchange else "start")
        self.notices.clear("half typed")  # which speaks of a restart

    # The callsigns to suggest

    def _note_calls(self, change: Change) -> None:
        if change.recounted:
            self.callbook.turn_to(self.logbook.tally)
        for contact in () if change.recounted else change.now:
            self.callbook.note(contact.call)

    def _remember_calls_soon(self, then: Callable[[], None]) -> None:
        logbook, remembers = self.logbook, self.remembers

        def remember(_: object) -> None:
            if remembers:
                self.callbook.remember(logbook.tally)

        def note(_: None) -> None:
            self._remembered = logbook.path, len(logbook.history.revisions)

        self._remembered = None
        # Any Trouble comes again as the log closes. `then` is posted, so that what has waited comes first.
        logbook.look_in_turn(remember, note, lambda _: self.post(then))

    def _remember_calls(self) -> None:
        if self.leaving.is_ready and self._remembered == (
            self.logbook.path,
            len(self.logbook.history.revisions),
        ):
            return
        try:
            if self.remembers:
                self.callbook.remember(self.logbook.tally)
        except Trouble as trouble:
            self.notices.post("calls", Notice(str(trouble)))

    # Quitting

    def quit_soon(self, close: Callable[[], object]) -> None:
        """Call `close` once that is quick. No log comes next, so what is typed meanwhile goes to this one."""
        self.leave_soon(close, Holds.NOTHING)

    def may_quit(self, try_again: Callable[[], object]) -> bool:
        """If not, either the banner says why, or `try_again` is called once the disk has caught up."""
        if self.has_log and self.logbook.busy:
            self.logbook.when_saved(try_again)
            return False
        if (loss := self._loss_on_quitting()) and not (
            loss == self._warned_of and "log" in self.notices.shown
        ):
            self._warned_of = loss
            self.notices.post(
                "log", Notice(tr("{loss} Quit again to lose it.", loss=loss), "bad", "save-copy")
            )
            return False
        return True

    def _loss_on_quitting(self) -> str:
        try:
            self._before_leaving()
        except Trouble as trouble:
            return str(trouble)
        calls = ", ".join(self.station.digital.unsaved)
        return tr("{calls} from WSJT-X is in no log yet.", calls=calls) if calls else ""

    def close(self) -> None:
        self.end_practice()
        self.station.close()
        super().close()
