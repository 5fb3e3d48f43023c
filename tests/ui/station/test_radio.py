"""The window with real Hamlib and a simulated radio."""

import os
import signal
import threading

import pytest

from app.station.device import switchboard
from rigctl.radio import RadioSetup
from rigctl.radio_link import RadioLink
from tests.rigctl.processes import descendants, hamlib_among, needs_proc, started_since
from tests.simulator import needs_hamlib
from tests.ui.station.shack import connect, dial

pytestmark = needs_hamlib


@pytest.fixture
def radio(op, ic9700):
    connect(op, ic9700)
    return ic9700


def test_a_dupe_is_judged_afresh_when_the_radio_changes_band(op, radio):
    op.type("vk3aaa 1 qf11lh\nvk3aaa")
    assert op.verdict.startswith("✕ Dupe on 2 m")
    radio.turn_dial(432_160_000)
    radio.press_mode("CW")
    op.wait(lambda: op.verdict.startswith("✓ New on 70 cm") and op.sending.startswith("599"))
    op.type(" 2\n")
    assert [(c.freq_hz, c.mode) for c in op.contacts] == [(144_180_000, "USB"), (432_160_000, "CW")]


def test_a_typed_frequency_and_mode_go_to_the_radio(op, radio):
    op.type("432.16\n")
    op.wait(lambda: op.desk.station.tuning.read and radio.state()["freq"] == 432_160_000)
    op.type("cw\n")
    op.wait(lambda: radio.state()["mode"] == "CW")


def test_a_band_that_the_radio_lacks_is_set_by_hand_and_never_sent_to_it(op, radio):
    op.type("10368.1\nvk3aaa 1 qf11lh\n")
    assert (op.contacts[0].freq_hz, radio.state()["freq"]) == (10_368_100_000, 144_180_000)


def test_a_silent_radio_is_reported_and_its_stale_frequency_is_not_logged(op, radio):
    radio.mute()
    op.wait(lambda: "Logging continues on 2 m" in op.banner)
    op.type("vk3aaa 1 qf11lh\n")
    assert (op.contacts[0].band, op.contacts[0].freq_hz) == ("2m", None)
    radio.unmute()
    op.wait(lambda: op.banner == "" and op.window.entry.dial.text() == "144.180.0")


def test_a_frequency_outside_every_band_is_shown_and_scores_nothing(op, radio):
    radio.turn_dial(156_800_000)
    op.wait(lambda: op.window.entry.mode.text() == "USB · outside the bands")
    op.type("vk3aaa 1 qf11lh\n")
    assert op.column("Why") == ["✕ Not allowed: the frequency is outside every band"]


def test_a_wrong_port_is_named_and_logging_goes_on(op, tmp_path):
    op.desk.station.start(RadioSetup(3081, str(tmp_path / "nowhere")))
    op.wait(lambda: "nowhere" in op.banner)
    op.type("vk3aaa 1 qf11lh\n")
    assert op.score == "200"
    op.type("70cm\n")
    assert op.banner.endswith("Logging continues on 70 cm.")
    op.press("Esc")
    op.type("2m\n")
    assert op.banner == ""


@needs_proc
def test_with_hamlib_hung_a_contact_is_typed_and_logged(op, ic9700):
    earlier = descendants(os.getpid())
    connect(op, ic9700)
    os.kill(hamlib_among(started_since(earlier)), signal.SIGSTOP)
    op.type("70cm\nvk3aaa 1 qf11lh\n")
    assert [(contact.band, contact.freq_hz) for contact in op.contacts] == [("70cm", None)]


def test_the_window_goes_on_while_a_radio_is_slow_to_let_go_and_the_next_waits_for_it(op, radio, monkeypatch):
    let_go, stop = threading.Event(), RadioLink.stop
    monkeypatch.setattr(RadioLink, "stop", lambda link: (let_go.wait(60), stop(link)))
    op.desk.station.start(RadioSetup(radio.model, radio.port, 19200))
    op.type("vk3aaa 1 qf11lh\n")
    assert (op.contacts[0].freq_hz, op.radio, switchboard.idle) == (None, "○ Connecting to radio", False)
    let_go.set()
    op.wait(lambda: op.radio == "● IC-9700 linked")


def test_a_radio_that_refuses_to_move_is_shown_where_it_stayed(op, radio):
    radio.lock_dial()
    op.type("432.16\n")
    op.wait(lambda: "did not go to 432.160 MHz: it is on 144.180 MHz" in op.banner)
    assert dial(op) == "144.180.0"


def test_a_radio_that_says_0_hz_keeps_the_band_and_logs_no_frequency(op, ic9700):
    ic9700.turn_dial(0)  # from the start: later, Hamlib would give the last frequency in its place
    connect(op, ic9700)
    op.wait(lambda: op.radio == "! IC-9700 says 0 Hz")
    op.type("vk3aaa 1 qf11lh\n")
    assert (op.contacts[0].band, op.contacts[0].freq_hz) == ("2m", None)


def test_each_band_is_found_where_it_was_left_even_after_a_restart(op, radio):
    op.type("432.222\n")
    op.wait(lambda: op.desk.station.tuning.read)
    op.type("2m\n")
    op.wait(lambda: dial(op) == "144.180.0")
    op.restart()
    op.wait(lambda: dial(op) == "144.180.0")
    op.type("70cm\n")
    op.wait(lambda: radio.state()["freq"] == 432_222_000)


def test_a_digital_mode_keeps_the_name_that_was_typed(op, radio):
    op.type("ft8\n")
    op.wait(lambda: op.desk.station.tuner.radio.state.mode == "PKTUSB")
    assert op.desk.station.tuning.mode == "FT8"


def test_a_radio_from_the_command_line_is_not_saved(op, ic9700):
    op.desk.station.start(RadioSetup(ic9700.model, ic9700.port))
    op.press("Ctrl+R")
    op.click("Save")
    op.wait(lambda: op.radio == "● IC-9700 linked")
    op.restart()
    assert op.radio == "○ No radio"


def test_the_form_says_that_a_radio_from_the_command_line_is_in_use_until_another_is_chosen(op, ic9700):
    op.desk.station.start(RadioSetup(ic9700.model, ic9700.port))
    op.press("Ctrl+R")
    state = op.dialog.state
    op.wait(lambda: "The IC-9700 answers" in state.text())
    assert "given on the command line" in state.text()
    op.press("Alt+K")
    assert "command line" not in state.text()
    op.press("Alt+1")
    op.type("flrig")
    assert state.text().startswith("Not tried yet")
    assert "command line" not in state.text()
