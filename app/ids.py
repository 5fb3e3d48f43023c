"""Ids for contacts and revisions."""

import os
import threading
import time

_lock = threading.Lock()
_last = 0
_noise: list[str] = []


def new_id() -> str:
    """A version 7 UUID. Each sorts after the one before, so contacts of one minute keep their order."""
    global _last
    with _lock:
        stamp = _last = max(_last + 1, time.time_ns() // 1_000_000 << 12)
        if not _noise:  # many at once: a thread that keeps calling the system starves the window's thread
            _noise.extend(os.urandom(8 * 4096).hex(" ", 8).split())
        noise = _noise.pop()
    head = f"{stamp:015x}"
    return f"{head[:8]}-{head[8:12]}-7{head[12:]}-8{noise[1:4]}-{noise[4:]}"
