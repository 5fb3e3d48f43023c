"""Running totals. A contact can be added or taken out without recounting the log."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from itertools import groupby
from operator import attrgetter

from rules.line import Key, Line, Prize

# The contacts and points of some lines, by their band, their part and their prizes.
_Groups = dict[tuple[str, Key, tuple[Prize, ...]], tuple[int, int]]
_NONE = (0, 0)
_minute, _points = attrgetter("minute"), attrgetter("points")


def _group(groups: _Groups, lines: Iterable[Line], sign: int = 1) -> _Groups:
    for line in lines:
        contacts, points = groups.get(key := (line.band, line.part, line.prizes), _NONE)
        if contacts + sign:
            groups[key] = contacts + sign, points + sign * line.points
        else:
            del groups[key]
    return groups


class Sums:
    """The contacts, points, multipliers and bonuses of a band, a minute or a whole entry."""

    __slots__ = ("bonus", "contacts", "kinds", "multipliers", "parts", "points", "prizes")

    def __init__(self) -> None:
        self.contacts = self.points = self.multipliers = self.bonus = 0
        self.prizes: dict[tuple[Key, int | None], int] = {}  # how many contacts hold each
        self.kinds: dict[object, int] = {}  # the multipliers, by the name of their rule
        self.parts: defaultdict[Key, Sums] = defaultdict(Sums)  # where each part has a score of its own

    def absorb(self, other: "Sums", sign: int) -> None:
        self.contacts += sign * other.contacts
        self.points += sign * other.points
        for prize, holders in other.prizes.items():
            self.hold(prize, sign * holders)
        for part, sums in other.parts.items():
            self.parts[part].absorb(sums, sign)

    def add(self, groups: _Groups, sign: int) -> None:
        for (band, part, prizes), (contacts, points) in groups.items():
            self.contacts += sign * contacts
            self.points += sign * points
            for prize in prizes:
                self.hold((prize.key, prize.bonus), sign * contacts)
            if part:
                self.parts[part].add({(band, (), prizes): (contacts, points)}, sign)

    def hold(self, prize: tuple[Key, int | None], change: int) -> None:
        before = self.prizes.pop(prize, 0)
        if before + change:
            self.prizes[prize] = before + change
        won = bool(before + change) - bool(before)
        if prize[1] is None:
            self.multipliers += won
            if won:
                self.kinds[prize[0][0]] = self.kinds.get(prize[0][0], 0) + won
        else:
            self.bonus += won * prize[1]

    def score(self, multiplied: bool) -> int:
        if self.parts:
            return sum(part.score(multiplied) for part in self.parts.values())
        return self.points * (self.multipliers if multiplied else 1) + self.bonus


class Totals:
    """The sums of some contacts, in all and by band."""

    def __init__(self) -> None:
        self.all = Sums()
        self.bands: defaultdict[str, Sums] = defaultdict(Sums)

    def count(self, line: Line, sign: int) -> None:
        self.count_all((line,), sign)

    def count_all(self, lines: Iterable[Line], sign: int) -> None:
        self.add(_group({}, lines), sign)

    def add(self, groups: _Groups, sign: int) -> None:
        self.all.add(groups, sign)
        for key, sums in groups.items():
            self.bands[key[0]].add({key: sums}, sign)

    def absorb(self, other: "Totals", sign: int) -> None:
        self.all.absorb(other.all, sign)
        for band, sums in other.bands.items():
            self.bands[band].absorb(sums, sign)


class _Bars:
    def __init__(self, minutes: range) -> None:
        self.span, self._step = (minutes.start, minutes.stop, minutes.step), minutes.step
        self._fives = range(minutes.start // 5, -(-minutes.stop // 5))
        self.points, self.contacts = [0] * len(minutes), [0] * len(minutes)

    def add(self, five: int, points: int, contacts: int) -> None:
        if five in self._fives:
            bar = min((five - self._fives.start) * 5 // self._step, len(self.points) - 1)
            self.points[bar] += points
            self.contacts[bar] += contacts


class Timeline:
    """Totals by minute. It finds the best window of `length` minutes that starts at a contact.

    Adding a contact never lowers a score. So of the windows that hold a new last contact, the earliest
    is the best, and only that trailing window is updated while logging. Any other change searches all
    the minutes again, which takes time in proportion to the contest's length, not the log's.
    """

    def __init__(self, length: int, multiplied: bool) -> None:
        self.length, self._multiplied = length, multiplied
        self._minutes: dict[int, _Groups] = {}
        self.fives: defaultdict[int, list[int]] = defaultdict(lambda: [0, 0])  # points, contacts: for charts
        self._bars: _Bars | None = None  # the last that were asked for
        self._trailing, self._trailing_minutes = Totals(), deque[int]()
        self._best_start: int | None = None
        self._best_score = -1
        self._closed: dict[int, Totals] = {}
        self._stale = True

    @property
    def minutes(self) -> dict[int, Totals]:
        """Worked out at each call."""
        return {minute: self._totals_of([minute]) for minute in self._minutes}

    def made_in(self, minutes: Iterable[int]) -> tuple[int, int]:
        """The contacts and their points."""
        sums = [each for minute in minutes for each in self._minutes.get(minute, {}).values()]
        return sum(contacts for contacts, _ in sums), sum(points for _, points in sums)

    def bars(self, minutes: range) -> tuple[list[int], list[int]]:
        """The points and the contacts in each step of `minutes`, which is a multiple of five."""
        if (bars := self._bars) is None or bars.span != (minutes.start, minutes.stop, minutes.step):
            bars = _Bars(minutes)
            for five, (points, contacts) in self.fives.items():
                bars.add(five, points, contacts)
            self._bars = bars
        return list(bars.points), list(bars.contacts)

    def count(self, line: Line, sign: int) -> None:
        self.count_all((line,), sign)

    def count_all(self, lines: Sequence[Line], sign: int) -> None:
        for minute, run in groupby(lines, _minute):
            made, five, trailing = list(run), self.fives[minute // 5], self._trailing_minutes
            if not _group(self._minutes.setdefault(minute, {}), made, sign):
                del self._minutes[minute]
            points, contacts = sign * sum(map(_points, made)), sign * len(made)
            five[0] += points
            five[1] += contacts
            if self._bars:
                self._bars.add(minute // 5, points, contacts)
            if self._stale or sign < 0 or (trailing and minute < trailing[-1]):
                self._stale = True
            else:
                self._reach(minute, self._trailing)
                self._trailing.count_all(made, 1)
                self._compare(self._trailing.all)

    def _reach(self, minute: int, window: Sums | Totals) -> None:
        trailing = self._trailing_minutes
        while trailing and trailing[0] + self.length <= minute:
            window.add(self._minutes[trailing.popleft()], -1)
        if not trailing or trailing[-1] != minute:
            trailing.append(minute)

    def _compare(self, window: Sums) -> None:
        score = window.score(self._multiplied)
        if score > self._best_score:  # in a tie, the earliest window wins
            self._best_start, self._best_score = self._trailing_minutes[0], score

    def best_start(self) -> int | None:
        if self._stale:
            self._trailing_minutes, self._best_start, self._best_score = deque(), None, -1
            window = Sums()  # the search has no use for the bands
            for minute in sorted(self._minutes):
                self._reach(minute, window)
                window.add(self._minutes[minute], 1)
                self._compare(window)
            self._trailing, self._closed, self._stale = self._totals_of(self._trailing_minutes), {}, False
        return self._best_start

    def best_totals(self) -> Totals:
        start = self.best_start()
        if start is None or start == self._trailing_minutes[0]:
            return self._trailing
        if start not in self._closed:
            self._closed = {start: self._totals_of(range(start, start + self.length))}
        return self._closed[start]

    def _totals_of(self, minutes: Iterable[int]) -> Totals:
        totals, merged = Totals(), _Groups()
        for groups in filter(None, map(self._minutes.get, minutes)):
            for key, (contacts, points) in groups.items():
                before = merged.get(key, _NONE)
                merged[key] = before[0] + contacts, before[1] + points
        totals.add(merged, 1)
        return totals
