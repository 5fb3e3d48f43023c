"""Works the real window by keyboard, as an operator does."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QLabel,
    QPlainTextEdit,
    QPushButton,
    QWidget,
)

from tests.making import HOME, Clock, make_event, make_log
from ui import launch
from ui.window import Window

PATIENCE = 20_000  # ms; only a test that fails waits so long


class Operator:
    def __init__(self, qtbot, folder, clock=None, window=None):
        self.qtbot, self.folder, self.clock = qtbot, folder, clock or Clock()
        if window:
            self.window, self.desk = window, window.desk
        else:
            launch.start_qt()
            self.sit_down()

    def sit_down(self, show=Window.show):
        self.window = launch.make_window(self.clock)
        self.desk = self.window.desk
        self.window.resize(1366, 740)
        show(self.window)
        self.face(self.window)

    def leave(self):
        for dialog in reversed(self.window.findChildren(QDialog)):
            if dialog.isVisible():
                dialog.reject()
        self.window.close()
        self.wait(lambda: not self.window.isVisible())
        self.window.deleteLater()

    def restart(self, log=None):
        self.leave()
        self.sit_down(lambda window: launch.begin(window, log, None))
        self.settle()

    def start_log(self, *lines, event=None, location=HOME, name="field day", **setup):
        """Open a log that already holds these contacts."""
        path = self.folder / f"{name}.hilltop"
        self.desk.open(make_log(path, *lines, event=event or make_event(), location=location, **setup))
        self.settle()
        return path

    # Hands

    def face(self, window):
        if QApplication.activeWindow() is not window:
            window.activateWindow()
            self.wait(lambda: QApplication.activeWindow() is window)

    def wait(self, condition):
        if not condition():
            self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    def settle(self):
        """Until nothing is on its way to the disk, and the front window has the keyboard."""
        QApplication.processEvents()
        while self._is_busy():
            self.wait(lambda: not self._is_busy())
            QApplication.processEvents()
        self.wait(lambda: not any(pane.busy for pane in self.window.panes))
        for _ in range(5):  # a pane's new size reaches the window one layout at a time
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        self.face(self.dialog or self.window)

    def _is_busy(self):
        return self.desk.long_work.busy or (self.desk.has_log and self.desk.logbook.busy)

    def type(self, text, settle=True):
        """`\\n` is Enter and `\\t` is Tab."""
        for letter in text:
            target, key = QApplication.focusWidget() or self.window, {"\n": Qt.Key_Return, "\t": Qt.Key_Tab}
            if letter.isascii():
                QTest.keyClick(target, key.get(letter, letter))
            else:
                QTest.sendKeyEvent(QTest.KeyAction.Click, target, Qt.Key_unknown, letter, Qt.NoModifier)
            if settle and letter == "\n":
                self.settle()

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            QTest.keyClick(
                QApplication.focusWidget() or self.window, combination.key(), combination.keyboardModifiers()
            )
            self.settle()

    def let_the_keeper_work(self, seconds=1):
        for _ in range(seconds):
            self.desk.tick()
            self.wait(lambda: not self.desk.keeper.busy)

    def retype(self, text):
        self.press("Ctrl+A", "Backspace")
        self.type(text)

    def menu(self, name):
        action = self.window.commands.actions[name]
        assert action.isEnabled()
        action.trigger()
        self.settle()

    def control(self, name):
        """The control of the front window with this accessible name."""
        found = (self.dialog or self.window).findChildren(QWidget)
        controls = (widget for widget in found if widget.isVisible() and not isinstance(widget, QLabel))
        return next(widget for widget in controls if widget.accessibleName() == name)

    def fill(self, name, text):
        control = self.control(name)
        control.setFocus()
        if isinstance(control, QComboBox) and not control.isEditable():
            place = control.findText(text, Qt.MatchContains)
            assert place >= 0, [control.itemText(at) for at in range(control.count())]
            control.setCurrentIndex(place)
        elif isinstance(control, QPlainTextEdit):
            control.setPlainText(text)
        else:
            self.retype(text)

    def click(self, text):
        buttons = (self.dialog or self.window).findChildren(QPushButton)
        button = next(
            each for each in buttons if each.text().replace("&", "").startswith(text) and each.isVisible()
        )
        self.wait(button.isEnabled)
        button.click()
        self.settle()

    def choose_file(self, *paths):
        assert isinstance(self.dialog, QFileDialog)
        self.dialog.setDirectory(str(paths[0].parent))
        self.dialog.findChild(QWidget, "fileNameEdit").setText(" ".join(f'"{path.name}"' for path in paths))
        self.dialog.accept()
        self.settle()

    def export(self, format="Cabrillo"):
        """Walk the export form, and return the files that it saved."""
        self.press("Ctrl+E")
        while self.dialog.submit_button.text() != "Save the files":
            self.click("Next")
        self.fill("Format", format)
        out = self.folder / f"out-{format}"
        self.fill("Save in", str(out))
        self.click("Save the files")
        assert self.dialog is None, self.dialog.message.text()
        return sorted(out.iterdir())

    # Eyes

    @property
    def dialog(self):
        return next((each for each in reversed(self.window.findChildren(QDialog)) if each.isVisible()), None)

    @property
    def focus(self):
        return QApplication.focusWidget().accessibleName()

    @property
    def verdict(self):
        advice = self.window.entry.verdict.advice
        return f"{advice.headline} | {advice.detail} | {advice.points}"

    @property
    def entry_line(self):
        return self.window.entry.call.text(), self.window.entry.exchange.text()

    @property
    def sending(self):
        return " ".join(
            field.text() for field in self.window.entry.sent.values() if not field.isHidden()
        ).strip()

    @property
    def score(self):
        return self.window.score.total.text()

    @property
    def ladder(self):
        return {rung.band: rung.words for rung in self.window.entry.ladder.rungs}

    @property
    def board(self):
        return [" ".join(filter(None, row)) for row in cells(self.window.docks.board.table)]

    @property
    def radio(self):
        return self.window.findChild(QLabel, "radio-state").text()

    @property
    def banner(self):
        labels = self.window.banner.findChildren(QLabel)
        return "\n".join(label.text() for label in labels if not label.parent().isHidden())

    @property
    def rows(self):
        return cells(self.window.log.table)

    def column(self, title):
        titles = [heading.title.rstrip(" ▾▴") for heading in self.window.log.table.rows.headings]
        return [row[titles.index(title)] for row in self.rows]

    @property
    def contacts(self):
        return self.desk.logbook.tally.contacts


def cells(table):
    model = table.model()
    return [
        [model.index(row, at).data() for at in range(model.columnCount())] for row in range(model.rowCount())
    ]
