"""Panes that repaint or rework only what has changed end up as they would if shown afresh."""

from datetime import date, timedelta
from random import Random

from PySide6.QtWidgets import QApplication

from app.demo import made_up_contacts
from app.panes import map as atlas
from app.panes import workable
from tests.at_the_keys import cells
from tests.making import make_event


def on_the_screen(widget):
    """What was painted, bit by bit; `grab` would paint it all again."""
    QApplication.processEvents()
    window = widget.window()
    corner = widget.mapTo(window, widget.rect().topLeft())
    shot = window.screen().grabWindow(window.winId(), corner.x(), corner.y(), widget.width(), widget.height())
    return pixels(shot)


def pixels(picture):
    image = picture.toImage()
    return image.convertToFormat(image.Format.Format_RGB32)


def with_long_log(op, count):
    event = make_event()
    op.clock.now = event.opens + timedelta(minutes=305)
    op.start_log(event=event)
    op.desk.logbook.add_imported(made_up_contacts(event, count, 300), event)
    op.settle()


def test_the_side_panes_show_what_painting_them_whole_would(operator):
    with_long_log(operator, 210)
    docks, dice = operator.window.docks, Random(4)
    widgets = (docks.score.chart, docks.score.bands.viewport(), docks.board.table.viewport(), docks.map.view)
    for turn in range(8):
        call = docks.board.chances.row(1).cells[0] if turn % 2 else f"vk3n{'abcdefgh'[turn]}x"
        band = docks.board.chances.row(1).cells[1]
        operator.type(f"{band}\n{call} 1 qf{dice.randint(1, 3)}{dice.randint(1, 3)}{dice.choice('ahx')}c")
        assert on_the_screen(docks.map.view) == pixels(docks.map.view.grab())
        operator.type("\n")
        if turn == 5:
            operator.press("Ctrl+Z")
        assert [on_the_screen(each) == pixels(each.grab()) for each in widgets] == [True] * len(widgets)
    assert len(operator.desk.logbook.tally.lines) == 217


def test_a_long_board_is_listed_to_its_end_once_it_is_scrolled_or_has_the_keyboard(operator, monkeypatch):
    with_long_log(operator, 210)
    pane = operator.window.docks.board
    whole = operator.board
    monkeypatch.setattr(workable, "_ENOUGH", 30)
    for look_into in (lambda: pane.table.verticalScrollBar().setValue(3), lambda: operator.press("Ctrl+J")):
        pane.table.scrollToTop()
        pane.invalidate()
        operator.settle()
        assert operator.board == whole[:30]
        look_into()
        operator.settle()
        assert operator.board == whole and "never tried" in whole[-1]


def test_the_map_reads_a_long_log_in_steps(operator, monkeypatch):
    monkeypatch.setattr(atlas, "_AT_A_TIME", 7)
    with_long_log(operator, 210)
    worked = operator.window.docks.map.view.worked
    lines = [line for line in operator.desk.logbook.tally.lines if line.fault is None]
    assert list(worked.locators) == list(dict.fromkeys(line.their_location for line in lines))
    assert worked.locators.total() == sum(each.total() for each in worked.squares.values()) == len(lines)


def test_the_chart_of_multipliers_that_follows_the_log_equals_a_fresh_one(operator):
    operator.clock.now = operator.clock.now.replace(2024, 11, 23)
    operator.start_log(event=make_event("cq-ww-cw", date(2024, 11, 23)), location="30")
    pane, dice = operator.window.docks.map, Random(6)
    for turn in range(12):
        band, prefix = dice.choice(["20m", "40m", "15m"]), dice.choice(["w1", "ja1", "dl1", "zl2"])
        operator.type(f"{band}\n{prefix}a{'abcdefghijkl'[turn]} {dice.choice([5, 14, 25, 32])}\n")
        fresh = atlas.MultiplierChart(operator.desk.logbook.tally, "30")
        assert cells(pane.chart) == [fresh.cells(row) for row in range(len(fresh.rows))] != []
