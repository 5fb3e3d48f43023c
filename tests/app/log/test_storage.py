"""The file changes at awkward moments: in mid-commit, in a big log, or while a copy is being made."""

import os
import shutil
import time
from contextlib import closing
from pathlib import Path

import pytest
from msgspec.structs import replace

from app.log.logbook import Logbook, read_history
from app.safety import backups
from app.settings.settings import load_settings
from resources.words import Trouble
from tests.making import make_contacts, make_log
from tests.no_window import BareDesk
from tests.spoiling import OPEN_FILES_STAY, calls_in, moves_an_open_file, zero_a_page

FIRST, SECOND = "0105 2m SSB VK3AAA QF22LE QF11LH", "0106 2m SSB VK3AAB QF22LE QF11LH"
HARMS = {
    "moved over": lambda older, log: older.replace(log),
    "copied over": shutil.copyfile,
    "zeroed": lambda older, log: zero_a_page(log, 4),
}
each_harm = pytest.mark.parametrize(
    "harm", [pytest.param("moved over", marks=moves_an_open_file), "copied over", "zeroed"]
)


@pytest.fixture
def desk(slow_disk, tmp_path):
    with closing(BareDesk()) as desk:
        desk.open(make_log(tmp_path / "fd.hilltop"))
        yield desk


def log(desk, line):
    """Gives how it ended, and what a kill at that instant would have left in the log that opens next."""
    ends = []

    def then(trouble):
        ends.append((trouble, calls_in(Path(load_settings()[0].recent[0]))))

    desk.logbook.log(*make_contacts(line), then)
    return ends


def tick(desk, seconds):
    for _ in range(seconds):
        desk.tick()
        desk.run_until(lambda: not desk.keeper.busy)


@each_harm
@pytest.mark.parametrize("syncs", [1, 2, 3])
def test_a_contact_is_in_the_log_that_opens_next_though_the_file_changes_in_mid_commit(
    desk, slow_disk, tmp_path, harm, syncs
):
    path = desk.logbook.path
    older = shutil.copy(path, tmp_path / "older")
    desk.logbook.add_imported(make_contacts(*[FIRST] * 30), desk.logbook.event)
    desk.settle()
    harmed = []
    slow_disk.syncs, slow_disk.during = 0, {syncs: lambda: harmed.append(HARMS[harm](older, path))}
    ends = log(desk, SECOND)
    desk.settle()
    assert harmed
    assert ends == [(None, ["VK3AAA"] * 30 + ["VK3AAB"])]


@each_harm
def test_a_big_log_is_checked_too(desk, tmp_path, harm):
    path = desk.logbook.path
    desk.logbook.add_imported(make_contacts(*[FIRST] * 1500), desk.logbook.event)
    desk.settle()
    older = shutil.copy(path, tmp_path / "older")
    log(desk, FIRST)
    desk.settle()
    HARMS[harm](older, path)
    os.utime(path, (1, 1))  # the file system's clock may not have ticked since the commit
    ends = log(desk, SECOND)
    desk.settle()
    assert ends == [(None, ["VK3AAA"] * 1501 + ["VK3AAB"])]


def test_a_file_that_is_only_touched_or_rewritten_unchanged_needs_no_banner(desk, tmp_path):
    path = desk.logbook.path
    HARMS["copied over" if OPEN_FILES_STAY else "moved over"](shutil.copy(path, tmp_path / "same"), path)
    ends = log(desk, FIRST)
    desk.settle()
    path.touch()
    tick(desk, 5)
    assert (ends, desk.logbook.path, desk.banner) == ([(None, ["VK3AAA"])], path, "")


def test_an_edit_outranks_those_in_the_copy_that_it_finds(tmp_path):
    path = make_log(tmp_path / "fd.hilltop", FIRST)
    with closing(Logbook(shutil.copy(path, tmp_path / "other.hilltop"), "z")) as other:
        for note in "ab":
            other.edit([replace(other.tally.contacts[0], note=note)])
    with closing(Logbook(path, "a")) as logbook:
        shutil.copy(other.path, path)
        logbook.edit([replace(logbook.tally.contacts[0], note="ours")])
        assert read_history(path).contacts() == logbook.tally.contacts
        notes = [each.value.note for each in logbook.history.of_contact(logbook.tally.contacts[0].id)]
    assert notes == ["", "a", "b", "ours"]


def test_with_no_window_a_damaged_file_is_refused_and_not_rescued_unseen(tmp_path):
    with closing(Logbook(make_log(tmp_path / "fd.hilltop"), "a")) as logbook:
        zero_a_page(logbook.path)
        with pytest.raises(Trouble, match="damaged"):
            logbook.log(*make_contacts(FIRST))


@moves_an_open_file
def test_a_second_enter_saves_a_removed_log_again(desk):
    desk.logbook.path.unlink()
    ends = []
    for _ in range(2):
        desk.logbook.log(*make_contacts(FIRST), ends.append)
        desk.settle()
    assert ("moved" in str(ends[0]), ends[1], calls_in(desk.logbook.path)) == (True, None, ["VK3AAA"])


@moves_an_open_file
def test_another_log_does_not_open_while_this_one_is_only_in_memory(desk, home, tmp_path):
    path = desk.logbook.path
    path.unlink()
    (home / "logs").write_text("a file is in the folder's way")
    with pytest.raises(Trouble, match="only in memory"):
        desk.open(make_log(tmp_path / "next.hilltop"))
    assert desk.logbook.path == path


def test_a_backup_made_while_the_file_is_damaged_holds_the_whole_log(desk):
    path = desk.logbook.path
    log(desk, FIRST)
    desk.settle()
    tick(desk, 2)
    zero_a_page(path)
    tick(desk, 1)
    good, bad = backups.good_backups(path)
    assert ([calls_in(each.path) for each in good], bad) == ([["VK3AAA"]], 0)


@pytest.mark.parametrize("slow", ["second copy", "backup"])
def test_a_contact_is_logged_while_a_slow_drive_is_still_taking_a_copy(desk, slow_disk, home, tmp_path, slow):
    (stick := tmp_path / "stick").mkdir()
    tick(desk, 2)
    folder = stick if slow == "second copy" else home / "data" / "backups"
    slow_disk.only_in, slow_disk.delay_s = folder, 1.5
    desk.keeper.set_second_folder(str(stick))
    desk.tick()
    while not (drafts := list(folder.rglob("*.part"))):
        time.sleep(0.001)
    ends = log(desk, FIRST)
    desk.run_until(lambda: ends)
    slow_disk.delay_s = 0
    assert (ends, drafts[0].exists()) == ([(None, ["VK3AAA"])], True)
