"""Shows the session's long work in the bottom bar, and keeps the keys that must wait for it."""

from collections import deque

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QFrame, QProgressBar, QPushButton, QWidget

from app.entry.between_logs import BetweenLogs
from app.entry.session import EntrySession
from app.long_work import Holds
from resources.words import tr
from ui.background import SHOWN_AFTER_MS, show_progress
from ui.panes.held_keys import as_key, send
from ui.shell import Shell
from ui.theme import look
from ui.widgets import row

_Type = QEvent.Type
_KEYS = (_Type.ShortcutOverride, _Type.KeyPress)
_CLICKS = (_Type.MouseButtonPress, _Type.MouseButtonDblClick, _Type.ContextMenu, _Type.Drop)


def install(window: Shell) -> None:
    """Called as the window is built."""
    window.bottom.addPermanentWidget(bar := WorkBar(window, window.desk))
    bar.hide()


class WorkBar(QFrame):
    def __init__(self, window: Shell, desk: EntrySession) -> None:
        super().__init__()
        self._window, self._desk, self._work = window, desk, desk.long_work
        self._held: deque[QKeyEvent] = deque()
        self._replaying, self._between = False, BetweenLogs(desk)
        self.bar, self.cancel = QProgressBar(), QPushButton(f"{tr('Cancel')}  Esc")
        self.bar.setAccessibleName(tr("Progress"))
        self.cancel.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the keyboard stays where it is
        self.cancel.setStyleSheet("padding: 0 10px; min-height: 0")
        self.cancel.clicked.connect(self._work.cancel)
        self.setLayout(row(self.bar, self.cancel))
        self._fit()
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._show)
        self._work.changed.connect(self._follow)

    def _follow(self) -> None:
        if not self._work.busy:
            self._timer.stop()
        elif not self._timer.isActive():
            self._timer.start(SHOWN_AFTER_MS)
        if not self._work.shown:
            self.hide()
        if self._held:
            QTimer.singleShot(0, self, self._replay)
        self._watch()

    def _show(self) -> None:
        self._timer.start(SHOWN_AFTER_MS // 3)
        if progress := self._work.shown:
            show_progress(self.bar, progress)
            self._fit()
            self.show()
            self._watch()

    def _fit(self) -> None:
        """No taller than the bottom bar's words, so that nothing moves when it shows."""
        self.bar.setFixedWidth(look.px(260))
        self.setFixedHeight(look.metrics(12).height() + 4)

    def _watch(self) -> None:
        """Only while it is needed, since a filter on the application slows every event."""
        application = QApplication.instance()
        assert application
        is_logging = self._desk.has_log and self._desk.entry.saving  # Enter is too frequent to be slowed
        if self._work.holds or self._held or not self.isHidden() or (self._work.busy and not is_logging):
            application.installEventFilter(self)
        else:
            application.removeEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind not in _KEYS and kind not in _CLICKS:
            return False
        # A key that has waited for the disk was typed before any that is held here.
        if self._replaying or (self._desk.has_log and self._desk.entry.ahead.pressing):
            return False
        if not isinstance(watched, QWidget):
            return False
        in_form, holds_all = watched.window() is not self._window, self._work.holds is Holds.KEYS_AND_CLICKS
        if not isinstance(event, QKeyEvent):
            return holds_all and not in_form and watched is not self.cancel
        must_wait, is_escape = bool(self._work.holds or self._held), event.key() == Qt.Key.Key_Escape
        if in_form and not self._held and (is_escape or not holds_all):
            return False
        if not (must_wait or (is_escape and self._escape_cancels())):
            return False
        event.accept()  # so that it comes as a key press, and runs no command yet
        if kind == _Type.KeyPress and not (is_escape and self._take_escape()):
            self._held.append(
                QKeyEvent(kind, event.key(), event.modifiers(), event.text(), event.isAutoRepeat())
            )
            if key := as_key(self._window.entry, event):
                self._between.note(key)
                self._window.entry.show_held(self._between.words)
        return True

    def _escape_cancels(self) -> bool:
        """Not in the middle of a contact, where Esc wipes that."""
        desk = self._desk
        is_typing = self._held or (desk.has_log and (desk.entry.ahead.keys or not desk.entry.empty))
        # Before the bar shows, Esc after a sort or a search still goes back to the entry line.
        is_changing = desk.leaving.is_under_way or (desk.has_log and desk.logbook.busy)
        return bool(not self.isHidden() or (is_changing and self._work.shown)) and not is_typing

    def _take_escape(self) -> bool:
        if self._desk.has_log and self._desk.entry.takes_escape():
            return True  # stopping the transmitter never waits
        if cancels := self._escape_cancels():
            self._work.cancel()
        return cancels

    def _replay(self) -> None:
        """One at a time, since a key may open a form, or start more work that the rest must wait for."""
        if self._held and not self._work.holds:
            front, self._replaying = QApplication.activeModalWidget() or self._window, True
            try:
                self._between.end(in_form=front is not self._window)
                self._window.entry.show_held("")
                send(front.focusWidget() or front, self._held.popleft())
            finally:
                self._replaying = False
                self._follow()
