"""The `.hilltop` file: an SQLite table of revisions, and a note of the country file that scored them.

It uses `sqlite3` directly: importing SQLAlchemy would slow every launch, so only migrations use that.
"""

import os
import re
import sqlite3
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from functools import lru_cache, partial
from itertools import starmap
from pathlib import Path
from sys import intern
from typing import Any, NamedTuple, get_type_hints

import msgspec

from app.files import check_name, held_reason, is_held, retrying
from app.log.copying import copy_log, write_log
from app.log.history import Revision
from app.log.journals import set_aside_foreign_journal
from app.log.setup import Setup
from app.progress import Progress
from resources.words import Trouble, tr
from rules.contact import Contact

APPLICATION_ID = 0x48494C4C  # "HILL"
FORMAT_VERSION = 1

_REVISIONS_TABLE = """CREATE TABLE revisions (
    number INTEGER NOT NULL,
    id TEXT NOT NULL,
    kind TEXT NOT NULL,
    "key" TEXT NOT NULL,
    clock INTEGER NOT NULL,
    laptop TEXT NOT NULL,
    replaces TEXT NOT NULL,
    action TEXT NOT NULL,
    made TEXT NOT NULL,
    deleted BOOLEAN NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (number),
    UNIQUE (id)
)"""  # `value` is JSON
# One row, made when first needed. Older Hilltops ignore it, so it needs no new format version.
_COUNTRY_FILE_TABLE = "CREATE TABLE IF NOT EXISTS country_file (version TEXT NOT NULL)"
_COLUMNS = "id, kind, key, clock, laptop, replaces, action, made, deleted, value"
_SELECT = f"SELECT {_COLUMNS} FROM revisions ORDER BY number"
_INSERT = f"INSERT INTO revisions ({_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
_BATCH = 2000
_PIECE = 64 * 1024  # bytes compared at a time
_PATIENCE = 3  # seconds, for another program's lock
_CACHE = 1024 * 1024  # KiB at most; it holds the whole file
_read_contact = msgspec.json.Decoder(Contact).decode
_read_time = lru_cache(maxsize=16)(datetime.fromisoformat)  # an import's revisions share theirs
_SETUP_TYPES = get_type_hints(Setup)


class Unusable(Trouble):
    """The file can be read, but is not a log that this Hilltop may write to."""


class Damaged(Unusable):
    def __init__(self, path: Path, detail: object) -> None:
        super().__init__(
            tr("{name} is damaged ({detail}). It is left untouched.", name=path.name, detail=detail)
        )
        self.path = path


class Locked(Trouble):
    """Another program is using the file."""


class _Outdated(Exception):
    pass


class _Stamp(NamedTuple):
    identity: tuple[int, int, bool]  # drive, file number, and whether it may be written: else, reconnect
    size: int
    dates: tuple[int, int]


def _stamp(path: Path) -> _Stamp | None:
    try:
        stat = path.stat()
    except OSError:
        return None
    identity = stat.st_dev, stat.st_ino, os.access(path, os.W_OK)
    return _Stamp(identity, stat.st_size, (stat.st_mtime_ns, stat.st_ctime_ns))


def _begins_with(path: Path, image: bytes) -> bool:
    with path.open("rb") as file:
        while file.tell() < len(image):
            at, piece = file.tell(), file.read(min(_PIECE, len(image) - file.tell()))
            if not (piece and image.startswith(piece, at)):
                return False
    return True


def image_of(
    revisions: Sequence[Revision], country_file: str = "", progress: Progress | None = None
) -> bytes:
    """The bytes of a log file that holds these."""
    with closing(LogFile(Path(":memory:"))) as file:
        file._pragma(f"application_id={APPLICATION_ID}")
        file._pragma(f"user_version={FORMAT_VERSION}")
        file._connection.execute(_REVISIONS_TABLE)
        file.append(revisions, progress, country_file)
        return file._connection.serialize()


class LogFile:
    """A rollback journal, not WAL: after each commit the file alone is whole, and can be copied.

    SQLite's cache holds every page as it was read or written, and so shows whether the disk still does.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._stamp = _stamp(path)
        self._cache_version: int | None = None  # SQLite's `data_version`: it changes if the cache is dropped
        self._image = b""  # of the cache
        self._image_after: object = None  # the writes that it holds
        with self._explained():
            self._connection = sqlite3.connect(self.path, timeout=_PATIENCE, check_same_thread=False)

    @classmethod
    def create(
        cls,
        path: Path,
        revisions: Sequence[Revision],
        country_file: str = "",
        progress: Progress | None = None,
    ) -> "LogFile":
        """Built under another name, so that a crash leaves no half-made log."""
        check_name(path)
        try:
            if path.exists():
                raise Trouble(tr("{path} already exists. Choose another name.", path=path))
            path.parent.mkdir(parents=True, exist_ok=True)
            write_log(path, image := image_of(revisions, country_file, progress))
        except OSError as error:
            raise Trouble(tr("Cannot create {path}: {reason}.", path=path, reason=error.strerror)) from error
        file = cls.open(path)
        try:
            file._trust()
            if file.checked_image() != image:
                raise Trouble(tr("Another program keeps changing {name}.", name=path.name))
        except Trouble:
            file.close()
            raise
        return file

    @classmethod
    def look(cls, path: Path) -> list[Revision]:
        """A log's revisions, with no change to the file."""
        with cls.looking(path) as file:
            return file.read()

    @classmethod
    @contextmanager
    def looking(cls, path: Path) -> Iterator["LogFile"]:
        """Open a log only to read it. An earlier format is migrated in a scratch copy."""
        try:
            with closing(cls.open(path, migrate=False)) as file:
                yield file
        except _Outdated:
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
                copy_log(path, Path(scratch, path.name))
                with closing(cls.open(Path(scratch, path.name))) as file:
                    yield file

    @classmethod
    def open(cls, path: Path, *, migrate: bool = True) -> "LogFile":
        """A log of an earlier format is backed up, then brought up to date."""
        if not path.is_file():
            raise Trouble(tr("There is no log at {path}.", path=path))
        with suppress(OSError):  # SQLite meets the same obstacle, and its error is explained
            set_aside_foreign_journal(path)
        file = cls(path)
        try:
            file._check(migrate)
        except BaseException:
            file.close()
            raise
        return file

    @classmethod
    def reopen(cls, path: Path) -> "LogFile":
        """Whichever file now has the name of the open log. It is not migrated, as it may be another's."""
        try:
            if not path.is_file():
                raise Trouble(tr("Cannot use {name}: {reason}.", name=path.name, reason=_gone()))
            return cls.open(path, migrate=False)
        except OSError as error:
            raise Trouble(
                tr("Cannot use {name}: {reason}.", name=path.name, reason=error.strerror)
            ) from error
        except _Outdated:
            raise Unusable(tr("{name} is now an older Hilltop's file.", name=path.name)) from None

    def _check(self, may_migrate: bool) -> None:
        with self._explained():
            if not self.path.stat().st_size and self.path.suffix == ".hilltop":
                raise Damaged(self.path, tr("it is empty"))
            if self._pragma("application_id") != APPLICATION_ID:
                raise self._not_a_log()
            if (found := int(self._pragma("user_version") or 0)) > FORMAT_VERSION:
                message = "{name} was written by a newer Hilltop, and is left unchanged. Please upgrade."
                raise Unusable(tr(message, name=self.path.name))
            if found < 1:
                raise Damaged(self.path, tr("it has no format version"))
            # EXTRA is FULL and also syncs the folder, without which a power cut could revive the journal.
            self._pragma("synchronous=EXTRA")
            self._pragma("fullfsync=ON")  # macOS
            self._pragma(f"cache_size=-{_CACHE}")
            if found < FORMAT_VERSION and not may_migrate:
                raise _Outdated
            if found < FORMAT_VERSION:
                from app.log.migrating import migrate_file

                copy_log(self.path, self.path.with_stem(f"{self.path.stem}-format-{found}"))
                migrate_file(self._connection, found, FORMAT_VERSION)

    def _pragma(self, text: str) -> str | int | None:
        rows = self._connection.execute(f"PRAGMA {text}").fetchall()
        return rows[0][0] if rows else None

    def read(self) -> list[Revision]:
        with self._explained():
            self._trust()
            if (verdict := self._pragma("quick_check(1)")) != "ok":
                raise Damaged(self.path, str(verdict).splitlines()[-1])
            with closing(self._connection.execute(_SELECT)) as rows:
                try:
                    revisions = list(starmap(_revision, rows))
                except (msgspec.DecodeError, KeyError, TypeError, ValueError, RecursionError) as error:
                    raise Damaged(self.path, _unreadable()) from error
        return revisions

    def read_country_file(self) -> str:
        """The version (YYYYMMDD) of the country file that last scored the log, or "" if none is noted."""
        with self._explained():
            if self._pragma("table_info(country_file)") is None:
                return ""
            rows = self._connection.execute("SELECT version FROM country_file LIMIT 1").fetchall()
        version = str(rows[0][0]) if rows else ""
        return version if re.fullmatch("[0-9]{8}", version) else ""

    def append(
        self, revisions: Sequence[Revision], progress: Progress | None = None, country_file: str = ""
    ) -> None:
        """All of them are on the disk when this returns, or none is. A `country_file` is noted with them."""
        progress = progress or Progress()
        progress.reach(tr("Saving"), 0)
        with self._explained(), self._connection:
            for first in range(0, len(revisions), _BATCH):
                progress.reach(tr("Saving"), first / len(revisions))
                self._connection.executemany(_INSERT, map(_row, revisions[first : first + _BATCH]))
            if country_file:
                self._connection.execute(_COUNTRY_FILE_TABLE)
                self._connection.execute("DELETE FROM country_file")
                self._connection.execute("INSERT INTO country_file (version) VALUES (?)", (country_file,))
        if (stamp := _stamp(self.path)) and self._stamp and stamp.identity == self._stamp.identity:
            self._stamp = stamp

    def keep_whole(self) -> None:
        """Leave WAL mode, if a database viewer turned it on: the file alone would lack the last commits."""
        with suppress(Trouble), self._explained():  # while the viewer has it open, it stays as it is
            if self._pragma("journal_mode") == "wal":
                self._pragma("journal_mode=DELETE")

    # Whether the file is still the one that was written

    @property
    def size(self) -> int:
        return self._stamp.size if self._stamp else 0

    def is_moved(self) -> bool:
        """Whether the path leads to another file now, or to none."""
        stamp = _stamp(self.path)
        return not (stamp and self._stamp and stamp.identity == self._stamp.identity)

    def is_untouched(self) -> bool:
        """A quick guess, from the file's number, size and dates."""
        return self._cache_version is not None and _stamp(self.path) == self._stamp

    def is_as_written(self) -> bool:
        return self.checked_image() is not None

    def checked_image(self) -> bytes | None:
        """The file's bytes, if each is as it was read or written here. Raises Locked, without waiting."""
        stamp = _stamp(self.path)
        if self._cache_version is None or self.is_moved():
            return None
        try:
            with self._peeking():
                image = self._cached_image() if self._is_cache_kept() else None
            # Only now: on POSIX, closing any handle of a file lets go of SQLite's locks on it.
            if image and retrying(partial(_begins_with, self.path, image), self.path):
                self._stamp = stamp
                return image
        except Locked:
            raise
        except (Trouble, OSError):
            pass  # whoever reopens the file is told why
        self.distrust()
        return None

    def _cached_image(self) -> bytes:
        """Kept until the next write, since copying it costs many times what comparing it does."""
        if (writes := (self._cache_version, self._connection.total_changes)) != self._image_after:
            self._image, self._image_after = b"", None  # so that the old one's memory is used again
            self._image, self._image_after = self._connection.serialize(), writes
        return self._image

    def has_only_our_commits(self) -> bool:
        """A quick guess, from the header's count of commits. Raises Locked, without waiting."""
        try:
            with self._peeking():
                return self._is_cache_kept()
        except Locked:
            raise
        except Trouble:
            return False

    def _is_cache_kept(self) -> bool:
        return self._connection.execute("PRAGMA data_version").fetchall() == [(self._cache_version,)]

    @contextmanager
    def _peeking(self) -> Iterator[None]:
        """A read transaction that does not wait for another program's lock."""
        with self._explained():
            self._connection.execute("PRAGMA busy_timeout=0")
            try:
                self._connection.execute("BEGIN")
                self._connection.execute("PRAGMA schema_version").fetchall()  # takes the lock
                yield
            finally:
                self._connection.rollback()
                self._connection.execute(f"PRAGMA busy_timeout={_PATIENCE * 1000}")

    def _trust(self) -> None:
        with self._explained():
            self._cache_version, self._image_after = int(self._pragma("data_version") or 0), None

    def distrust(self) -> None:
        """From now on it does not count as the file that was written."""
        self._cache_version = None

    def is_lost(self) -> bool:
        """Whether the file has been removed, damaged or written over while it was open."""
        try:
            return not self.is_as_written()
        except Locked:
            return False

    def close(self) -> None:
        self._image, self._image_after = b"", None
        self._connection.close()

    def _not_a_log(self) -> Trouble:
        message = "{name} is not a Hilltop log. If it is another logger's file, import it."
        return Unusable(tr(message, name=self.path.name))

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except UnicodeError as error:  # SQLite's own message quotes the damaged text
            raise Damaged(self.path, _unreadable()) from error
        except sqlite3.Error as error:
            if hasattr(self, "_connection"):
                self._connection.rollback()  # a refused commit leaves SQLite's transaction open
            trouble = self._trouble(error)
            if not isinstance(trouble, Locked):
                self.distrust()  # so the next change starts from a new connection
            raise trouble from error

    def _trouble(self, error: sqlite3.Error) -> Trouble:
        code = getattr(error, "sqlite_errorname", "")
        if code == "SQLITE_NOTADB" and self.path.suffix != ".hilltop":
            return self._not_a_log()
        if code in ("SQLITE_NOTADB", "SQLITE_ERROR") or code.startswith("SQLITE_CORRUPT"):
            return Damaged(self.path, error)
        if not code and isinstance(error, sqlite3.OperationalError):  # Python's, for text that is not UTF-8
            return Damaged(self.path, _unreadable())
        kind = Trouble
        if code == "SQLITE_FULL":
            reason = tr("the disk is full")
        elif code.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
            kind, reason = Locked, tr("another program has locked it")
        elif code == "SQLITE_READONLY_DBMOVED" or not self.path.parent.exists():
            reason = _gone()
        elif held := self._held_file(code):
            reason = held_reason(held)
        elif code.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_PERM")):
            reason = tr("it or its folder is read-only")
        else:
            reason = tr("its drive has failed, is full or has been removed ({error})", error=error)
        return kind(tr("Cannot use {name}: {reason}.", name=self.path.name, reason=reason))

    def _held_file(self, code: str) -> Path | None:
        """On Windows, SQLite takes a file that another program has open for a read-only or failing one."""
        journal = self.path.with_name(f"{self.path.name}-journal")
        if code == "SQLITE_IOERR_DELETE" and is_held(journal):
            return journal
        return next((each for each in (self.path, journal) if is_held(each, against_writing=True)), None)


def _gone() -> str:
    return tr("it has been moved, or its drive removed")


def _unreadable() -> str:
    return tr("a record in it cannot be read")


def _row(revision: Revision) -> tuple[object, ...]:
    *first, made, deleted, value = msgspec.structs.astuple(revision)
    return *first, made.isoformat(), deleted, msgspec.json.encode(value).decode()


def _revision(
    id: str, kind: str, key: str, clock: int, laptop: str, replaces: str, action: str, made: str,
    deleted: int, value: str,
) -> Revision:  # fmt: skip
    rest = (clock, intern(laptop), replaces, intern(action), _read_time(made), bool(deleted))
    if kind == "contact":
        contact = _read_contact(value)
        return Revision(id, "contact", contact.id, *rest, contact)
    if kind == "block":
        return Revision(id, "block", str(int(key)), *rest, msgspec.json.decode(value, type=str))
    return Revision(id, "setup", key, *rest, msgspec.json.decode(value, type=_SETUP_TYPES[key]))


def __getattr__(name: str) -> Any:
    """SCHEMA and REVISIONS describe the table to SQLAlchemy, for outside programs."""
    if name not in ("SCHEMA", "REVISIONS"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    import sqlalchemy

    schema = sqlalchemy.MetaData()
    with sqlalchemy.create_engine("sqlite://", poolclass=sqlalchemy.NullPool).connect() as connection:
        connection.exec_driver_sql(_REVISIONS_TABLE)
        schema.reflect(connection)
    globals().update(SCHEMA=schema, REVISIONS=schema.tables["revisions"])
    return globals()[name]
