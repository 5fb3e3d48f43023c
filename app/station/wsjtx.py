"""Logs the contacts that WSJT-X logs, once each."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from typing import TYPE_CHECKING

from msgspec.structs import replace

from app import wording
from app.entry.session import EntrySession
from app.notices import Notice
from app.station.base import Device, Status, not_connected, turned_off
from app.station.device import Slot
from app.station.fields import NumberField, PageSpec, TextField
from app.station.tuner import Tuner
from resources.words import Trouble, tr
from rigctl.devices import WsjtxContact, WsjtxSetup, WsjtxState
from rules.contact import Contact

if TYPE_CHECKING:
    from rigctl.network.wsjtx import WsjtxListener

_RETRY = 10  # seconds


@dataclass(eq=False)
class _Unsaved:
    heard: WsjtxContact
    air_hz: int
    queued: bool = False
    meant_for: tuple[str, date] | None = None  # the contest and day of the log that it was first tried in
    repeats: list[WsjtxContact] = field(default_factory=list)  # later datagrams that have yet to be stored
    told: Contact | None = None  # once it is in the log: as the datagrams so far gave it
    stored: Contact | None = None  # the same, with any serial that Hilltop gave it


class Digital(Device):
    key, setup_type = "wsjtx", WsjtxSetup
    slot: "Slot[WsjtxSetup, WsjtxState, WsjtxListener]"

    def __init__(self, desk: EntrySession, tuner: Tuner) -> None:
        super().__init__(desk)
        self._tuner = tuner
        self._seen: dict[tuple[object, ...], _Unsaved] = {}
        self._waiting: list[_Unsaved] = []
        self._ticks = 0
        self._held = ("", "")  # a band, and the serial of a contact left half typed for a practice
        desk.opened.connect(self._log_waiting)
        desk.opening_ended.connect(self._log_waiting)
        desk.log_changed.connect(lambda _: self._log_waiting())  # the disk works again

    @classmethod
    def name(cls) -> str:
        return tr("WSJT-X")

    @classmethod
    def page(cls) -> PageSpec:
        advice = tr(
            "Contacts that you log in WSJT-X are logged here too. At 127.0.0.1 only this computer "
            "is heard; at any other address, anyone on that network can add to the log."
        )
        fields = (TextField("address", tr("Address")), NumberField("port", tr("UDP port"), 1, 65_535))
        return PageSpec(tr("&WSJT-X"), advice, WsjtxSetup(), fields, switch=tr("Listen for WSJT-X"))

    def status(self) -> Status:
        state = self.slot.state
        if not self.slot.setup:
            return turned_off()
        if not state:
            return not_connected(tr("WSJT-X"), "")
        if state.trouble:
            return Status("bad", tr("✕ WSJT-X: cannot listen"), state.trouble)
        ignored = tr(", {count} malformed ignored", count=state.malformed) if state.malformed else ""
        if state.program:
            full = tr("{program} is heard{ignored}.", program=state.program, ignored=ignored)
            return Status("good", tr("WSJT-X: heard") + ignored, full)
        full = tr(
            "Listening{ignored}. WSJT-X speaks every 15 seconds, if this address and port are its UDP Server "
            "under Settings, Reporting.",
            ignored=ignored,
        )
        return Status("plain", tr("WSJT-X: listening") + ignored, full)

    @property
    def unsaved(self) -> list[str]:
        return [each.heard.call for each in self._waiting]

    def keep_clear_of(self, band: str, serial: str) -> None:
        """During the practice that is about to start, no contact is given this serial."""
        self._held = band, serial

    def tick(self) -> None:
        if not self._desk.has_log:
            return
        self._ticks += 1
        if not self._ticks % _RETRY:
            self._log_waiting()

    def _open(self, setup: WsjtxSetup, on_change: Callable[[WsjtxState], None]) -> "WsjtxListener":
        from rigctl.network.wsjtx import WsjtxListener

        return WsjtxListener(setup, on_change, self._receive)

    def _receive(self, logged: WsjtxContact | str) -> None:
        """On the listener's thread."""
        from app.station.wsjtx_contact import checked

        self._desk.post(partial(self._arrive, checked(logged)))

    def _arrive(self, heard: WsjtxContact) -> None:
        # Each contact comes twice, and MSHV has the serials only in the second. ADIF may omit the seconds.
        mark = (heard.call, heard.began.replace(second=0), heard.freq_hz // 10**6)
        if (first := self._seen.get(mark)) is None:
            self._seen[mark] = _Unsaved(heard, self._tuner.on_the_air(heard.freq_hz))
            self._waiting.append(self._seen[mark])
        elif first in self._waiting:
            first.repeats.append(heard)
        elif first.stored and self._desk.has_log and first.meant_for == self._event():
            first.repeats, first.queued = [heard], False
            self._waiting.append(first)
        self._log_waiting()

    def _log_waiting(self) -> None:
        """Each takes its turn among the operator's keys, so that each gets a serial of its own."""
        desk = self._desk
        if desk.is_opening:  # like the keys, they are meant for that log
            return
        here = [each for each in self._waiting if desk.has_log and each.meant_for in (None, self._event())]
        if elsewhere := len(self._waiting) - len(here):
            text = tr(
                "Waiting for its log to be opened: {count} from WSJT-X.",
                count=wording.contact_count(elsewhere),
            )
            desk.notices.post("wsjtx waiting", Notice(text, command="open"))
        else:
            desk.notices.clear("wsjtx waiting")
        for unsaved in here:
            if not unsaved.queued:
                unsaved.queued, unsaved.meant_for = True, self._event()
                if desk.practising:  # a real contact goes to the real log at once
                    desk.real_logbook.waiting.run(partial(self._log, unsaved))
                else:
                    desk.in_turn(partial(self._log, unsaved))

    def _log(self, unsaved: _Unsaved) -> None:
        from app.station.wsjtx_contact import as_contact, filled_in, is_in

        logbook = self._desk.real_logbook
        contact = unsaved.told or as_contact(unsaved.heard, unsaved.air_hz, logbook)
        for repeat in unsaved.repeats:
            contact = filled_in(contact, as_contact(repeat, unsaved.air_hz, logbook), logbook.event.rules)
        if unsaved.stored:
            self._complete(unsaved, unsaved.stored, contact)
        elif is_in(contact, logbook):
            self._waiting.remove(unsaved)
        elif logbook.waiting.is_paused:  # the contacts typed before it have their serials first
            unsaved.queued = False
        else:
            numbered = self._numbered(contact)
            logbook.log(numbered, partial(self._stored, unsaved, contact, numbered, len(unsaved.repeats)))
            self._desk.entry.refresh()  # the serial to send has moved on

    def _complete(self, unsaved: _Unsaved, stored: Contact, told: Contact) -> None:
        """Add what a later datagram has told to a contact that is already in the log."""
        from app.station.wsjtx_contact import amend

        if told == unsaved.told:
            self._waiting.remove(unsaved)
        else:
            fuller = replace(stored, sent=stored.sent | told.sent, received=told.received)
            then = partial(self._stored, unsaved, told, fuller, len(unsaved.repeats))
            amend(self._desk.real_logbook, stored, fuller, then)

    def _event(self) -> tuple[str, date]:
        setup = self._desk.real_logbook.setup
        return setup.contest, setup.date

    def _numbered(self, contact: Contact) -> Contact:
        """Give the contact our next serial if WSJT-X sent none. A contact being typed keeps its serial."""
        logbook = self._desk.real_logbook
        if not (name := logbook.event.rules.field_of_kind("serial")):
            return contact
        if self._desk.practising:
            band, held = self._held
            held = held if logbook.standing.serials.share_a_series(band, contact.band) else ""
        else:
            held = self._desk.entry.hold_serial(contact.band)
        serial = logbook.next_serial(contact.band, besides=held)
        return replace(contact, sent={name: serial} | contact.sent)

    def _stored(
        self, unsaved: _Unsaved, told: Contact, stored: Contact, repeats_used: int, trouble: Trouble | None
    ) -> None:
        if trouble:
            unsaved.queued = False
            words = tr(
                "{calls} from WSJT-X will be tried again. {why}", calls=", ".join(self.unsaved), why=trouble
            )
            self._desk.stored(Trouble(words))
        else:
            unsaved.told, unsaved.stored, unsaved.queued = told, stored, False
            del unsaved.repeats[:repeats_used]
            self._desk.stored(None)
            if unsaved.repeats:  # they came while it was being saved
                self._log_waiting()
            else:
                self._waiting.remove(unsaved)
            if self._desk.practising:
                words = tr("{call} from WSJT-X is in the real log.", call=unsaved.heard.call)
                self._desk.notices.post("command", Notice(words, "good"))
