"""What a draft would score, without the reasons. Each key press asks this for a dozen bands and calls."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from msgspec import Struct
from msgspec.structs import replace

from rules.contact import Contact
from rules.line import Status
from rules.scoring.tally import Tally
from rules.scoring.verdict import Outlook


class Worth(Struct, frozen=True, gc=False):
    """Those parts of an `Outlook`."""

    status: Status
    points: int | None = 0
    multipliers: int = 0
    bonus: int = 0
    again: datetime | None = None
    outside_window: bool = False


def worth_in(outlook: Outlook) -> Worth:
    return Worth(*(getattr(outlook, name) for name in Worth.__struct_fields__))


def worths(tally: Tally, draft: Contact, bands: Iterable[str]) -> Iterator[Worth]:
    """As `Tally.preview` gives it on each band. The draft's frequency holds only for its own."""
    judge, event, window = tally.judge, tally.event, tally.window
    line = judge.placed(draft)
    known, minute = judge.terms_known(judge.likeness.party(line)), line.minute
    unpriced = line.km is None and tally.rules.by_distance
    for band in bands:
        freq_hz, slot = draft.freq_hz if band == draft.band else None, event.slot_at(minute, band)
        terms = known.get(
            judge.likeness.channel(band, draft.mode, freq_hz, minute, slot.name if slot else "")
        )
        # A preview makes the judge keep the terms, for next time.
        if terms is None or tally.may_be_promoted or not draft.claimed:
            yield worth_in(tally.preview(replace(draft, band=band, freq_hz=freq_hz)))
            continue
        last = terms.repeat is not None and tally.dupe_of((line.station, *terms.repeat), minute, line.order)
        again = tally.workable_again(last) if last else None
        if terms.forbidden:
            yield Worth(Status.NOT_ALLOWED, again=again)
        elif event.slots and not slot:
            yield Worth(Status.OUT_OF_PERIOD, again=again)
        elif last:
            yield Worth(Status.DUPE, again=again)
        elif not terms.in_entry:
            yield Worth(Status.NOT_IN_ENTRY)
        else:
            points = None if unpriced else terms.by_km(line.km) if terms.by_km else terms.points
            multipliers = bonus = 0
            for prize in tally.new_among(terms.prizes, minute, line.order) if terms.prizes else ():
                multipliers, bonus = multipliers + (prize.bonus is None), bonus + (prize.bonus or 0)
            yield Worth(
                Status.OK, points, multipliers, bonus, None, window is not None and minute not in window
            )
