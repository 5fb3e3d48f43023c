"""Text fields that let the window's keys through."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QValidator
from PySide6.QtWidgets import QLineEdit, QWidget

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_HELD_DOWN = (
    Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.MetaModifier
)
_TYPING = (Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier)
_KEY_PRESS, _OVERRIDE = QEvent.Type.KeyPress, QEvent.Type.ShortcutOverride


def is_enter(event: QKeyEvent) -> bool:
    return event.key() in ENTER_KEYS and not event.modifiers() & _HELD_DOWN


def is_plain_letter(event: QKeyEvent) -> bool:
    """A letter or figure, with or without Shift. It is the commonest key, and never a command's."""
    return event.text().isalnum() and event.modifiers() in _TYPING


def tab_step(event: QKeyEvent) -> int:
    """1 for Tab, -1 for Shift+Tab, otherwise 0."""
    if event.key() not in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
        return 0
    return (
        -1
        if event.key() == Qt.Key.Key_Backtab or event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        else 1
    )


def action_for(widget: QWidget, event: QKeyEvent) -> QAction | None:
    """The window's command that has this key."""
    if is_enter(event) or (
        not event.modifiers() & _HELD_DOWN and event.text().isprintable() and event.text()
    ):
        return None
    keys = QKeySequence(event.key() | (event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier).value)
    return next((action for action in widget.window().actions() if keys in action.shortcuts()), None)


class Capitals(QValidator):
    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return QValidator.State.Acceptable, text.upper(), position


class Field(QLineEdit):
    """`takes` sees each key first, and returns True to keep it from the field."""

    def __init__(self, name: str, *, capitals: bool = True) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setMaxLength(200)
        self.setAcceptDrops(False)  # a dropped file is for the window
        self._capitals = capitals
        self.takes: Callable[[QKeyEvent], bool] = lambda event: False
        self.keeps: Callable[[QKeyEvent], bool] = self._keeps_by_default  # a command's key, for itself

    def _keeps_by_default(self, event: QKeyEvent) -> bool:
        standard = QKeySequence.StandardKey
        return (
            event.key() == Qt.Key.Key_Escape or event.matches(standard.Undo) or event.matches(standard.Redo)
        )

    def show_text(self, text: str) -> None:
        """Unlike `setText`, leaves the cursor and the field's own undo alone when nothing differs."""
        if text != self.text():
            self.setText(text)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            kind = event.type()
            if kind == _KEY_PRESS:
                if self.takes(event):
                    return True
                if self._capitals and (text := event.text()).islower():
                    # Not by a validator, which would clear the field's undo at every letter.
                    event = QKeyEvent(kind, event.key(), event.modifiers(), text.upper())
            elif is_plain_letter(event):
                event.accept()  # so that Qt asks neither the shortcuts nor each widget behind
                return True
            elif kind == _OVERRIDE and action_for(self, event):
                # A line edit would claim Ctrl+K and others for editing.
                event.setAccepted(self.keeps(event))
                return True
        return super().event(event)
