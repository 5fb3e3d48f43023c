"""Where a station can be: on land, in its country, in its call area. Every answer errs towards "it can"."""

import math
import re
from functools import cache, lru_cache
from itertools import pairwise

from rules import locator
from rules.countries import SHIPPED, Countries, Country
from rules.outlines import Outline, outlines

_KM_A_DEGREE = 111.2
_OFFSHORE_KM = 25  # the outlines are coarse, and leave out skerries
_OVER_THE_BORDER_KM = 100  # a good hill may be just inside the next state

# South, north, west and east, in degrees. Elsewhere, a call's figure says little about where it is.
CALL_AREAS = {
    "VK1": (-35.9, -35.1, 148.8, 149.4),
    "VK2": (-37.5, -28.2, 141.0, 153.7),
    "VK3": (-39.2, -34.0, 141.0, 150.0),
    "VK4": (-29.2, -9.1, 138.0, 153.6),
    "VK5": (-38.1, -26.0, 129.0, 141.0),
    "VK6": (-35.2, -13.7, 112.9, 129.0),
    "VK7": (-43.7, -39.2, 143.8, 148.5),
    "VK8": (-26.0, -10.9, 129.0, 138.0),
}
# How far a country reaches from the centre that the country file gives it, by main prefix.
_USUAL_REACH_KM = 1200
_WIDE = {
    2200: "3B6 3D2 5A 5H 5R 5T 5U 7O 7X 9M2 9M6 9Q A3 AP C9 CP D2 DU E5/n E5/s EP ET FO HK HZ JA JT LA OA "
    "P2 S7 SM ST SU T5 TA TT TZ V7 XZ YV ZL ZS",
    3500: "CE KH6 KL LU OX PY T31 T32 UA UN V6 VK VU XE YB",
    5500: "BY K UA9 VE",
    20_000: "CE9",
}
_REACH_KM = {prefix: km for km, prefixes in _WIDE.items() for prefix in prefixes.split()}
_HEADING = re.compile(
    r"^\S[^:\n]*:(?:[^:\n]*:){3} *([-.\d]+): *([-.\d]+):[^:\n]*: *\*?([^:\n]+):", re.MULTILINE
)

_Point = tuple[int, int]  # east and north, in hundredths of a degree
_Edge = tuple[_Point, _Point]


def prepare(countries: Countries, here: str) -> None:
    """Read what stations near our own location need, so that the first question is as quick as the rest."""
    countries.country_of("")  # reads the file
    if place := locator.square_or_better(here):
        _centres()
        _is_near_land(place)
    else:
        _zones(countries)


@lru_cache(maxsize=4096)
def km_between(one: str, other: str) -> float:
    return math.degrees(locator.arc(one, other)) * _KM_A_DEGREE


def radius_km(place: str) -> int:
    """How far from the centre of a locator or square a station in it may be."""
    return 6 if len(place) == 6 else 125


@lru_cache(maxsize=4096)
def is_outside_area(place: str, area: str) -> bool:
    (north, east), (bottom, top, left, right) = locator.centre(place), CALL_AREAS[area]
    nearest = locator.locator_at(min(max(north, bottom), top), min(max(east, left), right))
    return km_between(place, nearest) > _OVER_THE_BORDER_KM + radius_km(place)


def is_outside_country(place: str, country: Country) -> bool:
    centre = _centres().get(country.prefix)
    return centre is not None and km_between(place, centre) > _REACH_KM.get(country.prefix, _USUAL_REACH_KM)


def is_at_sea(place: str, country: Country) -> bool:
    """Never for a country of islands so small that the outlines may lack them."""
    if _is_near_land(place):
        return False
    centre = _centres().get(country.prefix)
    return centre is None or (country.prefix != "CE9" and _is_on_large_land(centre))


def zones_of(country: Country, countries: Countries) -> set[str]:
    """A station keeps its call when it moves, so it may be in any zone of its country."""
    return _zones(countries).get(country.prefix, set())


@lru_cache(maxsize=2)
def _zones(countries: Countries) -> dict[str, set[str]]:
    zones: dict[str, set[str]] = {}
    for start, country in countries.file.known.items():
        if start[0] != "=" or country.prefix == "CE9":
            zones.setdefault(country.prefix, set()).add(country.zone)
    return zones


@cache
def _centres() -> dict[str, str]:
    """The locator of each country's centre. The file counts longitude westwards."""
    headings = _HEADING.findall(SHIPPED.read_text("latin-1"))
    return {prefix: locator.locator_at(float(north), -float(west)) for north, west, prefix in headings}


class _Coast:
    """The closed outline of one piece of land."""

    def __init__(self, outline: Outline) -> None:
        self.west, self.south, self.east, self.north = outline.box
        self._outline = outline
        self._edges: dict[int, list[_Edge]] = {}

    def is_within(self, km: float, east: float, north: float) -> bool:
        """Whether the point is on this land, or within `km` of it."""
        reach, narrowing = 100 * km / _KM_A_DEGREE, max(0.05, math.cos(math.radians(north / 100)))
        low, high = north - reach, north + reach
        if high < self.south or low > self.north:
            return False
        east += round(((self.west + self.east) / 2 - east) / 36000) * 36000  # an outline may cross 180°
        if not self.west - reach / narrowing <= east <= self.east + reach / narrowing:
            return False
        rows, inside = self.edges(), False
        for (x1, y1), (x2, y2) in rows.get(int(north // 100), ()):
            if (y1 > north) != (y2 > north) and east < x1 + (x2 - x1) * (north - y1) / (y2 - y1):
                inside = not inside
        return inside or any(
            _distance(*(complex((x - east) * narrowing, y - north) for x, y in edge)) <= reach
            for row in range(int(low // 100), int(high // 100) + 1)
            for edge in rows.get(row, ())
            if abs(edge[0][0] - east) <= reach / narrowing + abs(edge[1][0] - edge[0][0])
        )

    def edges(self) -> dict[int, list[_Edge]]:
        """By each whole degree of latitude that they reach."""
        if not self._edges:
            points = self._outline.points()
            rows: dict[int, list[_Edge]] = {}
            for edge in pairwise([*points, points[0]]):
                low, high = sorted((edge[0][1] // 100, edge[1][1] // 100))
                for row in range(low, high + 1):
                    rows.setdefault(row, []).append(edge)
            self._edges = rows
        return self._edges


def _distance(start: complex, end: complex) -> float:
    """From the origin to the nearest point of a line."""
    along = min(1, max(0, (start / (start - end)).real)) if start != end else 0
    return abs(start + (end - start) * along)


@cache
def _coasts() -> list[_Coast]:
    return [_Coast(outline) for outline in outlines() if not outline.is_border]


def _is_within(km: float, place: str, coasts: list[_Coast]) -> bool:
    north, east = (100 * degrees for degrees in locator.centre(place))
    reach = 100 * km / _KM_A_DEGREE
    return any(
        coast.is_within(km, east, north)
        for coast in coasts
        if coast.south - reach <= north <= coast.north + reach
    )


@lru_cache(maxsize=16384)
def _is_near_land(place: str) -> bool:
    return _is_within(_OFFSHORE_KM + radius_km(place), place, _coasts())


@lru_cache(maxsize=512)
def _is_on_large_land(place: str) -> bool:
    return _is_within(100, place, [coast for coast in _coasts() if coast.north - coast.south > 200])
