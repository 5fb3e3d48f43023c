"""How an operator carries each command through. One that has no steps here is only chosen from its menu.

The steps before a `yield` set the scene, and are not timed.
"""

import itertools
import shutil
import socket
from contextlib import closing
from functools import partial
from unittest.mock import patch

from app.demo import make_demo
from app.files import data_folder
from app.safety import backups
from resources import FOLDER
from rigctl.devices import BroadcastSetup
from tests.benchmark.hands import Hands

STEPS = {}
# What an operator does with no command, or with the whole log selected.
BESIDES = {}
# These would reach another computer, or need a device.
NOT_CARRIED_THROUGH = {
    "stop at their form": ("fetch-lists", "share", "radio", "network", "on4kst-password", "voice"),
    "find their service off": ("cluster", "spot", "cluster-login", "on4kst", "on4kst-users", "on4kst-sked"),
    "go to a stand-in for the browser": ("upload", "export-folder", "contests-folder"),
    "use loopback only": ("broadcast-log", "join"),
}  # fmt: skip


class Scene(Hands):
    def __init__(self, window, folder):
        """`folder` has the files that `commands.prepare` made."""
        super().__init__(window)
        self.folder, self.log, self._numbers = folder, folder / "log.hilltop", itertools.count(1)

    @property
    def count(self):
        return len(self.desk.logbook.tally.lines)

    def copy(self):
        return shutil.copy(
            self.folder / "original.hilltop", self.folder / f"copy-{next(self._numbers)}.hilltop"
        )

    def use(self, path):
        self.desk.open(path)
        self.settle()

    def come_back(self):
        """To the usual log. The copies' backups go, or what they hold would be offered to it."""
        if self.desk.logbook.path != self.log:
            self.desk.create(self.folder / f"between-{next(self._numbers)}.hilltop", self.desk.logbook.setup)
            for name in ("backups", "unmerged"):
                shutil.rmtree(data_folder() / name, ignore_errors=True)
            self.use(self.log)

    def select_all(self):
        self.command("to-log")
        self.press("Ctrl+A")

    def log_one(self):
        self.type("VK3XYZ 001 QF22AA")
        self.command("log-anyway")


def steps(*names, title=""):
    def note(function):
        (BESIDES if title else STEPS).update(dict.fromkeys(names or [title], function))
        return function

    return note


def only_choose(at, name):
    yield
    at.command(name)


@steps("details", "operator", "beam-locator", "run-options", "messages", "history")
def accept_the_form(at, name):
    yield
    at.command(name)
    at.submit()


@steps("paper", "practice", "running", "enter-sends", "keyboard-cw", "repeat-cq")
def on_and_off(at, name):
    yield
    at.command(name)
    at.command(name)


# Logs


@steps("new")
def new_log(at, name):
    yield
    at.command(name)
    at.form.form.show_event(at.desk.logbook.tally.entered)
    at.form.form.location.setText("QF22LE")
    at.form.file.setText(str(at.folder / "new.hilltop"))
    at.submit()
    assert at.count == 0


@steps("open")
def open_another_and_come_back(at, name):
    other = at.copy()
    yield
    for path in (other, at.log):
        at.command(name)
        at.choose(path)
        assert at.desk.logbook.path == path


@steps(title="Open recent")
def open_recent(at, _):
    make_demo(at.folder / "short.hilltop", at.desk.clock())
    at.use(at.folder / "short.hilltop")
    yield
    menu = at.window.commands.menus["log/recent"]
    menu.aboutToShow.emit()
    menu.actions()[1].trigger()
    at.settle()
    assert at.desk.logbook.path == at.log


@steps("import")
def import_into_a_new_log(at, name):
    yield
    at.command(name)
    at.choose(at.folder / "entries" / "log.cbr")
    at.form.into.setCurrentIndex(0)
    at.settle()
    at.submit()
    assert at.desk.logbook.path != at.log and at.count


@steps(title="Import another laptop's log")
def merge_a_file(at, _):
    at.use(at.copy())
    yield
    at.command("import")
    at.choose(at.folder / "original.hilltop")


@steps("save-copy")
def save_a_copy(at, name):
    yield
    at.command(name)
    at.choose(at.folder / "saved.hilltop")
    assert at.desk.logbook.path.stem == "saved"


@steps("backups")
def restore_a_backup(at, name):
    backups.back_up(at.log, at.desk.clock())
    yield
    at.command(name)
    at.click("Restore")
    assert "restored" in at.desk.logbook.path.stem


@steps("merge-backup", "refuse-backup")
def answer_a_backup_that_has_more(at, name):
    at.use(ahead := at.copy())
    at.log_one()
    backups.back_up(ahead, at.desk.clock(), at.desk.logbook.image())
    at.use(at.copy())
    at.settle(1100)
    assert "backup has more" in at.desk.notices.shown
    yield
    at.command(name)
    assert "backup has more" not in at.desk.notices.shown


@steps("entry")
def change_the_entry(at, name):
    yield
    at.command(name)
    at.form.form.show_event(at.desk.entry_with({"section": "C"}))
    at.submit()
    assert at.desk.logbook.event.entry["section"] == "C"
    at.command("undo")


@steps("nominate")
def nominate(at, name):
    yield
    at.command(name)
    assert at.desk.logbook.event.nominated_start
    at.command("undo")


@steps("export")
def export_every_format(at, name):
    yield
    at.command(name)
    at.submit()
    at.submit()
    for place in reversed(range(at.form.format.count())):
        at.form.format.setCurrentIndex(place)
        at.settle()
    at.form.folder.setText(str(at.folder / "out"))
    at.submit()
    assert any((at.folder / "out").iterdir())


@steps("review")
def save_the_review(at, name):
    yield
    at.command(name)
    at.click("Save as HTML")
    at.choose(at.folder / "review.html")
    assert (at.folder / "review.html").exists()


@steps("crosscheck")
def cross_check(at, name):
    yield
    at.command(name)
    at.form.entries.folder.setText(str(at.folder / "entries"))
    at.submit()
    assert at.form.results
    at.press("Return")


@steps("pace", "calls", "shires", "add-contest", "countries")
def load_a_file(at, name):
    files = {"pace": "original.hilltop", "calls": "calls.txt", "shires": "shires.csv"}
    files |= {"add-contest": "own.toml", "countries": FOLDER / "countries" / "cty.dat"}
    yield
    at.command(name)
    at.choose(at.folder / files[name])


# Contacts


@steps("log-anyway")
def log_a_contact(at, _):
    before = at.count
    yield
    at.log_one()
    assert at.count == before + 1


@steps("undo", "redo", "delete", "claim")
def change_one_contact(at, name):
    at.log_one()
    if name == "redo":
        at.command("undo")
    yield
    at.command(name)


@steps("edit-last", "edit-chosen")
def correct_a_contact(at, name):
    at.log_one()
    yield
    at.command(name)
    at.type("X")
    at.press("Return")


@steps("pin")
def pin_a_note(at, name):
    yield
    at.command(name)
    at.form.fields["call"].setText("VK3XYZ")
    at.form.fields["text"].setText("23 cm at 0715")
    at.submit()


@steps("moved")
def move(at, name):
    yield
    at.command(name)
    at.press("Ctrl+A")
    at.type("QF23KA")
    at.press("Return")
    assert at.desk.logbook.setup.location == "QF23KA"


@steps("what-if")
def ask_what_if(at, name):
    yield
    at.command(name)
    at.type("QF33KA")


@steps("find")
def search(at, name):
    yield
    at.command(name)
    at.type("VK3")
    assert 0 < at.window.log.table.rows.count < at.count
    at.press("Down", "Ctrl+A")


@steps("sort")
def sort_by_each_column(at, name):
    at.command("to-log")
    yield
    for column in reversed(range(at.window.log.table.rows.columnCount())):
        at.window.log.table.setCurrentIndex(at.window.log.table.rows.index(0, column))
        at.command(name)


@steps(title="Select all")
def select_all(at, _):
    yield
    at.select_all()
    assert len(at.window.log.selected()) == at.count
    at.window.log.sort_by(3)
    at.settle()
    at.window.log.sort_by(0)
    at.settle()


@steps(title="Select all, delete, undo and redo")
def delete_all(at, _):
    at.use(at.copy())
    at.select_all()
    yield
    for name in ("delete", "undo", "redo"):
        at.command(name)
        assert bool(at.count) == (name == "undo")


@steps("deleted")
def bring_all_back(at, name):
    at.use(at.copy())
    at.select_all()
    at.command("delete")
    yield
    at.command(name)
    at.press("Ctrl+A")
    at.submit()
    assert at.count


@steps(title="Select all, and withdraw")
def withdraw_all(at, _):
    at.use(at.copy())
    at.select_all()
    yield
    at.command("claim")
    assert not at.desk.logbook.tally.score


@steps("bulk")
def change_all(at, name):
    at.use(at.copy())
    at.select_all()
    yield
    at.command(name)
    at.form.fields["operator"].setText("VK3ZZB")
    at.submit()
    assert at.desk.logbook.tally.lines[0].contact.operator == "VK3ZZB"


@steps(title="Select all, and export as an entry of its own")
def export_the_selection(at, _):
    at.select_all()
    yield
    at.command("export")
    at.form.tabs.setCurrentIndex(2)
    at.form.only_selected.click()
    at.settle()
    assert at.form.export.files


# Other programs


@steps("broadcast-log")
def send_the_whole_log(at, name):
    with closing(socket.socket(type=socket.SOCK_DGRAM)) as listener:
        listener.bind(("127.0.0.1", 0))
        at.use(at.copy())
        at.desk.station.use_for_this_run([BroadcastSetup(f"127.0.0.1:{listener.getsockname()[1]}")])
        at.desk.station.start()
        at.settle()
        yield
        at.command(name)
        assert listener.recv(9999)


@steps("join")
def look_for_a_team(at, name):
    import zeroconf

    with patch("zeroconf.Zeroconf", partial(zeroconf.Zeroconf, interfaces=["127.0.0.1"])):
        yield
        at.command(name)
        at.settle(500)


@steps("reserve")
def reserve_serials(at, name):
    at.use(at.copy())
    yield
    at.command(name)
    at.submit()
