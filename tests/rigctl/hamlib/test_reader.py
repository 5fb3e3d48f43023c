from types import SimpleNamespace

import pytest

from rigctl.hamlib.noise import NoiseFilter, Reading
from rigctl.hamlib.reader import Reader
from rigctl.trouble import NOT_AVAILABLE, Refused

HERE, THERE = Reading(144_150_000, "USB"), Reading(432_100_000, "USB")
NOISE = Reading(1_034_853_910, "USB")


def covers(freq_hz):
    return 0 < freq_hz < 470_000_000


def believed_after_settling(*readings):
    noise = NoiseFilter(covers)
    assert [noise.believes(HERE), noise.believes(HERE)] == [False, True]
    return [reading for reading in readings if noise.believes(reading)]


def test_a_small_turn_of_the_dial_is_believed_at_once():
    assert believed_after_settling(Reading(144_151_000, "USB")) == [Reading(144_151_000, "USB")]


@pytest.mark.parametrize("change", [THERE, Reading(HERE.freq_hz, "FM")])
def test_a_jump_or_a_new_mode_is_believed_only_when_the_next_reading_agrees(change):
    assert believed_after_settling(change, HERE, change, change) == [HERE, change]


def test_a_jump_is_believed_though_the_dial_is_still_turning():
    turning = Reading(THERE.freq_hz + 500, "USB")
    assert believed_after_settling(THERE, turning) == [turning]


@pytest.mark.parametrize("unlikely", [NOISE, Reading(0, "USB"), Reading(THERE.freq_hz, None)])
def test_an_unlikely_reading_must_outlast_a_burst_of_noise(unlikely):
    assert believed_after_settling(*[unlikely] * 3, HERE) == [HERE]
    assert believed_after_settling(*[unlikely] * 5) == [unlikely]


def test_only_a_likely_reading_is_worth_confirming_at_once():
    noise, wanted = NoiseFilter(covers), []
    for reading in (HERE, HERE, NOISE, NOISE, Reading(THERE.freq_hz, None), THERE, THERE):
        noise.believes(reading)
        wanted.append(noise.second_wanted)
    assert wanted == [True, False, False, False, False, True, False]


def reader_whose_mode_fails(status):
    def get_mode(_):
        raise Refused("get_mode", status)

    return Reader(SimpleNamespace(get_freq=lambda _: HERE.freq_hz, get_mode=get_mode), covers)


def test_a_radio_that_cannot_tell_its_mode_still_gives_its_frequency():
    reader = reader_whose_mode_fails(NOT_AVAILABLE)
    assert [reader.read(None) for _ in range(5)][-1] == Reading(HERE.freq_hz, None)


def test_a_mode_that_timed_out_is_not_a_reading():
    with pytest.raises(Refused):
        reader_whose_mode_fails(-5).read(None)


def test_a_radio_that_is_slow_to_obey_is_not_shown_where_it_was_until_its_time_is_up(monkeypatch):
    now = SimpleNamespace(monotonic=lambda: 0.0)
    monkeypatch.setattr("rigctl.hamlib.reader.time", now)
    reader = Reader(SimpleNamespace(get_freq=lambda _: HERE.freq_hz, get_mode=lambda _: "USB"), covers)
    assert [reader.read(None), reader.read(None)] == [None, HERE]
    reader.expect(THERE.freq_hz, None)
    assert reader.read(None) is None
    now.monotonic = lambda: 60.0
    assert reader.read(None) == HERE
