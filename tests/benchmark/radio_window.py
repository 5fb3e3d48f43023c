"""The real window in a process of its own, for the radio's benchmark to measure from outside (Linux).

Run as a module, it starts Hilltop as the `hilltop` command does, and prints each dial that it has drawn.
"""

import os
import queue
import subprocess
import sys
import threading
import time
from pathlib import Path


class RadioWindow:
    def __init__(self, folder, log, setup):
        options = ["--rig-model", str(setup.model), "--rig-port", setup.port]
        options += [] if setup.via == "auto" else ["--via", setup.via]
        self.process = subprocess.Popen(
            [sys.executable, "-m", __name__, str(log), *options],
            cwd=Path(__file__).parents[2],
            env={"QT_QPA_PLATFORM": "offscreen", **os.environ, "HILLTOP_HOME": str(folder / "home")},
            stdout=subprocess.PIPE,
            encoding="utf-8",
        )
        self._drawn = queue.SimpleQueue()
        threading.Thread(target=lambda: [*map(self._drawn.put, self.process.stdout)], daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.wait()

    def drawn_at(self, words):
        """Wait until the dial or the mode is drawn with these words. The clock is `time.monotonic`."""
        while True:
            at, _, drawn = self._drawn.get(timeout=30).strip().partition(" ")
            if drawn.split(" · ")[0] == words:
                return float(at)


def _serve():
    from PySide6.QtCore import QEvent, QObject, QTimer

    from app.cli.main import main
    from ui import launch

    class Watcher(QObject):
        def eventFilter(self, label, event):
            if event.type() == QEvent.Type.Paint:
                text = label.text()
                QTimer.singleShot(0, lambda: print(time.monotonic(), text, flush=True))  # once it is drawn
            return False

    def watched_window(make_window=launch.make_window):
        window = make_window()
        watcher = Watcher(window)
        for label in (window.entry.dial, window.entry.mode):
            label.installEventFilter(watcher)
        return window

    launch.make_window = watched_window
    sys.exit(main(sys.argv[1:]))


if __name__ == "__main__":
    _serve()
