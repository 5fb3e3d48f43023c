"""When the radio is read. The clock is the test's own, so nothing here is timed."""

from types import SimpleNamespace

import pytest

from rigctl.hamlib.pace import POLL_S, Pace
from rigctl.hamlib.rig import Capabilities
from rigctl.hamlib.vfos import Vfos
from rigctl.radio_link import RadioLink
from rigctl.supervisor import Supervisor
from tests.rigctl.bench import NAMES, Bench, wait_until
from tests.simulator import needs_hamlib

STILL_S = 2 * POLL_S


def rest(pace, at, took=0.0, *, stirred=False, second_wanted=False):
    return pytest.approx(pace.rest_s(at, at + took, stirred=stirred, second_wanted=second_wanted))


def test_it_slows_down_while_nothing_happens_and_no_further_however_long_that_lasts():
    pace = Pace(repeats_readings=False)
    assert [rest(pace, 0, stirred=True), rest(pace, 0.5)] == [POLL_S, POLL_S]
    assert [rest(pace, 2), rest(pace, 86_400)] == [STILL_S, STILL_S]
    assert rest(pace, 86_401, stirred=True) == POLL_S


def test_a_slow_radios_answers_count_towards_the_rest_but_never_replace_it():
    pace = Pace(repeats_readings=False)
    assert [rest(pace, 0, took=0.03), rest(pace, 1, took=0.5)] == [STILL_S - 0.03, POLL_S]


@pytest.mark.parametrize(
    ("model", "rests"), [(3081, [0, POLL_S, 0]), (1022, [POLL_S] * 3), (4, [POLL_S] * 3)]
)
def test_a_second_reading_is_taken_at_once_unless_a_cache_would_answer_or_the_last_was_too(model, rests):
    pace = Pace(repeats_readings=Capabilities(model=model).repeats_readings)
    assert [rest(pace, 0, stirred=True, second_wanted=True) for _ in rests] == rests


@pytest.mark.parametrize(("model", "split", "asked"), [(1020, False, 2), (1020, True, 6), (2014, False, 6)])
def test_the_vfo_is_asked_for_only_if_the_answer_can_matter(monkeypatch, model, split, asked):
    clock, questions = SimpleNamespace(monotonic=lambda: second), []
    monkeypatch.setattr("rigctl.hamlib.vfos.time", clock)
    rig = SimpleNamespace(get_vfo=questions.append, get_split=lambda _: split, get_rit=lambda _: 0)
    vfos = Vfos(lambda words: None)
    vfos.connect(rig, Capabilities(model=model))
    for second in range(6):
        if second == 3:
            vfos.hurry()
        vfos.follow_selection(None)
        vfos.follow_split_and_rit(None)
    assert len(questions) == asked


@pytest.fixture
def rounds(monkeypatch):
    """For each round of a real link's readings: what it told its pace, and the rest that it then took."""
    told, rounds, rest_s, take_rest = {}, [], Pace.rest_s, Supervisor.rest

    def tell(pace, *times, **facts):
        told.update(facts)
        return rest_s(pace, *times, **facts)

    def note(supervisor, seconds):
        rounds.append(SimpleNamespace(**told, rest_s=seconds))
        take_rest(supervisor, seconds)

    monkeypatch.setattr(Pace, "rest_s", tell)
    monkeypatch.setattr(Supervisor, "rest", note)
    return rounds


@needs_hamlib
@pytest.mark.parametrize("radio", NAMES)
def test_a_still_radio_builds_no_states_and_its_jump_is_confirmed_at_once(
    radio, rounds, tmp_path, monkeypatch
):
    with Bench("rigctld", radio, tmp_path) as bench:
        wait_until(lambda: rounds and not rounds[-1].stirred)
        with monkeypatch.context() as patch:
            patch.setattr(RadioLink, "_announce", lambda _, state: bench.complaints.append(state))
            rounds.clear()
            wait_until(lambda: len(rounds) > 5)
        assert (bench.complaints, any(each.stirred for each in rounds)) == ([], False)
        bench.radio.turn_dial(144_300_000)
        bench.shows(144_300_000)
        assert [each.rest_s for each in rounds if each.second_wanted] == [0]


@needs_hamlib
def test_it_never_slows_down_or_hurries_while_ptt_is_held(rounds, tmp_path):
    with Bench("rigctld", "ic9700", tmp_path) as bench:
        hold = bench.link.hold_ptt()
        wait_until(lambda: hold.down)
        rounds.clear()
        bench.radio.turn_dial(144_300_000)
        bench.shows(144_300_000)
        wait_until(lambda: len(rounds) > 5)
        assert {(each.stirred, each.rest_s) for each in rounds} == {(True, POLL_S)}
