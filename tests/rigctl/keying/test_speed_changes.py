"""Changes of speed inside a message, on each kind of keyer."""

from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rigctl.devices import CwdaemonSetup, LineKeyerSetup, WinKeyerSetup
from rigctl.hamlib import transmitter
from rigctl.keying import morse, outbox
from rigctl.keying.cwdaemon import Cwdaemon
from rigctl.keying.line_keyer import LineKeyer
from rigctl.keying.winkeyer import WinKeyer
from tests.rigctl.bench import Bench, wait_until
from tests.simulator import needs_hamlib
from tests.simulator.cwdaemon import SimulatedCwdaemon
from tests.simulator.winkeyer import SimulatedWinKeyer

MESSAGE = "E <<<<<I E>>>>>T"  # from 30 wpm to 40 and back


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.text("EA5 <>;", max_size=40))
def test_marks_change_no_letter_and_none_outlasts_its_word(message):
    words = morse.words(message)
    parts = morse.stretches(" ".join(words), 30)
    assert "".join(text for _, text in parts) == morse.sendable(message)
    assert all(word.count("<") == word.count(">") for word in words)
    wanted = [
        min(60, max(6, 30 + 2 * (message[:at].count("<") - message[:at].count(">"))))
        for at, letter in enumerate(message)
        if letter.isalnum()
    ]
    assert [wpm for wpm, text in parts for letter in text if letter != " "] == wanted


def test_a_winkeyer_changes_in_its_buffer_and_is_back_to_speed_after_a_stop(start, tmp_path):
    with SimulatedWinKeyer(tmp_path / "winkeyer") as device:
        keyer = start(WinKeyer, WinKeyerSetup(device.port), wpm=30)
        keyer.send(MESSAGE)
        wait_until(lambda: device.text == "E I ET")
        assert [wpm for wpm, letter in device.keyed if letter != " "] == [30, 40, 40, 30]
        keyer.send("0" * 30)
        wait_until(lambda: device.text.endswith("0" * 30))
        device.buffered_wpm = 40  # as if it were stopped in the middle of a fast word
        keyer.stop_sending()
        wait_until(lambda: not device.buffered_wpm)


def test_cwdaemon_is_given_each_part_at_its_speed(start):
    with SimulatedCwdaemon() as daemon:
        keyer = start(Cwdaemon, CwdaemonSetup(port=daemon.port), wpm=30)
        keyer.send(MESSAGE)
        wait_until(lambda: not keyer.sending)
        assert [(wpm, text.strip()) for wpm, text in daemon.keyed] == [
            (30, "E"),
            (40, "I"),
            (40, "E"),
            (30, "T"),
        ]


def test_a_keying_line_shortens_its_dots(start, port):
    keyer = start(LineKeyer, LineKeyerSetup(port.port), wpm=30)
    keyer.send(MESSAGE)
    wait_until(lambda: not keyer.sending)
    marks = [seconds for down, seconds in port.lengths("dtr") if down]
    assert marks == pytest.approx([0.04, 0.03, 0.03, 0.03, 0.12], abs=0.001)


@needs_hamlib
def test_a_radio_changes_speed_and_is_put_back_after_a_stop(tmp_path):
    with Bench("rigctld", "ts2000", tmp_path) as bench:
        bench.radio.press_mode("CW")
        bench.shows(144_150_000, "CW")
        bench.link.set_speed(30)
        bench.link.send(f"{MESSAGE} <0000000000")
        wait_until(lambda: "0" in "".join(bench.radio.state()["sent"]))
        state = bench.radio.state()
        speeds = [wpm for wpm, text in zip(state["speeds"], state["sent"], strict=True) for _ in text.split()]
        assert speeds == [30, 40, 40, 30, 32]
        bench.link.stop_sending()
        wait_until(lambda: bench.radio.state()["wpm"] == 30)


@pytest.mark.parametrize("from_memory", [False, True])
def test_a_radios_speed_changes_only_between_the_parts(monkeypatch, from_memory):
    """It would change at once, so it must wait for what the radio already has."""
    clock = SimpleNamespace(now=100.0, monotonic=lambda: clock.now)
    radio = SimpleNamespace(wpm=0, busy_until=0.0, keyed=[], get_ptt=lambda _: False)

    def set_keyer_speed(wpm, _):
        assert wpm == radio.wpm or clock.now >= radio.busy_until
        radio.wpm = wpm

    def send_morse(text, _):
        assert not from_memory or (len(text) > 1 and clock.now >= radio.busy_until)
        radio.busy_until = max(clock.now, radio.busy_until) + morse.seconds(text.rstrip(), radio.wpm)
        radio.keyed += [(radio.wpm, word) for word in text.split()]

    radio.set_keyer_speed, radio.send_morse = set_keyer_speed, send_morse
    for module in (outbox, transmitter):
        monkeypatch.setattr(module, "time", clock)
    box = outbox.Outbox(transmitter.LEAD_S)
    box.wpm, box.whole_messages = 30, from_memory
    sender = transmitter.Transmitter(radio, box, pytest.fail)
    box.add("K <<5NN>>14 >>TU")
    for _ in range(200):
        clock.now += 0.05
        sender.work(None)
    assert radio.keyed == [(30, "K"), (34, "5NN"), (30, "14"), (26, "TU")]
    assert (radio.wpm, box.sending) == (30, False)
