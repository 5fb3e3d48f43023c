"""CW by DTR and RTS: the real timing process, on a port that records its lines."""

import os
import signal
import subprocess
import sys

import pytest

from rigctl.devices import LineKeyerSetup
from rigctl.keying import line_keyer, outbox
from rigctl.keying.line_keyer import LineKeyer
from tests.rigctl.bench import wait_until
from tests.rigctl.processes import alive, needs_proc

ENDLESS = "0" * 200  # one word, which the timer is given whole, and which outlasts any test's patience
posix = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such call")


@pytest.fixture
def keyer(start, port):
    """In the middle of a message."""
    keyer = start(LineKeyer, LineKeyerSetup(port.port))
    keyer.send(ENDLESS)
    wait_until(lambda: port.high("dtr") and port.high("rts"))
    return keyer


def send(keyer, port, text):
    keyer.send(text)
    wait_until(lambda: not keyer.sending and port.released)


@pytest.mark.parametrize(("key", "ptt"), [("dtr", "rts"), ("rts", "dtr")])
def test_morse_is_keyed_on_one_line_inside_ptt_on_the_other(start, port, key, ptt):
    keyer = start(LineKeyer, LineKeyerSetup(port.port, key, ptt_lead_ms=70), wpm=40)
    assert port.changes("dtr") == port.changes("rts") == []
    send(keyer, port, "an e")
    assert [seconds / 0.03 for _, seconds in port.lengths(key)] == pytest.approx(
        [1, 1, 3, 3, 3, 1, 1, 7, 1], abs=0.001
    )
    (raised, _), (dropped, _) = port.changes(ptt)
    assert port.changes(key)[0][0] - raised == pytest.approx(0.07, abs=0.001)
    assert 0.01 < dropped - port.changes(key)[-1][0] < 0.05


def test_without_ptt_the_other_line_stays_low(start, port):
    keyer = start(LineKeyer, LineKeyerSetup(port.port, ptt=False))
    send(keyer, port, "/?")
    assert (port.text("dtr", 48), port.changes("rts")) == ("/?", [])


def test_ptt_stays_up_while_the_word_after_a_slow_call_is_held_back(start, port):
    keyer = start(LineKeyer, LineKeyerSetup(port.port), wpm=8)
    message = outbox.WithCall("E T")
    message.call = "E"
    keyer.send(message)
    wait_until(lambda: len(port.changes("dtr")) >= 3)
    ptt_until = port.changes("rts")[1:2] or port.changes("dtr")[2:]
    assert ptt_until[0][0] - port.changes("dtr")[1][0] > 0.44  # through the gap after a letter, at least


def test_a_stop_drops_the_key_and_then_ptt_and_the_rest_is_never_sent(keyer, port):
    keyer.stop_sending()
    wait_until(lambda: port.released)
    assert port.changes("dtr")[-1][0] < port.changes("rts")[-1][0]
    marks = len(port.changes("dtr"))
    send(keyer, port, "E")
    assert len(port.changes("dtr")) == marks + 2


def test_the_time_limit_drops_both_lines_and_says_so(keyer, port, complaints, monkeypatch):
    monkeypatch.setattr(outbox, "LONGEST_S", 0)
    wait_until(lambda: port.released and complaints)
    assert complaints == ["Sending was stopped after 0 seconds without a break."]


def test_the_timer_keeps_a_time_limit_of_its_own_in_case_hilltop_hangs(port):
    command = [*line_keyer._timer_command(), port.port, "dtr", "rts", "0", "0.2"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, bufsize=0) as timer:
        timer.stdin.write(b"key 1 -\n")
        wait_until(lambda: port.changes("dtr") and port.released)
        assert timer.poll() is None
    assert port.lengths("dtr") == [(True, pytest.approx(0.2, abs=0.01))]


def test_closing_drops_both_lines(keyer, port):
    keyer.stop()
    wait_until(lambda: port.released)


def test_a_lost_port_is_reported_and_the_message_does_not_resume(keyer, port):
    port.unplug()
    wait_until(lambda: keyer.state.trouble)
    assert "Is its cable plugged in?" in keyer.state.trouble
    assert port.released and not keyer.sending
    marks = len(port.changes("dtr"))
    keyer.send("LOST")
    port.plug_in()
    wait_until(lambda: keyer.state.connected)
    send(keyer, port, "E")
    assert len(port.changes("dtr")) == marks + 2


def test_a_fault_in_the_link_drops_both_lines(keyer, port, monkeypatch):
    monkeypatch.setattr(keyer, "_must_stop", lambda: 1 / 0)
    wait_until(lambda: "failed unexpectedly" in keyer.state.trouble and port.released)


def test_killing_the_program_that_started_the_timer_drops_both_lines(port):
    program = f"""
import sys, time
from rigctl.devices import LineKeyerSetup
from rigctl.keying.line_keyer import LineKeyer
from tests.simulator.keying_lines import RecordingPort
RecordingPort(sys.argv[1]).stand_in(setattr)
keyer = LineKeyer(LineKeyerSetup(sys.argv[1]), lambda _: keyer.sending or keyer.send("{ENDLESS}"), print)
keyer.start()
time.sleep(60)
"""
    with subprocess.Popen([sys.executable, "-c", program, port.port]) as hilltop:
        try:
            wait_until(lambda: port.high("dtr"))
        finally:
            hilltop.kill()
    wait_until(lambda: port.released and port.changes("close"))


@posix
def test_a_timer_that_is_told_to_end_drops_both_lines_and_is_replaced(keyer, port):
    first = port.pid
    os.kill(first, signal.SIGTERM)
    wait_until(lambda: port.pid != first and keyer.state.connected)
    assert port.released and not keyer.sending


@needs_proc
def test_a_frozen_timer_is_killed_so_that_the_system_drops_the_lines(keyer, port, monkeypatch):
    monkeypatch.setattr(line_keyer, "_LOSS_S", 0.1)
    frozen = port.pid
    os.kill(frozen, signal.SIGSTOP)
    keyer.stop_sending()
    wait_until(lambda: not alive(frozen))
    assert port.high("hangs-up")


@posix
def test_a_line_that_reads_back_high_is_reported(start, port, monkeypatch):
    port.stand_in(monkeypatch.setattr, "stuck")
    assert "is high while Hilltop is not sending" in start(LineKeyer, LineKeyerSetup(port.port)).state.trouble


@posix
def test_real_pyserial_reports_a_port_that_has_no_such_lines(start):
    far, near = os.openpty()
    name = os.ttyname(near)
    os.close(near)
    with open(far, "rb"):  # noqa: PTH123 - a descriptor
        keyer = start(LineKeyer, LineKeyerSetup(name))
    assert keyer.state.trouble == f"{name} has no DTR and RTS lines to key. Choose another port."


def test_real_pyserial_reports_a_missing_port(start, tmp_path):
    name = "COM231" if sys.platform == "win32" else str(tmp_path / "gone")
    assert start(LineKeyer, LineKeyerSetup(name)).state.trouble.startswith(f"There is no port {name}.")
