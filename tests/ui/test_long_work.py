"""Commands on a long log: each shows progress, can be cancelled, and gives what it gives on a short one."""

import shutil
import threading
from contextlib import closing
from pathlib import Path

import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.demo import make_demo
from app.ids import new_id
from app.log.logbook import Logbook, read_history
from app.panes.log_table import Listing
from app.progress import Progress
from app.safety import backups
from app.submit import checking, exporting
from tests.making import make_log
from ui import opening
from ui.work_bar import WorkBar

COUNT = 3200


class Gate:
    """Stops each worker as it reports that it is `doing` something, until the test lets it go on."""

    def __init__(self, monkeypatch):
        self._doing, self.reached, self._open = None, False, threading.Event()
        reach = Progress.reach

        def stop(progress, doing, fraction):
            reach(progress, doing, fraction)
            if doing == self._doing and threading.current_thread() is not threading.main_thread():
                self.reached = True
                self._open.wait(20)

        monkeypatch.setattr(Progress, "reach", stop)

    def shut(self, doing):
        self._doing = doing

    def open(self):
        self._open.set()


@pytest.fixture
def gate(monkeypatch, operator):
    yield (made := Gate(monkeypatch))
    made.open()


@pytest.fixture
def long_log(operator):
    path = operator.folder / "long.hilltop"
    operator.clock.now = make_demo(path, operator.clock(), COUNT, 20 * 60)
    return path


@pytest.fixture
def op(operator, long_log):
    operator.desk.open(long_log)
    operator.settle()
    return operator


def start(op, name):
    op.window.commands.actions[name].trigger()


def hit(key, modifier=Qt.NoModifier):
    QTest.keyClick(QApplication.focusWidget(), key, modifier)


def bar_once_shown(op):
    bar = op.window.findChild(WorkBar)
    op.wait(bar.isVisible)
    return bar


def from_elsewhere(op, call="VK3NEW"):
    """As WSJT-X logs one, while a form is open."""
    op.desk.logbook.log(replace(op.contacts[-1], id=new_id(), call=call, time=op.clock()))
    op.wait(lambda: call in op.desk.logbook.tally.by_station)


# Opening and closing


def test_keys_typed_while_a_long_log_opens_go_to_that_log_in_order(operator, long_log, gate):
    op = operator
    short = op.start_log()
    gate.shut("Scoring")
    op.desk.open_soon(long_log)
    bar = bar_once_shown(op)
    op.wait(lambda: bar.bar.format() == "Scoring")
    op.type("VK3NEW 001 QF22AA\nVK3B", settle=False)
    assert op.entry_line == ("", "") and op.desk.logbook.path == short
    gate.open()
    op.wait(lambda: op.entry_line == ("VK3B", ""))
    assert op.desk.logbook.path == long_log and op.contacts[-1].call == "VK3NEW"
    assert not read_history(short).contacts() and not bar.isVisible()


def test_escape_cancels_an_opening_and_the_log_can_be_opened_again_at_once(operator, long_log, gate):
    op = operator
    short = op.start_log()
    gate.shut("Scoring")
    op.desk.open_soon(long_log)
    bar_once_shown(op)
    hit(Qt.Key_Escape)
    op.type("VK3B", settle=False)
    assert op.entry_line == ("VK3B", "") and op.desk.logbook.path == short
    op.desk.open_soon(long_log)
    gate.open()
    op.settle()
    assert len(op.contacts) == COUNT and "already open" not in op.banner


def test_a_long_file_that_is_damaged_is_reported_and_the_open_log_stays(operator, long_log):
    short = operator.start_log()
    long_log.write_bytes(long_log.read_bytes()[:-100_000])
    operator.press("Ctrl+O")
    operator.choose_file(long_log)
    assert "damaged" in operator.banner and operator.desk.logbook.path == short


def test_a_short_log_opens_at_once_with_no_progress(operator):
    operator.start_log()
    operator.desk.open_soon(other := make_log(operator.folder / "other.hilltop"))
    assert operator.desk.logbook.path == other and not operator.desk.long_work.busy


def test_a_long_log_is_backed_up_and_its_calls_are_kept_as_it_is_left(op, long_log):
    op.type("VK3NEW 001 QF22AA\n")
    op.press("Ctrl+O")
    op.choose_file(other := make_log(op.folder / "other.hilltop"))
    assert op.desk.logbook.path == other
    assert backups.good_backups(long_log)[0][0].contacts == COUNT + 1
    assert "VK3NEW" in op.desk.callbook.matches("K3NEW")


def test_a_long_log_whose_file_was_written_over_is_saved_again_on_quitting(op, long_log):
    long_log.write_bytes(b"gone")
    start(op, "quit")
    op.wait(lambda: not op.window.isVisible())
    assert len(read_history(Path(op.desk.settings.recent[0])).contacts()) == COUNT


def test_practice_and_a_new_log_start_from_a_long_log(op, long_log):
    op.menu("practice")
    assert op.desk.practising and not op.contacts
    op.menu("practice")
    assert len(op.contacts) == COUNT
    op.press("Ctrl+N")
    op.dialog.form.show_event(op.desk.logbook.tally.entered)
    op.dialog.form.location.setText("QF22LE")
    op.type("\nVK3B", settle=False)
    op.wait(lambda: op.entry_line == ("VK3B", ""))
    assert op.dialog is None and op.desk.logbook.path != long_log and not op.contacts


def test_a_cancelled_copy_leaves_no_file_and_logging_goes_on_in_the_old_one(op, gate, long_log):
    gate.shut("Saving")
    op.desk.save_copy(op.folder / "copy.hilltop")
    bar_once_shown(op)
    hit(Qt.Key_Escape)
    gate.open()
    op.settle()
    assert op.desk.logbook.path == long_log and not list(op.folder.glob("*copy*"))


def test_a_cancelled_merge_of_a_file_adds_nothing(op, gate, long_log):
    other = Path(shutil.copy(long_log, op.folder / "other.hilltop"))
    with closing(Logbook(other, "theirs")) as theirs:
        theirs.log(replace(op.contacts[-1], id=new_id(), call="VK3NEW"))
    gate.shut("Reading other.hilltop")
    opening.import_files(op.window, [other])
    bar_once_shown(op).cancel.click()
    gate.open()
    op.settle()
    assert len(op.contacts) == COUNT and "Cancelled" in op.banner


# Changing the log


@pytest.mark.parametrize("doing", ["Changing", "Scoring", "Saving"])
def test_a_cancelled_change_leaves_the_log_and_its_file_as_they_were(op, gate, long_log, doing):
    before = op.contacts
    op.press("Ctrl+G", "Ctrl+A")
    gate.shut(doing)
    start(op, "claim")
    op.wait(lambda: gate.reached)
    bar_once_shown(op).cancel.click()
    gate.open()
    op.settle()
    assert op.contacts == before == sorted(read_history(long_log).contacts(), key=lambda c: (c.time, c.id))
    assert "Cancelled. Nothing has changed." in op.banner and "Not saved" not in op.banner
    op.press("Esc")
    op.type("VK3NEW 001 QF22AA\n")
    assert len(read_history(long_log).contacts()) == COUNT + 1 and op.desk.logbook.is_intact()


def test_a_change_to_every_contact_is_one_step_to_undo(op):
    before = op.contacts
    op.press("Ctrl+G", "Ctrl+A", "Ctrl+B")
    op.fill("Operator", "VK3ZZB")
    op.press("Return")
    assert op.contacts == [replace(each, operator="VK3ZZB") for each in before]
    assert f"{COUNT:,} contacts are changed." in op.banner
    op.menu("undo")
    assert op.contacts == before


def test_a_contact_typed_while_hours_are_nominated_is_kept_and_escape_wipes_as_ever(op, gate):
    best = op.desk.logbook.tally.window
    gate.shut("Finding the best hours")
    start(op, "nominate")
    bar_once_shown(op)
    op.type("VK3OLD", settle=False)
    hit(Qt.Key_Escape)
    op.type("VK3NEW 001 QF22AA\n", settle=False)
    gate.open()
    op.settle()
    assert op.desk.logbook.event.nominated_start == best.start
    assert op.contacts[-1].call == "VK3NEW" and "Undo takes that back" not in op.banner


def test_escape_cancels_the_nomination(op, gate):
    gate.shut("Finding the best hours")
    start(op, "nominate")
    bar_once_shown(op)
    hit(Qt.Key_Escape)
    gate.open()
    op.settle()
    assert op.desk.logbook.event.nominated_start is None and "Cancelled" in op.banner


# The table


def shown_ids(op):
    return op.window.log.listing.ids_in(range(op.window.log.table.rows.count))


@pytest.mark.parametrize("column", range(1, 9))
def test_sorting_in_slices_gives_the_order_of_one_sort(op, column):
    tally = op.desk.logbook.tally
    op.window.log.sort_by(column)
    assert op.window.log.busy
    op.settle()
    key = Listing(tally).columns[column].key
    assert shown_ids(op) == [line.contact.id for line in sorted(tally.lines, key=key)]


def test_a_selection_of_all_outlasts_sorting_and_a_contact_that_arrives_meanwhile(op):
    op.press("Ctrl+G", "Ctrl+A")
    op.window.log.sort_by(3)
    op.window.log.sort_by(3)
    from_elsewhere(op)
    op.settle()
    calls = [op.desk.logbook.tally.by_id[each].contact.call for each in shown_ids(op)]
    assert calls == sorted((each.call for each in op.contacts), reverse=True)
    selected = op.window.log.selected()
    assert len(selected) == COUNT and "VK3NEW" not in {each.call for each in selected}


def test_keys_for_the_rows_found_wait_for_the_search(op):
    op.press("Ctrl+F")
    op.type("VK7", settle=False)
    hit(Qt.Key_Down)
    hit(Qt.Key_A, Qt.ControlModifier)
    hit(Qt.Key_D, Qt.ControlModifier)
    others = [each for each in op.contacts if "VK7" not in each.call]
    op.wait(lambda: len(op.contacts) < COUNT)
    assert op.contacts == others


def test_a_cancelled_sort_goes_back_to_the_order_of_time(op):
    op.window.log.sort_by(3)
    op.desk.long_work.cancel()
    op.settle()
    assert shown_ids(op) == [each.id for each in op.contacts]


def test_no_key_waits_for_a_pane_that_is_hidden_half_way(op):
    op.press("Ctrl+G")
    op.window.log.sort_by(3)
    op.window.log.hide()
    assert not op.desk.long_work.busy


# Check and export


def test_the_check_shows_progress_and_takes_in_a_contact_that_arrives_meanwhile(op, gate):
    gate.shut("Checking")
    op.press("Ctrl+E")
    page, log = op.dialog.check, op.desk.logbook
    op.wait(lambda: gate.reached and page.work.isVisible())
    from_elsewhere(op, "NOCALL")
    gate.open()
    op.wait(lambda: not page.work.progress)
    expected = checking.check(log.setup, log.tally, op.desk.callbook)
    assert [each.as_problem() for each in page.findings] == [each.as_problem() for each in expected]
    assert any("NOCALL" in each.message for each in page.findings)


def start_writing(op, gate):
    gate.shut("Writing")
    op.press("Ctrl+E")
    op.click("Next")
    op.click("Next")
    op.fill("Save in", str(op.folder / "out"))


def test_the_files_hold_the_log_as_it_was_when_save_was_pressed(op, gate):
    start_writing(op, gate)
    op.wait(lambda: gate.reached and op.dialog.work.isVisible())
    from_elsewhere(op)
    op.click("Save the files")
    gate.open()
    op.wait(lambda: op.dialog is None)
    log = op.desk.logbook
    format = next(iter(exporting.formats_for(log.event)))
    (expected,), (saved,) = (
        exporting.prepare(log.setup, log.tally, format).files,
        (op.folder / "out").iterdir(),
    )
    assert saved.read_bytes() == expected.text.encode() and "VK3NEW" in expected.text


def test_escape_stops_an_export_and_nothing_is_saved(op, gate):
    start_writing(op, gate)
    op.click("Save the files")
    progress = op.dialog.work.progress
    op.press("Esc")
    gate.open()
    op.settle()
    assert progress.cancelled and op.dialog is None and not (op.folder / "out").exists()


# Notices that the next change makes untrue


@pytest.mark.parametrize("change", [lambda op: op.type("VK3NEW 001 QF22AA\n"), lambda op: op.menu("undo")])
def test_the_offer_to_undo_a_nomination_goes_at_the_next_change(op, change):
    op.menu("nominate")
    assert "Undo takes that back" in op.banner
    change(op)
    assert "Undo takes that back" not in op.banner


def test_escape_cancels_before_the_bar_shows_and_the_next_change_ends_the_notice(op, gate, monkeypatch):
    monkeypatch.setattr("ui.work_bar.SHOWN_AFTER_MS", 60_000)
    before = op.contacts
    op.press("Ctrl+G", "Ctrl+A")
    gate.shut("Changing")
    start(op, "claim")
    op.wait(lambda: gate.reached)
    assert op.window.findChild(WorkBar).isHidden()
    hit(Qt.Key_Escape)
    gate.open()
    op.settle()
    assert op.contacts == before and "Nothing has changed" in op.banner
    op.menu("claim")
    assert "contacts are changed" in op.banner and "Nothing has changed" not in op.banner


def test_a_quick_escape_after_a_small_change_does_not_cancel_it(op, gate, monkeypatch):
    monkeypatch.setattr("ui.work_bar.SHOWN_AFTER_MS", 60_000)
    op.press("Ctrl+G")
    gate.shut("Changing")
    start(op, "claim")
    op.wait(lambda: gate.reached or not op.desk.logbook.busy)
    hit(Qt.Key_Escape)
    gate.open()
    op.settle()
    assert sum(not each.claimed for each in op.contacts) == 1 and op.focus == "Call"


# Workable again


def test_home_and_end_go_to_the_ends_of_workable_again_and_another_log_starts_at_the_top(op, long_log):
    table = op.window.docks.board.table
    op.press("Ctrl+J", "End")
    assert table.currentIndex().row() == table.rows.count - 1 > 50
    assert table.verticalScrollBar().value() > 0
    op.press("Home")
    assert (table.currentIndex().row(), table.verticalScrollBar().value()) == (0, 0)
    op.press("End")
    make_demo(other := op.folder / "other.hilltop", op.clock(), 400, 20 * 60)
    op.desk.open_soon(other)
    op.settle()
    assert table.rows.count > 20 and table.verticalScrollBar().value() == 0
    op.press("Ctrl+J")
    assert table.currentIndex().row() == 0
