"""Loads a rule file or a country file while a log may be open, and says what follows from it."""

from functools import partial
from pathlib import Path

from app.log.country_file import changed_since_scored
from app.lookup import own_contests
from app.notices import Notice
from app.session import Session
from resources.words import tr, trn


def report_mistakes(desk: Session) -> None:
    """Say which of the operator's rule files cannot be used."""
    if not (mistakes := desk.catalogue.own_shelf().mistakes):
        desk.notices.clear("rule-files")
        return
    words = tr("A rule file is left out. {mistake}", mistake=mistakes[0])
    if len(mistakes) > 1:
        words += trn(
            " (1 more: `hilltop contests` lists it)",
            " ({count} more: `hilltop contests` lists them)",
            len(mistakes) - 1,
        )
    desk.notices.post("rule-files", Notice(words, "wait", "contests-folder"))


def compare_with_file(session: Session) -> None:
    """Warn if the open log's copy of a rule file differs from the file."""
    if session.has_log and (
        changed := own_contests.changed_file(session.logbook.event.edition, session.catalogue)
    ):
        words = tr(
            "{file} has changed. This log keeps its own copy, until you choose the file's.", file=changed.file
        )
        session.notices.post("kept-rules", Notice(words, "wait", "entry"))
    else:
        session.notices.clear("kept-rules")


def add_contest(session: Session, path: Path) -> None:
    added = own_contests.add_rule_file(path, session.catalogue)
    words = tr("{name} is now in the new-log form.", name=added.title)
    session.notices.post("command", Notice(words, "good", "new"))
    report_mistakes(session)
    compare_with_file(session)


def load_countries(session: Session, path: Path) -> None:
    _use_countries(session, own_contests.load_country_file(path, session.catalogue))


def load_countries_soon(session: Session, path: Path) -> None:
    """The same, with the file read on a worker."""
    session.long_work.run(
        lambda _: own_contests.load_country_file(path, session.catalogue), partial(_use_countries, session)
    )


def _use_countries(session: Session, date: str) -> None:
    words = tr("The country file of {date} is now used for every log.", date=date)
    session.notices.clear("countries", "their countries")
    session.notices.post("command", Notice(words, "good"))
    if session.has_log:
        session.logbook.recount(session.stored)


def compare_countries(session: Session) -> None:
    """Warn if the open log was last scored with another country file."""
    if words := changed_since_scored(session.logbook.history, session.logbook.event):
        session.notices.post("countries", Notice(words, command="countries"))
    else:
        session.notices.clear("countries")
