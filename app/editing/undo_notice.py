"""Says in the banner when a contact is withdrawn, claimed again, deleted or renamed on this laptop."""

from collections.abc import Callable

from app import wording
from app.log.steps import Change, Step
from app.notices import Notice
from app.session import Session
from resources.words import tr
from rules import bands
from rules.contact import Contact

_TOPIC = "undo"
_MOST_NAMED = 4
_MOST_COMPARED = 3000  # contacts: saying what has changed in more would hold the window


class UndoNotice:
    """The notice lasts only while Undo would take back the change that it names."""

    def __init__(self, session: Session, redo_key: Callable[[], str]) -> None:
        self._session, self._redo_key = session, redo_key
        self._next_to_undo: Step | None = None
        self._named: list[str] = []  # the ids of the contacts in that change
        session.log_changed.connect(self._follow)
        session.opened.connect(self._forget)

    def _forget(self) -> None:
        self._next_to_undo = None
        self._session.notices.clear(_TOPIC)

    def _follow(self, change: Change) -> None:
        logbook, notices = self._session.logbook, self._session.notices
        last, self._next_to_undo = self._next_to_undo, logbook.undoable[-1] if logbook.undoable else None
        if self._next_to_undo is last:  # not this laptop's change
            if not set(change.contacts).isdisjoint(self._named):  # and Undo leaves another's alone
                notices.clear(_TOPIC)
            return
        self._named = change.contacts
        if not (words := _news(change)):
            notices.clear(_TOPIC)
        elif logbook.redoable and logbook.redoable[-1] is last:
            key = self._redo_key() or tr("Edit > Redo")
            notices.post(_TOPIC, Notice(tr("Undone: {news} {key} redoes it.", news=words, key=key), "plain"))
        else:
            notices.post(_TOPIC, Notice(words, "wait", "undo"))


def _news(change: Change) -> str:
    if not change.was:
        return ""
    if len(change.was) > _MOST_COMPARED:
        gone = len(change.was) - len(change.now)
        words = tr("{count} are deleted.") if gone > 0 else tr("{count} are changed.")
        return words.format(count=wording.contact_count(gone if gone > 0 else len(change.was)))
    now = {contact.id: contact for contact in change.now}
    kept = [(old, now[old.id]) for old in change.was if old.id in now]
    sentences = []
    if renamed := [(old, new) for old, new in kept if old.call != new.call]:
        old, new = renamed[0]
        one = tr("{old} is changed to {new} ({when}).", old=old.call, new=new.call, when=_when(new))
        calls = _listed(list(dict.fromkeys(f"{old.call} → {new.call}" for old, new in renamed)))
        sentences.append(one if len(renamed) == 1 else tr("Callsigns are changed: {calls}.", calls=calls))
    claims = [new for old, new in kept if old.claimed != new.claimed]
    for contacts, one, many in (
        (
            [old for old in change.was if old.id not in now],
            tr("{call} is deleted ({when})."),
            tr("{count} are deleted: {calls}."),
        ),
        (
            [each for each in claims if not each.claimed],
            tr("{call} is withdrawn ({when}): it stays in the log, but is not claimed."),
            tr("{count} are withdrawn, and not claimed: {calls}."),
        ),
        (
            [each for each in claims if each.claimed],
            tr("{call} is claimed again ({when})."),
            tr("{count} are claimed again: {calls}."),
        ),
    ):
        if len(contacts) == 1:
            sentences.append(one.format(call=contacts[0].call, when=_when(contacts[0])))
        elif contacts:
            calls = _listed([each.call for each in contacts])
            sentences.append(many.format(count=wording.contact_count(len(contacts)), calls=calls))
    return " ".join(sentences)


def _when(contact: Contact) -> str:
    return f"{contact.time:%H:%M}, {bands.label(contact.band)}"


def _listed(names: list[str]) -> str:
    first, more = ", ".join(names[:_MOST_NAMED]), len(names) - _MOST_NAMED
    return tr("{names} and {more:,} more", names=first, more=more) if more > 0 else first
