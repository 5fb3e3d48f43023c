"""Keeps the whole of the open log in a file that opens, whatever other programs do to that file."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from app.files import is_there, key_of
from app.log.history import History, Revision
from app.log.lock import LogLock
from app.log.logfile import Damaged, Locked, LogFile, Unusable, image_of
from app.progress import Progress
from resources.words import Trouble, tr

# Comparing every byte of a big file would slow Enter. So that is left to `is_intact`, unless the file's
# dates have changed, or the commit took so long that the comparison adds only a tenth to it.
_SMALL = 128 * 1024  # bytes
_COMPARED_PER_SECOND = 300e6  # bytes
_TRIES = 3


@dataclass
class Repair:
    """What was done about a file that was no longer as Hilltop had left it."""

    says: str = ""
    found: list[Revision] = field(default_factory=list)  # in a copy that was put over it, and not in memory


class Storage:
    """The log's file and its lock. Any thread may call it; `held` is always the whole log, from memory."""

    def __init__(self, file: LogFile, lock: LogLock, why_unusable: Callable[[History], str]) -> None:
        self.file, self._lock, self._why_unusable = file, lock, why_unusable
        self._rescue_path: Callable[[Path], Path] | None = None
        self._repair = Repair()
        self._was_missed = False
        self._tried: set[str] = set()  # the last change's ids: one that was refused may be stored even so
        self._mutex = threading.RLock()

    def allow_rescue(self, path_for: Callable[[Path], Path]) -> None:
        self._rescue_path = path_for

    @property
    def found_clock(self) -> int:
        """The highest logical clock among the revisions that the memory has yet to take in."""
        return max((each.clock for each in self._repair.found), default=0)

    def take_repair(self) -> Repair:
        repair, self._repair = self._repair, Repair()
        return repair

    def is_intact(self) -> bool:
        """Whether every byte is as it was written. A file that another program has locked passes."""
        with self._mutex:
            try:
                return self.file.is_as_written()
            except Locked:
                return True

    def image(self, held: History) -> bytes:
        """The bytes of a sound file that holds the whole log, even if the log's own does not."""
        with self._mutex:
            try:
                if image := self.file.checked_image():
                    return image
            except Locked:
                pass  # the memory serves as well, only more slowly
        return image_of(held.revisions[:], held.country_file)

    def check(self, held: History) -> None:
        """Before a change is worked out. Raises Trouble if there is no file to store it in."""
        with self._mutex:
            if not self._seems_intact(thorough=False):
                self._mend(held, [], patient=True)

    def mend(self, held: History) -> None:
        """Compare every byte, and put right whatever is wrong."""
        with self._mutex:
            if not self.is_intact():
                self._mend(held, [], patient=False)

    def append(
        self, held: History, new: Sequence[Revision], progress: Progress | None = None, country_file: str = ""
    ) -> None:
        """When this returns, the file at the path holds them, and all of `held`."""
        with self._mutex:
            if not self._seems_intact(thorough=self.file.size <= _SMALL):
                self._mend(held, [], patient=True)
            found, began = {each.id for each in self._repair.found}, time.monotonic()
            self._tried = {each.id for each in new}
            try:
                self.file.append([each for each in new if each.id not in found], progress, country_file)
            except Trouble as trouble:
                if isinstance(trouble, Locked) or not (isinstance(trouble, Damaged) or self.file.is_moved()):
                    raise
            else:
                affordable = (time.monotonic() - began) / 10 * _COMPARED_PER_SECOND
                if self._seems_intact(thorough=self.file.size <= max(_SMALL, affordable)):
                    return
            self._mend(held, new, patient=True, country_file=country_file)

    def move_to(
        self, path: Path, revisions: Sequence[Revision], country_file: str, progress: Progress | None = None
    ) -> None:
        """Write a new file, and use that from now on. It may take the name of one that has been removed."""
        lock = self._lock if key_of(path) == key_of(self.file.path) else LogLock(path)
        unused_lock = lock
        try:
            file = LogFile.create(path, revisions, country_file, progress)
            with self._mutex:
                self.file.close()
                self.file, self._lock, unused_lock = file, lock, self._lock
                self._was_missed = False
        finally:
            if unused_lock is not self._lock:
                unused_lock.release()

    def close(self) -> None:
        with self._mutex:
            self.file.close()
            self._lock.release()

    def _seems_intact(self, *, thorough: bool) -> bool:
        try:
            if thorough or not self.file.is_untouched():
                return self.file.is_as_written()
            return self.file.has_only_our_commits()
        except Locked:
            return self.file.is_untouched()

    def _mend(self, held: History, new: Sequence[Revision], *, patient: bool, country_file: str = "") -> None:
        """If `patient`, a file that cannot be reached is an error the first time: it may soon be back."""
        country_file = country_file or held.country_file

        def whole() -> list[Revision]:
            return list({each.id: each for each in (*held.revisions, *self._repair.found, *new)}.values())

        self.file.distrust()
        try:
            for _ in range(_TRIES):
                if self._reconnect(whole(), country_file):
                    self._was_missed = False
                    return
            raise Unusable(tr("Another program keeps changing {name}.", name=self.file.path.name))
        except Trouble as trouble:
            first_miss = not isinstance(trouble, Unusable) and not self._was_missed
            if not self._rescue_path or (patient and isinstance(trouble, Locked)):
                raise
            if patient and first_miss:
                self._was_missed = True
                raise
            self._rescue(self._rescue_path(self.file.path), whole(), country_file, trouble)

    def _reconnect(self, ours: list[Revision], country_file: str) -> bool:
        """Use the file that has the name now, adding what it lacks. False if it has changed yet again."""
        path, known = self.file.path, {each.id for each in ours}
        file = LogFile.reopen(path)
        try:
            theirs = file.read()
            found = [each for each in theirs if each.id not in known]
            if len(found) == len(theirs) or (found and self._why_unusable(History([*ours, *found]))):
                message = "Another log has been copied over {name}. It is left untouched."
                raise Unusable(tr(message, name=path.name))
            stored = {each.id for each in theirs}
            lacking = [each for each in ours if each.id not in stored]
            self._repair.found += found
            file.keep_whole()
            if lacking:
                file.append(lacking, country_file=country_file)
        except BaseException:
            file.close()
            raise
        self.file.close()
        self.file = file
        if lacking or any(each.id not in self._tried for each in found):
            message = "Another copy of {name} was put over it. The two are merged, and nothing is lost."
            self._repair.says = tr(message, name=path.name)
        return not lacking or self.is_intact()

    def _rescue(self, path: Path, revisions: list[Revision], country_file: str, why: Trouble) -> None:
        lost = tr("{name} was removed or written over.", name=self.file.path.name)
        cause = str(why) if is_there(self.file.path) else lost
        try:
            self.move_to(path, revisions, country_file)
        except Trouble as trouble:
            message = "{cause} The log is only in memory, and could not be saved again. {why}"
            raise Trouble(tr(message, cause=cause, why=trouble)) from trouble
        message = "{cause} The whole log is saved again as {path}, and logging goes on there."
        self._repair.says = tr(message, cause=cause, path=path)
