"""Times a program from outside, by the processor time that Linux counts for it."""

import os
import subprocess
import time
from pathlib import Path

_SLICE = 0.02  # seconds
_BUSY = 0.5  # of a core, within one slice
_QUIET_FOR = 1.5  # seconds: longer than a tick, so that work put off until then is counted


def cpu_seconds(pid):
    """Of all its threads, those that have ended too."""
    return time.clock_gettime(~pid << 3 | 2)  # as clock_getcpuclockid makes it, which Python lacks


class Watched:
    def __init__(self, *command):
        self._began = time.monotonic()
        self.process = subprocess.Popen(command)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.wait()

    @property
    def cpu(self):
        assert self.process.poll() is None, "the program has ended"
        return cpu_seconds(self.process.pid)

    def until_quiet(self):
        """Milliseconds from its launch to the end of the last busy slice."""
        busy_until, cpu = time.monotonic(), self.cpu
        while time.monotonic() < busy_until + _QUIET_FOR:
            time.sleep(_SLICE)
            before, cpu = cpu, self.cpu
            if cpu - before > _BUSY * _SLICE:
                busy_until = time.monotonic()
        return (busy_until - self._began) * 1000

    def cost_of(self, action, seconds):
        """Milliseconds of processor time, from the action until `seconds` later."""
        before = self.cpu
        action()
        time.sleep(seconds)
        return (self.cpu - before) * 1000

    @property
    def memory_mb(self):
        pages = int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 2**20

    def idle_percent(self, seconds=20):
        """With its child processes."""
        lists = Path(f"/proc/{self.process.pid}/task").glob("*/children")
        pids = [self.process.pid, *(int(pid) for each in lists for pid in each.read_text().split())]
        before = sum(map(cpu_seconds, pids))
        time.sleep(seconds)
        return 100 * (sum(map(cpu_seconds, pids)) - before) / seconds
