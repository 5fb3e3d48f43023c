"""Finds which contacts some rules cannot tell apart, so that they are applied once for all of those."""

from bisect import bisect_right
from collections.abc import Callable, Hashable
from operator import attrgetter

from rules.definition.facets import Facet, facets_in, word_in
from rules.definition.period import minutes_after_midnight
from rules.line import Line

_OF_THE_CHANNEL = {
    "band", "mode", "mode-group", "mode-name", "digital", "phone", "khz", "below-khz", "from-khz",
    "slot", "utc",
}  # fmt: skip


class Likeness:
    """Two contacts are alike if they have the same `party` and the same `channel`.

    The party is what the blocks ask about the two stations; the channel, about the frequency, mode and time.
    """

    def __init__(self, *blocks: object) -> None:
        asked = [(facet, wanted) for _, facet, wanted in facets_in(blocks)]
        self.facets = {facet for facet, _ in asked}
        self._each_khz = "khz" in self.facets
        self._hz_edges = sorted(
            round(edge * 1000)
            for facet, edge in asked
            if facet in ("below-khz", "from-khz") and isinstance(edge, int | float)
        )
        times = (time for facet, hours in asked if facet == "utc" for time in str(hours).split("-"))
        self._minute_edges = sorted(minutes_after_midnight(time) % 1440 for time in times)
        self.party = _party(self.facets - _OF_THE_CHANNEL)

    def channel(self, band: str, mode: str, freq_hz: int | None, minute: int, slot: str) -> Hashable:
        if freq_hz is not None and not self._each_khz:
            freq_hz = bisect_right(self._hz_edges, freq_hz) if self._hz_edges else None
        hours = bisect_right(self._minute_edges, minute % 1440) if self._minute_edges else 0
        return band, mode, freq_hz, hours, slot


def _party(facets: set[str]) -> Callable[[Line], Hashable]:
    words = [Facet(facet).of for facet in facets if word_in(facet)]
    names = {
        "km" if facet.endswith("-km") else facet.replace("-", "_") for facet in facets if not word_in(facet)
    }
    plain: Callable[[Line], Hashable] = attrgetter("same_location", *names)  # points by distance ask that
    return (lambda line: (plain(line), *[word(line) for word in words])) if words else plain
