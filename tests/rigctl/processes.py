"""Looks at processes through Linux's /proc."""

import os
import sys
from pathlib import Path

import pytest

needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's /proc")


def _status(pid):
    """The fields after the name, or none once the process has gone."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except (FileNotFoundError, ProcessLookupError):
        return []


def alive(pid):
    return _status(pid)[:1] not in ([], ["Z"])


def descendants(pid):
    everyone = [int(folder.name) for folder in Path("/proc").glob("[0-9]*")]
    children = [other for other in everyone if _status(other)[1:2] == [str(pid)]]
    return children + [below for child in children for below in descendants(child)]


def command_line(pid):
    return Path(f"/proc/{pid}/cmdline").read_text().split("\0")


def hamlib_among(pids):
    (pid,) = (
        pid for pid in pids if any(word.endswith(("rigctld", "helper.py")) for word in command_line(pid))
    )
    return pid


def started_since(earlier):
    return set(descendants(os.getpid())) - set(earlier)
