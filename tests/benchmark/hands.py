"""Works the real window for the benchmark of the commands, and notes how long it goes without answering."""

import threading
import time

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton, QWidget

_STILL_MS = 60  # the process is quiet once it has spent under a third of this on the processor
_PATIENCE_S = 600


def rest(ms):
    loop = QEventLoop()
    QTimer.singleShot(ms, loop.quit)
    loop.exec()


class Pulse:
    """A 2 ms timer. Its longest gap is the longest hold, whichever thread was to blame."""

    def __init__(self):
        self._timer = QTimer(interval=2, timerType=Qt.PreciseTimer)
        self._timer.timeout.connect(self.beat)
        self._timer.start()
        self.reset()

    def reset(self):
        self.longest_ms, self.last = 0.0, time.monotonic()

    def beat(self):
        now = time.monotonic()
        self.longest_ms, self.last = max(self.longest_ms, (now - self.last) * 1000), now


class Hands:
    """Each action ends only when the process is quiet again."""

    def __init__(self, window):
        self.window, self.desk = window, window.desk

    @property
    def form(self):
        return QApplication.activeModalWidget()

    def settle(self, at_least_ms=0):
        rest(at_least_ms)
        began = time.monotonic()
        while time.monotonic() - began < _PATIENCE_S:
            was_busy, used = self._busy(), time.process_time()
            rest(_STILL_MS)
            if not (was_busy or self._busy() or time.process_time() - used > _STILL_MS / 3000):
                return self._face(self.form or self.window)
        raise TimeoutError("The window never went quiet.")

    def _busy(self):
        # A worker that only waits, as the one that looks for a team does, is no sign of work.
        working = any(each.name == "hilltop-worker" and not each.daemon for each in threading.enumerate())
        saving = self.desk.long_work.busy or (self.desk.has_log and self.desk.logbook.busy)
        return working or saving or any(pane.busy for pane in self.window.panes)

    def _face(self, window):
        if window.isVisible() and QApplication.activeWindow() is not window:
            window.activateWindow()  # with no window manager, nothing else does
            rest(20)

    def command(self, name):
        self.window.commands.actions[name].trigger()
        self.settle()

    def press(self, *keys):
        for key in keys:
            pressed = QKeySequence(key)[0]
            QTest.keyClick(QApplication.focusWidget(), pressed.key(), pressed.keyboardModifiers())
            self.settle()

    def type(self, text):
        for letter in text:
            QTest.keyClick(QApplication.focusWidget(), letter)
            rest(10)
        self.settle(250)  # a search or a preview waits for a pause in the typing

    def click(self, text):
        buttons = self.form.findChildren(QPushButton)
        button = next(each for each in buttons if each.text().replace("&", "").startswith(text))
        assert button.isEnabled(), text
        button.click()
        self.settle()

    def submit(self):
        assert self.form.submit_button.isEnabled(), self.form.message.text()
        self.form.submit_button.click()
        self.settle()

    def choose(self, path):
        self.form.findChild(QWidget, "fileNameEdit").setText(str(path))
        self.form.accept()
        self.settle()

    def go_back(self):
        """Close whatever is open, and go to an empty entry line."""
        while popup := QApplication.activePopupWidget():
            popup.close()
        while self.form:
            self.form.reject()
            self.settle()
        if self.window.isVisible():
            self.window.log.editor.finish()
            self.window.log.leave()
            self.desk.entry.wipe()
            self.desk.notices.clear(*self.desk.notices.shown)
            self.settle()
