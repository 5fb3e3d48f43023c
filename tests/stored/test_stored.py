"""What a release stored opens, whole, in every later one. The files here are never made again."""

import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
import sqlalchemy

from app.log import logfile, migrating
from app.log.logbook import Logbook, read_history
from app.settings.settings import load_settings
from tests.making import make_contacts

HERE = Path(__file__).parent


@pytest.fixture
def stored(tmp_path):
    return Path(shutil.copy(HERE / "format-1.hilltop", tmp_path / "old.hilltop"))


def version_of(path):
    with closing(sqlite3.connect(path)) as database:
        return database.execute("PRAGMA user_version").fetchone()[0]


def test_there_is_a_stored_log_and_a_step_for_every_format_version():
    versions = range(1, logfile.FORMAT_VERSION + 1)
    assert sorted(path.name for path in HERE.glob("*.hilltop")) == [
        f"format-{number}.hilltop" for number in versions
    ]
    assert list(migrating.STEPS) == list(versions[1:])


def assert_whole(path):
    with closing(Logbook(path, "later")) as logbook:
        setup, (first, second, third) = logbook.setup, logbook.tally.contacts
        assert (setup.call, setup.location, setup.operator, setup.entry["section"]) == (
            "VK3ZZA",
            "QF23KA",
            "VK3ANN",
            "D",
        )
        assert (setup.details.name, setup.pins[0].text, setup.headers) == (
            "Jüri Õun",
            "23 cm at 0715",
            {"cabrillo": {"CLUB": "Hill"}},
        )
        assert (first.call, first.freq_hz, first.note, first.extra) == (
            "VK3AAA",
            432_160_000,
            "mended",
            {"NAME": "Ann"},
        )
        assert (second.claimed, third.sent["locator"], logbook.tally.score) == (False, "QF23KA", 794)
        assert [revision.action for revision in logbook.history.of_contact(first.id)] == ["import", "edit"]
        assert logbook.standing.serials.next("2m") == "005"  # the fourth was deleted
        logbook.log(*make_contacts("0900 6m SSB VK3AAA QF23KA QF11LH"))


def test_a_log_of_format_1_opens_whole_and_takes_contacts(stored):
    assert_whole(stored)


def test_settings_of_version_1_open_whole(home):
    (home / "config").mkdir(parents=True)
    shutil.copy(HERE / "settings-1.json", home / "config" / "settings.json")
    settings, trouble = load_settings()
    assert (trouble, settings.call, settings.theme, settings.keys) == (
        "",
        "VK3ZZA",
        "night",
        {"moved": "Ctrl+Shift+L"},
    )
    assert (settings.details.name, settings.locations, settings.second_copy) == (
        "Jüri Õun",
        {"locator": "QF22LE"},
        "E:/",
    )
    assert "COM3" in repr(settings.station)


@pytest.fixture
def next_format(monkeypatch):
    """As a later Hilltop would have it."""
    monkeypatch.setattr(logfile, "FORMAT_VERSION", logfile.FORMAT_VERSION + 1)
    return lambda step: monkeypatch.setitem(migrating.STEPS, logfile.FORMAT_VERSION, step)


def add_a_column(operations):
    operations.add_column("revisions", sqlalchemy.Column("mood", sqlalchemy.Text))


def test_a_later_format_backs_the_log_up_and_migrates_it(stored, next_format):
    next_format(add_a_column)
    assert_whole(stored)
    assert (version_of(stored), version_of(stored.with_name("old-format-1.hilltop"))) == (
        logfile.FORMAT_VERSION,
        1,
    )


def test_only_looking_at_an_old_log_changes_nothing(stored, next_format):
    next_format(add_a_column)
    before = stored.read_bytes()
    assert len(read_history(stored).contacts()) == 3
    assert (stored.read_bytes(), list(stored.parent.glob("*.hilltop"))) == (before, [stored])


def test_a_migration_that_fails_half_way_leaves_the_log_as_it_was(stored, next_format):
    def fail(operations):
        operations.drop_table("revisions")
        raise RuntimeError

    next_format(fail)
    before = stored.read_bytes()
    with pytest.raises(RuntimeError):
        Logbook(stored, "later")
    assert stored.read_bytes() == before


def test_a_migration_that_sqlite_refuses_is_explained(stored, next_format):
    next_format(lambda operations: operations.drop_table("no such table"))
    with pytest.raises(logfile.Damaged, match="no such table"):
        Logbook(stored, "later")


def test_sqlalchemy_is_not_loaded_unless_a_migration_is_due():
    code = "import sys, ui.launch; sys.exit('sqlalchemy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_new_log_has_the_table_that_the_release_made(stored, tmp_path):
    def layout(path):
        with closing(sqlite3.connect(path)) as database:
            asked = ("table_info", "index_list")
            return [database.execute(f"PRAGMA {each}(revisions)").fetchall() for each in asked]

    (tmp_path / "new.hilltop").write_bytes(logfile.image_of([]))
    assert layout(tmp_path / "new.hilltop") == layout(stored)


def test_an_outside_program_reads_a_log_through_sqlalchemy(stored):
    engine = sqlalchemy.create_engine(f"sqlite:///{stored}", poolclass=sqlalchemy.NullPool)
    with engine.connect() as connection:
        rows = connection.execute(logfile.REVISIONS.select().order_by(logfile.REVISIONS.c.number)).all()
    assert [(row.id, row.deleted) for row in rows] == [
        (each.id, each.deleted) for each in logfile.LogFile.look(stored)
    ]
    assert logfile.SCHEMA.tables["revisions"] is logfile.REVISIONS
