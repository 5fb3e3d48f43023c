"""Offers the recent log whose contest is running, while a finished one is open."""

import logging
import os
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

from app.freeing import free_slowly
from app.log.logbook import read_history
from app.notices import Notice
from app.session import Session
from app.worker import Worker
from resources.words import Trouble, tr
from rules.library.catalogue import Catalogue

_TOPIC = "running"
_ABOUT_TO_OPEN = timedelta(hours=1)


@dataclass(frozen=True)
class _Log:
    path: Path
    opens: datetime
    closes: datetime


class RunningLog:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._worker = Worker(session.post, may_abandon=True)  # a recent log may be on a drive that hangs
        self._others: list[_Log] | None = None  # None until they are asked for
        self._offered: _Log | None = None
        self._closed = 0  # how many logs; an answer that was asked for under an earlier one is dropped
        session.closing.connect(self._forget)

    def tick(self) -> None:
        """Once a second. The other logs are read no sooner than this, so the launch does not wait."""
        session = self._session
        closes = session.logbook.event.closes if session.has_log and session.remembers else None
        finished = closes is not None and closes <= session.real_time()
        if finished and self._others is None:
            self._look(self.tick)
        if (running := self._running() if finished else None) == self._offered:
            return
        self._offered = running
        if running:
            message = (
                "This log's contest is over. {name} runs from {opens:%a %H:%M} to {closes:%a %H:%M} UTC."
            )
            words = tr(message, name=running.path.stem, opens=running.opens, closes=running.closes)
            session.notices.post(_TOPIC, Notice(words, "wait", "open-running"))
        else:
            session.notices.clear(_TOPIC)

    def open(self) -> None:
        if self._running():
            self._open_found()
        else:
            self._look(partial(self._session.in_turn, self._open_found))

    def _open_found(self) -> None:
        if not (running := self._running()):
            raise Trouble(tr("None of the other recent logs is for a contest that is running."))
        self._session.open_soon(running.path)

    def _running(self) -> _Log | None:
        now = self._session.real_time()
        return next(
            (log for log in self._others or () if log.opens - _ABOUT_TO_OPEN <= now < log.closes), None
        )

    def _look(self, then: Callable[[], None]) -> None:
        session, closed = self._session, self._closed
        here = os.path.realpath(session.logbook.path) if session.has_log else ""
        paths = [Path(name) for name in session.settings.recent if name != here]
        self._others = []

        def finish(result: Callable[[], list[_Log]]) -> None:
            if closed == self._closed:
                self._others = result()
                then()

        self._worker.run(partial(_read, paths, session.catalogue), finish)

    def _forget(self) -> None:
        self._others = self._offered = None
        self._closed += 1
        self._session.notices.clear(_TOPIC)


def _read(paths: list[Path], catalogue: Catalogue) -> list[_Log]:
    logs = []
    for path in paths:
        try:
            free_slowly(history := read_history(path))
            event = history.setup().event(catalogue)
        except (Trouble, OSError) as trouble:  # the operator did not ask for this log, so gets no banner
            logging.info("A recent log is passed over: %s", trouble)
            continue
        if event.opens and event.closes:
            logs.append(_Log(path, event.opens, event.closes))
    return logs
