"""The PTT guard's program. If Hilltop ends while it holds PTT, this links to the radio and releases it."""

import json
import os
import sys
import time

from rigctl.process.ptt_guard import ARMED, DISARMED
from rigctl.radio import RadioSetup
from rigctl.radio_link import RadioLink

_PATIENCE_S = 15.0  # after this the port is left free for the next Hilltop


def main() -> None:
    last = DISARMED
    while heard := os.read(0, 256):
        last = heard[-1:]
    if last != ARMED:
        return
    link = RadioLink(RadioSetup(**json.loads(sys.argv[-1])), lambda state: None)
    link.ptt.may_be_keyed = True
    link.start()
    give_up_at = time.monotonic() + _PATIENCE_S
    while link.ptt.may_be_keyed and time.monotonic() < give_up_at:
        time.sleep(0.05)
    link.stop()
