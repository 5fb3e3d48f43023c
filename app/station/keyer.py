"""The function keys' messages, in CW or voice, for run and S&P."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from app.entry.session import EntrySession
from app.settings.station import FASTEST_WPM, SLOWEST_WPM, Message, Messages, Profile
from app.signal import Signal
from app.station import cw_keyers, esm_states
from app.station.base import Device, Status, turned_off
from app.station.contest_messages import ContestMessages
from app.station.device import Slot
from app.station.esm import Esm
from app.station.fields import PageSpec
from app.station.repeat_cq import RepeatCq
from app.station.run_frequency import RunFrequency
from app.station.tuner import Tuner
from app.station.voice import Voice
from resources.words import Trouble, tr
from rigctl.devices import CwdaemonSetup, WinKeyerSetup, WinKeyerState
from rigctl.radio import Sender
from rules import modes

if TYPE_CHECKING:
    from rigctl.keying.queued import QueuedKeyer
    from rigctl.keying.winkeyer import WinKeyer

CQ, EXCHANGE, THANKS = esm_states.CQ, esm_states.EXCHANGE, esm_states.THANKS
MY_CALL, THEIR_CALL, AGAIN = esm_states.MY_CALL, esm_states.THEIR_CALL, esm_states.AGAIN
PHONE = ("ssb", "fm", "am")


class Keyer(Device):
    key, setup_type = "winkeyer", WinKeyerSetup
    slot: "Slot[cw_keyers.Setup, cw_keyers.State, WinKeyer | QueuedKeyer]"

    def __init__(self, desk: EntrySession, tuner: Tuner, voice: Voice | None = None) -> None:
        super().__init__(desk)
        self._tuner, self._settings = tuner, desk.settings.station
        self.changed = Signal[[]]()
        self._profile = Profile()
        self._voice = voice
        self._keys: tuple[int, ...] = ()  # the function keys that were sent last
        self.esm = Esm(desk, self)
        self.run = RunFrequency(tuner)
        self.repeat = RepeatCq(desk, tuner, self)
        for part in (self.esm, self.run, self.repeat):
            part.changed.connect(self.changed.emit)
        desk.opened.connect(self.run.forget)
        self._knob_wpm: int | None = None
        self.slot.changed.connect(self._heard)
        tuner.changed.connect(self.changed.emit)
        if voice:
            voice.slot.changed.connect(self.changed.emit)
        self.contest_messages = ContestMessages(desk)
        desk.opened.connect(self.changed.emit)

    @classmethod
    def topic(cls) -> str:
        return "keyer"

    @classmethod
    def name(cls) -> str:
        return tr("WinKeyer")

    @classmethod
    def page(cls) -> PageSpec:
        """It has no fields: its page is written by hand, since it also sets up the radio's own keyer."""
        advice = tr("F1 to F12 send the messages, which are under Station, Messages. Test does not transmit.")
        return PageSpec(tr("&Keyer"), advice, WinKeyerSetup(""), ())

    @classmethod
    def name_for(cls, setup: cw_keyers.Setup | None) -> str:
        return cw_keyers.name_of(setup)

    @classmethod
    def setup_in(cls, profile: Profile) -> cw_keyers.Setup | None:
        return cw_keyers.setup_in(profile)

    @classmethod
    def port(cls, setup: cw_keyers.Setup) -> str:
        return "" if isinstance(setup, CwdaemonSetup) else setup.port

    def status(self) -> Status:
        if not self.slot.setup:
            through_radio = tr("Messages go through the radio that is in use. Try one with F4.")
            by_radio = self._profile.radio_cw or self._profile.voice
            return Status("plain", "", through_radio) if by_radio else turned_off()
        return cw_keyers.status(self.slot.setup, self.slot.state)

    def use(self, profile: Profile, *, retry: bool) -> None:
        self._profile = profile
        super().use(profile, retry=retry)

    @property
    def on(self) -> bool:
        profile, voice = self._profile, self._voice
        return bool(self.setup_in(profile) or profile.radio_cw or profile.voice or (voice and voice.on))

    @property
    def _sound_card(self) -> Voice | None:
        """The voice keyer, if it sends in this mode. It comes before the radio's own memories."""
        on_phone = modes.kind_of(self._tuner.tuning.mode) in PHONE
        return self._voice if on_phone and self._voice and self._voice.on else None

    @property
    def running(self) -> bool:
        """True in run (calling CQ), False in S&P (search and pounce)."""
        return self.run.running

    @running.setter
    def running(self, running: bool) -> None:
        self.run.running = running

    @property
    def in_cw(self) -> bool:
        return modes.kind_of(self._tuner.tuning.mode) == "cw"

    @property
    def messages(self) -> Messages:
        return self.contest_messages.in_use(running=self.running)

    @property
    def keys_sending(self) -> tuple[int, ...]:
        return self._keys if any(sender.sending for sender in self._senders()) else ()

    def has_message(self, key: int) -> bool:
        if voice := self._sound_card:
            return voice.has_message(key, self.messages, running=self.running)
        message = self.messages[key - 1]
        if self.in_cw:
            return bool(message.cw and (self.setup_in(self._profile) or self._profile.radio_cw))
        return bool(message.voice and self._profile.voice and modes.kind_of(self._tuner.tuning.mode) in PHONE)

    # What the operator asks for

    def press(self, key: int) -> None:
        sender = self._sender()
        if not self.has_message(key):
            if voice := self._sound_card:
                raise voice.not_recorded(key)
            kind = tr("CW message") if self.in_cw else tr("voice memory")
            raise Trouble(
                tr("F{key} has no {kind}. Give it one under Station, Messages.", key=key, kind=kind)
            )
        self._send(sender, (key,))

    def stop(self) -> bool:
        """Stop sending, and repeating. False if neither was going on."""
        repeated = self.repeat.stop()
        self.esm.note_stopped(self.keys_sending)
        sending = [sender for sender in self._senders() if sender.sending]
        for sender in sending:
            sender.stop_sending()
        if sending:
            self.changed.emit()
        return bool(sending) or repeated

    def change_speed(self, step: int) -> None:
        self._settings.wpm = min(FASTEST_WPM, max(SLOWEST_WPM, self._settings.wpm + step))
        for sender in self._senders():
            sender.set_speed(self._settings.wpm)
        self.changed.emit()

    def toggle_running(self) -> None:
        self.run.toggle()

    def toggle_enter_sends(self) -> None:
        if not (self.on or self._settings.enter_sends):
            raise _no_keyer()
        self._settings.enter_sends = not self._settings.enter_sends
        self.changed.emit()

    def save_messages(self, run: Messages, pounce: Messages, cut_numbers: str | None = None) -> None:
        self.contest_messages.save(run, pounce, cut_numbers)
        self.changed.emit()

    # ESM

    def keys_for_enter(self) -> tuple[int, ...]:
        return self.esm.keys_for_enter()

    def take_enter(self) -> bool:
        return self.esm.take_enter()

    # Sending

    @property
    def ready(self) -> bool:
        """Whether a keyer for this band and mode is working."""
        try:
            self._sender()
        except Trouble:
            return False
        return True

    def send_keys(self, keys: tuple[int, ...], more: str = "") -> None:
        """Send those of the keys that have a message; and in CW, `more` after them."""
        self._send(self._sender(), keys, more)

    def _send(self, sender: Sender, keys: tuple[int, ...], more: str = "") -> None:
        if voice := self._sound_card:
            texts: list[str | int] = [voice.message_for(keys, self.messages, running=self.running)]
        else:
            texts = [self._text(self.messages[key - 1]) for key in keys if self.has_message(key)]
        sender.set_speed(self._settings.wpm)
        if self.in_cw and (whole := " ".join(map(str, [*texts, more])).strip()):
            # As one message, since some radios must finish each before they take the next.
            texts = [self.esm.leave_open(whole, keys)]
        for text in texts:
            sender.send(text)
        self._keys = keys
        if CQ in keys:
            self.run.run_here()
        self.esm.note_sent(keys)
        self.changed.emit()

    def _text(self, message: Message) -> str | int:
        from app.station import macros

        cut_numbers = self.contest_messages.cut_numbers
        return macros.expand(message.cw, self._desk.entry, cut_numbers) if self.in_cw else message.voice

    def cw_sender(self) -> Sender:
        """For CW from the keyboard."""
        if self.on and not self.in_cw:
            raise Trouble(tr("The mode is not CW, so nothing was sent. Type CW in Call to change it."))
        sender = self._sender()
        sender.set_speed(self._settings.wpm)
        if not sender.sending:
            self._keys = ()
        return sender

    def _sender(self) -> Sender:
        profile, tuning, radio = self._profile, self._tuner.tuning, self._tuner.radio
        if not self.on:
            raise _no_keyer()
        if voice := self._sound_card:
            voice.check_ready()
            return voice
        if self.in_cw and self.slot.link:
            if not (self.slot.state and self.slot.state.connected):
                name = self.name_for(self.slot.setup)
                raise Trouble(tr("The {name} is not answering, so nothing was sent.", name=name))
            return self.slot.link
        if not (profile.radio_cw if self.in_cw else profile.voice and modes.kind_of(tuning.mode) in PHONE):
            raise Trouble(tr("No keyer is set up for {mode}, so nothing was sent.", mode=tuning.mode))
        if not (radio and radio.connected and radio.link):
            raise Trouble(tr("No radio is linked on this band, so nothing was sent."))
        return radio.link

    def _senders(self) -> list[Sender]:
        links = [self.slot.link, self._voice, *(radio.link for radio in self._tuner.radios.values())]
        return [link for link in links if link]

    def _heard(self) -> None:
        knob_wpm = self.slot.state.knob_wpm if isinstance(self.slot.state, WinKeyerState) else None
        if knob_wpm and knob_wpm != self._knob_wpm:
            self.change_speed(knob_wpm - self._settings.wpm)
        self._knob_wpm = knob_wpm
        self.changed.emit()

    def _open(
        self, setup: cw_keyers.Setup, on_change: Callable[[cw_keyers.State], None]
    ) -> "WinKeyer | QueuedKeyer":
        keyer = cw_keyers.open_keyer(setup, on_change, self.slot.complain)
        keyer.set_speed(self._settings.wpm)
        return keyer


def _no_keyer() -> Trouble:
    return Trouble(tr("No keyer is turned on. Choose one in the station set-up."))
