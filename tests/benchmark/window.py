"""For the benchmarks that drive the real window from inside."""

import os
import time
from pathlib import Path

from PySide6.QtCore import QAbstractEventDispatcher, QEventLoop, Qt, QTimer

Flag = QEventLoop.ProcessEventsFlag


def timed(action, until=lambda: True):
    began, events = time.monotonic(), QAbstractEventDispatcher.instance()
    action()
    while not until():
        events.processEvents(Flag.WaitForMoreEvents)
    while events.processEvents(Flag.AllEvents):
        pass
    return (time.monotonic() - began) * 1000


def rest(ms):
    loop = QEventLoop()
    QTimer.singleShot(ms, loop.quit)
    loop.exec()


def memory_mb():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20


def open_every_pane(window):
    """Side by side, so that none rests behind a tab."""
    for pane in (window.docks.grid, window.docks.what_if, window.docks.band_map, window.docks.rate):
        window.docks.removeDockWidget(pane)
        window.docks.addDockWidget(Qt.RightDockWidgetArea, pane)
        pane.show()
