"""The calls suggested under Call, each with what it would be worth."""

from msgspec.structs import replace

from app.entry.line import EntryLine
from resources.words import tr
from rules.contact import Contact
from rules.line import Status
from rules.scoring.worth import worths


def suggestion_words(entry: EntryLine) -> str:
    """Such as "↓   VK3AAA dupe   VK3AAB new   VK3AAC MULT"; the one that is in Call has brackets."""
    if not (calls := entry.suggestions()):
        return ""
    draft = entry.draft()
    shown = (f"[{call}]" if call == entry.typed.call else call for call in calls)
    return "   ".join(
        ["↓", *(f"{word} {_worth(call, draft, entry)}" for word, call in zip(shown, calls, strict=True))]
    )


def _worth(call: str, draft: Contact, entry: EntryLine) -> str:
    tally, place = entry.logbook.tally, entry.location_known_for(call)
    draft = replace(draft, call=call, received={tally.rules.location: place} if place else {})
    (worth,) = worths(tally, draft, [draft.band])
    if worth.status is Status.DUPE:
        return tr("dupe")
    if worth.status is not Status.OK:
        return "–"
    return tr("MULT") if worth.multipliers or worth.bonus else tr("new")
