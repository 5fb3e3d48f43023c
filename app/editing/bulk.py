"""One change to many contacts, and a contact's history."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta

from msgspec.structs import replace

from app.editing.contact_text import mended, texts_of
from app.log.logbook import Logbook
from app.log.setup import checked_location
from app.progress import Progress
from resources.words import Trouble, tr
from rules import callsign
from rules.checking.doubts_call import is_locator_near
from rules.contact import Contact
from rules.definition.event import Event

_SHIFT = re.compile(
    r"([-+−]?) ?(?:([0-9]{1,4}) ?d\w*)? ?(?:([0-9]{1,4}) ?(?:h[a-z]*|:))? ?(?:([0-9]{1,5}) ?(?:m[a-z]*)?)?",
    re.I,
)


def read_shift(text: str) -> timedelta:
    """`+9`, `-11h`, `-1:30` or `+1d`. A bare number is minutes."""
    match = _SHIFT.fullmatch(text.strip())
    if not match or not any(match.groups()[1:]):
        raise Trouble(tr("“{text}” is not a shift such as +9 (minutes), -11h, -1:30 or +1d.", text=text))
    days, hours, minutes = (int(part or 0) for part in match.groups()[1:])
    return timedelta(days=days, hours=hours, minutes=minutes) * (1 if match[1] in "+" else -1)


def changed_together(
    contacts: Sequence[Contact], texts: Mapping[str, str], event: Event, progress: Progress | None = None
) -> list[Contact]:
    """The contacts with the same change made to each. A text that is left empty changes nothing.

    `texts` may have a time `shift`, our `location`, `their_location`, and any field that `mended` takes.
    """
    given = {name: text for name, text in texts.items() if text.strip()}
    if not given:
        raise Trouble(tr("Fill in what is to change."))
    shift = read_shift(given.pop("shift")) if "shift" in given else timedelta(0)
    if "location" in given:
        given[f"sent.{event.rules.own_field}"] = checked_location(event, given.pop("location"))
    if "their_location" in given:
        field, place = event.rules.exchange[event.rules.location], given.pop("their_location")
        if complaint := field.complaint(field.tidy(place)):
            raise Trouble(f"{complaint}.")
        given[f"received.{event.rules.location}"] = place
    for name, part in event.rules.words.items():
        if word := given.get(f"sent.{name}"):
            if complaint := part.complaint(part.tidy(word)):
                raise Trouble(f"{complaint}.")
            given = {f"sent.{other}": "" for other in event.rules.alternatives(name)} | given
    if not callsign.looks_right(call := given.get("call", "").strip().upper()) and call:
        raise Trouble(tr("{call} does not look like a callsign.", call=call))
    if is_locator_near(call, *{each.sent.get(event.rules.own_field, "") for each in contacts}):
        raise Trouble(tr("{call} looks like a locator, not a callsign.", call=call))
    each = (progress or Progress()).through(tr("Changing"), contacts)
    return [replace(mended(contact, given, event.rules), time=contact.time + shift) for contact in each]


@dataclass(frozen=True)
class Version:
    contact: Contact
    when: str
    action: str
    changes: str


def history_of(contact: Contact, logbook: Logbook) -> list[Version]:
    """Oldest first."""
    versions, before, last_id = [], dict[str, str](), ""
    for revision in logbook.history.of_contact(contact.id):
        texts = texts_of(revision.value, logbook.event.rules) | {
            "claimed": tr("yes") if revision.value.claimed else tr("no")
        }
        changed = [
            f"{re.sub('[._]', ' ', name)} {before[name] or '–'} → {text or '–'}"
            for name, text in texts.items()
            if before and before[name] != text
        ]
        words = ", ".join(changed) if before else " ".join(filter(None, list(texts.values())[:-1]))
        action = revision.action
        if revision.laptop != logbook.laptop:
            action = tr("{action}, other laptop", action=action)
        if revision.replaces != last_id:
            words = tr("changed at the same time as the one above, and used instead: {words}", words=words)
        versions.append(Version(revision.value, f"{revision.made:%d %b %H:%M:%S}", action, words))
        before, last_id = texts, revision.id
    return versions
