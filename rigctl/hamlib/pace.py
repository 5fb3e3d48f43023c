"""How long the link rests between readings. Every reading wakes two processes, all day, on a battery."""

import math

POLL_S = 0.055  # the brisk rest: above the 50 ms for which some Yaesu back ends repeat a reading
_STILL_PERIOD_S = 0.11  # leaves time to read, confirm and draw a jump within 150 ms
_STILL_AFTER_S = 1.0


class Pace:
    """Brisk while anything happens, and half that while nothing does."""

    def __init__(self, *, repeats_readings: bool) -> None:
        self._repeats_readings = repeats_readings
        self._stirred_at = -math.inf
        self._hurried = False

    def rest_s(self, began: float, now: float, *, stirred: bool, second_wanted: bool) -> float:
        """The rest after a round of readings that took from `began` until `now`."""
        if stirred:
            self._stirred_at = now
        # Never twice running, or a noisy line would be read without a break.
        self._hurried = second_wanted and not (self._hurried or self._repeats_readings)
        if self._hurried:
            return 0.0
        if now - self._stirred_at < _STILL_AFTER_S:
            return POLL_S
        return max(POLL_S, began + _STILL_PERIOD_S - now)
