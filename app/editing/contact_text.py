"""A logged contact as text that can be edited, and back."""

import re
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, timedelta
from typing import Any

from msgspec.structs import replace

from app import wording
from app.log.setup import checked_transmitter
from resources.words import Trouble, tr
from rules import bands, modes
from rules.contact import Contact
from rules.definition.contest import Rules
from rules.parse_exchange import read_exchange


def texts_of(contact: Contact, rules: Rules) -> dict[str, str]:
    """Exchange fields go by names such as `sent.serial` and `received.locator`."""
    texts = {
        "time": f"{contact.time:%Y-%m-%d %H:%M}",
        "band": contact.band if contact.freq_hz is None else wording.megahertz(contact.freq_hz),
        "mode": contact.mode,
        "call": contact.call,
        "operator": contact.operator,
        "transmitter_id": contact.transmitter_id,
        "note": contact.note,
    }
    for side in ("sent", "received"):
        texts |= {f"{side}.{name}": getattr(contact, side).get(name, "") for name in rules.exchange}
    return texts


def mended(contact: Contact, texts: Mapping[str, str], rules: Rules) -> Contact:
    """Only what was retyped changes: nothing comes from the radio or from where we are now."""
    before = texts_of(contact, rules)
    changes: dict[str, Any] = {"sent": dict(contact.sent), "received": dict(contact.received)}
    for name, text in texts.items():
        if text == before[name]:
            continue
        side, _, part = name.partition(".")
        one_word = rules.exchange[part].kind != "text" if part else name in ("call", "operator")
        if one_word and len(text.split()) > 1:  # most likely a new contact, typed into the wrong place
            raise Trouble(tr("“{text}” is more than one word, so nothing was changed.", text=text.strip()))
        if part:
            changes[side][part] = rules.exchange[part].tidy(text)
            changes[side] = {key: value for key, value in changes[side].items() if value}
        else:
            changes |= _read(name, text.strip(), contact)
    return replace(contact, **changes)


def _read(name: str, text: str, contact: Contact) -> dict[str, Any]:
    if not text and name not in ("operator", "transmitter_id", "note"):
        raise Trouble(tr("A contact needs its time, band, mode and callsign."))
    match name:
        case "time":
            return {"time": read_time(text, contact.time)}
        case "band":
            band, freq_hz = bands.read_frequency(text) or ("", None)
            if not band:
                raise Trouble(tr("“{text}” is neither a band nor a frequency in one.", text=text))
            stale = () if band == contact.band else ("FREQ_RX", "BAND_RX")
            extra = {tag: value for tag, value in contact.extra.items() if tag not in stale}
            return {"band": band, "freq_hz": freq_hz, "extra": extra}
        case "mode":
            if not modes.is_known(modes.logged_as(text)):
                raise Trouble(tr("“{text}” is not a known mode. For a new digital one, use DIGI.", text=text))
            return {"mode": modes.logged_as(text)}
        case "transmitter_id":
            return {"transmitter_id": checked_transmitter(text)}
        case "note":
            return {"note": text}
        case _:
            return {name: text.upper()}


def read_time(text: str, near: datetime) -> datetime:
    """A date and time; or a time alone, on whichever day puts it nearest to `near`."""
    from app.formats import values  # not at the top, where it would slow every launch
    from app.formats.sheet import BadLine

    day, clock = re.fullmatch(r"(?:(\S{6,})[ T]+)?(.*)", text.strip(), re.S).groups()  # type: ignore[union-attr]
    try:
        moment = datetime.combine(
            values.read_date(day) if day else near.date(), values.read_clock(clock), UTC
        )
    except BadLine as reason:
        raise Trouble(f"{reason}.") from reason
    return moment if day else moment + timedelta(round((near - moment) / timedelta(1)))


def cell_text(contact: Contact, fields: Sequence[str], rules: Rules) -> str:
    """Some fields as one cell of the table."""
    texts = texts_of(contact, rules) | {"time": f"{contact.time:%H:%M}"}
    return " ".join(texts[name] or "-" * (len(fields) > 1) for name in fields).rstrip("- ")


def mended_cell(contact: Contact, fields: Sequence[str], text: str, rules: Rules) -> Contact:
    if text == cell_text(contact, fields, rules):
        return contact
    side = fields[0].partition(".")[0]
    if rules.words and len(fields) > 1 and text.split() and "-" not in text.split():  # in any order
        reading = read_exchange(text, rules, contact.mode, rules.exchange)
        read = {f"{side}.{name}": word for name, word in reading.parts.items()}
        if not reading.unread and len(read) == len(text.split()) and read.keys() <= set(fields):
            return mended(contact, dict.fromkeys(fields, "") | read, rules)
    words = text.split(maxsplit=len(fields) - 1) + [""] * len(fields)
    return mended(
        contact, {name: word * (word != "-") for name, word in zip(fields, words, strict=False)}, rules
    )
