"""What the score pane and the window's heading say."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from app import wording
from app.log.setup import Setup
from resources.words import tr
from rules import bands
from rules.block import minute_of, time_of
from rules.definition.event import Event
from rules.scoring.other_entries import Strategy
from rules.scoring.tally import Tally
from rules.scoring.totals import Sums


@dataclass(frozen=True)
class Rate:
    start: int  # the first bar's minute
    step: int  # minutes a bar
    points: list[int]
    contacts: list[int]
    window: range | None


def station_words(setup: Setup, event: Event) -> str:
    parts = [setup.call, setup.location, tr("op {call}", call=setup.operator) if setup.operator else ""]
    if event.rules.numbers_transmitters:
        parts.append(tr("TX {number}", number=setup.transmitter_id or "0"))
    return " · ".join(filter(None, parts))


def time_left(event: Event, now: datetime) -> str:
    """Of the contest; or of the nominated hours, until they are over."""
    opens, closes = event.opens, event.closes
    if opens is None or closes is None:
        return ""
    if now < opens:
        return tr("opens in {span}", span=wording.long_span(opens - now))
    if now >= closes:
        return tr("contest over")
    left, limit, start = wording.long_span(closes - now), event.rules.window, event.nominated_start
    if limit is None:
        return tr("{span} left", span=left)
    if start is None:
        return tr("best {hours:g} hours count · {span} left", hours=limit.hours, span=left)
    return _nominated_words(event, range(start, start + round(limit.hours * 60)), now)


def hours_words(tally: Tally, now: datetime) -> str:
    """The time left in an entry of limited hours; "" for any other, and once the contest is over."""
    event, window, limit = tally.event, tally.window, tally.rules.window
    if limit is None or (event.closes and now >= event.closes):
        return ""
    if window is None:
        return tr("your best {hours:g} hours will count", hours=limit.hours)
    if event.nominated_start is not None:
        return _nominated_words(event, window, now)
    if left := _left_in(event, window, now):
        return tr("best {hours:g} hours so far: {span} left", hours=limit.hours, span=left)
    return tr("best {hours:g} hours so far ended {end}", hours=limit.hours, end=clock_text(window.stop))


def _nominated_words(event: Event, window: range, now: datetime) -> str:
    hours, start = len(window) / 60, time_of(window.start)
    if now < start:
        return tr("your {hours:g} hours begin in {span}", hours=hours, span=wording.long_span(start - now))
    if left := _left_in(event, window, now):
        return tr("your {hours:g} hours: {span} left", hours=hours, span=left)
    return tr("your {hours:g} hours are over", hours=hours)


def _left_in(event: Event, window: range, now: datetime) -> str:
    """The contest may close before the hours are up."""
    end = min(filter(None, (time_of(window.stop), event.closes)))
    return wording.long_span(end - now) if now < end else ""


def slot_words(event: Event, now: datetime) -> str:
    """Which part of the contest is open, and for how long; "" for a contest that is all one."""
    minute, name = minute_of(now), event.rules.slot_name
    if len(event.slots) < 2 or not event.slots[0].start <= minute < max(slot.end for slot in event.slots):
        return ""
    slot = next(slot for slot in event.slots if minute < slot.end)
    number = [other for other in event.slots if other.bands == slot.bands].index(slot) + 1
    what = f"{', '.join(map(bands.label, slot.bands))} {name} {number}".strip()
    if minute < slot.start:
        return tr("{what} opens in {span}", what=what, span=wording.long_span(time_of(slot.start) - now))
    return tr("{what}: {span} left", what=what, span=wording.long_span(time_of(slot.end) - now))


def warnings(tally: Tally) -> list[str]:
    return [*filter(None, [tally.promotion]), *tally.unmet]


def score_notes(tally: Tally, rivals: Mapping[str, Tally], claimed: int | None = None) -> list[str]:
    """How the total comes about, and what else the log is worth."""
    notes = []
    sums, window = tally.totals.all, tally.window
    if window:
        words = (
            tr("best {hours:g} hours, from {start}")
            if tally.event.nominated_start is None
            else tr("{hours:g} hours nominated, from {start}")
        )
        notes.append(words.format(hours=len(window) / 60, start=clock_text(window.start)))
    if parts := [part for _, part in sorted(sums.parts.items()) if part.contacts and tally.multiplied]:
        notes.append(" + ".join(f"{part.points:,} × {part.multipliers:,}" for part in parts))
    elif tally.multiplied:
        notes.append(f"{wording.point_count(sums.points)} × {wording.multiplier_count(sums.multipliers)}")
    if bonus := sums.bonus + tally.rules.entry_bonus:
        notes.append(tr("{points} + {bonus:,} bonus", points=wording.point_count(sums.points), bonus=bonus))
    notes += [f"{name}: {rival.score:,}" for name, rival in rivals.items()]
    if claimed is not None:
        notes.append(tr("the file claimed {score:,}", score=claimed))
    if best := tally.best_dx:
        notes.append(tr("best DX {call}, {km} km", call=best.contact.call, km=best.km))
    return notes


def clock_text(minute: int) -> str:
    return f"{minute // 60 % 24:02}:{minute % 60:02}"


def band_table(tally: Tally, by_kind: bool = False) -> tuple[list[str], list[list[str]]]:
    """Headings and rows. `by_kind` gives each kind of multiplier a column, and adds a row of their totals."""
    kinds: dict[str, list[str]] = {}
    for name, rule in tally.rules.multiplier.items():
        kinds.setdefault(rule.label, []).append(name)
    apart = by_kind and len(kinds) > 1
    prize = tr("Mults") if tally.multiplied else tr("Bonus") if tally.rules.bonus else ""
    prizes = [_plural_title(label) for label in kinds] if apart else [prize] if prize else []

    def cells(title: str, sums: Sums) -> list[str]:
        if apart:
            counts = [sum(sums.kinds.get(name, 0) for name in names) for names in kinds.values()]
        else:
            counts = [sums.multipliers or sums.bonus] if prize else []
        return [title, *(f"{number:,}" for number in (sums.contacts, *counts, sums.points))]

    rows = [cells(bands.label(band), sums) for band, sums in tally.bands.items()]
    if apart and len(rows) > 1:
        rows.append(cells(tr("All"), tally.totals.all))
    return [tr("Band"), tr("QSOs"), *prizes, tr("Points")], rows


def _plural_title(label: str) -> str:
    """A rule file's words are English, and are not translated."""
    if re.search("[^aeiou]y$", label):
        label = f"{label[:-1]}ies"
    elif not label.endswith("s"):
        label += "es" if label.endswith(("x", "ch", "sh")) else "s"
    return label[0].upper() + label[1:]


def rate(tally: Tally, now: datetime, bars: int = 48) -> Rate:
    """The contest's hours in bars; with no set hours, the day up to the last contact."""
    if slots := tally.event.slots:
        start, end = slots[0].start, max(slot.end for slot in slots)
    else:
        end = (tally.lines[-1].minute if tally.lines else minute_of(now)) // 30 * 30 + 30
        start = end - 24 * 60
    step = next((step for step in (5, 10, 15, 30, 60) if step * bars >= end - start), 120)
    points, contacts = tally.timeline.bars(range(start, end, step))
    return Rate(start, step, points, contacts, tally.window)


def last_hour(tally: Tally, now: datetime) -> str:
    contacts, scored = tally.timeline.made_in(range(minute_of(now) - 59, minute_of(now) + 1))
    count, points = wording.contact_count(contacts), wording.point_count(scored)
    return tr("last hour: {count}, {points}", count=count, points=points)


def other_scores(strategy: Strategy, rivals: Mapping[str, Tally]) -> list[tuple[str, str]]:
    """What the log would score in each other section."""
    options = strategy.tally.event.edition.options
    scores = [
        (
            ": ".join(  # a band first, since the end may be cut off
                options[key].says(value) or options[key].values[value]
                for key, value in reversed(other.changes.items())
            ),
            other.score,
        )
        for other in strategy.alternatives
    ]
    return [
        (name, f"{score:,}")
        for name, score in (*((name, rival.score) for name, rival in rivals.items()), *scores)
        if score
    ]


def nomination_words(strategy: Strategy) -> str:
    best = strategy.over_best_hours
    if (
        best is None
        or (hours := best.best_hours) is None
        or hours.start == strategy.tally.event.nominated_start
    ):
        return ""
    span = f"{clock_text(hours.start)}–{clock_text(hours.stop)}"
    return tr("Nominate {n:g} hours, {span}: {score:,}", n=len(hours) / 60, span=span, score=best.score)
