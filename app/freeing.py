"""Frees a large structure on a worker. Python would do it in one step, which holds every thread."""

import gc
import sys
import time
from functools import partial
from itertools import count

from app.worker import Worker

_LAST_USERS_GONE_S = 0.5  # by when the panes have dropped theirs
_BETWEEN_RESTS = 5000  # objects
_worker = Worker(may_abandon=True)


def free_slowly(*things: object) -> None:
    """Nothing is changed: whatever is still in use elsewhere is simply left."""
    if held := [thing for thing in things if thing is not None]:
        _worker.start(partial(_take_apart, held, time.monotonic() + _LAST_USERS_GONE_S))


def _take_apart(held: list[object], start: float) -> None:
    time.sleep(max(0, start - time.monotonic()))
    probe = object()
    ours_alone = sys.getrefcount(probe)
    for done in count(1):
        if not held:
            return
        if not done % _BETWEEN_RESTS:  # there is no hurry, and a busy thread slows the window's by half
            time.sleep(0.002)
        thing = held.pop()
        if sys.getrefcount(thing) == ours_alone:
            held += gc.get_referents(thing)  # so that its parts outlive it, and go one by one
