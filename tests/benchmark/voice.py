"""Times the voice keyer from the window to a null sink: `python -m tests.benchmark.voice`.

Prints the table in docs/measurements.md, and exits with 1 if the sound ever outlasts Esc by 100 ms.
"""

import os
import random
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from tests.benchmark.cw import Patience
from tests.benchmark.window import rest
from tests.simulator import SimulatedPort
from tests.simulator.sound import SoundServer, tone
from tests.ui.station.voice import give, turn_on

TRIES, LIMIT_MS = 30, 100


def one_message(op, sound, radio, dice):
    sound.radio.take()
    pressed_at = time.monotonic()
    op.press("F1")
    op.wait(lambda: sound.radio.first_sound_at)
    rest(dice.randint(100, 300))
    stopped_at = time.monotonic()
    op.press("Esc")
    op.wait(lambda: not radio.state()["ptt"])
    released_at = time.monotonic()
    op.wait(lambda: sound.radio.quiet)
    return {
        "Esc to silence": sound.radio.last_sound_at - stopped_at,
        "Esc to PTT off": released_at - stopped_at,
        "F1 to sound, with a lead of 100 ms": sound.radio.first_sound_at - pressed_at,
    }


def measure(folder):
    from tests.at_the_keys import Operator

    with SoundServer() as sound, SimulatedPort("ic9700", folder / "port", 144_180_000) as radio:
        os.environ.update(sound.environment)
        op, dice = Operator(Patience, folder), random.Random(7)
        op.start_log()
        turn_on(op, radio)
        give(op, "run-F1", tone(500, 5))
        tries = [one_message(op, sound, radio, dice) for _ in range(TRIES)]
        op.leave()
    return {title: [1000 * each[title] for each in tries] for title in tries[0]}


def main():
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(HILLTOP_HOME=scratch, QT_QPA_PLATFORM="offscreen")
        figures = measure(Path(scratch))
    print(f"| | Median | Worst of {TRIES} |\n|---|--:|--:|")
    for title, times in figures.items():
        print(f"| {title} | {median(times):.0f} ms | {max(times):.0f} ms |")
    return max(figures["Esc to silence"]) > LIMIT_MS


if __name__ == "__main__":
    sys.exit(main())
