"""Turns a key event into a key that can wait for the disk, and back."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget

from app.entry.typed_ahead import BACKSPACE, ENTER, ESCAPE, Key
from ui.fields import ENTER_KEYS, Field, action_for

_MODIFIERS = (Qt.Key.Key_Shift, Qt.Key.Key_Control, Qt.Key.Key_Alt, Qt.Key.Key_AltGr, Qt.Key.Key_Meta)
_TEXTS: dict[int, str] = {Qt.Key.Key_Escape: ESCAPE, Qt.Key.Key_Backspace: BACKSPACE, Qt.Key.Key_Tab: "\t"}
_TEXTS |= dict.fromkeys(ENTER_KEYS, ENTER)


def as_key(widget: QWidget, event: QKeyEvent) -> Key | None:
    """None for a key that never waits: Shift alone, or a command such as Save a copy."""
    action, code = action_for(widget, event), event.key()
    if code in _MODIFIERS or (action and not action.property("typed")):
        return None
    command = QKeySequence(event.keyCombination()).toString() if action and code != Qt.Key.Key_Escape else ""
    text = _TEXTS.get(code) or (event.text() if event.text().isprintable() else "")
    return Key(text, code, event.modifiers().value, command)


def press(target: QWidget, key: Key) -> None:
    text = key.text if key.text.isprintable() else ""
    send(target, QKeyEvent(QEvent.Type.KeyPress, key.code, Qt.KeyboardModifier(key.modifiers), text))


def send(target: QWidget, event: QKeyEvent) -> None:
    action = action_for(target, event)
    if action and not (isinstance(target, Field) and target.keeps(event)):
        if action.autoRepeat() or not event.isAutoRepeat():
            action.trigger()
    else:
        QApplication.sendEvent(target, event)
