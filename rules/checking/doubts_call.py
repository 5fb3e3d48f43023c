"""The signs of a miscopied callsign."""

import re
from collections.abc import Callable

from resources.words import tr, trn
from rules import callsign, locator
from rules.checking.doubt import Doubt, KnownCalls, around, is_draft
from rules.checking.doubts_serial import continues, contradicts
from rules.line import Line
from rules.scoring.tally import Tally

_LOOK_ALIKES = {"O": "0", "I": "1", "0": "O", "1": "I"}
# No prefix starts with 0, and only a special call has a figure after the letters of its suffix begin.
_FIGURE_FOR_LETTER = re.compile(r"0.*|[A-Z]{1,2}[0-9][A-Z]{1,2}[01][A-Z]{1,2}")

# Given a station, those worked or listed that are one character or one swap from it, in order.
# Given also a square, shire or zone, it may leave out worked stations that always gave some other.
Near = Callable[[str, str], list[str]]


def call_doubt(line: Line, tally: Tally, near: Near, known: KnownCalls | None) -> Doubt | None:
    station, call = line.station, line.contact.call
    listed = bool(known and known.is_known(station))
    if not callsign.looks_right(call) or (_FIGURE_FOR_LETTER.fullmatch(station) and not listed):
        words = tr("{call} does not look like a callsign.", call=call)
        likely = _reshaped(station, near(station, ""), tally) if not _has_shape(station) else ""
        return Doubt(
            "call", f"{words} {tr('Is it {call}?', call=likely)}" if likely else words, (line,), likely
        )
    if listed:
        return None
    if is_locator_near(call, line.my_location, line.their_location):
        return Doubt("call", tr("{call} looks like a locator, not a callsign.", call=call), (line,), "")
    reasons = {
        other: words
        for other in near(station, line.their_location[:4])
        if (words := _like_worked(line, other, tally, known) or _like_listed(line, other, tally, known))
        and _has_shape(other)
    }
    if not reasons:
        return None
    likely = max(reasons, key=lambda other: _times_worked(other, tally))
    return Doubt("call", f"{reasons[likely]} {tr('Is {call} right?', call=station)}", (line,), likely)


def is_locator_near(call: str, *places: str) -> bool:
    """Special calls such as DL50AB have a locator's shape too, but not the field of where we or they are."""
    return locator.square_or_better(call) == call != "" and any(call[:2] == each[:2] for each in places)


def _has_shape(station: str) -> bool:
    return callsign.looks_right(station) and not _FIGURE_FOR_LETTER.fullmatch(station)


def _times_worked(station: str, tally: Tally) -> int:
    return len(tally.by_station.get(station, ()))


def _reshaped(station: str, near: list[str], tally: Tally) -> str:
    """The callsign that was probably meant, or ""."""
    swapped = [
        station[:at] + _LOOK_ALIKES[letter] + station[at + 1 :]
        for at, letter in enumerate(station[:12])
        if letter in _LOOK_ALIKES
    ]
    # A prefix has two characters far more often than one or three.
    swapped.sort(key=lambda call: not call[2:3].isdigit())
    return max(
        filter(_has_shape, [*swapped, *near]),
        key=lambda call: (call in near, call in swapped, _times_worked(call, tally)),
        default="",
    )


def _like_worked(line: Line, other: str, tally: Tally, known: KnownCalls | None) -> str:
    """Why the contact may have been with `other`, a better-known station in the log; or ""."""
    count, ours = _times_worked(other, tally), _times_worked(line.station, tally)
    listed = bool(known and known.is_known(other))
    either = count == ours == 1 and not is_draft(line, tally)  # nothing tells which of the two is wrong
    if not (count > ours or listed or either):
        return ""
    if not (theirs := around(line, tally.by_station.get(other, []), 6)):
        return ""
    place, places = line.their_location, {each.their_location for each in theirs} - {""}
    if place and places and place[:4] not in {each[:4] for each in places}:
        return ""
    # Thousands of stations share a zone, and hundreds a square: alone, that is no sign.
    same_place = place in places and (len(place) == 6 or bool(line.their_shire))
    if not (same_place or continues(line, theirs, tally) or (listed and known and known.has_list)):
        return ""
    if contradicts(line, theirs, tally):  # last, as it takes longest
        return ""
    return trn(
        "{call} is one character from {other}, who is in the log once.",
        "{call} is one character from {other}, who is in the log {count} times.",
        count,
        call=line.station,
        other=other,
    )


def _like_listed(line: Line, other: str, tally: Tally, known: KnownCalls | None) -> str:
    """Why the contact may have been with `other`, a listed station that is not in the log; or ""."""
    if known is None or other in tally.by_station:
        return ""
    rules = tally.rules
    field = rules.exchange.get(rules.location)
    place = field.meaning(known.guess(other, field)) if field else ""
    if place:
        fits = place[:4] == line.their_location[:4]
    else:  # a call that was copied the same way twice outweighs a list that gives no places
        again = _times_worked(line.station, tally) + is_draft(line, tally) > 1
        fits = not again and callsign.prefix(other) == callsign.prefix(line.station)
    words = tr("{call} is not in the call list, but {other} is.", call=line.station, other=other)
    return words if fits else ""
