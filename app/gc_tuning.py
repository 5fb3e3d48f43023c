"""Suits the handling of memory to a long log, which is a million objects that are never freed."""

import gc
import sys

_M_MMAP_THRESHOLD = -3
_THRESHOLDS = (10_000, 1, 5000)


def collect_seldom() -> None:
    """A pass over the young objects holds every thread, so those passes are kept small."""
    if gc.get_threshold()[0]:  # otherwise garbage is collected on request
        gc.set_threshold(*_THRESHOLDS)
    # Qt calls Python hundreds of times for one repaint, and each call waits this long for a busy worker.
    sys.setswitchinterval(0.0002)


def collect_on_request() -> None:
    """From now on, garbage is collected only by `collect_if_due`."""
    gc.set_threshold(0)


def collect_if_due() -> bool:
    """Make the pass that Python would have made by now. Returns whether there was one."""
    due = [age for age, count in enumerate(gc.get_count()) if count > _THRESHOLDS[age]]
    if 0 not in due or not gc.isenabled():
        return False
    gc.collect(max(due))
    return True


def pause_collecting() -> None:
    """Turn it off while the window starts, which makes almost no garbage."""
    gc.disable()


def resume_collecting() -> None:
    gc.freeze()
    gc.unfreeze()  # all that there is now counts as old, without being looked at
    gc.enable()


def give_back_large_blocks() -> None:
    """Otherwise glibc keeps the room of a log's freed image for each thread that has ever held one."""
    if sys.platform == "linux":
        import ctypes

        if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
            mallopt(_M_MMAP_THRESHOLD, 1024 * 1024)
