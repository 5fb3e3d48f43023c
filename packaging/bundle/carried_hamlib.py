"""The Hamlib programs that go into the bundle: those of the computer that builds it."""

import os
import sys
from pathlib import Path

from rigctl.hamlib.installation import find_program

# A Linux program does not look beside itself for its libraries.
LAUNCHER = """#!/bin/sh
carried=${0%/*}/..
LD_LIBRARY_PATH=$carried exec "$carried/${0##*/}" "$@"
"""


def programs() -> list[Path]:
    found = []
    chosen = os.environ.get("HILLTOP_BUNDLE_HAMLIB")  # by `bootstrap.py installer`, which has checked it
    for name in ("rigctld", "rotctld"):
        if not (program := Path(chosen, f"{name}.exe") if chosen else find_program(name)):
            raise SystemExit(f"The bundle carries Hamlib's {name}, which is not here. See docs/building.md.")
        found.append(Path(program).resolve())
    return found


def windows_files() -> list[Path]:
    """On Windows, Hamlib has a folder to itself, so that its DLLs and Qt's cannot stand in for each other."""
    if sys.platform != "win32":
        return []
    return [*programs(), *sorted(programs()[0].parent.glob("*.dll"))]


def write_launchers(folder: Path) -> list[Path]:
    if sys.platform != "linux":
        return []
    launchers = [folder / program.name for program in programs()]
    for launcher in launchers:
        launcher.write_text(LAUNCHER, encoding="ascii")
        launcher.chmod(0o755)
    return launchers
