"""Runs every command in the menus on a long log, and prints the longest that each holds the window.

    python -m tests.benchmark.commands [CONTACTS] [NAME ...]

A NAME is a command's name, such as `export`, or a title as it is printed. Use Xvfb or a real screen.
"""

import gc
import multiprocessing
import os
import shutil
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from app.clock import clock_from, utc_now
from app.demo import make_demo
from app.gc_tuning import collect_seldom, give_back_large_blocks, pause_collecting, resume_collecting
from app.log.logbook import read_history
from app.log.standing import Standing
from app.submit import exporting
from resources import FOLDER
from tests.benchmark.command_steps import BESIDES, NOT_CARRIED_THROUGH, STEPS, Scene, on_and_off, only_choose
from tests.benchmark.hands import Pulse
from tests.ui.desktop import opened_addresses
from ui import launch

MOST_MS = 100
_LAST = ("broadcast-log", "quit")  # they leave the window unfit for the rest


def prepare(folder, count):
    """Make the log and the files that the commands read. Returns the time in the contest."""
    moment = make_demo(folder / "original.hilltop", utc_now(), count, 20 * 60)
    history = read_history(folder / "original.hilltop")
    (cabrillo,) = exporting.prepare(history.setup(), Standing(history).tally, "cabrillo").files
    (folder / "entries").mkdir()
    (folder / "entries" / "log.cbr").write_text(cabrillo.text)
    letters = [chr(65 + n % 26) + chr(65 + n // 26 % 26) + chr(65 + n // 676) for n in range(5000)]
    (folder / "calls.txt").write_text("\n".join(f"W{area}{each}" for area in range(10) for each in letters))
    (folder / "shires.csv").write_text("\n".join(f"{each[:2]}4,Shire of {each}" for each in letters[:600]))
    rules = (FOLDER / "contests" / "vhf-km-2022.toml").read_text("utf-8")
    (folder / "own.toml").write_text(rules.replace('"vhf-km"', '"our-own"'), "utf-8")
    return moment


def _plan(window):
    """Each command of the window's own table, so that none can be missed: its name, title and steps."""
    plan = [
        (name, command.text.replace("&&", "\0").replace("&", "").replace("\0", "&"), _steps_for(command))
        for name, command in window.commands.declared.items()
    ]
    plan += [(title, title, steps) for title, steps in BESIDES.items()]
    return sorted(plan, key=lambda each: _LAST.index(each[0]) if each[0] in _LAST else -1)


def _steps_for(command):
    return STEPS.get(command.name) or (on_and_off if command.name.startswith("show-") else only_choose)


def measure(folder, moment, names=(), told=None):
    collect_seldom()
    give_back_large_blocks()
    pause_collecting()
    launch.start_qt()
    window, faults = launch.make_window(clock_from(moment)), []
    sys.excepthook = lambda *fault: (faults.append(fault[1]), sys.__excepthook__(*fault))
    at = Scene(window, folder)
    window.resize(1366, 768)
    launch.begin(window, shutil.copy(folder / "original.hilltop", at.log), None)
    resume_collecting()
    at.settle()
    plan, pulse, figures = _plan(window), Pulse(), {}
    if unknown := set(names).difference(*((name, title) for name, title, _ in plan)):
        raise SystemExit(f"There is no command {', '.join(unknown)}.")
    with opened_addresses():
        for name, title, steps in plan:
            if not names or name in names or title in names:
                figures[title] = _hold_of(steps(at, name), at, pulse)
                assert not faults, f"{title} met a fault."
                if told:
                    told(title, figures[title])
    window.close()
    at.settle()
    return figures


def _hold_of(steps, at, pulse):
    at.come_back()
    next(steps)
    gc.collect()  # the logs that setting the scene has closed
    at.settle()
    pulse.reset()
    next(steps, None)
    at.go_back()
    return pulse.longest_ms


def holds(count, names=(), told=None):
    """The longest hold of each command, in ms, by its title. The window has a process to itself."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch).resolve()
        moment = _apart(prepare, folder, count)
        return _apart(measure, folder, moment, names, told)


def _apart(function, folder, *args):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _move_home, (folder,)) as process:
        return process.submit(function, folder, *args).result()


def _move_home(folder):
    os.environ["HILLTOP_HOME"] = str(folder / "home")
    os.environ["PYTHON_KEYRING_BACKEND"] = "keyring.backends.fail.Keyring"


def _print_row(title, ms):
    print(f"| {title} | {ms:,.0f} |", flush=True)


def main(words):
    count = int(words.pop(0)) if words and words[0].isdigit() else 100_000
    print(f"| Command, with {count:,} contacts | Longest hold (ms) |\n|---|--:|", flush=True)
    figures = holds(count, words, _print_row)
    over = [title for title, ms in figures.items() if ms > MOST_MS]
    print(f"\n{len(figures)} commands. Over {MOST_MS} ms: {'; '.join(over) or 'none'}.")
    for how, names in NOT_CARRIED_THROUGH.items():
        print(f"These {how}: {', '.join(names)}.")


if __name__ == "__main__":
    main(sys.argv[1:])
