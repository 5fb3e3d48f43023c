"""Themes, text size, panes, keys, empty states and translation."""

import subprocess
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPoint, Qt, QTranslator
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QLabel

from app.worker import any_worker_is_busy
from resources.words import translate_with
from tests.at_the_keys import cells
from ui import launch
from ui.theme import THEMES, look


def contrast(one, other):
    def light(colour):
        parts = [
            part / 12.92 if part < 0.04 else ((part + 0.055) / 1.055) ** 2.4 for part in colour.getRgbF()[:3]
        ]
        return 0.2126 * parts[0] + 0.7152 * parts[1] + 0.0722 * parts[2] + 0.05

    return max(light(one), light(other)) / min(light(one), light(other))


@pytest.mark.parametrize("theme", THEMES)
def test_each_theme_is_readable_and_remembered(op, theme):
    op.menu(f"theme-{theme}")
    op.restart()
    assert op.window.entry.grab().toImage().pixelColor(400, 5) == look.colour("card")
    assert look.theme == theme
    pairs = [
        ("text", "card"),
        ("faint", "card"),
        *((tone, f"{tone}_tint") for tone in ("good", "wait", "bad")),
    ]
    assert min(contrast(look.colour(ink), look.colour(paper)) for ink, paper in pairs) >= 4.5


@pytest.mark.parametrize("theme", THEMES)
def test_a_list_that_has_the_keyboard_is_readable(op, theme):
    op.menu(f"theme-{theme}")
    op.press("Ctrl+N")
    box = next(box for box in op.dialog.findChildren(QComboBox) if box.isVisible() and not box.isEditable())
    box.setFocus()
    op.wait(box.hasFocus)
    image = box.grab().toImage()
    rows = range(
        box.height() // 2 - 3, box.height() // 2 + 1
    )  # one row may hold only the letters' soft edges
    across = [image.pixelColor(x, y) for y in rows for x in range(6, box.width() - 25)]
    assert max(contrast(ink, across[-1]) for ink in across) >= 4.5


def test_ctrl_plus_and_minus_change_the_text_size_and_the_window_still_fits(op):
    before = op.window.entry.call.height()
    op.press(*["Ctrl+="] * 6, "Ctrl+-")
    assert look.percent == 150
    assert op.window.entry.call.height() > before * 1.2
    assert op.window.minimumSizeHint().boundedTo(op.window.size()) == op.window.minimumSizeHint()
    assert (op.window.width(), op.window.height()) == (1366, 740)


def test_panes_dock_hide_remember_their_places_and_reset(op):
    op.window.docks.addDockWidget(Qt.LeftDockWidgetArea, op.window.score)
    op.menu("show-map")
    op.menu("show-ladder")
    op.restart()

    def places():
        docks = op.window.docks
        return docks.dockWidgetArea(docks.score), docks.map.isHidden(), docks.entry.ladder.isHidden()

    assert places() == (Qt.LeftDockWidgetArea, True, True)
    op.menu("reset-panes")
    assert places() == (Qt.RightDockWidgetArea, False, False)


def side_percent(op, width=0):
    if width:
        op.window.resize(width, 740)
        op.wait(lambda: width - 30 < op.window.docks.width() < width)
    op.settle()
    return round(100 * op.window.score.width() / op.window.docks.width())


def test_the_side_panes_keep_their_share_of_a_window_that_changes_size(op):
    assert [side_percent(op, width) for width in (1000, 1900, 1366)] == [35] * 3
    docks = op.window.docks
    edge = QPoint(docks.score.x() - 4, 100)
    QTest.mousePress(docks, Qt.LeftButton, pos=edge)
    QTest.mouseMove(docks, edge + QPoint(67, 0))
    op.wait(lambda: side_percent(op) == 30)
    QTest.mouseRelease(docks, Qt.LeftButton, pos=edge + QPoint(67, 0))
    op.restart()
    assert side_percent(op, 1900) == 30
    op.menu("reset-panes")
    assert side_percent(op) == 35


def test_no_two_commands_share_a_key_and_the_help_sheet_lists_them_all(op):
    actions = op.window.commands.actions.values()
    assert (
        Counter(key.toString() for action in actions for key in action.shortcuts()).most_common(1)[0][1] == 1
    )
    op.press("Ctrl+/")
    listed = cells(op.dialog.table)
    assert len(listed) > len(actions)
    assert ["Ctrl+L", "I have moved"] in listed


def test_a_key_is_rebound_and_remembered(op):
    op.press("Ctrl+/")
    op.dialog.table.selectRow(cells(op.dialog.table).index(["Ctrl+L", "I have moved"]))
    op.press("Return", "X")
    op.wait(lambda: "needed for typing" in op.dialog.message.text())
    op.press("Return", "Ctrl+Shift+X")
    op.wait(lambda: "Ctrl+Shift+X is taken from" in op.dialog.message.text())
    op.restart()
    op.press("Ctrl+Shift+X")
    assert (op.focus, "Ctrl+Shift+X moved" in op.window.bottom.keys.text()) == ("Sent locator", True)
    op.press("Esc", "Ctrl+/")
    op.click("Reset all")
    assert op.window.commands.key_of("claim") == "Ctrl+Shift+X"


def test_empty_panes_say_what_to_do(op):
    assert "Type a callsign" in op.window.log.table.empty_text
    assert "will show here" in op.window.docks.board.table.empty_text
    assert not op.window.windowIcon().isNull()


def test_the_windows_text_goes_through_qts_translator_and_can_be_extracted(operator, tmp_path):
    script = Path(__file__).parents[2] / "packaging" / "extract_text.py"
    subprocess.run([sys.executable, script, tmp_path / "hilltop_xx.ts"], check=True)
    extracted = {source.text for source in ElementTree.parse(tmp_path / "hilltop_xx.ts").iter("source")}
    asked = set()

    class Bracketing(QTranslator):
        def isEmpty(self):
            return False

        def translate(self, context, text, *_):
            if context == "Hilltop":
                asked.add(text)
                return f"[{text}]"
            return text

    translator = Bracketing()
    QApplication.installTranslator(translator)
    try:
        launch.start_qt()
        operator.restart()
        operator.press("Esc")
        operator.start_log("0105 2m USB VK3AAA QF22LE QF11LH")
        operator.type("vk3aaa 1")
        operator.press("Ctrl+E", "Esc", "Ctrl+Shift+R")
        worded = [action.text() for action in operator.window.commands.actions.values()]
        worded += [
            label.text()
            for label in operator.window.entry.findChildren(QLabel)
            if label.text()[-3:].isalpha()
        ]
        assert [text for text in worded if "[" not in text] == ["USB"]
        assert operator.verdict.startswith("[✕ Dupe")
    finally:
        # A worker that is in `translate` holds the lock that removing it needs.
        translate_with(str)
        operator.wait(lambda: not any_worker_is_busy())
        QApplication.removeTranslator(translator)
    assert asked - extracted == set()


def test_a_narrow_log_hides_what_we_sent_until_it_is_wide_again(op):
    table = op.window.log.table
    assert not table.isColumnHidden(4)
    op.window.resize(1000, 740)
    op.wait(lambda: table.isColumnHidden(4))
    op.window.resize(1366, 740)
    op.window.reset_panes()
    op.wait(lambda: not table.isColumnHidden(4))
