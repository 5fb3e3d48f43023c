import pytest

from resources import words
from rigctl.supervisor import Supervisor
from rigctl.trouble import HamlibMissing, Trouble
from tests.rigctl.bench import wait_until


@pytest.mark.parametrize("kind", [Trouble, HamlibMissing])
def test_a_devices_trouble_is_caught_wherever_any_trouble_is(kind):
    assert issubclass(kind, words.Trouble)


@pytest.mark.parametrize("kind", [KeyError, words.Trouble])
def test_even_an_unforeseen_failure_is_reported_and_tried_again(caplog, kind):
    failures, troubles = [kind("a bug")], []

    def serve(_):
        raise failures.pop() if failures else Trouble("No reply.")

    supervisor = Supervisor("rotator", serve, troubles.append)
    supervisor.start()
    try:
        wait_until(lambda: len(troubles) >= 2)
    finally:
        supervisor.stop()
    assert "a bug" in troubles[0]
    assert troubles[1] == "No reply."
    assert kind.__name__ in caplog.text


def test_nudges_that_come_before_a_rest_end_it():
    rested = []

    def serve(supervisor):
        while True:
            supervisor.rest(3600)
            rested.append(True)

    supervisor = Supervisor("keyer", serve, print)
    supervisor.nudge()
    supervisor.nudge()
    supervisor.start()
    wait_until(lambda: rested)
    supervisor.stop()
    assert rested == [True]
