"""What the forms share: buttons, a line for trouble, and labelled fields."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLabel,
    QLayout,
    QPushButton,
    QWidget,
)
from shiboken6 import isValid

from app.formats.sheet import Problem
from app.notices import Tone
from app.session import Session
from resources.words import Trouble, tr
from ui.table import TableRow
from ui.theme import look
from ui.widgets import column, paragraph


class Form(QDialog):
    """Enter runs `submit`. If that raises Trouble, the form says so and stays open."""

    def __init__(self, parent: QWidget, title: str, submit_text: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{title} – Hilltop")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)  # the focus is drawn from the start
        self.is_pressed = (
            False  # only then may `submit` end later: a program that calls it expects its result
        )
        self.message = paragraph()
        self.message.hide()
        self.buttons = QDialogButtonBox()
        role = QDialogButtonBox.ButtonRole
        self.cancel_button = self.buttons.addButton(
            tr("Cancel") if submit_text else tr("Close"), role.RejectRole
        )
        self.submit_button = (
            self.buttons.addButton(submit_text, role.AcceptRole) if submit_text else self.cancel_button
        )
        self.submit_button.installEventFilter(self)
        self.buttons.accepted.connect(self._press)
        self.buttons.rejected.connect(self.reject)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Qt presses a button some time after its Alt key, and what is typed meanwhile would be lost."""
        if event.type() == QEvent.Type.Shortcut and isinstance(watched, QPushButton):
            watched.click()
            return True
        return super().eventFilter(watched, event)

    def set_body(self, *parts: QWidget | QLayout, width: int = 480, height: int = 0) -> None:
        self.setLayout(column(*parts, self.message, self.buttons, spacing=10, margins=(16, 14, 16, 12)))
        self.submit_button.setDefault(True)  # only now: a button must be in the dialog to be its default
        room = self.screen().availableSize()
        wanted = self.sizeHint()
        self.resize(
            min(room.width(), max(wanted.width(), look.px(width))),
            min(room.height() - 40, look.px(height) or wanted.height()),
        )

    def add_button(self, text: str, pressed: Callable[[], object]) -> QPushButton:
        made = self.button(text, pressed)
        self.buttons.addButton(made, QDialogButtonBox.ButtonRole.ResetRole)
        return made

    def button(self, text: str, pressed: Callable[[], object]) -> QPushButton:
        made = QPushButton(text)
        made.clicked.connect(lambda: self.attempt(pressed))
        return made

    def _press(self) -> None:
        self.is_pressed = True
        try:
            self.attempt(self.submit)
        finally:
            self.is_pressed = False

    def submit(self) -> None:
        self.accept()

    def attempt(self, run: Callable[[], object]) -> None:
        try:
            run()
        except Trouble as trouble:
            self.say(str(trouble))

    def after_leaving(self, desk: Session, run: Callable[[], object]) -> None:
        """For what closes the open log. If that is long, it runs later, unless the form is closed first."""
        if desk.is_quick_to_leave or not self.is_pressed:
            run()
            return

        def go_on() -> None:
            if isValid(self) and self.isVisible():
                self.submit_button.setEnabled(True)
                self.say("")
                self.attempt(run)

        self.submit_button.setEnabled(False)
        self.say(tr("Closing {name}", name=desk.logbook.path.name), "plain")
        desk.leave_soon(go_on)

    def say(self, text: str, tone: Tone = "bad") -> None:
        mark = {"good": "✓ ", "bad": "✕ ", "wait": "! "}.get(tone, "")
        self.message.setText(mark + text if text else "")
        self.message.setStyleSheet(f"color: {look.ink(tone).name()}")
        self.message.setVisible(bool(text))


def form_layout() -> QFormLayout:
    layout = QFormLayout()
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    layout.setHorizontalSpacing(14)
    return layout


def add_row(layout: QFormLayout, title: str, widget: QWidget) -> None:
    layout.addRow(*labelled(title, widget))


def labelled(title: str, widget: QWidget) -> tuple[QWidget, QWidget]:
    label = QLabel(title)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setBuddy(widget)
    widget.setAccessibleName(title.replace("&", ""))
    return label, widget


def chooser(choices: Mapping[str, str], chosen: str = "") -> QComboBox:
    box = QComboBox()
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    offer(box, choices, chosen)
    return box


def offer(box: QComboBox, choices: Mapping[str, str], chosen: str = "") -> None:
    """Fill a chooser with values and their wording, without setting off its signals."""
    was_blocked = box.blockSignals(True)
    box.clear()
    for value, words in choices.items():
        box.addItem(words, value)
    box.setCurrentIndex(max(0, box.findData(chosen)))
    box.blockSignals(was_blocked)


def problem_row(problem: Problem) -> TableRow:
    if problem.severity == "error":
        return TableRow((f"✕ {problem.where}", problem.message), "bad")
    return TableRow((f"! {problem.where}", problem.message), "wait")
