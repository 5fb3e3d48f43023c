"""The voice keyer: recordings that go to the radio through the sound card."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from app.entry.session import EntrySession
from app.settings.station import Messages, Profile
from app.station.base import Device, Status, turned_off
from app.station.device import Slot
from app.station.fields import ChoiceField, NumberField, PageSpec, PortField, SoundField
from app.station.tuner import Tuner
from resources.words import Trouble, tr
from rigctl.devices import LONGEST_VOICE_LEAD_MS, KeyerState, LineKeyerSetup, VoiceSetup, VoiceState

if TYPE_CHECKING:
    from app.station.recordings import Recordings
    from rigctl.keying.line_keyer import LineKeyer
    from rigctl.ptt import Hold
    from rigctl.voice.keyer import VoiceKeyer


class Voice(Device):
    """The `Sender` that the keyer uses on phone. Its messages are names of recordings, between spaces."""

    key, setup_type = "sound_card", VoiceSetup
    slot: "Slot[VoiceSetup, VoiceState, VoiceKeyer]"

    def __init__(self, desk: EntrySession, tuner: Tuner, cw_keyer: Callable[[], Slot[Any, Any, Any]]) -> None:
        """`cw_keyer` gives the keyer whose PTT line may be shared."""
        super().__init__(desk)
        self._tuner, self._cw_keyer = tuner, cw_keyer
        self._ptt_port: Slot[LineKeyerSetup, KeyerState, LineKeyer] = Slot(
            "ptt", desk.post, desk.notices, self._open_ptt_port
        )
        self._ptt_port.changed.connect(self.slot.refresh)
        self._recordings: tuple[tuple[str, str, str], Recordings] | None = None

    @classmethod
    def name(cls) -> str:
        return tr("Voice keyer")

    @classmethod
    def page(cls) -> PageSpec:
        advice = tr(
            "On phone, F1 to F12 play what you record under Station, Voice messages. Test does not transmit. "
            "Do not make the radio the system's default device, or the system's own sounds may go on the air."
        )
        ways = {
            "radio-data": tr("Hamlib, with sound into the USB or rear socket"),
            "radio": tr("Hamlib, with sound into the microphone socket"),
            "rts": tr("RTS on a serial port"),
            "dtr": tr("DTR on a serial port"),
            "keyer": tr("The PTT line of the CW keying port"),
            "vox": tr("None: the radio's VOX"),
        }
        fields = (
            SoundField("output", tr("To the radio"), "output"),
            NumberField("volume", tr("Volume"), 1, 100, "%"),
            ChoiceField("ptt", tr("PTT"), ways),
            PortField("port", tr("PTT port"), only_if=lambda setup: setup.has_port),
            NumberField(
                "lead_ms",
                tr("PTT lead"),
                0,
                LONGEST_VOICE_LEAD_MS,
                " ms",
                only_if=lambda setup: setup.ptt != "vox",
            ),
            SoundField("microphone", tr("Microphone"), "input"),
            SoundField("headphones", tr("Headphones"), "output"),
        )
        return PageSpec(tr("&Voice"), advice, VoiceSetup(), fields, tr("Send voice through the sound card"))

    @classmethod
    def port(cls, setup: VoiceSetup) -> str:
        return setup.port if setup.has_port else ""

    def status(self) -> Status:
        if not self.on:
            return turned_off()
        states = [slot.state for slot in (self.slot, self._ptt_port) if slot.setup]
        if trouble := next((state.trouble for state in states if state and state.trouble), ""):
            return Status("bad", tr("✕ Voice keyer not working"), trouble)
        if not all(state and state.connected for state in states):
            return Status("plain", tr("○ Starting the voice keyer"), tr("Starting…"))
        return Status("good", "", tr("The sound device is there. Record under Station, Voice messages."))

    def use(self, profile: Profile, *, retry: bool) -> None:
        super().use(profile, retry=retry)
        setup, lines = self.slot.setup, None
        if setup and setup.has_port:  # a CW keyer that is only ever asked for PTT
            lines = LineKeyerSetup(setup.port, key="dtr" if setup.ptt == "rts" else "rts", ptt_lead_ms=0)
        self._ptt_port.use(lines, retry=retry)

    @property
    def on(self) -> bool:
        return self.slot.setup is not None

    # The recordings

    @property
    def recordings(self) -> "Recordings":
        """Those of the operator on duty."""
        setup = self._desk.logbook.setup
        whose = setup.operator or setup.call, setup.call, setup.contest
        if not self._recordings or self._recordings[0] != whose:
            from app.station.recordings import Recordings

            spelled = self._desk.settings.station.spelled.setdefault(setup.contest, {})
            self._recordings = whose, Recordings(*whose, spelled)
        return self._recordings[1]

    def spelling(self, key: int, messages: Messages, *, running: bool) -> str:
        serials = bool(self._desk.logbook.event.rules.field_of_kind("serial"))
        return self.recordings.spelling(key, messages[key - 1].cw, running=running, serials=serials)

    def has_message(self, key: int, messages: Messages, *, running: bool) -> bool:
        return self._desk.has_log and bool(
            self.recordings.for_key(key, running=running) or self.spelling(key, messages, running=running)
        )

    def message_for(self, keys: tuple[int, ...], messages: Messages, *, running: bool) -> str:
        names = []
        for key in keys:
            names.append(self.recordings.for_key(key, running=running))
            names += self.recordings.spell(self.spelling(key, messages, running=running), self._desk.entry)
        return " ".join(names)

    def not_recorded(self, key: int) -> Trouble:
        words = "{operator} has not recorded F{key}. Record it under Station, Voice messages."
        return Trouble(tr(words, operator=self.recordings.operator, key=key))

    # Sending

    def check_ready(self) -> None:
        """Raises Trouble if a message could not go out now."""
        if (status := self.status()).tone != "good":
            raise Trouble(tr("The voice keyer is not ready, so nothing was sent.") + " " + status.full)
        self._ptt()

    @property
    def sending(self) -> bool:
        return bool(self.slot.link and self.slot.link.sending)

    def send(self, message: str | int) -> None:
        from rigctl.voice.keyer import Job

        if self.slot.link and (names := str(message).split()):
            self.slot.link.add(Job("send", list(map(self.recordings.path, names)), self._ptt()))

    def set_speed(self, wpm: int) -> None:
        """Speech has its own."""

    def stop_sending(self) -> None:
        if self.slot.link:
            self.slot.link.stop_sending()

    def _ptt(self) -> Callable[[], "Hold"]:
        from rigctl.ptt import Hold

        assert self.slot.setup
        way, radio = self.slot.setup.ptt, self._tuner.radio
        if way == "vox":
            return partial(Hold, down=True)
        if way in ("radio", "radio-data"):
            if not (radio and radio.connected and radio.link):
                raise Trouble(tr("No radio is linked on this band to take PTT, so nothing was sent."))
            return partial(radio.link.hold_ptt, data=way == "radio-data")
        port = self._cw_keyer() if way == "keyer" else self._ptt_port
        if not (port.link and isinstance(port.setup, LineKeyerSetup) and port.setup.ptt):
            raise Trouble(tr("No CW keying port with PTT is set up, so nothing was sent."))
        return port.link.hold_ptt

    def _open(self, setup: VoiceSetup, on_change: Callable[[VoiceState], None]) -> "VoiceKeyer":
        from rigctl.voice.keyer import VoiceKeyer

        return VoiceKeyer(setup, on_change, self.slot.complain)

    def _open_ptt_port(self, setup: LineKeyerSetup, on_change: Callable[[KeyerState], None]) -> "LineKeyer":
        from rigctl.keying.line_keyer import LineKeyer

        return LineKeyer(setup, on_change, self.slot.complain)


def check_ptt(profile: Profile) -> None:
    """Raises Trouble if the profile lacks what the voice keyer's PTT needs."""
    if not (setup := Voice.setup_in(profile)):
        return
    if setup.ptt in ("radio", "radio-data") and not profile.radios:
        raise Trouble(tr("PTT by Hamlib needs a radio. Choose one under Radio 1, or change PTT under Voice."))
    if setup.ptt == "keyer" and not (profile.line_keyer and profile.line_keyer.ptt):
        raise Trouble(tr("Voice is to share the CW port's PTT line. Set that up on the Keyer page."))
    if setup.has_port and not setup.port:
        raise Trouble(tr("Choose the port for PTT under Voice."))
