"""What arrives while a long log is opened or closed is kept, in the log that it is meant for."""

import threading

import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QApplication

from app.ids import new_id
from app.log.logbook import Logbook, read_history
from app.safety import backups
from tests.making import make_log
from tests.simulator.wsjtx import logged
from tests.ui import test_long_work
from tests.ui.station.test_wsjtx import Wsjtx
from tests.ui.test_long_work import COUNT, bar_once_shown, hit, start
from ui import launch, opening
from ui.work_bar import WorkBar

gate, long_log, op = test_long_work.gate, test_long_work.long_log, test_long_work.op


@pytest.fixture
def compared(monkeypatch, operator):
    """The last step in leaving a log waits until this is set."""
    may_end, is_intact = threading.Event(), Logbook.is_intact

    def slowly(logbook):
        if threading.current_thread() is not threading.main_thread():
            may_end.wait(20)
        return is_intact(logbook)

    monkeypatch.setattr(Logbook, "is_intact", slowly)
    yield may_end
    may_end.set()


def calls_in(path):
    return {contact.call for contact in read_history(path).contacts()}


def hear(wsjtx, call):
    """Without waiting for the long work to end."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(wsjtx.op, "settle", lambda: wsjtx.op.wait(lambda: not wsjtx.op.desk.logbook.busy))
        wsjtx.sends(*logged(call))


# Quitting


@pytest.mark.parametrize("close", [lambda window: window.close(), lambda _: QApplication.closeAllWindows()])
def test_a_program_or_the_system_closes_a_long_log_at_once(op, long_log, close):
    """Windows ends the process as soon as the window has been asked to close."""
    op.type("VK3NEW 001 QF22AA\nVK3B")
    close(op.window)
    assert not op.window.isVisible() and not op.desk.has_log
    assert backups.good_backups(long_log)[0][0].contacts == COUNT + 1
    op.restart(long_log)
    assert op.entry_line == ("VK3B", "")


def test_the_system_may_overtake_a_quit_that_is_under_way(op, compared, long_log):
    start(op, "quit")
    bar_once_shown(op)
    op.wait(lambda: not op.desk.logbook.busy)
    compared.set()
    assert op.window.close()
    op.wait(lambda: not op.desk.long_work.busy)
    assert len(read_history(long_log).contacts()) == COUNT


@pytest.mark.parametrize("by_title_bar", [False, True])
def test_what_is_typed_while_quitting_is_kept(op, compared, long_log, by_title_bar):
    if by_title_bar:
        QApplication.sendEvent(op.window.windowHandle(), QCloseEvent())
    else:
        start(op, "quit")
    bar_once_shown(op)
    op.type("VK3NEW 001 QF22AA\nVK3B", settle=False)
    compared.set()
    op.wait(lambda: not op.window.isVisible())
    op.restart(long_log)
    assert "VK3NEW" in calls_in(long_log) and op.entry_line == ("VK3B", "")


def test_a_contact_that_waits_its_turn_is_logged_before_the_demo_is_left(operator, long_log):
    desk = launch.make_window(operator.clock, remembers=False).desk
    desk.open(long_log)
    happened = []
    desk.leave_soon(lambda: happened.append("left"))
    desk.in_turn(lambda: happened.append("logged"))
    operator.wait(lambda: len(happened) == 2)
    desk.close()
    assert happened == ["logged", "left"]


# Opening


@pytest.mark.parametrize("way", [opening.open_files, opening.import_files])
def test_a_program_has_a_long_log_open_when_its_call_returns(operator, long_log, way):
    way(operator.window, [long_log])
    assert operator.desk.logbook.path == long_log


@pytest.mark.parametrize("is_cancelled", [False, True])
def test_a_contact_from_wsjtx_waits_for_the_log_that_is_opening(operator, long_log, gate, is_cancelled):
    op = operator
    short, wsjtx = op.start_log(), Wsjtx(op)
    gate.shut("Scoring")
    op.desk.open_soon(long_log)
    hear(wsjtx, "VK3NEW")
    if is_cancelled:
        bar_once_shown(op).cancel.click()
    gate.open()
    op.settle()
    assert ("VK3NEW" in calls_in(short), "VK3NEW" in calls_in(long_log)) == (is_cancelled, not is_cancelled)


def test_a_log_that_was_read_before_its_opening_was_cancelled_can_be_opened(op, compared):
    other = make_log(op.folder / "other.hilltop")
    op.desk.open_soon(other)
    op.wait(lambda: op.desk.keeper.busy and op.window.findChild(WorkBar).isVisible())
    hit(Qt.Key_Escape)
    op.desk.open_soon(other)
    op.wait(lambda: not op.desk._reader.busy)
    compared.set()
    op.settle()
    assert op.desk.logbook.path == other


def test_escape_typed_ahead_for_a_new_log_does_not_send_its_contacts_to_the_old(op, compared, long_log):
    op.press("Ctrl+N")
    op.dialog.form.show_event(op.desk.logbook.tally.entered)
    op.dialog.form.location.setText("QF22LE")
    op.type("\nVK3NEW 001 QF22AA\nVK3B", settle=False)
    hit(Qt.Key_Escape)
    compared.set()
    op.wait(lambda: "VK3NEW" in op.desk.logbook.tally.by_station)
    assert op.desk.logbook.path != long_log


def type_while_opening(op, gate, log, text):
    gate.shut("Scoring")
    op.desk.open_soon(log)
    op.type(text, settle=False)


def test_keys_typed_while_a_log_opens_show_and_do_not_join_what_was_half_typed(op, long_log, gate):
    op.type("vk3hal 9")
    op.start_log()
    type_while_opening(op, gate, long_log, "vk3bga 2 qf22bb\n")
    assert op.window.entry.hint.text() == "Waiting: VK3BGA 2 QF22BB ⏎"
    gate.open()
    op.wait(lambda: op.desk.logbook.path == long_log and len(op.contacts) > COUNT)
    op.settle()
    assert op.contacts[-1].call == "VK3BGA" and "Waiting" not in op.window.entry.hint.text()
    assert "VK3HAL 9 was half typed in this log. It is set aside" in op.banner
    op.press("Alt+W")
    assert op.entry_line == ("VK3HAL", "9") and "set aside" not in op.banner


def test_with_no_keys_held_what_was_half_typed_is_back(op, long_log):
    op.type("vk3hal 9")
    op.start_log()
    op.desk.open_soon(long_log)
    op.settle()
    assert op.entry_line == ("VK3HAL", "9") and "when this log was last open" in op.banner


def test_keys_typed_while_a_log_opens_come_after_its_refused_contact_and_keys(op, long_log, gate):
    op.desk.logbook.waiting.pause(replace(op.contacts[-1], id=new_id(), call="VK3REF"))
    op.type("vk3hal 9", settle=False)
    op.start_log()
    type_while_opening(op, gate, long_log, "vk3bga 2 qf22bb\n")
    gate.open()
    op.wait(lambda: op.desk.logbook.path == long_log and len(op.contacts) == COUNT + 2)
    op.settle()
    assert {"VK3REF", "VK3BGA"} <= calls_in(long_log) and "set aside" in op.banner
    op.press("Alt+W")
    assert op.entry_line == ("VK3HAL", "9")


def test_the_banner_says_where_keys_went_when_an_opening_is_cancelled(operator, long_log, gate):
    op = operator
    short = op.start_log()
    type_while_opening(op, gate, long_log, "vk3bga 2 qf22bb\n")
    bar_once_shown(op).cancel.click()
    gate.open()
    op.wait(lambda: op.contacts)
    op.settle()
    assert calls_in(short) == {"VK3BGA"} and f"went to {short.name}: VK3BGA 2 QF22BB" in op.banner


def test_keys_show_while_the_first_log_opens_and_are_named_if_it_does_not(operator, long_log, gate):
    op = operator
    type_while_opening(op, gate, long_log, "vk3bga")
    assert op.window.entry.hint.text() == "Waiting: VK3BGA"
    bar_once_shown(op).cancel.click()
    gate.open()
    op.wait(lambda: "not logged: VK3BGA" in op.banner)


# Giving up a new log


def test_a_program_is_back_in_a_long_log_when_it_has_given_up_a_new_one(op, long_log):
    new = op.start_log()
    op.desk.give_up_new_log(long_log)
    assert op.desk.logbook.path == long_log and not new.exists()


def test_a_contact_typed_behind_a_cancelled_import_is_not_removed_with_its_log(op, long_log):
    contact, new = op.contacts[-1], op.start_log()
    op.desk.give_up_new_log(long_log, soon=True)
    op.desk.logbook.log(contact)
    op.settle()
    assert op.desk.logbook.path == long_log and calls_in(new) == {contact.call}
    assert "that log is kept" in op.banner


# Forms that a program submits


def test_a_program_has_its_new_log_when_submit_returns(op, long_log):
    op.press("Ctrl+N")
    op.dialog.form.show_event(op.desk.logbook.tally.entered)
    op.dialog.form.location.setText("QF22LE")
    op.dialog.submit()
    assert op.desk.logbook.path != long_log and op.dialog is None


def test_a_program_has_its_files_when_submit_returns(op):
    op.press("Ctrl+E")
    form = op.dialog
    form.folder.setText(str(op.folder / "out"))
    for _ in range(form.tabs.count()):
        form.submit()
    (saved,) = (op.folder / "out").iterdir()
    assert saved.read_text().count("QSO: ") == COUNT and op.dialog is None
