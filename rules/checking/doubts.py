"""Finds the calls, serials and locations that one log gives reason to doubt.

The same signs serve a contact that is being typed and a whole log. Each looks only at a few contacts with
the same station, or with a similar call, so its cost does not grow with the log.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache

from rules.checking.dismissed import Doubted, is_dismissed
from rules.checking.doubt import Doubt, KnownCalls
from rules.checking.doubts_call import Near, call_doubt
from rules.checking.doubts_location import location_doubt
from rules.checking.doubts_serial import serial_doubt
from rules.contact import Contact
from rules.line import Line, Status
from rules.scoring.tally import Tally
from rules.similar_calls import NearCalls, near_in

_LONGEST_CALL = 12
_NOT_JUDGED = (Status.NOT_CLAIMED, Status.NOT_ALLOWED, Status.OUT_OF_PERIOD)
_RECENT = 50  # contacts with one station


def doubts_about(contact: Contact, tally: Tally, known: KnownCalls | None = None) -> list[Doubt]:
    """About one contact: a draft, or one in the log. The operator is not asked the same thing twice."""
    line = tally.by_id.get(contact.id) or tally.judge.line(contact)
    recent = tally.by_station.get(line.station, [])[-_RECENT:]

    def near(station: str, _square: str) -> list[str]:
        worked = near_in(tally.by_station, station) if len(station) <= _LONGEST_CALL else []
        return sorted({*worked, *_listed(station, known)})

    return [
        doubt
        for doubt in _doubts(line, tally, near, known)
        if not any(
            _mistake(each, doubt.what) == _mistake(line, doubt.what)
            and is_dismissed(each.contact, doubt.what, tally.rules)
            for each in (line, *recent)
        )
    ]


def doubts_in(
    tally: Tally, known: KnownCalls | None = None, through: Callable[[list[Line]], Iterable[Line]] = iter
) -> list[Doubt]:
    """One for each mistake, in the log's order. A call or location that is right once is right throughout.

    The lines are read `through` a function, so that the caller can follow the work.
    """
    near = _near_in_log(tally, known)
    first: dict[tuple[str, ...], Doubt] = {}
    sharing: defaultdict[tuple[str, ...], list[Line]] = defaultdict(list)
    kinds: tuple[Doubted, ...] = ("call", "serial", "location")
    for line in through(tally.lines):
        if line.fault not in _NOT_JUDGED:
            for what in kinds:
                sharing[_mistake(line, what)].append(line)
            for doubt in _doubts(line, tally, near, known):
                first.setdefault(_mistake(line, doubt.what), doubt)
    doubts = [
        replace(doubt, lines=tuple(sharing[mistake]))
        for mistake, doubt in first.items()
        if not any(is_dismissed(line.contact, doubt.what, tally.rules) for line in sharing[mistake])
    ]
    for table in (first, sharing):  # freed in one step, those of a long log would hold every thread
        while table:
            table.popitem()
    return doubts


def _near_in_log(tally: Tally, known: KnownCalls | None) -> Near:
    """Indexed by square, since in a long log each call is one character from dozens of others."""
    by_square: defaultdict[str, set[str]] = defaultdict(set)
    for line in tally.lines:
        by_square[line.their_location[:4]].add(line.station)
    indexes = {square: NearCalls(stations) for square, stations in by_square.items()}
    everywhere = cache(lambda: NearCalls(tally.by_station))

    @cache
    def near(station: str, square: str) -> list[str]:
        likely = filter(None, (indexes.get(square), indexes.get(""))) if square else [everywhere()]
        return sorted({*_listed(station, known)}.union(*(index.near(station) for index in likely)))

    return near


def _doubts(line: Line, tally: Tally, near: Near, known: KnownCalls | None) -> Iterator[Doubt]:
    yield from filter(
        None, (call_doubt(line, tally, near, known), location_doubt(line, tally), serial_doubt(line, tally))
    )


def _mistake(line: Line, what: Doubted) -> tuple[str, ...]:
    """The same for contacts that would share a mistake: a logger repeats a call and fills in a location."""
    if what == "serial":
        return what, line.contact.id
    return what, line.station, line.their_location if what == "location" else ""


def _listed(station: str, known: KnownCalls | None) -> Iterator[str]:
    """The listed calls that are one apart from one that is not listed."""
    if known and known.has_list and not known.is_known(station) and len(station) <= _LONGEST_CALL:
        yield from known.known_near(station)
