"""A simulated radio wired to a link in one of the three ways, and a record of what the link said."""

import os
import socket
import time
from contextlib import ExitStack

import pytest

from rigctl.hamlib.daemon import LOOPBACK, free_port
from rigctl.hamlib.installation import find_hamlib, find_program
from rigctl.process.child import Child
from rigctl.radio import SHARED_RIGCTLD, RadioSetup
from rigctl.radio_link import RadioLink
from rigctl.supervisor import Deadline
from rigctl.trouble import HamlibMissing
from tests.simulator import SimulatedPort

WAYS = ("bindings", "rigctld", "shared")
NAMES = {"ic9700": "IC-9700", "ts2000": "TS-2000", "ft817": "FT-817"}
PATIENCE_S = 30


def soon():
    return Deadline(time.monotonic() + PATIENCE_S)


def _has_bindings():
    try:
        return bool(find_hamlib("bindings", soon()))
    except HamlibMissing:
        return False


needs_bindings = pytest.mark.skipif(
    "CI" not in os.environ and not _has_bindings(), reason="needs Hamlib's Python bindings"
)
BINDINGS = pytest.param("bindings", marks=needs_bindings)
each_via = pytest.mark.parametrize("via", [BINDINGS, "rigctld"])


def wait_until(condition, describe=lambda: "the condition never held"):
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, describe()
        time.sleep(0.005)
    return result


class Watched:
    """A running link, and every state that it has announced."""

    def __init__(self, setup):
        self.states, self.complaints = [], []
        self.link = RadioLink(setup, self.states.append, self.complaints.append)

    def __enter__(self):
        self.link.start()
        return self

    def __exit__(self, *_):
        self.link.stop()

    def shows(self, freq_hz, mode="USB"):
        return self._announces(lambda state: (state.freq_hz, state.mode) == (freq_hz, mode))

    def complains(self, words):
        return self._announces(lambda state: words in state.trouble)

    def _announces(self, wanted):
        def found():
            return next(filter(wanted, self.states[-1:]), None)

        return wait_until(found, lambda: f"the link said {self.states}")


class OperatorsRigctld:
    """A rigctld that the operator started, with Hamlib's default cache and time-outs."""

    def __init__(self, *options):
        self._port = free_port()
        self._command = [find_program("rigctld"), *options, "-T", LOOPBACK, "-t", str(self._port)]
        self._running = ExitStack()
        self.setup = RadioSetup(SHARED_RIGCTLD, f"{LOOPBACK}:{self._port}")

    def __enter__(self):
        self.restart()
        return self

    def __exit__(self, *_):
        self.stop()

    def restart(self):
        self.stop()
        self._running.enter_context(Child(self._command, answers=False))
        wait_until(self._listening)

    def stop(self):
        self._running.close()

    def _listening(self):
        probe = socket.socket()
        if probe.connect_ex((LOOPBACK, self._port)):
            probe.close()
            return False
        # Kept open, since rigctld sometimes hangs up on a client that comes just as another leaves.
        self._running.enter_context(probe)
        return True


class Bench(Watched):
    def __init__(self, way, radio, folder):
        self.name = NAMES[radio]
        self.radio = SimulatedPort(radio, folder / "radio")
        self.rigctld = None
        setup = RadioSetup(self.radio.model, self.radio.port, via=way)
        if way == "shared":
            self.rigctld = OperatorsRigctld("-m", str(self.radio.model), "-r", self.radio.port)
            setup = self.rigctld.setup
        super().__init__(setup)

    def __enter__(self):
        with ExitStack() as stack:
            stack.enter_context(self.radio)
            if self.rigctld:
                stack.enter_context(self.rigctld)
            stack.callback(self.link.stop)
            self.link.start()
            self.shows(144_150_000)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_):
        self._stack.close()

    def plug_in_again(self):
        self.radio.plug()
        if self.rigctld and self.name == "FT-817":
            self.rigctld.restart()  # that back end hangs for good, in a process that is not Hilltop's
