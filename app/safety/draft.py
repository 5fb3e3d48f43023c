"""Keeps what is typed but not yet logged, so that it is offered again after a crash or a quit."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import msgspec
from msgspec.structs import replace

from app.entry.entry import Typed
from app.entry.session import EntrySession
from app.entry.typed_ahead import Key
from app.files import data_folder, key_of, retrying, write_whole
from app.notices import Notice
from app.settings.paths import readable
from app.worker import Worker
from resources.words import Trouble, tr
from rules.contact import Contact


class Draft(msgspec.Struct):
    typed: Typed
    revisions: int  # how many the log had then
    band: str = ""
    mode: str = ""
    news: str = ""  # for when the log is next opened
    contact_id: str = ""  # the id that `typed` gets once it is logged
    serial: str = ""  # the one that `typed` keeps, if another contact has been logged past it
    unsaved: Contact | str | None = None  # a contact, or a move, that was refused or still being saved
    keys: list[Key] = []  # typed behind it


def _path_of(log: Path) -> Path:
    return data_folder() / "drafts" / f"{key_of(log)}.json"


class Drafts:
    def __init__(self, session: EntrySession) -> None:
        self._session, self._worker = session, Worker(session.post)
        self._kept: Draft | None = None  # as last written
        self._kept_for: Path | None = None
        self._failing = self.busy = False
        self.left_on = ("", "")  # the band and mode, if they were kept since the log's last contact

    def keep(self) -> None:
        """Once a second."""
        if not self.busy and (write := self._writing()):
            self.busy = True
            self._worker.run(write, self._written)

    def close(self) -> None:
        """The log is about to close."""
        self._worker.close()
        self._session.notices.clear("half typed", "set aside")
        if self._kept and self._kept.revisions != len(self._session.logbook.history.revisions):
            self._kept = None  # or it would look stale, and its band would not be used
        if write := self._writing():
            self._written(write)
        if words := self._session.entry.ahead.unsaved_words():
            words = tr(
                "Not yet in {name}: {what}. It is offered again when you next open that log.",
                name=self._session.logbook.path.name,
                what=words,
            )
            self._session.notices.post("left unsaved", Notice(words, "bad"))

    def need_unsaved_kept(self) -> None:
        """Raises Trouble if there is a refused contact, and it cannot be kept for next time either."""
        if self._session.remembers and (words := self._session.entry.ahead.unsaved_words()):
            self._worker.close()
            try:
                self.write_for(self._session.logbook.path)
            except Trouble as trouble:
                message = "Not saved anywhere: {what}. {why} Save a copy elsewhere, then press Enter."
                raise Trouble(tr(message, what=words, why=trouble)) from trouble

    def write_for(self, log: Path, news: str = "") -> None:
        write_whole(_path_of(log), msgspec.json.encode(replace(self._draft(), news=readable(news))))

    def _draft(self) -> Draft:
        entry = self._session.entry
        return Draft(
            entry.typed, len(entry.logbook.history.revisions), entry.tuning.band, entry.tuning.mode, "",
            "" if entry.empty else entry.contact_id, entry.held_serial, entry.unsaved, entry.ahead.keys,
        )  # fmt: skip

    def _writing(self) -> Callable[[], None] | None:
        """The job that writes the draft, if it has changed."""
        if not self._session.remembers:
            return None
        draft, log = self._draft(), self._session.logbook.path
        if self._kept and (replace(draft, revisions=self._kept.revisions), log) == (
            self._kept,
            self._kept_for,
        ):
            return None
        self._kept, self._kept_for = draft, log
        return partial(write_whole, _path_of(log), msgspec.json.encode(draft))

    def _written(self, result: Callable[[], None]) -> None:
        self.busy = False
        try:
            result()
        except Trouble as trouble:
            self._kept = None
            if not self._failing:  # said once, not at every try
                words = tr("What is half typed is not kept. {why}", why=trouble)
                self._session.notices.post("draft", Notice(words))
            self._failing = True
        else:
            self._failing = False
            self._session.notices.clear("draft")

    # When a log opens

    def restore(self) -> None:
        entry, notices, logbook = self._session.entry, self._session.notices, self._session.logbook
        entry.cleared.connect(lambda: notices.clear("half typed", "left unsaved"))
        entry.set_aside.connect(self._offer_back)
        draft = self._kept = self._read()
        self._kept_for, logged = logbook.path, logbook.history.heads["contact"]
        stale = bool(logbook.logged_here_in(logbook.history.revisions[draft.revisions :]))
        # A draft of the first release has no id, so any later contact may be this one.
        if draft.contact_id in logged or (stale and not draft.contact_id):
            draft = replace(draft, typed=Typed(), serial="")
        self.left_on = (
            ("", "") if stale and not (draft.typed.call or draft.keys) else (draft.band, draft.mode)
        )
        if draft.news:
            notices.post("rescue", Notice(draft.news))
        if draft.typed.time:
            entry.resume_paper(draft.band, draft.mode)
        entry.restore(draft.typed, (draft.band, draft.serial), draft.unsaved, draft.keys, draft.contact_id)
        if words := entry.ahead.unsaved_words():
            message = "Not yet logged when this log was last open: {what}. Enter logs it."
            notices.post("half typed", Notice(tr(message, what=words), "bad"))
        elif entry.typed.call:
            message = "{call} was half typed when this log was last open, and is back. Esc wipes it."
            notices.post("half typed", Notice(tr(message, call=entry.typed.call)))

    def _offer_back(self) -> None:
        entry, notices = self._session.entry, self._session.notices
        aside = entry.wiped
        message = "{what} was half typed in this log. It is set aside for what you typed as the log opened."
        what = f"{aside.call} {aside.exchange}".strip() or tr("A contact")
        notices.post("set aside", Notice(tr(message, what=what), command="unwipe"))
        entry.changed.connect(lambda: None if entry.wiped is aside else notices.clear("set aside"))

    def _read(self) -> Draft:
        try:
            path = _path_of(self._session.logbook.path)
            return msgspec.json.decode(retrying(path.read_bytes, path), type=Draft)
        except FileNotFoundError:
            return Draft(Typed(), 0)
        except (OSError, msgspec.DecodeError, UnicodeError) as error:
            words = tr("What was half typed cannot be read: {why}.", why=error)
            self._session.notices.post("draft", Notice(words))
            return Draft(Typed(), 0)
