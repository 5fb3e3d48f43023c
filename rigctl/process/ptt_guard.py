"""Starts the one process that outlives Hilltop: `rigctl.ptt_rescue`, which frees a radio left keyed.

A radio stays keyed when Hamlib's process dies, and that process dies with Hilltop.
"""

import dataclasses
import json
import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

from rigctl.radio import RadioSetup

BUNDLE_FLAG = "--ptt-guard"  # the bundle has no Python to start, so it starts itself with this
ARMED, DISARMED = b"1", b"0"
_START = "import sys; sys.path.insert(0, sys.argv.pop(1)); from rigctl.ptt_rescue import main; main()"


class PttGuard:
    """The process starts at the first press of PTT. It learns that Hilltop has ended when its pipe closes."""

    def __init__(self, setup: RadioSetup) -> None:
        self._setup = setup
        self._process: subprocess.Popen[bytes] | None = None

    def arm(self) -> None:
        """Raises OSError. The process need not be ready, since the pipe keeps what is written."""
        if self._process and self._process.poll() is not None:
            self.close()
        self._process = self._process or self._start()
        self._tell(ARMED)

    def disarm(self) -> None:
        with suppress(OSError):  # it has ended, so it will do nothing; `arm` starts another
            self._tell(DISARMED)

    def close(self) -> None:
        """If it is still armed, it goes on to release the radio."""
        process, self._process = self._process, None
        if process and process.stdin:
            process.stdin.close()
            threading.Thread(target=process.wait, name="PTT guard", daemon=True).start()

    def _tell(self, word: bytes) -> None:
        if self._process and self._process.stdin:
            self._process.stdin.write(word)

    def _start(self) -> subprocess.Popen[bytes]:
        # -P: nothing is imported from the current folder.
        from_source = ["-P", "-c", _START, str(Path(__file__).parents[2])]
        how = [BUNDLE_FLAG] if getattr(sys, "frozen", False) else from_source
        return subprocess.Popen(
            [sys.executable, *how, json.dumps(dataclasses.asdict(self._setup))],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYINSTALLER_RESET_ENVIRONMENT": "1"},  # or it would lean on its parent
            start_new_session=True,  # out of reach of Ctrl+C, and of a signal to Hilltop's group
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
