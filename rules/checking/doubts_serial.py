"""The signs of a miscopied serial."""

from itertools import pairwise
from typing import NamedTuple

from resources.words import tr
from rules import bands, modes
from rules.block import minute_of
from rules.checking.doubt import Doubt, around, is_draft, when
from rules.line import Line
from rules.scoring.tally import Tally

_NEIGHBOURS = 12  # contacts with the station, on each side
_SLACK = 10  # serials: two clocks differ, and contacts come in bursts
_RUSH_MINUTES = 120
# Contacts a minute that the best stations stay below: for two hours, and for the rest of a contest.
_VHF_RATES, _HF_RATES = (3, 1), (7, 4)


class _Given(NamedTuple):
    serial: int
    line: Line


def serial_doubt(line: Line, tally: Tally) -> Doubt | None:
    if not (given := _given([line], tally)):
        return None
    this, others = given[0], _given(around(line, tally.by_station.get(line.station, []), _NEIGHBOURS), tally)
    reason = (
        _too_high(this, others, tally)
        or _out_of_series(this, others, tally)
        or _slip_across_bands(this, others, tally)
        or _is_report(this, others, tally)
    )
    if not reason:
        return None
    likely = _likely(this, others)
    if _without_report(this):
        reason = tr("It looks like a report and {serial} together.", serial=likely)
    question = tr("Is {serial:03} right?", serial=this.serial)
    return Doubt("serial", f"{reason} {question}", (line,), likely)


def contradicts(line: Line, theirs: list[Line], tally: Tally) -> bool:
    """Whether the station of `theirs` cannot have given the serial of `line`."""
    return any(
        _clash(this, other, tally)
        for this in _given([line], tally)
        for other in _series(this, _given(theirs, tally))
    )


def continues(line: Line, theirs: list[Line], tally: Tally) -> bool:
    """Whether the serial of `line` is too close to one of `theirs` for chance. All stations start at 1."""
    recent = [each for each in theirs if abs(line.minute - each.minute) <= 10]
    return bool(recent) and any(
        min(this.serial, other.serial) > _SLACK
        and 0 < abs(this.serial - other.serial) <= 3
        and not _clash(this, other, tally)
        for this in _given([line], tally)
        for other in _given(recent, tally)
    )


def _given(lines: list[Line], tally: Tally) -> list[_Given]:
    """The well-formed serials. 000 is what is logged for a station that gave none."""
    if not (name := tally.rules.field_of_kind("serial")):
        return []
    meaning = tally.rules.exchange[name].meaning
    numbers = (int(meaning(line.contact.received.get(name, "")) or 0) for line in lines)
    return [_Given(number, line) for number, line in zip(numbers, lines, strict=True) if number]


def _most_in(minutes: int, tally: Tally) -> int:
    rush, steady = _VHF_RATES if tally.rules.has_locators else _HF_RATES
    return _SLACK + steady * minutes + (rush - steady) * min(minutes, _RUSH_MINUTES)


def _minutes_open(line: Line, tally: Tally) -> int | None:
    opens = tally.event.opens
    return line.minute - minute_of(opens) if opens and line.minute >= minute_of(opens) else None


def _too_high(this: _Given, others: list[_Given], tally: Tally) -> str:
    if any(2 * other.serial > this.serial and not _clash(this, other, tally) for other in others):
        return ""  # they are busy, or did not start at 1
    minutes = _minutes_open(this.line, tally)
    if this.serial > _most_in(48 * 60 if minutes is None else minutes, tally):
        return tr("That is more contacts than anyone could have made by then.")
    if this.serial <= 2 * _SLACK or not tally.rules.has_locators:  # on HF, the few big stations are far ahead
        return ""
    if any(2 * other.serial > this.serial for other in others):
        return ""
    name = tally.rules.field_of_kind("serial")
    field = [
        each for each in around(this.line, tally.lines, _NEIGHBOURS) if each.station != this.line.station
    ]
    written = (each.contact.received.get(name, "") for each in field)
    highest = max((int(text) for text in written if text.isdecimal() and len(text) < 6), default=0)
    if len({each.station for each in field}) >= 5 and this.serial > 2 * (highest + _SLACK) > 2 * _SLACK:
        return tr("No other station gave more than {serial:03} around then.", serial=highest)
    return ""


def _clash(one: _Given, other: _Given, tally: Tally) -> bool:
    """Whether they cannot both be of one series."""
    first, second = (one, other) if one.line.order < other.line.order else (other, one)
    minutes, rise = second.line.minute - first.line.minute, second.serial - first.serial
    if minutes <= 2 and -3 <= rise < 0:  # contacts made together may be logged in any order
        return False
    if not rise and second.line.dupe_of is first.line and minutes <= 10:  # one contact, logged twice
        return False
    return not 0 < rise <= _most_in(minutes, tally)


def _series(this: _Given, others: list[_Given]) -> list[_Given]:
    """The serials that `this` must fit: all, if the station is seen to count on from band to band."""
    changes = [pair for pair in pairwise(others) if pair[0].line.band != pair[1].line.band]
    rising = [(first, second) for first, second in changes if second.serial > first.serial]
    # Separate series often rise by chance, but seldom follow on within minutes.
    follows_on = any(
        first.serial > 3
        and second.serial - first.serial <= 4
        and second.line.minute - first.line.minute <= 15
        for first, second in rising
    )
    one_series = len(rising) >= max(2 if follows_on else 5, 5 * (len(changes) - len(rising)))
    return [other for other in others if one_series or other.line.band == this.line.band]


def _out_of_series(this: _Given, others: list[_Given], tally: Tally) -> str:
    if not any(_clash(this, other, tally) for other in others):
        return ""
    series = _series(this, others)
    rivals = [other for other in series if _clash(this, other, tally)]
    rivals.sort(key=lambda other: (abs(other.line.minute - this.line.minute), -other.serial))
    for rival in rivals[:3]:
        if _is_worse(this, rival, series, tally):
            return _they_gave(rival, this, tally)
    return ""


def _they_gave(other: _Given, this: _Given, tally: Tally) -> str:
    return tr("They gave {serial:03} {when}.", serial=other.serial, when=when(other.line, this.line, tally))


def _slip_across_bands(this: _Given, others: list[_Given], tally: Tally) -> str:
    """Signs that hold whether or not the station keeps a series for each band."""
    earlier = [other for other in others if other.line.order < this.line.order]
    if not earlier or (last := earlier[-1]).line.band == this.line.band:
        return ""
    minutes = this.line.minute - last.line.minute
    if minutes > 15 or not _clash(this, last, tally):
        return ""
    digits = f"{this.serial:03}"
    swapped = int(digits[:-2] + digits[-1] + digits[-2])
    repeated_or_swapped = last.serial > 2 * _SLACK and (
        this.serial == last.serial or swapped == last.serial + 1
    )
    # In either scheme, a microwave band is never far ahead of the band below.
    climbed = (
        bands.lowest_first(this.line.band) > bands.lowest_first(last.line.band) >= bands.lowest_first("70cm")
    )
    ahead = climbed and this.serial > max(other.serial for other in earlier) + 2 * _SLACK
    return _they_gave(last, this, tally) if repeated_or_swapped or ahead else ""


def _is_worse(this: _Given, rival: _Given, series: list[_Given], tally: Tally) -> bool:
    """Of two serials that clash, whether `this` may be the mistake. If nothing tells, both may be."""
    rest = [each for each in series if each is not rival]
    ours, theirs = (sum(_clash(one, each, tally) for each in rest) for one in (this, rival))
    if ours != theirs:
        return ours > theirs
    if is_draft(this.line, tally):
        return True
    ours_off, theirs_off = (_off_pace(one, rest, tally) for one in (this, rival))
    return ours_off is None or theirs_off is None or theirs_off <= 2 * ours_off


def _off_pace(this: _Given, rest: list[_Given], tally: Tally) -> float | None:
    """How far it is from a steady rise between the serials before and after it, if any follows."""
    before = [(each.line.minute, each.serial) for each in rest if each.line.order < this.line.order]
    after = [(each.line.minute, each.serial) for each in rest if each.line.order > this.line.order]
    if not after:
        return None
    opened = this.line.minute - (_minutes_open(this.line, tally) or 0)
    (start, low), (end, high) = before[-1] if before else (opened, 0), after[0]
    return abs(low + (high - low) * (this.line.minute - start) / max(1, end - start) - this.serial)


def _is_report(this: _Given, others: list[_Given], tally: Tally) -> str:
    contact = this.line.contact
    if "rst" not in contact.received or str(this.serial) != modes.usual_report(contact.mode):
        return ""
    if any(0 < abs(this.serial - other.serial) <= 2 * _SLACK for other in others):
        return ""
    higher = [each for each in others if each.line.order < this.line.order and each.serial > this.serial]
    return _they_gave(higher[-1], this, tally) if higher else tr("The serial is the same as a report.")


def _without_report(this: _Given) -> str:
    digits, report = str(this.serial), modes.usual_report(this.line.contact.mode)
    joined = len(digits) > 3 and digits.startswith(report) and int(digits[len(report) :] or 0)
    return digits[len(report) :].zfill(3) if joined else ""


def _likely(this: _Given, others: list[_Given]) -> str:
    """The serial without a report that was joined to it, or the only one that its neighbours leave."""
    if rest := _without_report(this):
        return rest
    series = _series(this, others)
    before = [each.serial for each in series if each.line.order < this.line.order]
    after = [each.serial for each in series if each.line.order > this.line.order]
    return f"{before[-1] + 1:03}" if before and after and after[0] - before[-1] == 2 else ""
