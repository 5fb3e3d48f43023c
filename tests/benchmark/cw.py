"""Times CW on a serial line while the window is busy: `python -m tests.benchmark.cw`, under a minute.

Prints the table in docs/measurements.md, and exits with 1 if under 99% of the elements are within 3 ms.
"""

import os
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path
from string import ascii_lowercase

from app.clock import clock_from, utc_now
from app.demo import make_demo
from rigctl.devices import LineKeyerSetup
from rigctl.keying import morse
from tests.benchmark.window import open_every_pane, rest
from tests.simulator.keying_lines import RecordingPort
from tests.ui.station.shack import equip

WPM, CONTACTS, WITHIN_MS, SHARE = 35, 10_000, 3, 0.99
MESSAGE, REPEATS = "CQ TEST VK3ZZA VK3ZZA TEST VK5HES/P 5NN 154 QF22LE TU", 2


class Patience:
    @staticmethod
    def waitUntil(condition, timeout):
        deadline = time.monotonic() + timeout / 1000
        while not condition():
            assert time.monotonic() < deadline, "the window never got there"
            rest(1)


def dots_due(text):
    """The length of each dot, dash and gap between them."""
    dots = []
    for sign in morse.dots_and_dashes(text):
        if sign in ".-":
            dots += [1 if sign == "." else 3, 1]
        else:
            dots[-1] += 2 if sign == " " else 4
    return dots[:-1]


def keep_busy(op, dice):
    """Logs a contact with no pause between keys. One time in ten, it re-scores the whole log too."""
    op.type(f"vk{dice.randint(1, 8)}{''.join(dice.choices(ascii_lowercase, k=3))} 12 qf11lh\n", settle=False)
    Patience.waitUntil(lambda: not op.desk.logbook.busy, 20_000)
    if dice.random() < 0.1:
        op.desk.set_event(op.desk.entry_with({"section": dice.choice("ABC")}))
    rest(1)


def measure(folder):
    from tests.at_the_keys import Operator

    log, port, dice = folder / "log.hilltop", RecordingPort(folder / "port"), random.Random(7)
    moment = make_demo(log, utc_now(), CONTACTS, 20 * 60)
    op = Operator(Patience, folder, clock_from(moment))
    open_every_pane(op.window)
    op.desk.open(log)
    op.settle()
    port.stand_in(setattr, "real-clock")
    op.desk.settings.station.wpm = WPM
    equip(op, line_keyer=LineKeyerSetup(port.port))
    op.wait(lambda: op.desk.station.keyer.status().tone == "good")
    keyer, errors = op.desk.station.keyer.slot.link, []
    began, cpu = time.monotonic(), time.process_time()
    for _ in range(REPEATS):
        earlier = len(port.changes("dtr"))
        keyer.send(MESSAGE)
        while keyer.sending:
            keep_busy(op, dice)
        sent = zip(port.lengths("dtr")[earlier:], dots_due(MESSAGE), strict=True)
        errors += [1000 * abs(seconds - dots * 1.2 / WPM) for (_, seconds), dots in sent]
    load, logged = (time.process_time() - cpu) / (time.monotonic() - began), len(op.contacts) - CONTACTS
    op.leave()
    return errors, load, logged


def main():
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(HILLTOP_HOME=scratch, QT_QPA_PLATFORM="offscreen")
        errors, load, logged = measure(Path(scratch))
    share = sum(error <= WITHIN_MS for error in errors) / len(errors)
    cells = {
        "Elements": f"{len(errors)}",
        f"Within {WITHIN_MS} ms": f"{share:.1%}",
        "Median error": f"{statistics.median(errors):.2f} ms",
        "Worst": f"{max(errors):.1f} ms",
        "Contacts logged meanwhile": f"{logged}",
        "The window's CPU": f"{load:.0%} of a core",
    }
    print(f"| {' | '.join(cells)} |\n|{'--:|' * len(cells)}\n| {' | '.join(cells.values())} |")
    return share < SHARE


if __name__ == "__main__":
    sys.exit(main())
