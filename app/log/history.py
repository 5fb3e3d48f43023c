"""The append-only revisions of a log, and what they add up to."""

from collections.abc import Iterable
from datetime import datetime
from operator import attrgetter
from typing import Any, Literal

from msgspec import Struct

from app.log.setup import Setup
from rules.contact import Contact

Kind = Literal["contact", "setup", "block"]
# A contact by its id, a field of the setup by its name, or a block of serials by its number.
Subject = tuple[Kind, str]
# How the action begins in a revision that only notes the use of a service, as in "used cluster". It writes
# the claimed score again unchanged, because an older Hilltop refuses a log with a new kind or a new field.
USED = "used "
Uses = dict[str, list[datetime]]  # by service, such as the cluster: when it was in use


class Revision(Struct, frozen=True, gc=False):
    id: str
    kind: Kind
    key: str
    clock: int  # logical: one more than any that its laptop had seen; an undo keeps that of what it undoes
    laptop: str
    replaces: str  # the revision that its laptop held until then, if any
    action: str  # log, edit, delete, import or setup, perhaps after "undo " or "redo "; allot, reserve, USED
    made: datetime
    deleted: bool
    value: Any  # a deletion keeps the value that it deleted

    @property
    def rank(self) -> tuple[int, str, str]:
        """The highest wins, on every laptop alike."""
        return self.clock, self.laptop, self.id

    @property
    def undoes_an_import(self) -> bool:
        """Whether it removes an imported contact by undo. That contact's serial is then free again."""
        return self.deleted and self.action == "undo import"


class History:
    def __init__(self, revisions: Iterable[Revision] = ()) -> None:
        self.revisions: list[Revision] = []
        self.heads: dict[Kind, dict[str, Revision]] = {"contact": {}, "setup": {}, "block": {}}
        self.clock = 0
        # The version of the country file that last scored the log, or "". It is no revision, so it is
        # never merged or undone.
        self.country_file = ""
        self.uses: Uses = {}
        self._ids: set[str] = set()
        for revision in revisions:
            self.record(revision)

    def record(self, revision: Revision) -> None:
        self.revisions.append(revision)
        heads = self.heads[revision.kind]
        head = heads.get(revision.key)
        if head is None or revision.rank > head.rank:
            heads[revision.key] = revision
        if revision.clock > self.clock:
            self.clock = revision.clock
        if revision.kind == "setup" and revision.action.startswith(USED):
            self.uses.setdefault(revision.action.removeprefix(USED), []).append(revision.made)

    def follow_on_from(self, earlier: "History") -> None:
        """Take the place of one with the same revisions. Its list is kept, since others may hold that."""
        self.revisions, self._ids, self.country_file = earlier.revisions, earlier._ids, earlier.country_file

    def ids(self) -> set[str]:
        """Gathered only when asked for, as a log on one laptop never is."""
        self._ids.update(revision.id for revision in self.revisions[len(self._ids) :])
        return self._ids

    def head(self, subject: Subject) -> Revision | None:
        return self.heads[subject[0]].get(subject[1])

    def contacts(self) -> list[Contact]:
        return [head.value for head in self.heads["contact"].values() if not head.deleted]

    def deletions(self) -> list[Revision]:
        """The latest first."""
        deleted = (
            head for head in self.heads["contact"].values() if head.deleted and not head.undoes_an_import
        )
        by_time = sorted(deleted, key=attrgetter("value.time"), reverse=True)
        return sorted(by_time, key=attrgetter("clock"), reverse=True)

    def setup(self) -> Setup:
        return Setup(**{name: head.value for name, head in self.heads["setup"].items()})

    def of_contact(self, contact_id: str) -> list[Revision]:
        """Oldest first."""
        own = (each for each in self.revisions if each.key == contact_id and each.kind == "contact")
        return sorted(own, key=lambda revision: revision.rank)
