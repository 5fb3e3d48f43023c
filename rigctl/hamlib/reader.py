"""Reads the frequency and mode, with as few commands as possible."""

import time
from collections.abc import Callable

from rigctl.hamlib.noise import NoiseFilter, Reading
from rigctl.hamlib.rig import Rig
from rigctl.supervisor import Deadline
from rigctl.trouble import Refused

MODE_EVERY_S = 0.25  # the mode costs several commands, so it is read less often while the dial is still
OBEY_S = 1.0  # a radio may go on giving its old frequency while its relays change over
USUAL_MODE_NAMES = {"FM-D": "PKTFM", "AM-D": "PKTAM", "CW-R": "CWR", "RTTY-R": "RTTYR"}  # vary by version
USUAL_MODE_NAMES |= {"USB-D": "PKTUSB", "LSB-D": "PKTLSB", "None": ""}


class Reader:
    def __init__(self, rig: Rig, covers: Callable[[int], bool]) -> None:
        self._rig, self._noise = rig, NoiseFilter(covers)
        self._settled: Reading | None = None
        self._mode_due = 0.0
        self._believed: Reading | None = None
        self._outdated: Reading | None = None
        self._obey_by = 0.0

    @property
    def second_wanted(self) -> bool:
        """Whether the last reading was a jump or a new mode, which the next can confirm."""
        return self._noise.second_wanted

    def expect(self, freq_hz: int | None, mode: str | None) -> None:
        """Note the frequency that the radio has just been told to tune to."""
        was, self._settled = self._believed, None
        if was and was != Reading(freq_hz or was.freq_hz, mode or was.mode):
            self._outdated, self._obey_by = was, time.monotonic() + OBEY_S
        else:
            self._outdated = None

    def read(self, deadline: Deadline) -> Reading | None:
        """The frequency and mode, or None while the radio's answer may be noise or out of date."""
        freq_hz = self._rig.get_freq(deadline)
        if self._settled and self._settled.freq_hz == freq_hz and time.monotonic() < self._mode_due:
            return self._settled
        reading = Reading(freq_hz, self._mode(deadline))
        self._mode_due = time.monotonic() + MODE_EVERY_S
        outdated = reading == self._outdated and time.monotonic() < self._obey_by
        self._settled = reading if self._noise.believes(reading) and not outdated else None
        if self._settled:
            self._believed, self._outdated = reading, None
        return self._settled

    def _mode(self, deadline: Deadline) -> str | None:
        try:
            mode = self._rig.get_mode(deadline)
        except Refused as refusal:
            if refusal.unsupported:  # its frequency is still worth having
                return None
            raise
        return USUAL_MODE_NAMES.get(mode, mode) or None
