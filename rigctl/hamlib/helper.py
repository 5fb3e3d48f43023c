"""Runs Hamlib's Python bindings in a process of their own, because they hold the GIL and can hang.

Whichever Python can import Hamlib runs this file, so it uses only the standard library and no
recent syntax. Each request is a JSON line, `[command, argument...]`, and so is each answer.
"""

from __future__ import annotations

import ctypes
import importlib.util
import json
import re
import sys
from functools import lru_cache
from typing import Any

if sys.argv[1:] == ["--check"] and not importlib.util.find_spec("Hamlib"):  # too usual for a traceback
    sys.exit("This Python has no Hamlib bindings.")

Hamlib: Any = importlib.import_module("Hamlib")
MODELS_PER_MAKER = 1000
LEAVE_THE_FILTER = -1  # RIG_PASSBAND_NOCHANGE, which the bindings lack
_TARGETABLE_FREQ = 1
# The C library, reached through the bindings' own extension, for the functions that they leave out.
# Those of 4.7 leave out most.
_LIBRARY = ctypes.CDLL(Hamlib._Hamlib.__file__)


class Failed(Exception):
    """Its arguments are what failed, then Hamlib's status if there is one."""


class _Names(ctypes.Structure):
    """How Hamlib's `struct rig_caps` begins."""

    _fields_ = (("model", ctypes.c_uint32), ("name", ctypes.c_char_p), ("maker", ctypes.c_char_p))


def receive_ranges(caps: Any) -> list[tuple[int, int]]:
    """Every region's ranges. The bindings show only the first item of each C array."""
    arrays = [int(getattr(caps, f"rx_range_list{region}").this) for region in range(1, 6)]
    # Each receive array is followed by a transmit array of the same size.
    item_size = (int(caps.tx_range_list1.this) - arrays[0]) // Hamlib.HAMLIB_FRQRANGESIZ
    ranges = []
    for array in arrays:
        for index in range(Hamlib.HAMLIB_FRQRANGESIZ):
            low, high = (ctypes.c_double * 2).from_address(array + index * item_size)
            if not high:
                break
            ranges.append((round(low), round(high)))
    return ranges


def _mode(name: str) -> int:
    _LIBRARY.rig_parse_mode.restype = ctypes.c_uint64
    return int(_LIBRARY.rig_parse_mode(name.encode()))


def _vfo(name: str) -> int:
    _LIBRARY.rig_parse_vfo.restype = ctypes.c_uint
    return int(_LIBRARY.rig_parse_vfo(name.encode())) if name else int(Hamlib.RIG_VFO_CURR)


def _rit_function() -> ctypes.c_uint64:
    return ctypes.c_uint64(Hamlib.RIG_FUNC_RIT)


class Commands:
    rig: Any = None

    def models(self) -> list[tuple[int, str, str]]:
        _LIBRARY.rig_load_all_backends()
        _LIBRARY.rig_get_caps.restype = ctypes.POINTER(_Names)
        every = [
            caps.contents for caps in map(_LIBRARY.rig_get_caps, range(1, 100 * MODELS_PER_MAKER)) if caps
        ]
        return [(caps.model, caps.maker.decode(), caps.name.decode()) for caps in every]

    def choose(self, model: int) -> dict[str, object]:
        self.rig = Hamlib.Rig(model)
        if self.rig.this is None:
            raise Failed("unknown model")
        caps = self.rig.caps
        return {
            "name": caps.model_name,
            "ranges": receive_ranges(caps),
            "serial": caps.port_type == Hamlib.RIG_PORT_SERIAL,
            "baud": caps.serial_rate_max,
            "rts_handshake": caps.serial_handshake == Hamlib.RIG_HANDSHAKE_HARDWARE,
            "ptt_line": {Hamlib.RIG_PTT_SERIAL_DTR: "dtr", Hamlib.RIG_PTT_SERIAL_RTS: "rts"}.get(
                caps.ptt_type, ""
            ),
            "model": model,
            "maker": caps.mfg_name,
            "reads_other_vfo": bool(caps.targetable_vfo & _TARGETABLE_FREQ),
            "reads_rit_switch": bool(caps.has_get_func & Hamlib.RIG_FUNC_RIT),
            "sends_morse": caps.send_morse is not None,
            "before_4_6": [*map(int, re.findall(r"\d+", Hamlib.cvar.hamlib_version)[:2])] < [4, 6],
        }

    def open(self, settings: dict[str, str]) -> None:
        for name, value in settings.items():
            self._call("set_conf", name, value)
        self._call("open")

    def get_freq(self) -> int:
        return round(float(self._call("get_freq")))

    def get_mode(self) -> str:
        return str(Hamlib.rig_strrmode(self._call("get_mode")[0]))

    def set_freq(self, freq_hz: int) -> None:
        self._call("set_freq", Hamlib.RIG_VFO_CURR, freq_hz)

    def set_mode(self, mode: str) -> None:
        self._call("set_mode", _mode(mode), LEAVE_THE_FILTER)

    def get_vfo(self) -> str:
        return str(Hamlib.rig_strvfo(self._call("get_vfo")))

    def select_vfo(self, vfo: str) -> None:
        self._call("set_vfo", _vfo(vfo))

    def get_split(self) -> bool:
        split, tx_vfo = ctypes.c_int(), ctypes.c_uint()
        self._call_function("rig_get_split_vfo", ctypes.byref(split), ctypes.byref(tx_vfo))
        return bool(split.value)

    def set_split(self, on: bool, tx_vfo: str) -> None:
        self._call_function("rig_set_split_vfo", int(on), _vfo(tx_vfo))

    def get_tx_freq(self, vfo: str) -> int:
        hertz = self._call("get_freq", _vfo(vfo)) if vfo else self._call("get_split_freq")
        return round(float(hertz))

    def set_tx_freq(self, freq_hz: int, vfo: str) -> None:
        if vfo:
            self._call("set_freq", _vfo(vfo), freq_hz)
        else:
            self._call("set_split_freq", Hamlib.RIG_VFO_TX, freq_hz)

    def set_tx_mode(self, mode: str, vfo: str) -> None:
        self._call("set_mode" if vfo else "set_split_mode", _mode(mode), LEAVE_THE_FILTER, _vfo(vfo))

    def get_rit(self) -> int:
        return int(self._call("get_rit"))

    def set_rit(self, hz: int, vfo: str) -> None:
        self._call("set_rit", _vfo(vfo), hz)

    def rit_is_on(self) -> bool:
        on = ctypes.c_int()
        self._call_function("rig_get_func", _rit_function(), ctypes.byref(on))
        return bool(on.value)

    def switch_rit_on(self) -> None:
        self._call_function("rig_set_func", _rit_function(), 1)

    def send_morse(self, text: str) -> None:
        self._call("send_morse", Hamlib.RIG_VFO_CURR, text)

    def stop_morse(self) -> None:
        self._call_function("rig_stop_morse")

    def set_keyer_speed(self, wpm: int) -> None:
        self._call("set_level", Hamlib.RIG_LEVEL_KEYSPD, wpm)

    def play_voice(self, memory: int) -> None:
        self._call_function("rig_send_voice_mem", memory)

    def stop_voice(self) -> None:
        self._call_function("rig_stop_voice_mem")

    def get_ptt(self) -> bool:
        return bool(self._call("get_ptt"))

    def press_ptt(self, data: bool) -> None:
        self._call("set_ptt", Hamlib.RIG_VFO_CURR, Hamlib.RIG_PTT_ON_DATA if data else Hamlib.RIG_PTT_ON)

    def release_ptt(self) -> None:
        self._call("set_ptt", Hamlib.RIG_VFO_CURR, Hamlib.RIG_PTT_OFF)

    def _call_function(self, name: str, *arguments: object) -> None:
        """Call a function that the bindings' Rig has no working method for. Old versions lack some."""
        if not hasattr(_LIBRARY, name):
            raise Failed(name, -Hamlib.RIG_ENIMPL)
        pointer = getattr(self.rig.rig, "this", self.rig.rig)  # bare from 4.7
        status = getattr(_LIBRARY, name)(ctypes.c_void_p(int(pointer)), Hamlib.RIG_VFO_CURR, *arguments)
        if status:
            raise Failed(f"{name}: Hamlib error {status}", status)

    def _call(self, method: str, *arguments: object) -> Any:
        result = getattr(self.rig, method)(*arguments)
        # A failed read raises nothing, and returns the old value.
        if self.rig.error_status:
            raise Failed(f"{method}: Hamlib error {self.rig.error_status}", self.rig.error_status)
        return result


# Polling repeats the same few lines all day.
_decoded = lru_cache(32)(json.loads)


@lru_cache(32, typed=True)
def _encoded(result: int | str) -> str:
    return json.dumps({"result": result})


def main() -> None:
    Hamlib.rig_set_debug(Hamlib.RIG_DEBUG_NONE)
    if sys.argv[1:] == ["--check"]:
        # Bindings too old for this file fail here, and rigctld is used instead.
        Commands().choose(Hamlib.RIG_MODEL_DUMMY)
        _mode("CW")
        print("ready")
        return
    commands = Commands()
    for line in sys.stdin:
        name, *arguments = _decoded(line)
        try:
            result = getattr(commands, name)(*arguments)
            answer = _encoded(result) if isinstance(result, (int, str)) else json.dumps({"result": result})
        except Failed as failure:
            answer = json.dumps({"refused": failure.args})
        # A back end may have left half a line of its own on the output.
        sys.stdout.write(f"\n{answer}\n")
        sys.stdout.flush()


if __name__ == "__main__":
    main()
