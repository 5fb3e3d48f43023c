"""What one contact is worth."""

import math
from bisect import bisect_right
from collections.abc import Hashable
from fractions import Fraction
from typing import Annotated, Literal

from msgspec import Meta, field

from resources.words import tr
from rules import locator
from rules.block import Block, need_bands
from rules.definition.facets import ALWAYS, NO_FACETS, Condition, Facet, Facets
from rules.line import Line, Prize

Count = Annotated[int, Meta(ge=0)]


def _rounded(number: int, factor: tuple[int, int], rounding: str) -> int:
    top, bottom = factor
    if rounding == "up":
        return -(-number * top // bottom)
    return (2 * number * top + bottom) // (2 * bottom)


class Factors:
    """A table of band = factor. They are kept as fractions: in floats, 90 x 2.7 rounds up to 244."""

    def __init__(self, table: object) -> None:
        if not isinstance(table, dict) or not all(type(value) in (int, float) for value in table.values()):
            raise ValueError("expected a table of bands and numbers, such as { 70cm = 2.7 }")
        if not all(0 <= value < 1e6 for value in table.values()):
            raise ValueError("a factor must be from 0 to 999999")
        need_bands(table)
        self._written = {band: str(value) for band, value in table.items()}
        self._exact = {band: Fraction(text).as_integer_ratio() for band, text in self._written.items()}

    def times(self, number: int, band: str, rounding: str = "nearest") -> int:
        return _rounded(number, self._exact.get(band, (1, 1)), rounding)

    def says(self, band: str) -> str:
        return f" × {self._written[band]}" if band in self._written else ""


NO_FACTORS = Factors({})


class Taper(Block, frozen=True):
    """Beyond `from_km`, each started `step_km` counts as one kilometre."""

    from_km: Count
    step_km: Annotated[int, Meta(gt=0)]
    bands: tuple[str, ...]

    def __post_init__(self) -> None:
        need_bands(self.bands)

    def counted_km(self, km: int) -> int:
        excess = max(0, km - self.from_km)
        return km - excess + math.ceil(excess / self.step_km)


class _Steps(Block, frozen=True):
    """A table of points by distance. Each band has one figure for each of `from_km`."""

    from_km: Annotated[tuple[Count, ...], Meta(min_length=1, max_length=40)]
    points: dict[str, tuple[Count, ...]]

    def __post_init__(self) -> None:
        need_bands(tuple(self.points))
        if self.from_km[0] or list(self.from_km) != sorted(set(self.from_km)):
            raise ValueError("`from-km` must start at 0 and rise")
        for band, figures in self.points.items():
            if len(figures) != len(self.from_km):
                raise ValueError(f"`{band}` needs {len(self.from_km)} figures, one for each of `from-km`")

    def of(self, km: int, band: str) -> int | None:
        return self.points[band][bisect_right(self.from_km, km) - 1] if band in self.points else None


class _Scale(Block, frozen=True):
    """As `Boost`, but `by` may have decimals."""

    condition: Condition = field(name="if")
    by: Annotated[float, Meta(ge=0, le=1000)]
    says: str


class Sphere(Block, frozen=True, tag="nearest", tag_field="kind"):
    """The great circle on a sphere, to the nearest kilometre."""

    radius_km: Annotated[float, Meta(gt=0, lt=1e5)] = 6371

    def km(self, arc: float) -> int:
        return math.floor(arc * self.radius_km + 0.5)


class Iaru(Block, frozen=True, tag="iaru", tag_field="kind"):
    """IARU Region 1's convention: 111.2 km a degree, and every started kilometre counts."""

    def km(self, arc: float) -> int:
        # Exactly 417 km must count 418, though the floats may give 416.9999999.
        return math.floor(math.degrees(arc) * 111.2 + 1e-7) + 1


class PerKilometre(Block, frozen=True, tag="distance", tag_field="kind"):
    """A point a kilometre, or the points in `steps`; times the band's factor, and then any of `times`."""

    factor: Factors = NO_FACTORS
    rounding: Literal["up", "nearest"] = "nearest"
    same_locator_km: Count | None = None
    taper: Taper | None = None
    steps: _Steps | None = None
    times: Annotated[dict[str, _Scale], Meta(max_length=8)] = {}

    def points(self, line: Line) -> int:
        return self.points_at(line, line.km)

    def points_at(self, line: Line, km: int | None) -> int:
        """The points at `km` of any contact that has the same `tariff` as this one."""
        counted = self._counted_km(line, km)
        step = self._step(line, counted) if km is not None else None
        points = self.factor.times(counted if step is None else step, line.band, self.rounding)
        if self.times and (scales := self._scales(line)):
            scale = math.prod(Fraction(str(each.by)) for each in scales)
            return _rounded(points, scale.as_integer_ratio(), self.rounding)
        return points

    def tariff(self, line: Line) -> Hashable:
        """All that the points depend on besides the distance."""
        return line.band, line.same_location, *(each.by for each in self._scales(line))

    def why(self, line: Line) -> str:
        counted = self._counted_km(line, line.km)
        if line.same_location:
            distance = tr("same locator counts as {km} km", km=counted)
        elif counted != line.km:
            distance = tr("{km} km counts as {counted}", km=line.km, counted=counted)
        else:
            distance = tr("{km} km", km=counted)
        if line.km is not None and (step := self._step(line, counted)) is not None:
            distance += f": {step}"
        scales = (f" × {each.by:g} {each.says}" for each in self._scales(line))
        return distance + self.factor.says(line.band) + "".join(scales)

    def _step(self, line: Line, km: int) -> int | None:
        return self.steps.of(km, line.band) if self.steps else None

    def _scales(self, line: Line) -> list[_Scale]:
        return [each for each in self.times.values() if each.condition.holds(line)]

    def _counted_km(self, line: Line, km: int | None) -> int:
        if self.same_locator_km is not None and line.same_location:
            return self.same_locator_km
        km = km or 0
        return self.taper.counted_km(km) if self.taper and line.band in self.taper.bands else km


class Case(Block, frozen=True):
    condition: Condition = field(name="if")
    points: Count
    says: str


class Boost(Block, frozen=True):
    """Multiplies the points of each contact that fits, on top of any other."""

    condition: Condition = field(name="if")
    by: Annotated[int, Meta(ge=0, le=1000)]
    says: str


class PerContact(Block, frozen=True, tag="contact", tag_field="kind"):
    """The points of the first case that fits, or else `each`; times the band's factor and any boosts."""

    each: Count = 1
    cases: Annotated[tuple[Case, ...], Meta(max_length=40)] = ()
    factor: Factors = NO_FACTORS
    times: Annotated[dict[str, Boost], Meta(max_length=8)] = {}

    def points(self, line: Line) -> int:
        case = self._case(line)
        points = case.points if case else self.each
        for boost in self.times.values():
            points *= boost.by if boost.condition.holds(line) else 1
        return self.factor.times(points, line.band)

    def why(self, line: Line) -> str:
        case = self._case(line)
        says = f"{case.says}: {case.points}" if case else tr("{points} per contact", points=self.each)
        boosts = (f" × {each.by} {each.says}" for each in self.times.values() if each.condition.holds(line))
        return says + self.factor.says(line.band) + "".join(boosts)

    def _case(self, line: Line) -> Case | None:
        for case in self.cases:
            if case.condition.holds(line):
                return case
        return None


class Multiplier(Block, frozen=True, kw_only=True):
    """Each different `of` counts once for each different `per`."""

    label: str
    of: Facet
    per: Facets = NO_FACETS
    condition: Condition = field(name="if", default=ALWAYS)

    def prize(self, name: str, line: Line, factor: Factors) -> Prize | None:
        worked = self.of.of(line)
        if not worked or not self.condition.holds(line):
            return None
        return Prize((name, worked, *self.per.of(line)), self.label, self._bonus(line, factor))

    def _bonus(self, line: Line, factor: Factors) -> int | None:
        return None


class Bonus(Multiplier, frozen=True, kw_only=True):
    """Counted as a multiplier is, but it adds points instead of multiplying them."""

    points: Count
    times_factor: bool = False  # the band's factor applies to it, as it does to a contact's points

    def __post_init__(self) -> None:
        if self.times_factor and "band" not in self.per.names:
            raise ValueError("a bonus that takes the band's factor must be counted per band")

    def _bonus(self, line: Line, factor: Factors) -> int | None:
        return factor.times(self.points, line.band) if self.times_factor else self.points


def distance_km(measure: Sphere | Iaru, mine: str, theirs: str) -> int:
    return measure.km(locator.arc(mine, theirs))
