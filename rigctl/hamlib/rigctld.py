"""A radio reached through rigctld: one that Hilltop starts, or one that is already running."""

import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace

from resources.words import tr
from rigctl.hamlib.daemon import LOOPBACK, Daemon, split_address, start_daemon
from rigctl.hamlib.rig import Capabilities, unknown_model
from rigctl.process.child import output_of
from rigctl.supervisor import Deadline
from rigctl.trouble import NOT_IMPLEMENTED, DeviceTrouble, Refused, hamlib_broken

USUAL_PORT = 4532
_HERTZ = re.compile(r"(-?\d+)(\.\d*)?")


def read_capabilities(dump: list[str]) -> Capabilities:
    """Read the output of `dump_caps`."""
    facts: dict[str, str] = {}
    ranges = []
    heading = ""
    for line in dump:
        if not line.startswith("\t"):
            heading, _, value = line.partition(":")
            facts[heading] = value.strip()
        elif heading.startswith("RX ranges") and (span := re.match(r"\t(\d+) Hz - (\d+) Hz", line)):
            ranges.append((int(span[1]), int(span[2])))
    speed, keying = facts.get("Serial speed", ""), facts.get("PTT type", "")
    model = facts.get("Caps dump for model", "")
    fastest = re.search(r"\.\.(\d+)", speed)
    return Capabilities(
        name=facts.get("Model name", ""),
        ranges=tuple(ranges),
        serial=facts.get("Port type") == "RS-232",
        baud=int(fastest[1]) if fastest else 0,
        rts_handshake="CTS/RTS" in speed,
        ptt_line="dtr" if "DTR" in keying else "rts" if "RTS" in keying else "",
        model=int(model) if model.isdecimal() else 0,
        maker=facts.get("Mfg name", ""),
        reads_other_vfo="FREQ" in facts["Targetable features"]
        if "Targetable features" in facts
        else facts.get("Has targetable VFO") == "Y",
        reads_rit_switch="RIT" in facts.get("Get functions", "").split(),
        sends_morse=facts.get("Can send Morse") == "Y",
        before_4_6=_before_4_6(facts.get("Hamlib version", "")),
    )


def _before_4_6(version: str) -> bool:
    """Older versions do not give their number at all."""
    return [*map(int, re.findall(r"\d+", version)[:2])] < [4, 6]


def _hertz(answer: str) -> int:
    if not (hertz := _HERTZ.fullmatch(answer)):
        raise Refused(f"{answer!r} is not a frequency")
    return int(hertz[1])


class RigctldRig:
    _daemon: Daemon
    _vfo = ""
    _capabilities = Capabilities()

    def get_freq(self, deadline: Deadline) -> int:
        return _hertz(self._daemon.ask_for(f"get_freq{self._vfo}", "Frequency", deadline))

    def get_mode(self, deadline: Deadline) -> str:
        return self._daemon.ask_for(f"get_mode{self._vfo}", "Mode", deadline)

    def set_freq(self, freq_hz: int, deadline: Deadline) -> None:
        self._daemon.ask(f"set_freq{self._vfo} {freq_hz}", deadline)

    def set_mode(self, mode: str, deadline: Deadline) -> None:
        self._daemon.ask(f"set_mode{self._vfo} {mode} -1", deadline)  # -1 leaves the filter alone

    def get_vfo(self, deadline: Deadline) -> str:
        return self._daemon.ask_for("get_vfo", "VFO", deadline)

    def select_vfo(self, vfo: str, deadline: Deadline) -> None:
        self._daemon.ask(f"set_vfo {vfo}", deadline)

    def get_split(self, deadline: Deadline) -> bool:
        return self._daemon.ask_for(f"get_split_vfo{self._vfo}", "Split", deadline) != "0"

    def set_split(self, on: bool, tx_vfo: str, deadline: Deadline) -> None:
        self._daemon.ask(f"set_split_vfo{self._vfo} {on:d} {tx_vfo}", deadline)

    def get_tx_freq(self, vfo: str, deadline: Deadline) -> int:
        if vfo:
            with self._naming_vfos(deadline):
                return _hertz(self._daemon.ask_for(f"get_freq {vfo}", "Frequency", deadline))
        return _hertz(self._daemon.ask_for(f"get_split_freq{self._vfo}", "TX Frequency", deadline))

    def set_tx_freq(self, freq_hz: int, vfo: str, deadline: Deadline) -> None:
        if vfo:
            with self._naming_vfos(deadline):
                self._daemon.ask(f"set_freq {vfo} {freq_hz}", deadline)
        else:
            self._daemon.ask(f"set_split_freq{self._vfo} {freq_hz}", deadline)

    def set_tx_mode(self, mode: str, vfo: str, deadline: Deadline) -> None:
        if vfo:
            with self._naming_vfos(deadline):
                self._daemon.ask(f"set_mode {vfo} {mode} -1", deadline)
        else:
            self._daemon.ask(f"set_split_mode{self._vfo} {mode} -1", deadline)

    def get_rit(self, deadline: Deadline) -> int:
        return _hertz(self._daemon.ask_for(f"get_rit{self._vfo}", "RIT", deadline))

    def set_rit(self, hz: int, vfo: str, deadline: Deadline) -> None:
        with self._naming_vfos(deadline):
            self._daemon.ask(f"set_rit {vfo or 'currVFO'} {hz}", deadline)

    def rit_is_on(self, deadline: Deadline) -> bool:
        return self._daemon.ask(f"get_func{self._vfo} RIT", deadline)[-1:] == ["1"]  # it has no label

    def switch_rit_on(self, deadline: Deadline) -> None:
        self._daemon.ask(f"set_func{self._vfo} RIT 1", deadline)

    @contextmanager
    def _naming_vfos(self, deadline: Deadline) -> Iterator[None]:
        """Meanwhile each command names its VFO. Other programs' connections are not affected."""
        self._set_vfo_option(on=True, deadline=deadline)
        try:
            yield
        except Refused:
            self._set_vfo_option(on=bool(self._vfo), deadline=deadline)
            raise
        self._set_vfo_option(on=bool(self._vfo), deadline=deadline)

    def _set_vfo_option(self, *, on: bool, deadline: Deadline) -> None:
        with suppress(Refused):  # it takes effect, and then reports that the back end has no use for it
            self._daemon.ask(f"set_vfo_opt {on:d}", deadline)

    @property
    def _keyer_vfo(self) -> str:
        """From 4.6 the keyer's commands take no VFO, even under --vfo."""
        return self._vfo if self._capabilities.before_4_6 else ""

    def send_morse(self, text: str, deadline: Deadline) -> None:
        # The command's long name would send the space after it as Morse too. It never takes a VFO.
        # From 4.6 one leading space is dropped, which would run the words together.
        spare = "" if self._capabilities.before_4_6 else " "
        self._daemon.ask_as_written(f"b{spare}{text}", deadline)

    def stop_morse(self, deadline: Deadline) -> None:
        self._daemon.ask(f"stop_morse{self._keyer_vfo}", deadline)

    def set_keyer_speed(self, wpm: int, deadline: Deadline) -> None:
        self._daemon.ask(f"set_level{self._vfo} KEYSPD {wpm}", deadline)

    def play_voice(self, memory: int, deadline: Deadline) -> None:
        self._daemon.ask(f"send_voice_mem{self._keyer_vfo} {memory}", deadline)

    def stop_voice(self, deadline: Deadline) -> None:
        if self._capabilities.before_4_6:  # rigctld never answers a command that it does not know
            raise Refused("stop_voice_mem", NOT_IMPLEMENTED)
        self._daemon.ask("stop_voice_mem", deadline)

    def get_ptt(self, deadline: Deadline) -> bool:
        return self._daemon.ask_for(f"get_ptt{self._vfo}", "PTT", deadline) != "0"

    def press_ptt(self, data: bool, deadline: Deadline) -> None:
        self._daemon.ask(f"set_ptt{self._vfo} {3 if data else 1}", deadline)

    def release_ptt(self, deadline: Deadline) -> None:
        self._daemon.ask(f"set_ptt{self._vfo} 0", deadline)


class OwnRigctld(RigctldRig):
    def __init__(self, program: str, model: int, cleanup: ExitStack) -> None:
        self._command = [program, "-m", str(model)]
        self._model, self._cleanup = model, cleanup

    def identify(self, deadline: Deadline) -> Capabilities:
        dump = output_of([*self._command, "-T", LOOPBACK, "-u"], deadline)
        if any("Unknown rig num" in line for line in dump):
            raise unknown_model(self._model)
        if not any(line.startswith("Model name:") for line in dump):
            raise hamlib_broken(dump[-1] if dump else self._command[0])
        self._capabilities = read_capabilities(dump)
        return self._capabilities

    def open(self, settings: dict[str, str], deadline: Deadline) -> None:
        # A port's name may hold a comma, and be too long for -C.
        port = ["-r", settings["rig_pathname"]] if "rig_pathname" in settings else []
        others = ",".join(f"{name}={value}" for name, value in settings.items() if name != "rig_pathname")
        self._daemon = start_daemon([*self._command, *port, "-C", others], self._cleanup, deadline)


class SharedRigctld(RigctldRig):
    def __init__(self, address: str, cleanup: ExitStack) -> None:
        self._host, self._port = split_address(address, "rigctld", USUAL_PORT)
        self._cleanup = cleanup

    def identify(self, deadline: Deadline) -> Capabilities:
        try:
            self._daemon = Daemon(self._host, self._port, self._cleanup)
        except OSError as error:
            raise DeviceTrouble(
                tr(
                    "No rigctld answers at {host}:{port}. Is it running, and is that its address?",
                    host=self._host,
                    port=self._port,
                )
            ) from error
        # Started with --vfo, it wants a VFO named in every command.
        if self._daemon.ask_one_line("chk_vfo", deadline) in ("1", "CHKVFO 1"):
            self._vfo = " currVFO"
        # The serial port is that rigctld's business, and may be on another computer.
        self._capabilities = replace(read_capabilities(self._daemon.ask("dump_caps", deadline)), serial=False)
        return self._capabilities

    def open(self, settings: dict[str, str], deadline: Deadline) -> None:
        # Change only its cache: a corrupt reading, repeated from the cache, would look confirmed.
        self._daemon.ask(f"set_cache {settings['cache_timeout']}", deadline)
