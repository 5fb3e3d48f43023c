"""Keeps what could otherwise be lost: the log's file, backups, the second copy, and what is half typed."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from app.entry.session import EntrySession
from app.log.copying import write_copy
from app.log.logbook import Change
from app.notices import Notice
from app.safety import backups
from app.safety.draft import Draft as Draft
from app.safety.draft import Drafts
from app.signal import Signal
from app.worker import Worker
from resources.words import Trouble, tr

BACKUP_EVERY = 300  # seconds, while the log is changing
_FIRST_BACKUP, _RETRY = 3, 30
_CHECK_EVERY = 3  # seconds between comparisons of the file with what was written


class Keeper:
    """Saves the backup, the second copy and the draft, each on its own thread so that none delays another."""

    def __init__(self, desk: EntrySession) -> None:
        self._desk, self._workers = desk, dict[str, Worker]()
        self._busy: set[str] = set()
        self._wait = {"backup": 0, "copy": 0}  # seconds
        self._due: set[str] = set()
        self._failing: set[str] = set()
        self._check_in, self._is_suspect = _CHECK_EVERY, False
        self._news = ""  # of a repair that the operator has had no time to read
        self._drafts = Drafts(desk)
        self._whole_at: tuple[Path, int] | None = None  # the `_state` that was found whole on leaving
        self._before_practice: int | None = None  # how many revisions the real log had
        self.restored = Signal[[]]()  # a backup has been opened, and so is older on purpose
        if desk.remembers:
            desk.opened.connect(self._begin)
            desk.closing.connect(self._end)
            desk.log_changed.connect(self._note)
            desk.leaving.preparations.append(self._prepare_to_leave)

    @property
    def busy(self) -> bool:
        return bool(self._busy) or self._drafts.busy

    def _begin(self) -> None:
        revisions = len(self._desk.real_logbook.history.revisions)
        before, self._before_practice = self._before_practice, revisions if self._desk.practising else None
        if self._desk.practising:
            return
        self._wait = {"backup": _FIRST_BACKUP, "copy": 0}
        self._due = {"copy"} if backups.is_backed_up(self._desk.logbook.path) else {"backup", "copy"}
        if before not in (None, revisions):  # WSJT-X has logged meanwhile
            self._due.add("backup")
        self._check_in, self._is_suspect, self._news = 1, False, ""
        self._desk.logbook.allow_rescue(backups.rescue_path)
        self._desk.logbook.repaired.connect(self._tell_of_repair)
        self._drafts.restore()

    @property
    def left_on(self) -> tuple[str, str]:
        """The band and mode that the log was left on, if they were kept since its last contact."""
        return ("", "") if self._desk.practising else self._drafts.left_on

    def _note(self, _: Change) -> None:
        self._due = {"backup", "copy"}

    def set_second_folder(self, folder: str) -> None:
        if folder and not Path(folder).is_dir():
            raise Trouble(tr("There is no folder {folder}. Is its drive plugged in?", folder=folder))
        self._desk.settings.second_copy = folder
        self._desk.save_settings()
        self._desk.notices.clear("copy")
        self._due.add("copy")
        self._wait["copy"] = 0

    def make_safe(self) -> None:
        """Before the log closes. Raises Trouble if closing it now would lose a contact."""
        if self._desk.remembers:
            self._mend_now()
        self._drafts.need_unsaved_kept()

    def tick(self) -> None:
        if self._desk.practising:
            return
        self._drafts.keep()
        for what in self._wait:
            self._wait[what] -= 1
            if self._wait[what] <= 0 and what not in self._busy:
                self._copy(what)
        self._check_in -= 1
        if self._desk.remembers and self._check_in <= 0 and not self._busy & {"check", "leaving"}:
            self._check()

    def _prepare_to_leave(self, then: Callable[[], None]) -> None:
        """Make the copies that are due, and then compare the file, as `_end` would have to."""
        logbook, state = self._desk.logbook, self._state()
        for what in self._wait:
            self._copy(what)
        workers = list(self._workers.values())

        def job() -> bool:
            for worker in workers:
                worker.close()
            return logbook.is_intact()

        def finish(is_intact: Callable[[], bool]) -> None:
            self._busy.discard("leaving")
            self._whole_at = None
            try:
                self._whole_at = state if is_intact() else None
            finally:
                then()

        self._busy.add("leaving")
        Worker(self._desk.post).run(job, finish)

    def _state(self) -> tuple[Path, int]:
        return self._desk.logbook.path, len(self._desk.logbook.history.revisions)

    def _end(self) -> None:
        desk = self._desk
        if desk.practising:
            return
        try:
            self._mend_now()  # in case `make_safe` was not asked, or was overruled
        except Trouble as trouble:
            desk.notices.post("rescue", Notice(str(trouble), "bad"))
        self._busy.clear()  # each job runs after the one before it
        self._drafts.close()
        for what in self._wait:
            self._copy(what)
        for worker in self._workers.values():
            worker.close()
        self._workers = {}
        try:
            if self._news:
                self._drafts.write_for(desk.logbook.path, self._news)
        except Trouble as trouble:
            desk.notices.post("draft", Notice(str(trouble)))

    # The log's own file

    def _check(self) -> None:
        desk, logbook = self._desk, self._desk.logbook

        def checked(is_intact: Callable[[], bool]) -> None:
            self._busy.discard("check")
            if not desk.has_log or desk.logbook is not logbook:
                return
            was_suspect, self._is_suspect = self._is_suspect, not is_intact()
            self._check_in = 1 if self._is_suspect and not was_suspect else _CHECK_EVERY
            if not self._is_suspect:
                self._mended(None)
            elif was_suspect:  # not at first sight: another program may be half way through copying
                self._busy.add("check")
                logbook.mend_file(self._mended)

        self._busy.add("check")
        self._workers.setdefault("check", Worker(desk.post)).run(logbook.is_intact, checked)

    def _mended(self, trouble: Trouble | None) -> None:
        self._busy.discard("check")
        self._is_suspect = bool(trouble)
        if trouble:
            self._desk.notices.post("file", Notice(str(trouble), "bad", "save-copy"))
        else:
            self._desk.notices.clear("file")

    def _mend_now(self) -> None:
        if self._desk.leaving.is_ready and self._whole_at == self._state():
            return  # every byte has just been compared
        logbook, troubles = self._desk.logbook, list[Trouble | None]()

        def keep_news(words: str) -> None:
            self._news = words

        logbook.repaired.connect(keep_news)
        try:
            logbook.mend_file(troubles.append)
            logbook.finish_saving()
        finally:
            logbook.repaired.disconnect(keep_news)
        if trouble := next(iter(troubles), None):
            raise trouble

    def _tell_of_repair(self, words: str) -> None:
        """This comes before the change is acknowledged, so the file that holds it is the one to open next."""
        desk = self._desk
        desk.settings.remember_log(desk.real_logbook.path)
        desk.save_settings()
        self._due = {"backup", "copy"}
        desk.notices.clear("file")
        desk.notices.post("rescue", Notice(words))

    # Copies

    def restore(self, backup: backups.Backup, log: Path) -> None:
        self._desk.open(backups.restore(backup, log))
        self._tell_of_restoring(backup)

    def open_restored(self, backup: backups.Backup, path: Path) -> None:
        """The rest of `restore`, for one that has been copied to `path`. A long one opens on a worker."""
        self._desk.open_soon(path, partial(self._tell_of_restoring, backup))

    def _tell_of_restoring(self, backup: backups.Backup) -> None:
        self.restored.emit()
        if self._desk.logbook.is_a_teams:
            words = tr("This copy is not shared. Join the team before you log, and the rest comes back.")
            self._desk.notices.post("command", Notice(words, command="join"))
            return
        words = tr(
            "This is the log as it was at {made:%d %b %H:%M} UTC. If you logged more after that, those"
            " serials have gone out: Tab reaches the one to send.",
            made=backup.made,
        )
        self._desk.notices.post("command", Notice(words))

    def _copy(self, what: str) -> None:
        logbook, folder, now = self._desk.logbook, self._desk.settings.second_copy, self._desk.clock()
        log = logbook.path
        if what not in self._due:
            return
        self._due.remove(what)
        if what == "backup":
            self._wait[what] = BACKUP_EVERY
            self._run(what, lambda: backups.back_up(log, now, logbook.image()), tr("No backup was made."))
        elif folder:
            self._run(
                what,
                lambda: write_copy(logbook.image(), log, backups.second_copy_of(log, folder)),
                tr("The second copy is behind."),
            )

    def _run(self, what: str, job: Callable[[], object], failure: str) -> None:
        def finish(result: Callable[[], object]) -> None:
            self._busy.discard(what)
            try:
                result()
            except Trouble as trouble:
                self._due.add(what)
                self._wait |= {what: _RETRY} if what in self._wait else {}
                if what not in self._failing:  # said once, not at every try
                    self._desk.notices.post(what, Notice(f"{failure} {trouble}", command="backups"))
                self._failing.add(what)
            else:
                self._failing.discard(what)
                self._desk.notices.clear(what)

        self._busy.add(what)
        self._workers.setdefault(what, Worker(self._desk.post)).run(job, finish)
