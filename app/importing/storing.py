"""Stores an import as one step, in the open log or in a new one."""

from app.importing.importing import Arrival
from app.log.writer import Then
from app.notices import Notice
from app.progress import Cancelled, Progress
from app.session import Session
from resources.words import Trouble


def store(session: Session, arrival: Arrival, progress: Progress, then: Then, *, into_new_log: bool) -> None:
    """If it is cancelled, a new log is removed, and the one that was open before is open again."""
    setup, before = arrival.setup, session.logbook.path if into_new_log and session.has_log else None

    def stored(trouble: Trouble | None) -> None:
        if isinstance(trouble, Cancelled):
            try:
                session.give_up_new_log(before, soon=True)
            except Trouble as left_over:
                session.notices.post("command", Notice(str(left_over)))
        else:
            session.import_stored(trouble)
        then(trouble)

    if into_new_log:
        session.create(session.place_for(setup.call, setup.contest, setup.date), setup, own=False)
    session.logbook.add_imported(arrival.contacts, arrival.event, stored, progress)
