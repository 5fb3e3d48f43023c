import json
import subprocess
import sys
from datetime import date

import pytest

from app.log.logbook import Logbook
from tests.making import make_event, make_log
from tests.rigctl.bench import BINDINGS
from tests.simulator import SimulatedPort, needs_hamlib

CABRILLO = """START-OF-LOG: 3.0
CONTEST: WIA-VHF/UHF-FD
CALLSIGN: VK3ZZA
CATEGORY-BAND: VHF-4-BAND
QSO: 432160 PH 2024-01-13 0105 VK3ZZA 59 001 QF22LE VK3AAA 59 008 QF11LH
QSO: 10G PH 2024-01-14 0005 VK3ZZA 59 002 QF22LE VK3AAA 59 009 QF11LH
QSO: 144 PH 2024-13-13 0107 VK3ZZA 59 003 QF22LE VK3AAB 59 010 QF11LH
END-OF-LOG:
"""


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "my entry.txt"
    path.write_text(CABRILLO)
    return path


def test_score_takes_the_contest_date_and_entry_from_the_file(hilltop, file):
    scored = hilltop("score", file, "--json").json
    assert (scored["contest"], scored["edition"], scored["date"]) == ("vk-vhf-fd", "2024", "2024-01-13")
    assert (scored["score"], scored["bands"]) == (540, {"70cm": {"contacts": 1, "score": 540}})
    assert scored["contacts"][0] == {
        "time": "2024-01-13T01:05:00Z", "call": "VK3AAA", "band": "70cm", "mode": "SSB", "freq_hz": 432160000,
        "sent": {"rst": "59", "serial": "001", "locator": "QF22LE"},
        "received": {"rst": "59", "serial": "008", "locator": "QF11LH"},
        "points": 540, "status": "ok", "why": "200 km × 2.7",
    }  # fmt: skip
    assert scored["problems"] == [
        {"severity": "error", "where": "line 7", "message": "skipped: “2024-13-13” is not a date"}
    ]


def test_options_outrank_the_header(hilltop, file):
    assert "Score: 2,020 from 2 of 2" in hilltop("score", file, "--entry", "bands=all").out


def test_an_option_that_does_not_apply_is_pointed_out(hilltop, file):
    assert (
        "band=2m: ignored: it applies only with bands=single"
        in hilltop("score", file, "--entry", "band=2m").err
    )


def test_new_import_and_export(hilltop, file, tmp_path):
    log = tmp_path / "a.hilltop"
    made = hilltop(
        "new",
        log,
        "--contest",
        "vk-vhf-fd",
        "--call",
        "vk3zza",
        "--location",
        "qf22le",
        "--date",
        "2024-01-13",
    )
    assert "Summer VHF-UHF Field Day" in made.out
    assert "Added 2 contacts" in hilltop("import", log, file).out
    assert "Added 0 contacts" in hilltop("import", log, file).out
    before = log.read_bytes()
    exported = hilltop("export", log, "--format", "cabrillo", "--out", tmp_path / "out")
    assert (exported.code, [path.name for path in (tmp_path / "out").iterdir()]) == (0, ["VK3ZZA.log"])
    assert "warning" in exported.err  # no name or address
    assert hilltop("score", tmp_path / "out" / "VK3ZZA.log", "--json").json["score"] == 2020
    assert hilltop("score", log, "--entry", "bands=four", "--json").json["score"] == 540
    assert log.read_bytes() == before


def test_a_log_that_is_open_can_be_scored_but_not_imported_into(hilltop, file, tmp_path):
    logbook = Logbook(make_log(tmp_path / "a.hilltop", "0105 2m SSB VK3AAA QF22LE QF11LH"), "window")
    assert hilltop("score", logbook.path, "--json").json["score"] == 200
    assert hilltop("import", logbook.path, file).refused("a.hilltop", "already open")
    logbook.close()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--contest", "bake-off"], ["bake-off", "vk-vhf-fd"]),
        (["--edition", "1999"], ["1999", "2024"]),
        (["--date", "13/1/24"], ["--date", "2024-01-13"]),
        (["--entry", "hours"], ["KEY=VALUE"]),
        (["--entry", "hours=9"], ["hours=9"]),
        (["--colour"], ["--colour"]),
        (["missing.log"], ["missing.log"]),
    ],
)
def test_what_cannot_be_used_gets_one_message_and_leaves_no_log(hilltop, file, tmp_path, options, words):
    assert hilltop("import", tmp_path / "a.hilltop", file, *options).refused(*words)
    assert not (tmp_path / "a.hilltop").exists()


def test_other_mistakes_are_named_too(hilltop, file, tmp_path):
    new = ("new", tmp_path / "a.hilltop", "--contest", "vk-vhf-fd")
    assert hilltop(*new, "--call", "VK3ZZA", "--location", "zz99zz").refused("ZZ99ZZ")
    assert hilltop(*new, "--call", "bob", "--location", "QF22LE").refused("BOB")
    assert hilltop("scroe").refused("scroe")
    assert hilltop("score", tmp_path).refused(tmp_path.name)
    assert hilltop("export", file, "--format", "cabrillo", "--out", tmp_path).refused("not a Hilltop log")
    log = make_log(tmp_path / "b.hilltop")
    assert hilltop("export", log, "--format", "cabrillo", "--out", file).refused(file.name)


def test_contests_lists_editions_and_options(hilltop):
    listed = {contest["id"]: contest for contest in hilltop("contests", "--json").json}
    assert listed["vk-vhf-fd"]["editions"] == ["2016", "2022", "2024", "2026"]
    assert "--entry division=1|2  (2016 only)" in hilltop("contests").out


def test_only_the_window_imports_qt(file):
    code = f"import sys; from app.cli.main import main; main(['score', {str(file)!r}]); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "rules.scoring.tally" in loaded
    assert not {"PySide6", "sqlalchemy"} & set(loaded)


@needs_hamlib
@pytest.mark.parametrize("via", [BINDINGS, "rigctld"])
def test_rig_prints_a_line_at_each_change(tmp_path, via):
    with SimulatedPort("ic9700", tmp_path / "port") as radio:
        options = [
            "--rig-model",
            str(radio.model),
            "--rig-port",
            radio.port,
            "--via",
            via,
            "--seconds",
            "60",
            "--json",
        ]
        with subprocess.Popen(
            [sys.executable, "-m", "app", "rig", *options], stdout=subprocess.PIPE
        ) as watching:
            states = (state for state in map(json.loads, watching.stdout) if state["connected"])
            assert next(states) == {"connected": True, "freq_hz": 144150000, "band": "2m", "mode": "USB"}
            radio.turn_dial(432_200_000)
            assert next(states)["band"] == "70cm"
            watching.terminate()


@needs_hamlib
def test_rig_names_a_port_that_is_not_there(hilltop, tmp_path):
    assert hilltop("rig", "--rig-model", 3081, "--rig-port", tmp_path / "nope", "--seconds", 5).refused(
        "nope"
    )


@pytest.mark.parametrize("at_risk", ["the log", "its source"])
def test_an_export_writes_over_neither_the_log_nor_another_loggers_file(hilltop, file, tmp_path, at_risk):
    taken = tmp_path / "out" / "VK3ZZA.log"
    log = taken if at_risk == "the log" else tmp_path / "fd.hilltop"
    hilltop("import", log, file)
    if not taken.exists():
        taken.parent.mkdir()
        taken.write_bytes(file.read_bytes())
    before = taken.read_bytes()
    assert hilltop("export", log, "--format", "cabrillo", "--out", taken.parent).refused("not written over")
    assert taken.read_bytes() == before


def test_export_warns_of_likely_miscopies(hilltop, tmp_path):
    log = make_log(tmp_path / "fd.hilltop", "0105 2m SSB VK3AAA QF22LE FQ11LH")
    command = ("export", log, "--format", "cabrillo", "--out", tmp_path / "out")
    assert "Is FQ11LH right?" in hilltop(*command).err


def test_export_gives_each_warning_that_check_does_once(hilltop, tmp_path):
    log = make_log(
        tmp_path / "fd.hilltop", "0105 2m SSB VK3AAA QF22LE QF11", "0106 2m SSB VK3ZZA QF22LE QF11LH"
    )
    found = hilltop("check", log).out.splitlines()[:-1]
    exported = hilltop("export", log, "--format", "cabrillo", "--out", tmp_path / "out")
    assert "own callsign" in exported.err and exported.code == 0
    assert [line for line in exported.err.splitlines() if line.startswith(("warning", "error"))] == found


def test_a_file_of_another_weekend_is_pointed_out(hilltop, file, tmp_path):
    log = make_log(tmp_path / "fd.hilltop", event=make_event(day=date(2025, 1, 18)))
    assert "the log's contest on 2025-01-18" in hilltop("import", log, file).err


def test_a_misspelt_command_and_an_impossible_path_are_named(hilltop, file):
    assert hilltop("scor", file).refused("“scor” is not a command")
    assert hilltop("score", "a" * 300).refused("aaa")


def test_a_new_log_for_a_bands_evening_takes_that_evening(hilltop, tmp_path):
    options = ("--contest", "nac", "--call", "ES1ZZA", "--location", "KO29JK", "--entry", "section=70cm")
    assert "432 MHz Nordic Activity Contest" in hilltop("new", tmp_path / "nac.hilltop", *options).out
