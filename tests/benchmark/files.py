"""Times the reading of long files, and prints a Markdown table. It needs Linux.

python -m tests.benchmark.files [imports | exports | refusals]
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from app.clock import utc_now
from app.demo import made_up_contacts, make_demo
from app.submit.exporting import prepare
from rules.scoring.tally import Tally
from tests.app.formats.oversized import JUNK, LOGS
from tests.making import make_event, make_setup

FORMATS, COUNTS = ("cabrillo", "vkcl", "edi", "adif", "csv"), (10_000, 100_000)
ENCODINGS = ("utf-8", "cp1252", "utf-16")
# A process of its own reports its peak: a forked one would inherit ours.
RUN = """
import re, sys
from app.cli.main import main
code = main(sys.argv[1:])
print(code, re.search(r"VmHWM:\\s+(\\d+)", open("/proc/self/status").read())[1])
"""


def cost(*args, expect=0):
    """Time on the clock; for a refusal, time on the processor."""
    began, used = time.monotonic(), sum(os.times()[2:4])
    done = subprocess.run(
        [sys.executable, "-c", RUN, *map(str, args)], capture_output=True, text=True, check=True
    )
    code, peak = map(int, done.stdout.splitlines()[-1].split())
    assert code == expect, done.stderr
    seconds = sum(os.times()[2:4]) - used if expect else time.monotonic() - began
    return f"{seconds:.1f} s, {peak / 1024:.0f} MB"


def refusals(path):
    def refusing(content):
        path.write_bytes(content)
        return cost("score", path, expect=2)

    print(f"| Refusing 500,001 contacts | {' | '.join(ENCODINGS)} |\n|---|--:|--:|--:|")
    for format, (header, contact) in LOGS.items():
        cells = [refusing((header + contact * 500_001).encode(encoding)) for encoding in ENCODINGS]
        print(f"| {format} | {' | '.join(cells)} |")
    print(f"\n| Refusing 90 MB of | Alone | {' | '.join(LOGS)} |\n|---|{'--:|' * (len(LOGS) + 1)}")
    for kind, junk in JUNK.items():
        body = (junk * (90_000_000 // len(junk) + 1))[:90_000_000]
        cells = [refusing(header.encode() + body) for header in ("", *(each for each, _ in LOGS.values()))]
        print(f"| {kind} | {' | '.join(cells)} |", flush=True)


def imports(folder):
    event, rows = make_event(), {format: [] for format in FORMATS}
    for count in COUNTS:
        tally = Tally(event, made_up_contacts(event, count, 1400))
        for format in FORMATS:
            files = prepare(make_setup(), tally, format).save(folder / f"{format}-{count}")
            rows[format].append(cost("import", folder / f"{format}-{count}.hilltop", *files))
    print(f"| `hilltop import` | {' | '.join(f'{count:,} contacts' for count in COUNTS)} |\n|---|--:|--:|")
    for format, cells in rows.items():
        print(f"| {format} | {' | '.join(cells)} |")


def exports(folder):
    make_demo(log := folder / "long.hilltop", utc_now(), COUNTS[-1], 20 * 60)
    print(f"| `hilltop export` | {COUNTS[-1]:,} contacts |\n|---|--:|")
    for format in ("cabrillo", "adif"):
        print(f"| {format} | {cost('export', log, '--format', format, '--out', folder / format)} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["HILLTOP_HOME"] = scratch
        tables = {"imports": imports, "exports": exports, "refusals": lambda at: refusals(at / "big.log")}
        for name in sys.argv[1:] or tables:
            tables[name](Path(scratch))
            print()
