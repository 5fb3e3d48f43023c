"""Times the real window from outside, on Xvfb, and prints Markdown tables. It needs Linux and xdotool.

    python -m tests.benchmark [CONTACTS ...] [--peer COMMAND] [--no-commands]

Last, it runs every command in the menus on the longest log, unless --no-commands is given.
COMMAND is run with each count up to 10,000 as its last argument, and prints one JSON line with another
logger's version, start_ms, key_ms, enter_ms, rss_mb and idle_cpu_percent.
"""

import argparse
import json
import os
import random
import shlex
import string
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median

from app.clock import utc_now
from app.demo import make_demo
from app.log.logbook import read_history
from app.lookup.callbook import CallBook
from tests.benchmark import commands
from tests.benchmark.outside import Watched
from tests.installed.screen import Screen
from tests.simulator import SimulatedPort

LAUNCHES, SAMPLES = 7, 20
ROWS = {
    "start_ms": "Launch until quiet (ms)",
    "bare_ms": "… of a bare PySide6 and SQLAlchemy window",
    "key_ms": "Key press in Call, median (ms)",
    "key_worst_ms": "… the worst of 120",
    "bare_key_ms": "… in a bare window's text field",
    "exchange_ms": "Key press in Exchange, median (ms)",
    "enter_ms": "Enter, with the panes' work, median (ms)",
    "enter_worst_ms": "… the worst of 20",
    "rss_mb": "Memory (MB)",
    "idle_cpu_percent": "Idle (% of a core)",
    "idle_radio_percent": "… with a radio, Hamlib included",
}
BARE = """
import sqlalchemy
from PySide6.QtWidgets import QApplication, QLineEdit, QMainWindow
application, engine = QApplication([]), sqlalchemy.create_engine("sqlite://")
engine.connect().exec_driver_sql("select 1")
window = QMainWindow(windowTitle="Not Hilltop"); field = QLineEdit(window)
field.returnPressed.connect(field.clear); window.show(); application.exec()
"""


def load_a_call_list(folder):
    """As long as MASTER.SCP."""
    dice, letters = random.Random(3), string.ascii_uppercase
    prefixes = [f"{country}{area}" for country in ("VK", "W", "DL", "G", "JA") for area in range(10)]
    calls = (dice.choice(prefixes) + "".join(dice.choices(letters, k=3)) for _ in range(50_000))
    (folder / "calls.txt").write_text("\n".join(calls))
    CallBook().load(folder / "calls.txt")


def launch_ms(*command):
    with Watched(*command) as program:
        return program.until_quiet()


def type_contacts(program, screen):
    """Returns the calls, and the figures."""
    dice, calls, in_call, in_exchange, enters = random.Random(7), [], [], [], []

    def press(key, seconds=0.12):
        return program.cost_of(partial(screen.press, key), seconds)

    for serial in range(1, SAMPLES + 1):
        calls.append(f"vk{dice.randint(1, 8)}{''.join(dice.choices(string.ascii_lowercase, k=3))}")
        in_call += map(press, calls[-1])
        exchange = f" {serial:03} qf{dice.randint(11, 44)}{''.join(dice.choices('abcdefgh', k=2))}"
        in_exchange += (press("space" if letter == " " else letter) for letter in exchange)
        enters.append(press("Return", 0.4))
    return calls, {
        "key_ms": median(in_call),
        "key_worst_ms": max(in_call),
        "exchange_ms": median(in_exchange),
        "enter_ms": median(enters),
        "enter_worst_ms": max(enters),
    }


def time_hilltop(count, screen):
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["HILLTOP_HOME"] = scratch
        load_a_call_list(Path(scratch))
        log = Path(scratch, "log.hilltop")
        moment = make_demo(log, utc_now(), count, 20 * 60)
        command = (sys.executable, "-m", "tests.benchmark.mid_contest", moment.isoformat(), log)
        launch_ms(*command)  # warms the caches
        starts, bare = [], []
        for _ in range(LAUNCHES):  # in turn, so that a busy moment falls on both alike
            starts.append(launch_ms(*command))
            bare.append(launch_ms(sys.executable, "-c", BARE))
        figures = {"start_ms": median(starts), "bare_ms": median(bare)}
        with Watched(sys.executable, "-c", BARE) as window:
            screen.focus(window.process)
            figures["bare_key_ms"] = type_contacts(window, screen)[1]["key_ms"]
        with Watched(*command) as hilltop:
            screen.focus(hilltop.process)
            hilltop.until_quiet()
            calls, typing = type_contacts(hilltop, screen)
            figures |= typing | {"rss_mb": hilltop.memory_mb, "idle_cpu_percent": hilltop.idle_percent()}
        logged = [contact.call.lower() for contact in read_history(log).contacts()]
        assert logged[count:] == calls, "Enter did not log every contact"
        with (
            SimulatedPort("ic9700", Path(scratch, "port")) as radio,
            Watched(*command, "--rig-model", str(radio.model), "--rig-port", radio.port) as hilltop,
        ):
            screen.focus(hilltop.process)
            hilltop.until_quiet()
            time.sleep(5)
            return figures | {"idle_radio_percent": hilltop.idle_percent()}


def print_table(rows, columns):
    print(f"| | {' | '.join(columns)} |\n|---|{'--:|' * len(columns)}")
    for key, title in rows.items():
        cells = (f"{each[key]:,.{int(each[key] < 50)}f}" if key in each else "" for each in columns.values())
        print(f"| {title} | {' | '.join(cells)} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("counts", type=int, nargs="*", default=[500, 10_000, 100_000])
    parser.add_argument("--peer", type=shlex.split)
    parser.add_argument("--no-commands", action="store_true")
    args, columns = parser.parse_args(), {}
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program has its bytecode
    with tempfile.TemporaryDirectory() as folder, Screen(Path(folder)) as screen:
        os.environ |= {"DISPLAY": screen.display, "QT_QPA_PLATFORM": "xcb"}
        for count in args.counts:
            columns[f"Hilltop, {count:,}"] = time_hilltop(count, screen)
            if args.peer and count <= 10_000:
                peer = json.loads(subprocess.check_output([*args.peer, str(count)]))
                columns[f"Peer {peer['version']}, {count:,}"] = peer
        print_table(ROWS, columns)
        print(flush=True)
        if not args.no_commands:
            commands.main([str(max(args.counts))])


if __name__ == "__main__":
    main()
