"""Choosing DTR, RTS or cwdaemon in the station form and on the command line, and keying from the window."""

import pytest

from app.cli.arguments import parse
from rigctl.devices import CwdaemonSetup, GpsSetup, LineKeyerSetup
from tests.simulator.cwdaemon import SimulatedCwdaemon
from tests.ui.station.shack import equip


@pytest.fixture
def daemon():
    with SimulatedCwdaemon() as daemon:
        yield daemon


def choose(op, way):
    op.press("Ctrl+R", "Alt+K")
    op.fill("CW", way)


def wait_for_the_keyer(op):
    op.wait(lambda: op.desk.station.keyer.status().tone == "good")


def test_a_serial_line_is_chosen_tested_without_transmitting_and_remembered(op, port):
    op.desk.settings.station.wpm = 48
    choose(op, "DTR or RTS")
    op.fill("Port", port.port)
    op.fill("Key on", "RTS")
    op.click("Test")
    op.wait(lambda: "CW on RTS, PTT on DTR" in op.dialog.state.text())
    op.click("Save")
    op.restart()
    wait_for_the_keyer(op)
    assert port.changes("dtr") == port.changes("rts") == []
    op.type("cw\nn5e")
    op.press("F5")
    op.wait(lambda: port.changes("dtr") and port.released)
    assert port.text("rts", 48) == "N5E"


@pytest.mark.parametrize("ending", ["Esc", "another band", "quitting"])
def test_the_operator_can_drop_the_key_and_ptt(op, port, ending):
    op.desk.settings.station.wpm = 8
    equip(op, line_keyer=LineKeyerSetup(port.port))
    wait_for_the_keyer(op)
    op.type("cw\n")
    op.press("F4")
    op.wait(lambda: port.high("dtr") and port.high("rts"))
    if ending == "quitting":
        op.restart()
    elif ending == "Esc":
        op.press("Esc")
    else:
        op.type("70cm\n")
    op.wait(lambda: port.released)
    assert "VK3ZZA" not in port.text("dtr", 8)


def test_the_keying_port_cannot_be_another_devices(op, port):
    equip(op, gps=GpsSetup(port.port))
    choose(op, "DTR or RTS")
    op.fill("Port", port.port)
    op.click("Save")
    assert "CW keying port" in op.dialog.message.text()


def test_cwdaemon_is_chosen_and_tested_in_the_form(op, daemon):
    choose(op, "cwdaemon")
    op.fill("UDP port", str(daemon.port))
    op.click("Test")
    op.wait(lambda: f"cwdaemon answers at 127.0.0.1:{daemon.port}" in op.dialog.state.text())
    op.click("Save")
    op.type("cw\n")
    op.press("F4")
    op.wait(lambda: daemon.text == "VK3ZZA")


def test_the_command_lines_cwdaemon_outlasts_the_form_but_not_the_run(op, port, daemon):
    equip(op, line_keyer=LineKeyerSetup(port.port))
    op.desk.station.start(None, CwdaemonSetup(port=daemon.port))
    op.press("Ctrl+R", "Alt+K")
    assert "given on the command line" in op.dialog.state.text()
    op.click("Save")
    wait_for_the_keyer(op)
    op.type("cw\n")
    op.press("F4")
    op.wait(lambda: daemon.text == "VK3ZZA")
    op.restart()
    profile = op.desk.station.profile
    assert (profile.line_keyer, profile.cwdaemon) == (LineKeyerSetup(port.port), None)


@pytest.mark.parametrize(
    ("text", "address"),
    [("127.0.0.1:7000", "127.0.0.1:7000"), ("localhost", "localhost:6789"), ("[::1]:7000", "[::1]:7000")],
)
def test_the_flag_takes_an_address(text, address):
    assert parse(["--cwdaemon", text]).cwdaemon.address == address


@pytest.mark.parametrize(
    "text", ["", "6789", ":6789", "localhost:", "localhost:0", "localhost:65536", "a b:1"]
)
def test_the_flag_refuses_anything_else(hilltop, text):
    ran = hilltop("--cwdaemon", text)
    assert ran.code == 2 and "is not an address such as 127.0.0.1:6789" in ran.err
