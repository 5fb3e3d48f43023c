"""What the three ways of reaching a radio have in common."""

from dataclasses import dataclass
from typing import Protocol

from resources.words import tr
from rigctl.hamlib.daemon import split_address
from rigctl.ports import is_pseudo_terminal
from rigctl.radio import FLRIG, SHARED_RIGCTLD, RadioSetup
from rigctl.supervisor import Deadline
from rigctl.trouble import SetupTrouble

_KENWOOD_FAMILY = 2  # the thousands of the model number; it includes Elecraft
# Since 4.5, Hamlib has given the TS-570, TS-2000, TM-D700 and TM-D710 a handshake, which raises RTS.
# Updating it must not key a transmitter. Other models need theirs: a Yaesu's CAT RTS is on as sold.
_HANDSHAKE_IS_NEW = (2004, 2014, 2016, 2026, 2034)
_FT_817_AND_818, _FT_857_AND_897 = (1020, 1041), (1022, 1023, 1043)
_FLRIG_PORT = 12345
_FASTEST_BAUD = {"TS-2000": 57600}  # Hamlib 4.6 and later would use a rate that the radio lacks


@dataclass(frozen=True)
class Capabilities:
    """What Hamlib knows of a model without asking the radio."""

    name: str = ""
    ranges: tuple[tuple[int, int], ...] = ()  # for all regions, as this radio's region is unknown
    serial: bool = False
    baud: int = 0
    rts_handshake: bool = False
    ptt_line: str = ""  # "dtr" or "rts", if that is how Hamlib keys this model
    model: int = 0
    maker: str = ""
    reads_other_vfo: bool = False  # without selecting it
    reads_rit_switch: bool = False  # whether the RIT is on, as well as its offset
    sends_morse: bool = False
    before_4_6: bool = False  # Hamlib's version

    def covers(self, freq_hz: int) -> bool:
        return any(low <= freq_hz <= high for low, high in self.ranges)

    @property
    def usual_baud(self) -> int:
        return _FASTEST_BAUD.get(self.name, self.baud)

    @property
    def status_lag_s(self) -> float:
        """The Kenwood back ends keep the VFO, split and RIT in a cache of their own, even after a change."""
        return 0.55 if self.model // 1000 == _KENWOOD_FAMILY else 0.0

    @property
    def repeats_readings(self) -> bool:
        """Asked again at once, it may answer from a cache that cannot be turned off, and confirm noise."""
        return self.model in (FLRIG, SHARED_RIGCTLD, *_FT_857_AND_897)

    @property
    def reads_selected_vfo(self) -> bool:
        """The frequency is that of the selected VFO, even if Hamlib has not asked which that is."""
        return self.model in _FT_817_AND_818

    @property
    def keys_from_memory(self) -> bool:
        """A Yaesu has no command that sends text, so Hamlib writes it over keyer memory 1 and plays that."""
        return self.maker == "Yaesu" and self.sends_morse


class Rig(Protocol):
    """One attempt at a connection. A method raises Refused, Silence or DeviceTrouble when it fails."""

    def identify(self, deadline: Deadline) -> Capabilities: ...

    def open(self, settings: dict[str, str], deadline: Deadline) -> None:
        """Open the connection. This can succeed even with no radio attached."""

    def get_freq(self, deadline: Deadline) -> int: ...

    def get_mode(self, deadline: Deadline) -> str: ...

    def set_freq(self, freq_hz: int, deadline: Deadline) -> None: ...

    def set_mode(self, mode: str, deadline: Deadline) -> None: ...

    def get_vfo(self, deadline: Deadline) -> str:
        """Hamlib's name for the selected VFO, such as VFOA or Main."""

    def select_vfo(self, vfo: str, deadline: Deadline) -> None: ...

    def get_split(self, deadline: Deadline) -> bool: ...

    def set_split(self, on: bool, tx_vfo: str, deadline: Deadline) -> None: ...

    def get_tx_freq(self, vfo: str, deadline: Deadline) -> int:
        """With no `vfo`, Hamlib decides which one sends. It is often wrong when the radio listens on B."""

    def set_tx_freq(self, freq_hz: int, vfo: str, deadline: Deadline) -> None: ...

    def set_tx_mode(self, mode: str, vfo: str, deadline: Deadline) -> None: ...

    def get_rit(self, deadline: Deadline) -> int: ...

    def set_rit(self, hz: int, vfo: str, deadline: Deadline) -> None: ...

    def rit_is_on(self, deadline: Deadline) -> bool: ...

    def switch_rit_on(self, deadline: Deadline) -> None: ...

    def send_morse(self, text: str, deadline: Deadline) -> None: ...

    def stop_morse(self, deadline: Deadline) -> None: ...

    def set_keyer_speed(self, wpm: int, deadline: Deadline) -> None: ...

    def play_voice(self, memory: int, deadline: Deadline) -> None: ...

    def stop_voice(self, deadline: Deadline) -> None: ...

    def get_ptt(self, deadline: Deadline) -> bool: ...

    def press_ptt(self, data: bool, deadline: Deadline) -> None:
        """With `data`, a radio that has the choice sends the sound from its USB or rear socket.

        Only `RadioPtt` may call this: the radio stays keyed even after a crash.
        """

    def release_ptt(self, deadline: Deadline) -> None: ...


def hamlib_settings(setup: RadioSetup, capabilities: Capabilities) -> dict[str, str]:
    # Hamlib's cache would return an old frequency as if it were new.
    settings = {"cache_timeout": "0", "poll_interval": "0", "timeout": "300", "retry": "1"}
    if setup.model == FLRIG:
        host, port = split_address(setup.port, "flrig", _FLRIG_PORT)
        # It answers only after its own exchange with the radio.
        settings |= {"rig_pathname": f"{host}:{port}", "timeout": "1000"}
    elif setup.port:
        settings["rig_pathname"] = setup.port
    if capabilities.serial and (setup.baud or capabilities.usual_baud != capabilities.baud):
        settings["serial_speed"] = str(setup.baud or capabilities.usual_baud)
    if capabilities.serial and not is_pseudo_terminal(setup.port):
        settings |= _line_settings(setup, capabilities)
    return settings


def uses_handshake(setup: RadioSetup, capabilities: Capabilities) -> bool:
    if setup.handshake != "usual":
        return setup.handshake == "rts"
    return capabilities.rts_handshake and not (setup.hold_lines_low and setup.model in _HANDSHAKE_IS_NEW)


def _line_settings(setup: RadioSetup, capabilities: Capabilities) -> dict[str, str]:
    settings, handshake = {}, uses_handshake(setup, capabilities)
    if handshake != capabilities.rts_handshake:
        settings["serial_handshake"] = "Hardware" if handshake else "None"
    if setup.hold_lines_low:
        # Hamlib refuses to open if told to hold a line that it drives itself.
        driven = {capabilities.ptt_line, "rts" if handshake else ""}
        settings |= {f"{line}_state": "OFF" for line in ("dtr", "rts") if line not in driven}
    return settings


def unknown_model(model: int) -> SetupTrouble:
    return SetupTrouble(
        tr(
            "Hamlib has no radio number {model}. Choose the radio from the list, or update Hamlib.",
            model=model,
        )
    )
