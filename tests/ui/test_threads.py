"""Qt objects are used and freed only on the window's thread. On another, that can deadlock with it."""

import gc
import re
import threading
import weakref

import pytest
from PySide6.QtCore import Qt, QTimer

from app.demo import made_up_contacts
from app.gc_tuning import collect_seldom
from app.worker import Worker
from tests.field_day_entries import write_entries
from tests.ui.test_crosscheck import check, finish
from tests.ui.test_review import page_text, saved
from ui import garbage, review_drawing


class Receiver:
    def __init__(self, timer):
        self.cycle = self
        timer.timeout.connect(self.tick)

    def tick(self):
        pass


@pytest.fixture
def qt_calls_of_workers():
    called = set()

    def note(_, event, function):
        if event == "c_call" and type(function.__self__).__module__.startswith("PySide6"):
            called.add(function.__name__)

    threading.setprofile(note)
    yield called
    threading.setprofile(None)


def test_garbage_that_a_worker_makes_due_is_collected_on_the_windows_thread(op):
    collect_seldom()  # as a command does, which a program may run beside the window
    freed_on, rows, worker = [], [], Worker()
    gc.collect(0)
    weakref.finalize(Receiver(QTimer(op.window)), lambda: freed_on.append(threading.current_thread()))
    worker.start(lambda: rows.extend([] for _ in range(100_000)))
    worker.close()
    op.wait(lambda: freed_on)
    assert freed_on == [threading.main_thread()]


def test_garbage_is_looked_for_often_from_a_workers_start_to_its_end_and_seldom_after(op, qapp):
    timer, worker, may_end, looks = qapp.findChild(garbage._Collector), Worker(), threading.Event(), []
    op.wait(lambda: timer.interval() == garbage._IDLE_MS)
    worker.start(may_end.wait)
    try:
        assert timer.interval() == garbage._BUSY_MS
        timer.timeout.connect(lambda: looks.append(timer.interval()), Qt.SingleShotConnection)
        op.wait(lambda: looks)
        assert looks == [garbage._BUSY_MS]
    finally:
        may_end.set()
    op.wait(lambda: timer.interval() == garbage._IDLE_MS)


def test_no_worker_lays_out_the_page_after_the_contest(op, qt_calls_of_workers):
    op.type("VK3AAA 001 QF11LH\n")
    page_text(op)
    qt_calls_of_workers.clear()  # of packing the map's picture, which connects nothing
    assert "page.pdf" in saved(op, "PDF", "page.pdf")
    assert qt_calls_of_workers == {"emit"}


def test_no_worker_lays_out_a_certificate(operator, tmp_path, qt_calls_of_workers):
    write_entries(tmp_path / "entries")
    check(operator, tmp_path / "entries")
    operator.press("Alt+G", "Return")
    finish(operator)
    assert (tmp_path / "entries/results/certificates/VK3BBB.pdf").is_file()
    assert qt_calls_of_workers == {"emit"}


def test_closing_the_page_between_two_sheets_saves_no_pdf_and_the_next_is_whole(op, monkeypatch):
    event = op.desk.logbook.event
    op.desk.logbook.add_imported(made_up_contacts(event, 210, 600), event)
    op.settle()
    page_text(op)
    form, sheets, drawn, ended = op.dialog, review_drawing._sheets, [], []

    def closing_after_two(*args):
        try:
            for sheet in sheets(*args):
                drawn.append(sheet)
                if len(drawn) == 2:
                    QTimer.singleShot(0, form.reject)
                yield sheet
        finally:
            ended.append(len(drawn))

    monkeypatch.setattr(review_drawing, "_sheets", closing_after_two)
    op.click("Save as PDF")
    op.retype(str(op.folder / "page.pdf"))
    op.dialog.accept()
    op.wait(lambda: ended)
    op.settle()
    assert ended == [2] and not list(op.folder.glob("page*"))
    page_text(op)
    saved(op, "PDF", "page.pdf")
    assert len(re.findall(rb"/Type /Page\b", (op.folder / "page.pdf").read_bytes())) == len(drawn) - 2 >= 6
