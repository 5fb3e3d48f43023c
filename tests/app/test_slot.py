"""A device's driver is started and stopped in order, however quickly its set-up changes."""

import threading

from app.notices import Notices
from app.station.device import Slot, switchboard
from tests.rigctl.bench import wait_until


def test_a_driver_that_is_replaced_before_its_turn_is_neither_started_nor_stopped():
    done, port_closed = [], threading.Event()

    class Link:
        def __init__(self, name, _):
            self.name = name

        def start(self):
            done.append(f"start {self.name}")

        def stop(self):
            port_closed.wait(20)
            done.append(f"stop {self.name}")

    wait_until(lambda: switchboard.idle)
    slot = Slot("radio", lambda run: run(), Notices(), Link)
    for setup in ("first", "second", "third"):
        slot.use(setup)
    port_closed.set()
    wait_until(lambda: switchboard.idle)
    assert done == ["start first", "stop first", "start third"]
