"""The log as it stood at one moment, for a worker to read while the open one changes."""

import threading
from collections.abc import Callable
from typing import TypeVar
from weakref import ref

from app.freeing import free_slowly
from app.log.logbook import Logbook
from app.progress import Progress
from resources.words import tr
from rules.scoring.tally import Tally

T = TypeVar("T")
_SHORT = 200  # contacts: so few are checked or exported in less time than the eye notices


class StillLog:
    def __init__(self, logbook: Logbook) -> None:
        self._logbook, self._of, self._revisions = logbook, ref(logbook.tally), len(logbook.history.revisions)
        self._event, self._contacts = logbook.tally.entered, logbook.tally.contacts
        self._tally: Tally | None = None
        self.uses = {service: times[:] for service, times in logbook.history.uses.items()}
        self.is_short = len(self._contacts) <= _SHORT
        self._lock = threading.Lock()

    @property
    def is_current(self) -> bool:
        return self._logbook.tally is self._of() and len(self._logbook.history.revisions) == self._revisions

    def free(self) -> None:
        """Its form has closed, but may stay in memory for hours."""
        free_slowly(self._tally)
        self._tally = None

    def read(self, progress: Progress, job: Callable[[Tally], T]) -> T:
        """For any thread. One job runs at a time, since a cancelled one may not have stopped yet."""
        with self._lock:
            tally = self._tally or Tally(self._event, progress.through(tr("Scoring"), self._contacts))
            self._tally = tally
            return job(tally)
