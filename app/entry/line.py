"""The entry line: what is typed, and the contact that it would make."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta

from app.entry.band_plan import region_of, usual_hz
from app.entry.known import Known, known_location, known_words
from app.entry.paper import Paper
from app.entry.qsy import Qsy, is_frequency_in, read_qsy, read_split
from app.entry.rovers import signs_as_rover
from app.entry.tuning import OnAir, SplitDial, Tuning
from app.entry.typed import Typed, corrected, is_near, reading_of, with_call
from app.entry.typed_ahead import TypedAhead
from app.ids import new_id
from app.log.logbook import Change, Logbook
from app.lookup.callbook import CallBook
from app.signal import Signal
from rules import bands, callsign, locator, modes
from rules.contact import Contact
from rules.parse_exchange import Reading

_OFFER_LASTS = timedelta(minutes=3)


class EntryLine:
    def __init__(
        self, logbook: Logbook, station: OnAir, callbook: CallBook, spotted_at: Callable[[str], str]
    ) -> None:
        """`spotted_at` gives the locator that spots have for a call."""
        self._spotted_at = spotted_at
        self._read_last: tuple[object, Typed, Reading] | None = None
        self.logbook, self.station, self._callbook = logbook, station, callbook
        self.changed = Signal[[]]()
        # "start", "time", "call", "doubt" (the ? in Call), "exchange", "location", or as "sent.serial"
        self.focus = Signal[str]()
        self.cleared = Signal[[]]()  # by logging or wiping
        self.call_typed = Signal[[]]()
        self.heard = ""  # the band map's station that the dial has come to, until a contact is logged
        self.heard_taken = Signal[[]]()
        self.typed = self._wiped = Typed()
        self.contact_id = new_id()  # of the contact that is being typed
        self.saving = False  # further keys wait until this is over
        self.ahead = TypedAhead(logbook, lambda: self.station.tuning, lambda: self.saving)
        self.complaint = ""  # why Enter did not log
        self._offered: list[str] = []  # the calls that Up and Down are stepping through
        self._after_space = False
        self._offer: Contact | None = None  # the contact whose station was offered, while it is in Call
        self._held = ("", "")  # a band, and the serial that may already have gone out on it
        self.lost_fill = False  # a correction to the call has taken away what was filled in
        self.paper: Paper | None = None
        logbook.changed.connect(self._follow)
        logbook.waiting.changed.connect(self.changed.emit)

    @property
    def empty(self) -> bool:
        return not (self.typed.call or self.typed.exchange or self.typed.sent or self.typed.time)

    @property
    def just_worked(self) -> Contact | None:
        return self.logbook.last_logged_here()

    # Typing

    def type_call(self, text: str) -> None:
        self.show(with_call(self.typed, "".join(text.upper().split())))
        self.call_typed.emit()

    def offer_heard(self, call: str) -> None:
        was, self.heard = self.heard, call
        if call != was and self.empty:
            self.changed.emit()

    def take_heard(self) -> None:
        """Space in an empty Call."""
        if self.heard and self.empty and not self.paper:
            self.show(Typed(self.heard))
            self.heard_taken.emit()
            self.go_to_exchange()

    def type_exchange(self, text: str) -> None:
        guess, text = self.typed.guess, text.upper()
        spaced = text == f"{self.typed.exchange} "
        if spaced and self._after_space:  # two Spaces in a row
            self.show(self.typed)
            self.focus.emit("call")
            return
        guess = " ".join(word for word in guess.split() if text.split().count(word) == 1)  # not retyped
        offered = self.typed.offered and text.split() == self.typed.exchange.split()
        self.show(replace(self.typed, exchange=text, guess=guess, offered=offered))
        # After part of an exchange, another call may be the next contact's, so it waits for Enter.
        alone = len(text.removeprefix(self.typed.filled).split()) == 1
        if spaced and (alone or is_near(self.call, self.typed.call)) and self.take_correction():
            self.fill()
        self._after_space = spaced

    def _corrected(self) -> Typed:
        return self._read()[0] if self.typed.exchange else self.typed

    def _read(self) -> tuple[Typed, Reading]:
        """Kept until something changes, since each key press asks for it a dozen times."""
        typed, tuning, event = self.typed, self.tuning, self.logbook.event
        here = self.logbook.setup.location
        given = typed, tuning, event, here
        if not (self._read_last and self._read_last[0] == given):
            typed = corrected(typed, event.rules, tuning.mode, here)
            reading = reading_of(typed, event.rules, tuning.mode, self._unsent_by(typed.call))
            self._read_last = given, typed, reading
        return self._read_last[1:]

    @property
    def call(self) -> str:
        """The one that would be logged: a callsign in Exchange corrects the one in Call."""
        return self._corrected().call

    def take_correction(self) -> bool:
        if (typed := self._corrected()) == self.typed:
            return False
        self.show(typed)
        return True

    def type_sent(self, name: str, text: str) -> None:
        self.show(replace(self.typed, sent=self.typed.sent | {name: text.upper()}))

    def type_time(self, text: str) -> None:
        self.show(replace(self.typed, time=text))

    def toggle_paper(self) -> None:
        self.paper = None if self.paper else Paper(self.logbook.tally, self.station.tuning)
        self.show(replace(self.typed, time=""))
        self.focus.emit("start")

    def resume_paper(self, band: str, mode: str) -> None:
        self.paper = Paper(self.logbook.tally, Tuning(band, None, mode))

    def _follow(self, change: Change) -> None:
        """A paper log's times go on from the last contact, even after that has been mended or undone."""
        if self.paper and change.was and (last := self.just_worked):
            self.paper.go_on_from(last.time)

    def enter_time(self) -> None:
        """A band or mode may be typed where the time goes, as it may in Call."""
        if self.paper and not self.typed.time.isdigit() and (qsy := read_qsy(self.typed.time, self.paper)):
            qsy.go()
            self.type_time("")
        else:
            self.focus.emit("call")

    def make_way(self) -> None:
        """The operator has begun a callsign in another pane. A whole call already here is wiped first."""
        if callsign.looks_right(self.typed.call):
            self.wipe()
        self.focus.emit("start")

    def now(self) -> datetime:
        """The time that a contact would get."""
        if self.paper is None:
            return (self.ahead.pressing and self.ahead.pressing.at) or self.logbook.clock()
        return self.paper.read(self.typed.time) or self.paper.last

    @property
    def tuning(self) -> Tuning:
        """A paper log takes nothing from the radio."""
        if self.paper:
            return self.paper.tuning
        return (self.ahead.pressing and self.ahead.pressing.tuning) or self.station.tuning

    @property
    def dial(self) -> SplitDial:
        return self.paper or self.station

    def show(self, typed: Typed, complaint: str = "") -> None:
        if typed != self.typed and isinstance(self.logbook.waiting.refused, Contact):
            if self.ahead.keys:  # later contacts wait behind this one, so it stays as it is
                typed = self.typed
            else:
                self.logbook.waiting.unpause()
        if self.typed == Typed() != typed:
            self.contact_id = new_id()
        self.lost_fill = bool(typed.call and not typed.filled and (self.lost_fill or self.typed.filled))
        self.typed, self.complaint, self._offered = typed, complaint, []
        self._after_space = False
        self._offer = self._offer if self._offer and self._offer.call == typed.call else None
        self._held = self._held if typed.call else ("", "")
        self.changed.emit()

    def go_to(self, place: str) -> None:
        """Send the keyboard to a field, by the names that `focus` gives."""
        self.focus.emit(place)

    def refresh(self) -> None:
        self.changed.emit()

    def follow_spots(self, stations: set[str]) -> None:
        if self.typed.call and callsign.station(self.call) in stations:
            self.changed.emit()

    def set_band(self, band: str) -> None:
        self.dial.set_band(band)
        self.changed.emit()

    def go_to_exchange(self) -> None:
        self.fill()
        self.focus.emit("exchange")

    def _unsent_by(self, call: str) -> frozenset[str]:
        return self.logbook.tally.judge.unsent_by(call, self.tuning.band, self.tuning.mode)

    def words_known_for(self, call: str) -> Known:
        """Where the exchange has words: those, and any location, in the order in which they are sent."""
        tally = self.logbook.tally
        location = self.location_known_for(call) if tally.rules.words else ""
        return known_words(call, tally, self._callbook, self._unsent_by(call), location)

    def _words_lacking(self, known: Known) -> dict[str, str]:
        """Those that are known, and are not in Exchange yet."""
        given, alternatives = self.reading().parts.keys(), self.logbook.event.rules.alternatives
        return {name: word for name, word in known.parts.items() if given.isdisjoint(alternatives(name))}

    def _to_fill(self) -> str:
        if self.logbook.event.rules.words:
            # All of them, so that a typed word that repeats one is not taken for another field's.
            known_now = self.words_known_for(self.call)
            return " ".join(known_now.parts.values()) if self._words_lacking(known_now) else ""
        known = self.known_location()
        if not known or self.has_location or signs_as_rover(self.call, self.logbook.tally):
            return ""
        return known

    def fill(self) -> bool:
        """Put the station's location and words in Exchange, if they are known and not there yet."""
        if not (known := self._to_fill()):
            return False
        typed = replace(self.typed, exchange=f"{known} {self.typed.exchange}", filled=known, guess=self.guess)
        if self.logbook.event.rules.words:
            typed = replace(typed, known=self.words_known_for(self.call).parts)
        self.show(typed)
        return True

    @property
    def has_location(self) -> bool:
        """Whether the station's location is in Exchange, typed or filled in."""
        return self.logbook.event.rules.location in self.reading().parts

    def known_location(self) -> str:
        """Where the station is, by this log; or failing that, a guess."""
        return self.location_known_for(self.call)

    def location_known_for(self, call: str) -> str:
        return known_location(call, self.logbook.tally, self._callbook, self.spotted_locator)

    def spotted_locator(self, call: str) -> str:
        """Where a spot or the chat puts the station. They say nothing of the time of a paper log."""
        if self.paper or not self.logbook.event.rules.has_locators:
            return ""
        return locator.square_or_better(self._spotted_at(call))

    @property
    def guess(self) -> str:
        """The station's location, or those of its words, that are only a guess; otherwise ""."""
        tally = self.logbook.tally
        if tally.rules.words:
            known, unconfirmed = self.words_known_for(self.call), self.typed.guess.split()
            standing = [word for word in self.reading().parts.values() if word in unconfirmed]
            lacking = [word for name, word in self._words_lacking(known).items() if name in known.guessed]
            return " ".join(dict.fromkeys(standing + lacking))
        if typed := self.reading().parts.get(tally.rules.location, ""):
            return typed if typed == self.typed.guess else ""
        return "" if tally.location_of(callsign.station(self.call)) else self.known_location()

    def qsy(self) -> Qsy | None:
        return self._read_qsy(self.typed.call)

    def _read_qsy(self, text: str) -> Qsy | None:
        tuning, event = self.tuning, self.logbook.event
        near_hz = tuning.freq_hz or 0
        if not near_hz and tuning.band in bands.BANDS and text.strip(".,")[:1].isdigit():
            near_hz = usual_hz(tuning.band, tuning.mode, region_of(event.countries.country_of(event.call)))
        return read_split(text, self.dial, near_hz) or read_qsy(
            text, self.dial, near_hz, event.rules.band_choices
        )

    def frequency_in_exchange(self) -> Qsy | None:
        """The ladder leaves the keyboard in Exchange, and the frequency or mode is often typed next."""
        word = self.typed.exchange.removeprefix(self.typed.filled).strip()
        named = word.startswith(".") or word in modes.COMMON or word.endswith("M")
        if named and self.logbook.event.rules.field_of_kind("text"):
            return None
        if any(part.meaning(word) for part in self.logbook.event.rules.words.values()):  # member 7030
            return None
        return (
            self._read_qsy(word)
            if named or is_frequency_in(self.tuning.band, self.tuning.mode, word)
            else None
        )

    def locator_in_call(self) -> str:
        """A locator or square typed in Call asks for its bearing, until an exchange makes it a callsign."""
        place = locator.square_or_better(self.typed.call)
        asked = place == self.typed.call and not self.typed.exchange.strip()
        return place if asked and locator.square(self.logbook.setup.location) else ""

    def suggestions(self) -> list[str]:
        return self._offered or ([] if self.qsy() else self._callbook.matches(self.typed.call))

    def press_arrow(self, step: int, *, in_call: bool) -> None:
        """Down is 1 and Up is -1. They choose a suggestion if any shows, and otherwise move the RIT."""
        if in_call and not self.typed.exchange.strip() and self.suggestions():
            self.take_suggestion(step)
        elif not self.paper:
            self.station.move_rit(-step)

    def take_suggestion(self, step: int) -> None:
        """Put the next or the last suggestion in Call. What was typed comes round again."""
        offered, call = self.suggestions(), self.typed.call
        if offered:
            offered = offered if call in offered else [call, *offered]
            self.type_call(offered[(offered.index(call) + step) % len(offered)])
            self._offered = offered
            self.changed.emit()

    def wipe(self) -> None:
        if not self.empty:
            self._wiped = self.typed
        self.show(Typed())
        self.focus.emit("start")
        self.cleared.emit()

    def offer(self, last: Contact, place: str) -> None:
        """Put the station just worked in the entry line, to be taken up a band."""
        known = self.words_known_for(last.call).parts
        place = " ".join(known.values()) or place
        typed = Typed(last.call, f"{place} ".lstrip(), time=self.typed.time, filled=place, offered=True)
        self.show(replace(typed, known=known))
        self._offer = last

    def tick(self) -> None:
        """An offer that is not taken up goes, so that the next station is typed into Call."""
        if self._offer and self.typed.offered and not self.is_recent(self._offer):
            self.drop_offer()

    def drop_offer(self) -> None:
        self.show(Typed(time=self.typed.time))
        if not self.typed.time:
            self.focus.emit("start")

    def is_recent(self, contact: Contact) -> bool:
        return abs(self.now() - contact.time) <= _OFFER_LASTS

    def show_instead(self, typed: Typed) -> None:
        """Replace what is typed. If that drops part of the exchange, `unwipe` brings it back."""
        if not set(self.typed.exchange.split()) <= set(typed.exchange.split()):
            self._wiped = self.typed
        self.show(typed)

    @property
    def wiped(self) -> Typed:
        """What `unwipe` would bring back."""
        return self._wiped

    def unwipe(self) -> None:
        if self._wiped != Typed():
            wiped, self._wiped = self._wiped, self.typed
            self.show(wiped)

    # The draft

    def reading(self) -> Reading:
        """The exchange as it is understood. A report that is not typed is the usual one."""
        reading = self._read()[1]
        return Reading(dict(reading.parts), list(reading.unread))  # a copy, which the caller may change

    def _serial(self) -> str:
        serials, (band, held) = self.logbook.standing.serials, self._held
        if held and serials.share_a_series(band, self.tuning.band):
            return held
        return self.logbook.next_serial(self.tuning.band)

    @property
    def held_serial(self) -> str:
        return self._held[1]

    def hold_serial(self, band: str) -> str:
        """Keep the typed contact's serial, as it may have been sent, while another is logged on `band`.

        Returns that serial, or "" if there is none to keep.
        """
        in_series = self.logbook.standing.serials.share_a_series(band, self.tuning.band)
        if not (in_series and callsign.looks_right(self.typed.call)):
            return ""
        self._held = band, self._serial()
        return self._held[1]

    def to_send(self) -> dict[str, str]:
        """Our exchange, field by field."""
        rules, tuning = self.logbook.event.rules, self.tuning
        usual = {
            "report": modes.usual_report(tuning.mode),
            "serial": self._serial(),
        }
        sending, words = {}, self.logbook.setup.sends
        for name, part in rules.exchange.items():
            if rules.words and name not in words and words.keys() & rules.alternatives(name):
                continue  # we send another in its place
            if part.kind == "word":
                sending[name] = self.typed.sent.get(name, words.get(name, ""))
            elif part.kind != "digits" or modes.kind_of(tuning.mode) == "digital":
                ours = self.logbook.setup.location if name == rules.own_field else usual.get(part.kind, "")
                sending[name] = self.typed.sent.get(name, ours)
        return sending

    def draft(self) -> Contact:
        """The contact as it would be logged now. Its id sorts last among contacts of the same time."""
        fields, tuning = self.logbook.event.rules.exchange, self.tuning
        sent = {name: fields[name].tidy(text) for name, text in self.to_send().items() if text.strip()}
        reading = self.reading()
        return Contact(
            "~", self.now(), self.call, tuning.band, tuning.mode, sent, reading.parts,
            tuning.tx_hz or tuning.freq_hz, self.logbook.setup.operator, note=" ".join(reading.unread),
            extra=tuning.received_on(), transmitter_id=self.logbook.setup.transmitter_id,
        )  # fmt: skip

    def expected(self) -> Contact:
        """The draft, with the station's last known location and words filled in where none is typed."""
        draft, rules = self.draft(), self.logbook.event.rules
        known = self.known_location()
        if known and not rules.exchange[rules.location].meaning(draft.received.get(rules.location, "")):
            draft.received[rules.location] = known
        if rules.words:
            draft.received.update(self._words_lacking(self.words_known_for(self.call)))
        return draft
