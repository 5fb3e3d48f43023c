"""Says when a backup holds changes that the open log lacks, and merges them."""

from collections.abc import Callable
from functools import partial
from operator import attrgetter
from pathlib import Path
from typing import TYPE_CHECKING

from app import wording
from app.freeing import free_slowly
from app.log.history import History, Revision
from app.log.logbook import Logbook
from app.log.merging import Merge
from app.notices import Notice
from app.session import Session
from app.worker import Worker
from resources.words import Trouble, tr, trn

if TYPE_CHECKING:
    from app.safety.newer_copies import Found, NewerCopies

_TOPIC = "backup has more"


class MergeOffer:
    def __init__(self, session: Session, merged: Callable[[Merge], None]) -> None:
        """`merged` is called after each merge."""
        self._session, self._merged = session, merged
        self._searched: Path | None = None
        self._copies: NewerCopies | None = None
        self._lacked: dict[str, Revision] = {}
        self._workers: list[Worker] = []
        self._searches = 0
        session.opened.connect(lambda: session.logbook.recorded.connect(self._note))
        session.closing.connect(self._forget)

    @property
    def busy(self) -> bool:
        return bool(self._searches) or any(worker.busy for worker in self._workers)

    def tick(self) -> None:
        """The search begins here and not on opening, so that the window shows first."""
        if self._session.logbook.path != self._searched:
            self._search()

    def accept_as_restored(self) -> None:
        """The log just opened is older on purpose, so nothing that it now lacks is ever offered."""
        self._search(restored=True)

    def _forget(self) -> None:
        if self._lacked:
            free_slowly(self._lacked)
        self._searched, self._copies, self._lacked = None, None, {}
        self._session.notices.clear(_TOPIC)

    def _search(self, *, restored: bool = False) -> None:
        session, logbook = self._session, self._session.logbook
        if not session.remembers:
            return
        from app.safety.newer_copies import Found, NewerCopies

        saved_from, copies = self._copies, NewerCopies(logbook.path, logbook.history.revisions)
        self._searched, self._copies = logbook.path, copies

        def job(search: Callable[[], Found]) -> Found:
            if saved_from:
                copies.leave_out(saved_from.left_out())
            found = search()
            if restored:
                copies.leave_out(found.revisions)
                copies.drop_kept()
            return Found() if restored else found

        searches = [copies.in_backups]
        if folder := session.settings.second_copy:  # last, as its drive may be slow
            searches.append(partial(copies.in_second_folder, folder))
        self._workers = [Worker(session.post, may_abandon=not restored)]
        for search in searches:
            self._searches += 1
            self._workers[0].run(partial(job, search), partial(self._found, logbook, copies))

    def _found(self, logbook: Logbook, copies: "NewerCopies", result: Callable[[], "Found"]) -> None:
        def offer(found: "Found") -> None:
            if copies is self._copies:
                known = logbook.history.ids()
                self._lacked |= {id: each for id, each in found.revisions.items() if id not in known}
                self._show(found.trouble)

        self._searches -= 1
        if (found := self._outcome(result)) and found.revisions and copies is self._copies:
            logbook.when_saved(partial(offer, found))  # a new backup may hold a contact just being saved

    def _outcome(self, result: Callable[[], "Found | None"]) -> "Found | None":
        try:
            return result()
        except Trouble as trouble:
            words = tr("What was left out of this log may be offered again. {why}", why=trouble)
            self._session.notices.post("left out", Notice(words))
            return None

    def _note(self, revisions: list[Revision]) -> None:
        """The team, or an import, may bring them first."""
        if brought := self._lacked and self._lacked.keys() & map(attrgetter("id"), revisions):
            self._lacked = {id: each for id, each in self._lacked.items() if id not in brought}
            self._show()

    def _show(self, trouble: str = "") -> None:
        if not self._lacked:
            self._session.notices.clear(_TOPIC)
            return
        here = self._session.logbook.history.heads["contact"]
        new = [
            head for key, head in History(self._lacked.values()).heads["contact"].items() if key not in here
        ]
        if count := sum(not head.deleted for head in new):
            words = tr("A backup has {count} that this file lacks.", count=wording.contact_count(count))
        else:
            words = trn(
                "A backup has 1 change that this file lacks, but no more contacts.",
                "A backup has {count:,} changes that this file lacks, but no more contacts.",
                len(self._lacked),
            )
        if any(map(self._session.logbook.standing.serials.number, (head.value for head in new))):
            words += " " + tr("Merge it before you log, or serials will repeat.")
        words += " " + tr("To refuse it for good, choose Log > Keep this file as it is.")
        self._session.notices.post(_TOPIC, Notice(f"{words} {trouble}".strip(), "bad", "merge-backup"))

    def _on_offer(self) -> dict[str, Revision]:
        if self._lacked:
            return dict(self._lacked)
        if self._searches or not self._searched:
            raise Trouble(tr("The backups have not been compared with this log yet."))
        raise Trouble(tr("No backup has anything more for this log."))

    def merge(self) -> None:
        from app.safety.newer_copies import merged_setup

        session, logbook, lacked = self._session, self._session.logbook, self._on_offer()
        fields = merged_setup(logbook.history, lacked.values())
        outcomes: list[Merge] = []

        def merged(outcome: Merge | Trouble) -> None:
            if isinstance(outcome, Trouble):
                session.stored(outcome)
            else:
                outcomes.append(outcome)
                logbook.set_up(tr("settings from the backup"), finished, **fields)

        def finished(trouble: Trouble | None) -> None:
            session.stored(trouble)
            if not trouble:
                self._settle(lacked.keys() - {each.id for each in outcomes[0].theirs})
                self._merged(outcomes[0])

        logbook.merge(list(lacked.values()), merged)  # with no team, so that no block of serials is given

    def refuse(self) -> None:
        self._settle(set(self._on_offer()))
        words = tr("This file stays as it is, and those changes will not be offered again.")
        self._session.notices.post("command", Notice(words, "plain"))

    def _settle(self, left_out: set[str]) -> None:
        def job(copies: "NewerCopies") -> None:
            copies.leave_out(left_out)
            copies.drop_kept()

        def finish(result: Callable[[], None]) -> None:
            self._outcome(result)

        self._lacked = {id: each for id, each in self._lacked.items() if id not in left_out}
        self._show()
        if self._copies:
            self._workers.append(Worker(self._session.post))
            self._workers[-1].run(partial(job, self._copies), finish)
