"""Collects Python's garbage on the window's thread, and on no other.

Python would collect on whichever thread is making objects. A worker that frees the receiver of a Qt signal
holds one of Qt's locks while it waits for the interpreter's. If the window's thread then needs that lock,
both wait for ever.
"""

from PySide6.QtCore import QObject, QTimer

from app.gc_tuning import collect_if_due, collect_on_request

_SOONEST_MS, _LATEST_MS = 25, 1000


class _Collector(QTimer):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.timeout.connect(self._look)
        self.start(_LATEST_MS)

    def _look(self) -> None:
        """Often while objects are being made, so that each pass is short; seldom while idle."""
        interval = _SOONEST_MS if collect_if_due() else min(_LATEST_MS, self.interval() * 3 // 2)
        if interval != self.interval():
            self.setInterval(interval)


def collect_on_this_thread(application: QObject) -> None:
    collect_on_request()
    if not application.findChild(_Collector):
        _Collector(application)
