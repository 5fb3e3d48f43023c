"""Finds what the backups and second copies of a log hold that its file lacks. It is slow: use a worker."""

import os
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import quote

from app.files import data_folder, key_of, write_whole
from app.log.copying import copy_log
from app.log.history import History, Revision
from app.log.logbook import read_history
from app.log.setup import EVENT_FIELDS
from resources.words import Trouble, tr

_FIRST = "SELECT id FROM revisions ORDER BY number LIMIT 1"
_ALL = "SELECT group_concat(id, ' ') FROM revisions"


@dataclass
class Found:
    revisions: dict[str, Revision] = field(default_factory=dict)  # by id
    trouble: str = ""  # why a copy that holds them is not kept from being rolled away


class NewerCopies:
    """Two files are the same log if they begin with the same revision, wherever they are."""

    def __init__(self, log: Path, revisions: Sequence[Revision]) -> None:
        """`revisions` is the open log's own list, which may grow meanwhile."""
        self._log, self._revisions = log, revisions

    @property
    def _folder(self) -> Path:
        """Holds the copies that are on offer, since backups roll, and the list of what was left out."""
        return data_folder() / "unmerged" / f"{key_of(self._log)[:16]}-{self._revisions[0].id[-12:]}"

    def in_backups(self) -> Found:
        kept = _listed(data_folder() / "unmerged", "*/*.hilltop")
        return self._search([*kept, *_listed(data_folder() / "backups", "*/*.hilltop")])

    def in_second_folder(self, folder: str) -> Found:
        def listings() -> Iterator[Path]:
            # Twice, since a second copy that is ahead is set aside under a new name at about this time.
            for _ in range(2):
                yield from _listed(Path(folder), "*-copy-*.hilltop")

        return self._search(listings())

    def _search(self, copies: Iterable[Path]) -> Found:
        found, known = Found(), {each.id for each in self._revisions} | self.left_out()
        in_order = " ".join([*sorted(each.id for each in self._revisions), ""])  # nearly in order, so quick
        for copy in copies:
            # Ids sort by age, so an ordinary backup's are the first of the log's. That is quick to see.
            ids = self._ids_in(copy)
            if not (in_order.startswith(f"{ids} ") or known.issuperset(ids.split())):
                with suppress(Trouble, OSError):  # damaged or just rolled away: the Backups form counts those
                    revisions = read_history(copy).revisions
                    known |= {each.id for each in self._revisions}
                    if lacked := {each.id: each for each in revisions if each.id not in known}:
                        known.update(lacked)
                        found.revisions |= lacked
                        found.trouble = self._keep(copy, max(lacked)) or found.trouble
        return found

    def _ids_in(self, copy: Path) -> str:
        """Set apart by spaces. There are none for a file that is another log, or no log."""
        address = f"file:{quote(os.fsencode(copy), safe='')}?mode=ro"
        try:
            with closing(sqlite3.connect(address, uri=True)) as database:
                if database.execute(_FIRST).fetchone() == (self._revisions[0].id,):
                    return str(database.execute(_ALL).fetchone()[0])
        except sqlite3.Error:
            return ""
        return ""

    def _keep(self, copy: Path, newest: str) -> str:
        try:
            if copy.parent != self._folder:
                self._folder.mkdir(parents=True, exist_ok=True)
                copy_log(copy, self._folder / f"{newest.encode().hex()[-24:]}.hilltop")
        except (Trouble, OSError) as error:
            return tr("Merge it soon, as it could not be set aside: {why}", why=error)
        return ""

    def left_out(self) -> set[str]:
        try:
            return set((self._folder / "left-out").read_text("utf-8", "ignore").split())
        except OSError:
            return set()  # at worst, they are offered again

    def leave_out(self, ids: Iterable[str]) -> None:
        """Never offer these revisions to this file again."""
        if (wanted := (before := self.left_out()).union(ids)) != before:
            write_whole(self._folder / "left-out", "\n".join(sorted(wanted)).encode())

    def drop_kept(self) -> None:
        """Remove the copies that were set aside, once they have nothing more to offer."""
        known = {each.id for each in self._revisions} | self.left_out()
        for copy in _listed(self._folder, "*.hilltop"):
            if known.issuperset(self._ids_in(copy).split()):
                with suppress(OSError):  # it only takes up room
                    copy.unlink()


def _listed(folder: Path, pattern: str) -> list[Path]:
    try:
        return sorted(folder.glob(pattern), reverse=True)
    except OSError:
        return []  # the next backup or second copy reports that folder


def merged_setup(history: History, lacked: Iterable[Revision]) -> dict[str, Any]:
    """What each setup field that the copies changed should be after the merge.

    A merge alone skips the operator and the pins, and would let the longer history undo a move made since.
    """
    theirs = [each for each in lacked if each.kind == "setup" and each.key not in EVENT_FIELDS]
    fields = {}
    for key, head in History(theirs).heads["setup"].items():
        ours, replaced = history.heads["setup"].get(key), {each.replaces for each in theirs}
        if ours is None or ours.id in replaced:
            fields[key] = head.value
        elif key == "pins":
            shared = [each for each in history.revisions if each.id in replaced and each.key == key]
            before = shared[-1].value if shared else ()
            pins = dict.fromkeys((*ours.value, *head.value))
            removed = {pin for pin in before if pin not in ours.value or pin not in head.value}
            fields[key] = tuple(pin for pin in pins if pin not in removed)
        else:
            fields[key] = max(ours, head, key=lambda each: (each.made, each.id)).value
    return fields
