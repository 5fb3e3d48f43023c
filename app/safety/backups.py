"""Rolling backups of a log, in the user's folder."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Self

from app.files import data_folder, key_of, logs_folder, safe_name, unused
from app.freeing import free_slowly
from app.log.copying import copy_log, read_image, write_copy
from app.log.journals import remove_log
from app.log.logbook import Logbook, read_history
from app.log.logfile import LogFile
from app.progress import Progress
from resources.words import Trouble, tr

_STAMP = "%Y%m%d-%H%M%S"
_RECENT, _HOURLY = 12, 24  # how many are kept: the newest, and before those the last of each hour


@dataclass(frozen=True)
class Backup:
    path: Path
    made: datetime
    contacts: int
    changes: int
    is_second_copy: bool = False

    @classmethod
    def read(cls, path: Path, made: datetime, *, is_second_copy: bool = False) -> Self:
        free_slowly(history := read_history(path))
        return cls(path, made, len(history.contacts()), len(history.revisions), is_second_copy)


def second_copy_of(log: Path, folder: str) -> Path:
    return Path(folder, f"{log.stem}-copy-{key_of(log)[:4]}.hilltop")


def _folder(log: Path) -> Path:
    return data_folder() / "backups" / f"{safe_name(log.stem, whole=False)[:40]}-{key_of(log)[:8]}"


def _newest_first(log: Path) -> list[Path]:
    """By when they were written: the laptop's clock may have been set back since."""
    return sorted(_folder(log).glob("[0-9]*-[0-9]*-[0-9]*.hilltop"), reverse=True)


def is_backed_up(log: Path) -> bool:
    return any(backup.stat().st_mtime > log.stat().st_mtime for backup in _newest_first(log)[:1])


def back_up(log: Path, now: datetime, image: bytes | None = None) -> None:
    """Given the `image` of the open log, its file is not read."""
    folder = _folder(log)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        number = max((int(path.stem.partition("-")[0]) for path in _newest_first(log)), default=0) + 1
        target = folder / f"{number:06}-{now.strftime(_STAMP)}.hilltop"
        write_copy(image or read_image(log, target), log, target)
        older = _newest_first(log)[_RECENT:]
        hourly = {path.stem.partition("-")[2][:11]: path for path in reversed(older)}
        for path in set(older).difference(sorted(hourly.values())[-_HOURLY:]):
            with suppress(PermissionError):  # another program has it open: it goes with a later backup
                remove_log(path)
    except OSError as error:
        raise Trouble(tr("Cannot use {folder}: {reason}.", folder=folder, reason=error.strerror)) from error


def good_backups(
    log: Path, most: int = _RECENT + _HOURLY, second_folder: str = "", progress: Progress | None = None
) -> tuple[list[Backup], int]:
    """The backups that open, newest first, and how many do not.

    The second copy comes first if it holds more changes than they do.
    """
    good, bad = list[Backup](), 0
    paths = _newest_first(log)
    for done, path in enumerate(paths):
        if progress:
            progress.reach(tr("Reading the backups"), done / len(paths))
        try:
            made = datetime.strptime(path.stem.partition("-")[2], _STAMP).replace(tzinfo=UTC)
            good.append(Backup.read(path, made))
        except (Trouble, ValueError):
            bad += 1
        if len(good) == most:
            break
    try:
        if second_folder and (path := second_copy_of(log, second_folder)).exists():
            copy = Backup.read(path, datetime.fromtimestamp(path.stat().st_mtime, UTC), is_second_copy=True)
            good[:0] = [copy] if not good or copy.changes > good[0].changes else []
    except (Trouble, OSError):
        bad += 1
    return good, bad


def restore(backup: Backup, log: Path) -> Path:
    """Copy a backup to a new file, beside the log if possible. Neither of those two is changed."""
    name = f"{log.stem}-restored.hilltop"
    try:
        copy_log(backup.path, target := unused(log.with_name(name)))
    except Trouble:
        try:
            logs_folder().mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise Trouble(
                tr("Cannot use {folder}: {reason}.", folder=logs_folder(), reason=error.strerror)
            ) from error
        copy_log(backup.path, target := unused(logs_folder() / name))
    return target


def rescue_path(log: Path) -> Path:
    """Where a log whose file is lost is saved again."""
    again = re.fullmatch(r"(.*-rescued)(?:-([0-9]{1,6}))?", log.stem)
    stem = f"{again[1]}-{int(again[2] or 1) + 1}" if again else f"{log.stem}-rescued"  # the newest sorts last
    return unused(logs_folder() / f"{stem}.hilltop", besides=log)


def rescue(logbook: Logbook) -> Path:
    """Write a log whose file is lost from the memory, into the usual folder."""
    path = rescue_path(logbook.path)
    LogFile.create(path, logbook.history.revisions, logbook.history.country_file).close()
    return path
