"""Filters out readings corrupted by serial-line noise, which some Hamlib back ends report as good."""

from collections.abc import Callable
from dataclasses import dataclass

DIAL_STEP_HZ = 25_000  # as far as a hand turns the dial between two readings
TO_BELIEVE_A_JUMP = 2
TO_BELIEVE_THE_UNLIKELY = 5  # a burst of interference can spoil several replies in the same way


@dataclass(frozen=True)
class Reading:
    freq_hz: int
    mode: str | None

    def follows(self, earlier: "Reading | None") -> bool:
        return (
            earlier is not None
            and self.mode == earlier.mode
            and abs(self.freq_hz - earlier.freq_hz) <= DIAL_STEP_HZ
        )


class NoiseFilter:
    def __init__(self, covers: Callable[[int], bool]) -> None:
        self._covers = covers
        self._believed: Reading | None = None
        self._latest: Reading | None = None
        self._agreeing = 0
        self.second_wanted = False  # the latest reading was likely, and one more like it would be believed

    def believes(self, reading: Reading) -> bool:
        self._agreeing = self._agreeing + 1 if reading.follows(self._latest) else 1
        self._latest = reading
        # An unlikely reading is accepted if it repeats: the radio may be modified, or show a transverter.
        likely = reading.mode is not None and self._covers(reading.freq_hz)
        needed = TO_BELIEVE_A_JUMP if likely else TO_BELIEVE_THE_UNLIKELY
        if believed := reading.follows(self._believed) or self._agreeing >= needed:
            self._believed = reading
        self.second_wanted = likely and not believed
        return believed
