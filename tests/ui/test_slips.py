"""The slips of a tired operator. None may log or change a contact unnoticed."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.at_the_keys import cells


@pytest.fixture
def op(op):
    op.type("vk3aaa 6 qf11lh\n")
    return op


def test_the_next_station_typed_after_a_rung_is_not_logged_as_the_last_one(op):
    op.press("Alt+3")
    op.type("vk5aak 10 pf95id\n")
    assert [row[3:7:3] for row in op.rows] == [["VK3AAA", "QF11LH"], ["VK5AAK", "PF95ID"]]


def test_a_frequency_typed_after_a_rung_moves_there_and_keeps_the_station(op):
    op.press("Alt+3")
    op.type("432150")
    assert op.verdict.startswith("Enter moves to 432.150")
    op.type("\n43012\n")
    assert [(each.freq_hz, each.received["serial"]) for each in op.contacts] == [
        (None, "006"),
        (432150000, "012"),
    ]


def test_a_serial_that_a_rung_dropped_can_be_brought_back(op):
    op.type("vk7aam 42 qe38nn")
    op.press("Alt+3", "Alt+W")
    assert op.entry_line == ("VK7AAM", "42 QE38NN")


@pytest.mark.parametrize(
    ("typed", "focus", "words"),
    [
        ("vk3aae 59 o12 qf33aa\n", "Exchange", "“O12” is not understood"),
        ("vk3aae 12 qf33aa\t\tes7ff\n", "Sent serial", "ES7FF is not a serial"),
    ],
)
def test_enter_stops_at_nonsense(op, typed, focus, words):
    op.type(typed)
    assert (len(op.rows), op.focus, words in op.verdict) == (1, focus, True)


def test_a_locator_typed_again_replaces_one_with_a_wrong_character(op):
    op.type("vk3ccc 4 qf2lab\n qf21ab\n")
    assert (op.contacts[-1].call, op.contacts[-1].received["locator"]) == ("VK3CCC", "QF21AB")


def test_our_own_callsign_is_pointed_out(op):
    op.type("vk3zza/p")
    assert "your own callsign" in op.verdict


def test_a_contact_typed_into_the_editor_changes_nothing(op):
    op.press("Ctrl+Q")
    op.type("vk3xyz 12 qf21aa\n")
    assert op.column("Call") == ["VK3AAA"]
    assert "looks like a new contact" in op.window.log.editor.hint.text()


def test_an_edit_refuses_a_mode_that_there_is_not(op):
    op.press("Ctrl+Q")
    op.fill("Mode", "sbb\n")
    assert (op.column("Mode"), "not a known mode" in op.window.log.editor.hint.text()) == (["SSB"], True)


@pytest.mark.parametrize("key", ["Ctrl+Shift+R", "Ctrl+J", "Ctrl+M"])
def test_a_contact_typed_while_a_pane_has_the_keyboard_is_logged(op, key):
    op.press(key)
    op.type("vk3qq 5 qf21aa\n")
    assert (op.column("Call"), op.desk.logbook.event.entry["hours"]) == (["VK3AAA", "VK3QQ"], "24")


def test_a_tap_of_alt_leaves_the_keyboard_in_call(op):
    QTest.keyClick(op.window.windowHandle(), Qt.Key_Alt)
    op.type("eu1aa")
    assert (op.entry_line, op.column("Call")) == (("EU1AA", ""), ["VK3AAA"])


def test_an_edit_left_half_typed_is_neither_deleted_nor_saved_by_the_next_key(op):
    op.press("Ctrl+Q")
    op.type("x")
    op.press("Ctrl+W")
    op.type("vk3aab 4 qf21ab\n")
    op.press("Ctrl+D", "Ctrl+Q", "Ctrl+W", "Esc")
    assert (op.column("Call"), op.window.log.editor.isVisible()) == (["VK3AAA"], False)


def test_a_deleted_contact_can_be_brought_back_after_a_restart(op):
    op.press("Ctrl+D")
    op.restart()
    op.press("Ctrl+Z")
    op.click("Deleted contacts")
    assert [row[2:5] for row in cells(op.dialog.table)] == [["VK3AAA", "59 001 QF22LE", "59 006 QF11LH"]]
    op.press("Return")
    assert (op.column("Call"), op.score) == (["VK3AAA"], "200")


@pytest.mark.parametrize("key", ["Alt+3", "Ctrl+W"])
def test_a_move_that_is_left_without_enter_is_pointed_out(op, key):
    op.press("Ctrl+L")
    op.type("qf33aa")
    op.press(key)
    op.wait(lambda: "not moved, and are still in QF22LE" in op.banner)
    assert op.sending.endswith("QF22LE")


def test_undo_while_a_move_is_typed_leaves_the_log_alone(op):
    op.press("Ctrl+L")
    op.type("qf33")
    op.press("Ctrl+Z")
    assert op.column("Call") == ["VK3AAA"]


def test_a_call_begun_in_a_pane_is_not_joined_to_the_one_that_was_typed(op):
    op.type("vk7aaa 1 qe38nn")
    op.press("Ctrl+J")
    op.type("vk7bbb")
    assert op.entry_line == ("VK7BBB", "")
    op.press("Alt+W")
    assert op.entry_line == ("VK7AAA", "1 QE38NN")


def test_esc_backs_out_of_changing_a_key_and_a_menus_key_is_refused(op):
    op.press("Ctrl+/", "Down", "Down", "Down", "Down")
    for key, words in (("Esc", ""), ("Alt+V", "opens a menu")):
        op.press("Return", key)
        op.wait(op.dialog.catcher.isHidden)
        assert (op.desk.settings.keys, words in op.dialog.message.text()) == ({}, True)


def test_in_a_small_window_no_pane_covers_another_even_while_editing(op):
    op.window.resize(910, 484)  # 1366 x 768 at 150%
    op.menu("reset-panes")
    op.press("Ctrl+Shift+R", "Ctrl+Q")
    boxes = [
        each.geometry() for each in (op.window.entry, *op.window.panes) if not each.visibleRegion().isEmpty()
    ]
    assert len(boxes) == 4
    assert not any(one.intersects(other) for one in boxes for other in boxes if one is not other)
    assert op.window.entry.call.height() >= op.window.entry.call.minimumSizeHint().height()
