"""Reads an exchange whose parts come in any order, as operators type it."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

from msgspec.structs import replace

from resources.words import tr
from rules import callsign, modes
from rules.contact import Contact
from rules.countries import DEFAULT_SOURCE, Countries
from rules.definition.contest import Rules
from rules.definition.exchange import KINDS
from rules.similar_calls import one_apart

_CUT_REPORT = re.compile(r"[1-5][1-9N]N")  # 5NN, as it is sent on CW
_JOINED = re.compile(r"^([1-5][1-9]9?)(0[0-9]{2})\b")  # in a file, the report may not suit the mode
_ROAMING = ("MM", "AM")  # at sea or in the air, far from the zone of the prefix
_LOCATOR_LIKE = re.compile(r"[A-Z]{1,3}[0-9]+[A-Z]*[0-9]*")


@dataclass
class Reading:
    parts: dict[str, str] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)


def read_exchange(text: str, rules: Rules, mode: str, settled: Collection[str] = ()) -> Reading:
    """`59 012 qf21nx`, `qf21nx 12` and `59012 QF21NX` are the same. A later part replaces an earlier.

    Among fields of the kind `word`, those that are `settled` need not be in the text.
    """
    reading, words = Reading(), text.upper().replace(",", " ").split()
    if rules.words:
        from rules.parse_words import place_words  # most contests have none

        return Reading(*place_words(words, rules, mode, settled))
    report, free = rules.field_of_kind("report"), rules.field_of_kind("text")
    numbers: list[str] = []
    mistyped: list[str] = []
    for word in words:
        if word.isascii() and word.isdigit():
            numbers.append(word)
        elif report and (_CUT_REPORT.fullmatch(word) or rules.exchange[report].meaning(word)):
            reading.parts[report] = word.replace("N", "9")
        elif name := _field_for(word, rules):
            reading.parts[name] = word
            if name == rules.location:  # typed again, to mend a slip of one character
                mistyped = [each for each in mistyped if not one_apart(each, word)]
        elif rules.location and not free and _LOCATOR_LIKE.fullmatch(word):
            mistyped.append(word)
        else:
            reading.unread.append(word)
    _place_mistyped(mistyped, reading, rules.location)
    _place_numbers(numbers, reading, rules, mode)
    if free and reading.unread:
        reading.parts[free] = " ".join(_in_order(words, reading.unread))
        reading.unread = []
    return reading


def guess_location(call: str, rules: Rules, countries: Countries | None = None) -> str:
    """What the station will probably send, where its callsign tells: a CQ zone. Otherwise ""."""
    if not rules.field_of_kind("zone") or not callsign.looks_right(call) or callsign.suffix(call) in _ROAMING:
        return ""
    return (countries or DEFAULT_SOURCE.current).country_of(call).zone


def read_over(location: str, text: str, rules: Rules, mode: str) -> Reading:
    """Read `text`, typed after a pre-filled `location`. A zone in it replaces that; a report does not."""
    reading, report = read_exchange(text, rules, mode), rules.field_of_kind("report")
    typed = reading.parts.setdefault(rules.location, location)
    misplaced = report and report not in reading.parts and not rules.exchange[rules.location].meaning(typed)
    if misplaced and rules.exchange[report].meaning(typed):
        reading.parts |= {report: typed, rules.location: location}
    return reading


def read_after(
    filled: Mapping[str, str], text: str, rules: Rules, mode: str, unsent: Collection[str] = ()
) -> Reading:
    """Read `text`, in an exchange of words of which some are `filled` in. Returns only what `text` gives."""
    from rules.parse_words import place_words

    return Reading(*place_words(text.upper().replace(",", " ").split(), rules, mode, unsent, filled))


def _in_order(words: list[str], chosen: list[str]) -> list[str]:
    left, found = list(chosen), []
    for word in reversed(words):  # a report that equals a later number is the earlier of the two
        if word in left:
            left.remove(word)
            found.append(word)
    return found[::-1]


def _field_for(word: str, rules: Rules) -> str:
    fields = rules.exchange.items()
    return next((name for name, part in fields if part.kind != "text" and part.meaning(word)), "")


def _place_mistyped(words: list[str], reading: Reading, location: str) -> None:
    """Place the words that look like a mistyped locator.

    With no valid location, the last becomes the location, so that the verdict can say what is wrong.
    Any other is dropped if the location starts with it, and is otherwise left unread.
    """
    if words:
        place = reading.parts.setdefault(location, words[-1])
        reading.unread += [word for word in words if not place.startswith(word)]


def _place_numbers(numbers: list[str], reading: Reading, rules: Rules, mode: str) -> None:
    parts, fields = reading.parts, rules.exchange
    report, digits = rules.field_of_kind("report"), rules.field_of_kind("digits")
    counted = [name for name, part in fields.items() if KINDS[part.kind].digits and name not in parts]
    width = len(modes.usual_report(mode))
    if digits and modes.kind_of(mode) == "digital" and len(numbers) == 1 and len(numbers[0]) == 2:
        parts[digits] = numbers.pop()
    if counted == [rules.location] and len(numbers) > 1 and not rules.field_of_kind("text"):
        numbers = _with_last_zone(numbers, fields[rules.location].meaning, width)
    if report and report not in parts and numbers:
        is_report = fields[report].meaning
        if len(numbers) > len(counted):
            reports = [place for place, number in enumerate(numbers) if is_report(number)]
            usual = [at for at in reports if counted and _is_usual_report(numbers[at], width)]
            place = next(iter(usual or reports), None)
            if place is not None and (counted or place == 0 or not rules.field_of_kind("text")):
                parts[report] = numbers.pop(place)
        elif len(numbers[0][width:]) >= KINDS[fields[counted[0]].kind].digits and is_report(
            numbers[0][:width]
        ):
            parts[report], numbers[0] = numbers[0][:width], numbers[0][width:]
    for name, number in zip(counted, numbers, strict=False):
        parts[name] = fields[name].tidy(number)
    reading.unread += numbers[len(counted) :]


def _is_usual_report(number: str, width: int) -> bool:
    """In "12 57" and "123 57", the report is 57. 59 and 599 will do on any mode."""
    return number[0] > "2" and (len(number) in (2, width) or number.endswith("9"))


def _with_last_zone(numbers: list[str], zone: Callable[[str], str], width: int) -> list[str]:
    """Keep only the last zone, as one typed after a pre-filled zone corrects it. 14 is then no report."""
    apart = [
        part
        for number in numbers
        for part in ((number[:width], number[width:]) if len(number) == width + 2 else (number,))
    ]
    return [number for number in apart if not zone(number)] + list(filter(zone, apart))[-1:]


def refit(parts: Mapping[str, str], rules: Rules, mode: str) -> dict[str, str]:
    """An exchange from a file or another contest, under these rules' field names. Nothing is dropped.

    Files name their parts `rst`, `serial`, `locator` and, for all the rest, `exchange`.
    """
    fields = rules.exchange
    fitted = {
        name: fields[name].tidy(text) if name in fields else text for name, text in parts.items() if text
    }
    others = [name for name in fitted if name not in fields]
    if not others:
        return fitted
    fitted |= {name: fitted[name].strip().upper() for name in others}
    if free := rules.field_of_kind("text"):
        fitted.setdefault(free, " ".join(fitted[name] for name in others))
        return fitted
    written = fitted.get("exchange", "")
    if "exchange" in fields and fields["exchange"].meaning(written):
        written = ""  # it is that field alone, with no report joined to it
    if "serial" in fields and "rst" not in fitted:
        written = _JOINED.sub(r"\1 \2", written)
    if "serial" in fields:
        written = _with_serial_plain(written, fitted, rules)
    known = [name for name in fitted if name in fields and name not in rules.words]
    reading = read_exchange(written, rules, mode, known)
    for name, text in reading.parts.items():
        # Prefer the exchanged location to a callbook's, unless the callbook's is a longer form of it.
        exchanged = name == rules.location and fields[name].meaning(text)
        if name not in fitted or (exchanged and not fitted[name].startswith(text)):
            fitted[name] = text
    if not reading.unread and reading.parts.items() <= fitted.items():
        fitted.pop("exchange", None)  # every word of it has found its field
    places = [name for name in others if name not in ("rst", "serial", "exchange")]  # a serial is no zone
    for name, part in fields.items():
        # Other loggers keep any number as a serial.
        numbered = part.kind == "number" or (
            part.numbers and fitted.keys().isdisjoint(rules.alternatives(name))
        )
        sources = ["serial"] if numbered and "serial" in others else [] if name in rules.words else places
        fitting = next((fitted[other] for other in sources if part.meaning(fitted.get(other, ""))), "")
        if fitting and part.kind not in ("report", "digits"):
            fitted.setdefault(name, part.tidy(fitting))
    return fitted


def _with_serial_plain(written: str, fitted: Mapping[str, str], rules: Rules) -> str:
    """Keep a file's serial, if it is the only number, from being read as digits or as a report."""
    words = written.split()
    numbers = [word for word in words if word.isascii() and word.isdigit()]
    if len(numbers) != 1:
        return written
    if rules.exchange["serial"].tidy(numbers[0]) == fitted.get("serial"):
        return " ".join(word for word in words if word != numbers[0])
    # The digits take the report's place, so a contact that has a report has none.
    if (
        rules.field_of_kind("digits")
        and "serial" not in fitted
        and fitted.get("rst", numbers[0]) != numbers[0]
    ):
        return " ".join(word.zfill(3) if word == numbers[0] else word for word in words)
    return written


def refitted(contact: Contact, rules: Rules) -> Contact:
    """A contact from another contest, with its exchange under these rules' field names."""
    sent, received = (refit(parts, rules, contact.mode) for parts in (contact.sent, contact.received))
    return replace(contact, sent=sent, received=received)


def misplaced(call: str, location: str, rules: Rules, countries: Countries | None = None) -> str:
    """Why a station would not send this kind of location, or "". Only VK has shires."""
    if location == "RR73":
        return tr("RR73 is a sign-off, not a square")
    if not (location and rules.field_of_kind("shire-or-zone")):
        return ""
    if (countries or DEFAULT_SOURCE.current).country_of(call).prefix.startswith("VK"):
        return tr("a VK station sends a shire, not a zone") if location.isdigit() else ""
    return "" if location.isdigit() else tr("a station outside VK sends a zone, not a shire")
