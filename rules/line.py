"""A contact with what scoring works out about it: its location, points, multipliers and status."""

from collections.abc import Mapping
from datetime import datetime
from enum import StrEnum
from typing import Protocol

from rules import callsign, modes
from rules.block import minute_of
from rules.contact import Contact
from rules.countries import DEFAULT_SOURCE, Countries


class Status(StrEnum):
    """A contact gets the first of these that applies."""

    NOT_CLAIMED = "not-claimed"
    NOT_ALLOWED = "not-allowed"
    OUT_OF_PERIOD = "out-of-period"
    INCOMPLETE = "incomplete"
    DUPE = "dupe"
    NOT_IN_ENTRY = "not-in-entry"
    OK = "ok"


Key = tuple[str, ...]
Order = tuple[datetime, str]  # a contact's time and id


class Prize:
    """A multiplier or a bonus that a contact earns if it is the first with this key."""

    __slots__ = ("bonus", "key", "label")

    def __init__(self, key: Key, label: str, bonus: int | None) -> None:
        self.key = key  # the multiplier's or bonus's name, what was worked, then the `per` values
        self.label = label
        self.bonus = bonus  # None for a multiplier


class _Word(Protocol):
    """An exchange field of the kind `word`."""

    def meaning(self, text: str) -> str: ...

    def listed(self, text: str) -> str: ...


_NO_WORDS: Mapping[str, _Word] = {}


class Line:
    """One contact in a tally. `Judge` fills it in, except `dupe_of`, which `Tally` sets."""

    __slots__ = (
        "band", "contact", "countries", "dupe_of", "fault", "in_entry", "km", "minute", "mode", "my_call",
        "my_location", "my_square", "order", "part", "points", "prizes", "repeat_key", "slot", "station",
        "their_location", "their_square", "words",
    )  # fmt: skip

    def __init__(self, contact: Contact, my_call: str = "", countries: Countries | None = None) -> None:
        self.contact, self.my_call = contact, my_call
        self.countries = countries or DEFAULT_SOURCE.current
        self.order = (contact.time, contact.id)
        self.minute = minute_of(contact.time)
        self.station = callsign.station(contact.call)
        self.band = contact.band
        self.mode = modes.kind_of(contact.mode)
        self.my_location = self.their_location = self.my_square = self.their_square = self.slot = ""
        self.words = _NO_WORDS  # the rules' fields of that kind, by name
        self.fault: Status | None = None
        self.in_entry = True
        self.km: int | None = None
        self.points = 0  # what it scores if its status is OK
        self.prizes: tuple[Prize, ...] = ()
        self.part: Key = ()  # its `score-per` values, such as the band where each band is scored apart
        self.repeat_key: Key | None = None
        self.dupe_of: Line | None = None

    @property
    def good(self) -> bool:
        """Whether it is valid and not a dupe. It may still be outside the entry's bands, modes or hours."""
        return self.fault is None and self.dupe_of is None

    @property
    def mode_group(self) -> str:
        return "phone" if self.mode in ("ssb", "fm", "am") else self.mode

    @property
    def digital(self) -> str:
        return "yes" if self.mode == "digital" else "no"

    @property
    def phone(self) -> str:
        return "yes" if self.mode_group == "phone" else "no"

    @property
    def mode_name(self) -> str:
        return self.contact.mode

    @property
    def operator(self) -> str:
        return self.contact.operator

    @property
    def my_zone(self) -> str:
        return self.my_location if self.my_location.isdigit() else ""

    @property
    def their_zone(self) -> str:
        return self.their_location if self.their_location.isdigit() else ""

    @property
    def my_shire(self) -> str:
        return "" if self.my_zone or self.my_square else self.my_location

    @property
    def their_shire(self) -> str:
        return "" if self.their_zone or self.their_square else self.their_location

    @property
    def their_country(self) -> str:
        return self.countries.country_of(self.contact.call).prefix

    @property
    def their_continent(self) -> str:
        return self.countries.country_of(self.contact.call).continent

    @property
    def my_country(self) -> str:
        return self.countries.country_of(self.my_call).prefix

    @property
    def my_continent(self) -> str:
        return self.countries.country_of(self.my_call).continent

    @property
    def same_location(self) -> bool:
        return self.my_location == self.their_location

    @property
    def same_country(self) -> str:
        return "yes" if self.their_country == self.my_country != "" else "no"

    @property
    def same_continent(self) -> str:
        return "yes" if self.their_continent == self.my_continent != "" else "no"

    @property
    def their_prefix(self) -> str:
        return callsign.prefix(self.contact.call)

    @property
    def same_prefix(self) -> str:
        return "yes" if self.my_call and self.their_prefix == callsign.prefix(self.my_call) else "no"

    @property
    def their_suffix(self) -> str:
        return callsign.suffix(self.contact.call)

    @property
    def my_exchange(self) -> str:
        return comparable(self.contact.sent.get("exchange", ""))

    @property
    def their_exchange(self) -> str:
        return comparable(self.contact.received.get("exchange", ""))

    def my_word(self, name: str) -> str:
        return self.words[name].meaning(self.contact.sent.get(name, ""))

    def their_word(self, name: str) -> str:
        return self.words[name].meaning(self.contact.received.get(name, ""))

    def listed_word(self, name: str) -> str:
        return self.words[name].listed(self.contact.received.get(name, ""))

    def same_word(self, name: str) -> str:
        return "yes" if self.their_word(name) == self.my_word(name) != "" else "no"

    @property
    def khz(self) -> str:
        return "" if self.contact.freq_hz is None else str((self.contact.freq_hz + 500) // 1000)


def comparable(text: str) -> str:
    """The form in which exchanges are compared: upper case, and 07 as 7."""
    return (text.lstrip("0") or "0") if text.isdigit() else text.upper()
