"""A log that is read on a worker, before it becomes the open one."""

from collections.abc import Callable

from app.log.logbook import Logbook
from app.progress import Progress
from resources.words import Trouble


class ReadAhead:
    def __init__(self, read: Callable[[], Logbook], progress: Progress) -> None:
        self._read, self.progress = read, progress
        self._outcome: Logbook | Trouble | None = None

    def read(self) -> None:
        """For the worker."""
        try:
            self._outcome = logbook = self._read()
            logbook.standing.work_ahead()
        except Trouble as trouble:
            self._outcome = trouble
        if self.progress.cancelled:  # here, so that its lock is free for an opening that waits behind it
            self.close()

    def take(self) -> Logbook:
        """Raises whatever Trouble the reading met."""
        outcome, self._outcome = self._outcome, None
        if isinstance(outcome, Trouble):
            raise outcome
        assert outcome
        return outcome

    def close(self) -> None:
        """Unless it has been taken."""
        outcome, self._outcome = self._outcome, None
        if isinstance(outcome, Logbook):
            outcome.close()
