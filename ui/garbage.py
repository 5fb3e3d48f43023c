"""Collects Python's garbage on the window's thread, and on no other.

Python would collect on whichever thread is making objects. A worker that frees the receiver of a Qt signal
holds one of Qt's locks while it waits for the interpreter's. If the window's thread then needs that lock,
both wait for ever.
"""

import threading

from PySide6.QtCore import QObject, QTimer
from shiboken6 import isValid

from app.gc_tuning import collect_if_due, collect_on_request
from app.worker import Worker, any_worker_is_busy

_BUSY_MS, _IDLE_MS = 10, 1000


class _Collector(QTimer):
    """Looks often while a worker runs: a second's worth of its objects would take 300 ms to go through."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread = threading.current_thread()
        self.timeout.connect(self._look)
        Worker.began.connect(self._look_soon)
        self.start(_IDLE_MS)

    def _look_soon(self) -> None:
        if threading.current_thread() is self._thread and isValid(self):
            self._look_every(_BUSY_MS)

    def _look(self) -> None:
        self._look_every(_BUSY_MS if collect_if_due() or any_worker_is_busy() else _IDLE_MS)

    def _look_every(self, ms: int) -> None:
        if ms != self.interval():  # setting it starts the wait afresh
            self.setInterval(ms)


def collect_on_this_thread(application: QObject) -> None:
    collect_on_request()
    if not application.findChild(_Collector):
        _Collector(application)
