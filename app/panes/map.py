"""What the map and the multiplier chart show."""

import math
import re
from bisect import insort
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import compress, islice
from operator import attrgetter, not_

from rules import bands, locator
from rules.contact import Contact
from rules.line import Key
from rules.outlines import Outline as Outline
from rules.outlines import outlines as outlines
from rules.scoring.tally import Tally

_AT_A_TIME = 2000  # contacts: a millisecond or two of work


def great_circle(origin: str, target: str, steps: int = 16) -> list[tuple[float, float]]:
    """Latitudes and longitudes along the path that a beam would take."""
    ends = []
    for north, east in (map(math.radians, locator.centre(place)) for place in (origin, target)):
        ends.append((math.cos(north) * math.cos(east), math.cos(north) * math.sin(east), math.sin(north)))
    along = ([a + (b - a) * step / steps for a, b in zip(*ends, strict=True)] for step in range(steps + 1))
    return [
        (math.degrees(math.atan2(z, math.hypot(x, y))), math.degrees(math.atan2(y, x))) for x, y, z in along
    ]


class Worked:
    """The locators in the log, who was at each, and its squares by band."""

    def __init__(self, tally: Tally, *, at_once: bool = True) -> None:
        """If not `at_once`, it holds the log as it is now only when `work` is done."""
        self._tally, self._unread = tally, tally.lines[::-1]
        self.locators = Counter[str]()
        self.squares: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._calls: defaultdict[str, dict[str, int]] = defaultdict(dict)
        self.label_changes = 0
        while at_once and self.work():
            pass

    def work(self) -> bool:
        """Returns whether there is more to do."""
        placed = [
            line for line in self._unread[: -_AT_A_TIME - 1 : -1] if line.their_square and line.fault is None
        ]
        del self._unread[-_AT_A_TIME:]
        self.locators.update(map(attrgetter("their_location"), placed))
        for (band, square), count in Counter(map(attrgetter("band", "their_square"), placed)).items():
            self.squares[band][square] += count
        for line in placed:
            calls = self._calls[line.their_location]
            calls[line.contact.call] = calls.get(line.contact.call, 0) + 1
        return bool(self._unread)

    def label(self, place: str) -> str:
        """The first station worked at a locator, and how many others were there."""
        first, *others = self._calls.get(place) or [""]
        return f"{first} +{len(others)}" if others else first

    def count(self, contact: Contact, sign: int) -> str:
        """Add a contact (`sign` 1) or remove it (-1). Returns its locator if that is new or now gone."""
        line = self._tally.judge.line(contact)
        if line.fault is not None or not line.their_square:
            return ""
        label = self.label(line.their_location)
        for counter, key in (
            (self.locators, line.their_location),
            (self.squares[line.band], line.their_square),
            (self._calls[line.their_location], contact.call),
        ):
            counter[key] = counter.get(key, 0) + sign
            if not counter[key]:
                del counter[key]
        self.label_changes += label != self.label(line.their_location)
        return line.their_location if self.locators[line.their_location] == (sign > 0) else ""


class MultiplierChart:
    """A row for each shire, zone or the like; a column for each band and mode that it counts on."""

    def __init__(self, tally: Tally, location: str) -> None:
        self._tally, rules = tally, tally.rules
        self._here = rules.exchange[rules.location].meaning(location) if rules.location else ""
        self._held: defaultdict[tuple[str, str], set[tuple[str, ...]]] = defaultdict(set)
        self._keys: set[Key] = set()
        self._used: set[tuple[str, ...]] = set()
        self._take(key for key, bonus in tally.totals.all.prizes if bonus is None)
        self.rows = sorted(self._held, key=_row_order)

    def add(self, contacts: Iterable[Contact]) -> bool:
        """Take in new contacts. Returns False if that is not enough, as when the counted hours have moved."""
        sums, lines = self._tally.totals.all, (self._tally.by_id.get(each.id) for each in contacts)
        keys = {
            prize.key for line in lines if line for prize in line.prizes if (prize.key, None) in sums.prizes
        }
        rows = len(self._held)
        self._take(keys - self._keys)
        for row in islice(reversed(self._held), len(self._held) - rows):
            insort(self.rows, row, key=_row_order)
        return len(self._keys) == sums.multipliers

    def _take(self, keys: Iterable[Key]) -> None:
        multipliers, ours = self._tally.rules.multiplier, (self._here, self._here[:4])
        mine = {
            name: [facet.startswith("my-") for facet in rule.per.names] for name, rule in multipliers.items()
        }
        for key in keys:
            self._keys.add(key)
            name, worked, column = key[0], key[1], key[2:]
            if any(mine[name]):  # a rover counts afresh in each place, so only this place's are shown
                if any(value not in ours for value in compress(column, mine[name])):
                    continue
                column = tuple(compress(column, map(not_, mine[name])))
            self._held[multipliers[name].label, worked].add(column)
            self._used.add(column)
        self._columns = sorted(
            self._used, key=lambda column: (bands.lowest_first(column[0]) if column else 0, column)
        )
        self.titles = [
            "\n".join(re.sub(r"(?<=[0-9])m$", "", part) for part in column) or "✓" for column in self._columns
        ]

    def cells(self, row: int) -> list[str]:
        held = self._held[self.rows[row]]
        return [" ".join(self.rows[row]), *("✓" if column in held else "·" for column in self._columns)]


def _row_order(row: tuple[str, str]) -> tuple[str, str]:
    return row[0], row[1].zfill(3) if row[1].isdigit() else row[1]
