"""Tells other programs of the contacts and the radio, by UDP, as N1MM Logger+ does."""

import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from app import wording
from app.entry.session import EntrySession
from app.log.logbook import Change
from app.notices import Notice
from app.station.base import Status, turned_off
from app.station.device import Slot
from app.station.fields import CheckField, PageSpec, TextField
from app.station.keyer import Keyer
from app.station.service import NetworkService
from app.station.tuner import Tuner
from resources.words import Trouble, tr
from rigctl.devices import BroadcastSetup, BroadcastState

if TYPE_CHECKING:
    from app.station.broadcast_feed import Feed
    from rigctl.network.udp_sender import UdpSender

_TOPIC = "broadcast of the log"
_SETTLED_S = 0.8  # by when the sender knows which targets refused the last datagrams


class Broadcast(NetworkService):
    key, setup_type = "broadcast", BroadcastSetup
    slot: "Slot[BroadcastSetup, BroadcastState, UdpSender]"

    def __init__(self, desk: EntrySession, tuner: Tuner, keyer: Keyer) -> None:
        super().__init__(desk)
        self._tuner, self._keyer = tuner, keyer
        self._feed: Feed | None = None
        self._sending_log, self._ended_at = False, 0.0
        desk.log_changed.connect(self._follow)
        desk.closing.connect(self._give_up)
        self.slot.changed.connect(self._tell_radio)
        keyer.changed.connect(self._tell_radio)  # it knows of run and S&P, and passes on the tuner's changes

    @classmethod
    def name(cls) -> str:
        return tr("Broadcast")

    @classmethod
    def page(cls) -> PageSpec:
        advice = tr(
            "For KST4Contest, recorders and everyday logbooks: set them to listen for N1MM Logger+. "
            "Put a space between addresses. In a team, only one laptop should send to each program."
        )
        fields = (
            TextField("targets", tr("Send to")),
            CheckField("radio", tr("Send the radio's frequency and mode too")),
        )
        return PageSpec(tr("Broadca&st"), advice, BroadcastSetup(), fields, switch=tr("Send contacts by UDP"))

    @classmethod
    def check_setup(cls, setup: BroadcastSetup) -> None:
        from rigctl.network.udp_targets import read_targets

        read_targets(setup.targets)

    def _open(self, setup: BroadcastSetup, on_change: Callable[[BroadcastState], None]) -> "UdpSender":
        from rigctl.network.udp_sender import UdpSender

        self._desk.post(self._send_more)  # whatever an earlier sender left
        return UdpSender(setup.targets, on_change, lambda: self._desk.post(self._send_more))

    def status(self) -> Status:
        setup, state = self.slot.setup, self.slot.state or BroadcastState()
        if not setup:
            return self.held_back() or turned_off()
        if state.trouble:
            return Status("bad", tr("✕ Broadcast"), state.trouble)
        if state.problems:
            full = tr("Once that is mended, Send the whole log makes up for what was missed.")
            return Status("wait", tr("Broadcast: unheard"), " ".join([*state.problems, full]))
        full = tr("Sending to {targets}. UDP does not say whether it arrives.", targets=setup.targets)
        if self._feed and self._feed.left:
            return Status("plain", tr("Broadcast: {count:,} to go", count=self._feed.left), full)
        return Status("good", tr("Broadcast: on"), full)

    def tick(self) -> None:
        super().tick()
        if not self.slot.link:
            self._give_up()
        elif self._feed and self._feed.left:
            self.slot.refresh()
        else:
            self._report_whole_log(self.slot.link.state)
        self._tell_radio()

    # The radio

    def _tell_radio(self) -> None:
        if not (self.slot.link and self.slot.setup and self.slot.setup.radio):
            return
        from app.station.n1mm_xml import radio_info

        setup = self._desk.logbook.setup if self._desk.has_log else None
        call = (setup.operator or setup.call) if setup else ""
        number = self._tuner.radio.number if self._tuner.radio else 1
        running, sending = self._keyer.running, bool(self._keyer.keys_sending)
        self.slot.link.repeat(radio_info(self._tuner.tuning, number, call, running=running, sending=sending))

    # Contacts

    def send_whole_log(self) -> None:
        self._desk.need_real_log()
        if not self.slot.link:
            raise Trouble(tr("The broadcast is off. Turn it on under Station, Network, Network set-up."))
        self._open_feed().start_whole_log()
        self._sending_log, self._ended_at = True, 0.0
        count = wording.contact_count(len(self._desk.logbook.tally.lines))
        self._desk.notices.post(_TOPIC, Notice(tr("Sending the whole log: {count}.", count=count), "plain"))
        self._send_more()

    def _open_feed(self) -> "Feed":
        from app.station.broadcast_feed import Feed

        self._feed = self._feed or Feed(self._desk.logbook)
        return self._feed

    def _follow(self, change: Change) -> None:
        if self.slot.link and change.contacts:
            self.slot.link.send(self._open_feed().follow(change))
            self._send_more()

    def _send_more(self) -> None:
        link, feed = self.slot.link, self._feed
        if not (link and feed and link.is_empty):
            return
        if datagrams := feed.next_few():
            link.send(datagrams)
            return
        self._ended_at = self._ended_at or time.monotonic()
        self.slot.refresh()

    def _report_whole_log(self, state: BroadcastState) -> None:
        if self._sending_log and self._ended_at and time.monotonic() - self._ended_at > _SETTLED_S:
            self._sending_log = False
            words = " ".join([tr("The whole log is sent."), *state.problems])
            self._desk.notices.post(_TOPIC, Notice(words, "wait" if state.problems else "good"))

    def _give_up(self) -> None:
        feed, self._feed, self._sending_log = self._feed, None, False
        if feed and feed.left:
            words = "The broadcast stopped with {count} still to send. Send the whole log makes up for that."
            self._desk.notices.post(_TOPIC, Notice(tr(words, count=wording.contact_count(feed.left))))
            self.slot.refresh()
