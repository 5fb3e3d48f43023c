"""The radio's benchmark: `python -m tests.benchmark.radio [WAY...]` (Linux).

Prints the table in docs/station.md, and exits with 1 if any figure is over its limit.
"""

import random
import statistics
import sys
import tempfile
import time
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from app import wording
from rigctl.radio import RadioSetup
from tests.benchmark.radio_window import RadioWindow
from tests.making import make_log
from tests.rigctl.bench import NAMES, WAYS, Bench, OperatorsRigctld, wait_until
from tests.rigctl.processes import descendants
from tests.simulator import SimulatedPort

DIAL_LIMIT_MS, LOSS_LIMIT_S, RETURN_LIMIT_S, IDLE_LIMIT = 150, 2, 5, 0.015
TURNS, MODE_CHANGES, SETTLE_S, IDLE_S = 10, 4, 3, 15
REST_S = (1.2, 1.6)  # long enough for the link to slow down, and ending anywhere in its cycle
HOME_HZ = 144_150_000
TITLES = (
    "Way",
    "Radio",
    "Idle CPU",
    "The radio's share",
    "Dial, ms",
    "Jump, ms",
    "Mode, ms",
    "Off: lost, back, s",
    "Unplugged: lost, back, s",
)
OVER = " (over)"


def idle_cpu(pid):
    """Hilltop with the processes that it started, and the same without the window's thread."""

    def used():
        threads = (
            thread for each in (pid, *descendants(pid)) for thread in Path(f"/proc/{each}/task").iterdir()
        )
        return {int(thread.name): int((thread / "schedstat").read_text().split()[0]) for thread in threads}

    time.sleep(SETTLE_S)
    before = used()
    time.sleep(IDLE_S)
    shares = {thread: (ns - before.get(thread, 0)) / 1e9 / IDLE_S for thread, ns in used().items()}
    whole = sum(shares.values())
    return f"{whole:.1%}" + OVER * (whole > IDLE_LIMIT), f"{whole - shares[pid]:.1%}"


def after_rest(window, changes, limit_ms=None):
    """The median and the worst. Each change is an act, and the words that the window then draws."""
    times = []
    for act, words in changes:
        time.sleep(random.uniform(*REST_S))
        began = time.monotonic()
        act()
        times.append(1000 * (window.drawn_at(words) - began))
    over = limit_ms is not None and max(times) > limit_ms
    return f"{statistics.median(times):.0f} / {max(times):.0f}" + OVER * over


def turns(radio, step_hz):
    places = (HOME_HZ + step_hz * (count % 2) for count in range(1, TURNS + 1))
    return [(partial(radio.turn_dial, hz), wording.dial(hz)) for hz in places]


def in_the_window(way, name, folder):
    with ExitStack() as stack:
        radio = stack.enter_context(SimulatedPort(name, folder / "radio", HOME_HZ))
        setup = RadioSetup(radio.model, radio.port, via=way)
        if way == "shared":
            setup = stack.enter_context(OperatorsRigctld("-m", str(radio.model), "-r", radio.port)).setup
        window = stack.enter_context(RadioWindow(folder, make_log(folder / "log.hilltop"), setup))
        window.drawn_at(wording.dial(HOME_HZ))
        modes = [(partial(radio.press_mode, mode), mode) for mode in ("CW", "USB") * (MODE_CHANGES // 2)]
        return (
            *idle_cpu(window.process.pid),
            after_rest(window, turns(radio, 1000), DIAL_LIMIT_MS),
            after_rest(window, turns(radio, 100_000), DIAL_LIMIT_MS),
            after_rest(window, modes),
        )


def timed(act, wait):
    time.sleep(random.uniform(*REST_S))
    began = time.monotonic()
    act()
    wait()
    return time.monotonic() - began


def outage(bench, cut, restore):
    loss = timed(cut, lambda: wait_until(lambda: not bench.link.state.connected))
    time.sleep(random.uniform(2, 3.5))  # let the back-off grow
    back = timed(restore, lambda: bench.shows(HOME_HZ))
    return f"{loss:.1f}, {back:.1f}" + OVER * (loss > LOSS_LIMIT_S or back > RETURN_LIMIT_S)


def outages(way, name, folder):
    with Bench(way, name, folder) as bench:
        return (
            outage(bench, bench.radio.mute, bench.radio.unmute),
            outage(bench, bench.radio.unplug, bench.plug_in_again),
        )


def measure(way, name):
    with tempfile.TemporaryDirectory() as folder:
        return way, NAMES[name], *in_the_window(way, name, Path(folder)), *outages(way, name, Path(folder))


def show(cells):
    line = f"| {' | '.join(cells)} |"
    print(line, flush=True)
    return line


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(WAYS):
        sys.exit(f"{min(unknown)} is not one of: {', '.join(WAYS)}")
    show(TITLES)
    show(["---"] * len(TITLES))
    lines = [show(measure(way, radio)) for way in sys.argv[1:] or WAYS for radio in NAMES]
    sys.exit(any(OVER in line for line in lines))
