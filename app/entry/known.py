"""What a station will probably send: its location, and words such as a name and a state."""

from collections.abc import Callable
from typing import NamedTuple

from app.entry.rovers import signs_as_rover
from app.lookup.callbook import CallBook
from rules import callsign
from rules.parse_exchange import guess_location, misplaced
from rules.scoring.tally import Tally


def known_location(call: str, tally: Tally, callbook: CallBook, spotted_at: Callable[[str], str]) -> str:
    """From this log; or else a spot, the call history or the country file."""
    if (logged := tally.location_of(callsign.station(call))) or not tally.rules.location:
        return logged
    field = tally.rules.exchange[tally.rules.location]
    earlier, spotted = callbook.guess(call, field), spotted_at(call)
    if spotted and not earlier.startswith(spotted):  # a list may be years old
        return field.meaning(spotted)
    if earlier and not misplaced(call, earlier, tally.rules, tally.event.countries):
        return earlier
    return guess_location(call, tally.rules, tally.event.countries)


class Known(NamedTuple):
    parts: dict[str, str]  # by field
    guessed: set[str]  # the fields that are not from this log
    from_prefix: set[str]  # those that agree with the country file


def known_words(call: str, tally: Tally, callbook: CallBook, unsent: frozenset[str], location: str) -> Known:
    """The words, with the station's known `location` among them, in the order in which they are sent."""
    known, place = _words(call, tally, callbook, unsent), tally.rules.location
    if location and not signs_as_rover(call, tally):
        known.parts[place] = location
        if not tally.location_of(callsign.station(call)):
            known.guessed.add(place)
        if location.isdigit():
            known.from_prefix.add(place)
    return known._replace(
        parts={name: known.parts[name] for name in tally.rules.exchange if name in known.parts}
    )


def _words(call: str, tally: Tally, callbook: CallBook, unsent: frozenset[str]) -> Known:
    """From this log; or else the call history; or else the country file."""
    rules, known = tally.rules, Known({}, set(), set())
    logged = tally.words_of(callsign.station(call))
    for names in dict.fromkeys(map(rules.alternatives, rules.words)):
        fields = {name: rules.words[name] for name in names if name in rules.words}
        if given := {name: logged[name] for name in fields if name in logged}:
            known.parts.update(given)
        elif names[0] not in unsent and callsign.looks_right(call):
            zoned = [name for name, field in fields.items() if field.guess]
            at_sea = callsign.suffix(call) in ("MM", "AM")
            zone = tally.event.countries.country_of(call).itu_zone if zoned and not at_sea else ""
            by_prefix = {name: zone for name in zoned if fields[name].meaning(zone)}
            guess = callbook.guess_word(call, tally.event.edition.id, fields) or by_prefix
            known.parts.update(guess)
            known.guessed.update(guess)
            known.from_prefix.update(guess if guess == by_prefix else ())
    return known
