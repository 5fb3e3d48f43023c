"""A contest on a given date, with one station's callsign, entry options and country file."""

from collections.abc import Mapping
from datetime import UTC, date, datetime

from rules.block import minute_of, time_of
from rules.countries import DEFAULT_SOURCE, Countries
from rules.definition.edition import Edition
from rules.definition.period import Slot, slots_on


class Event:
    def __init__(
        self, edition: Edition, day: date, entry: Mapping[str, str], call: str = "", some_band: str = "",
        countries: Countries | None = None,
    ) -> None:  # fmt: skip
        """Options that `entry` leaves out get their defaults; a single-band entry's band is `some_band`."""
        self.edition, self.day, self.call = edition, day, call
        self.countries = countries or DEFAULT_SOURCE.current
        self.entry = edition.complete({**edition.entry_on(day), **entry}, call, some_band)
        self.rules = edition.rules(self.entry)
        lasts = int(self.entry["lasts"]) if "lasts" in self.entry else None
        self.slots = slots_on(day, list(self.rules.period.values()), self.entry.get("opens"), lasts)

    def but(self, changes: Mapping[str, str], some_band: str = "") -> "Event":
        """The same event under another entry."""
        return Event(self.edition, self.day, {**self.entry, **changes}, self.call, some_band, self.countries)

    @property
    def country_file(self) -> str:
        """The version (YYYYMMDD) of the country file that scores it, or "" if its rules use none."""
        return self.countries.file.version if self.rules.uses_countries else ""

    @property
    def name(self) -> str:
        return self.edition.name_on(self.day)

    @property
    def entry_title(self) -> str:
        """Such as "A2 Portable · 8 hours · All bands"."""
        words = (self.edition.options[key].says(value) for key, value in self.entry.items())
        return f"{self.rules.code} {' · '.join(filter(None, words))}".strip()

    @property
    def opens(self) -> datetime | None:
        return time_of(self.slots[0].start) if self.slots else None

    @property
    def closes(self) -> datetime | None:
        return time_of(max(slot.end for slot in self.slots)) if self.slots else None

    @property
    def nominated_start(self) -> int | None:
        """The first minute of the hours that the operator has nominated."""
        window = self.rules.window
        if window is None or not window.start:
            return None
        return minute_of(datetime.fromisoformat(window.start).replace(tzinfo=UTC))

    @property
    def is_single_op(self) -> bool:
        """Whether the rules allow this entry one operator, or its Cabrillo header says that it has one."""
        header = self.rules.export.cabrillo.lines_for(self.entry)
        may_have_a_crew = header.get("CATEGORY-STATION", "").startswith("ROVER")
        return (
            header.get("CATEGORY-OPERATOR") in ("SINGLE-OP", "HILLTOPPER") and not may_have_a_crew
        ) or any(
            rule.of.name == "operator" and rule.at_most == 1 and rule.applies_to(self.entry)
            for rule in self.rules.require.values()
        )

    def slot_at(self, minute: int, band: str) -> Slot | None:
        for slot in self.slots:
            if slot.start <= minute < slot.end and (not slot.bands or band in slot.bands):
                return slot
        return None

    def next_slot(self, minute: int, band: str) -> Slot | None:
        return next((slot for slot in self.slots if slot.start > minute and slot.is_for(band)), None)

    def first_open(self, minute: int, band: str) -> int | None:
        """The first minute from this one in which the band is open."""
        if not self.slots or self.slot_at(minute, band):
            return minute
        return coming.start if (coming := self.next_slot(minute, band)) else None
