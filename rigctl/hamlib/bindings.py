"""A radio reached through Hamlib's Python bindings, in the helper process."""

import json
import logging
from functools import lru_cache
from typing import Any

from rigctl.hamlib.rig import Capabilities, unknown_model
from rigctl.process.child import Child
from rigctl.supervisor import Deadline
from rigctl.trouble import Refused, Silence

log = logging.getLogger(__name__)

# Polling repeats the same few lines all day. What is decoded is shared, so it must not be changed.
_encoded, _decoded = lru_cache(32)(json.dumps), lru_cache(32)(json.loads)


def ask(helper: Child, deadline: Deadline, *request: object) -> Any:
    helper.send(_encoded(request) if len(request) == 1 else json.dumps(request))
    remarks = []
    while (line := helper.next_line(deadline)) is not None:
        if line.startswith('{"result"'):
            return _decoded(line)["result"]
        if line.startswith('{"refused"'):
            raise Refused(*json.loads(line)["refused"])
        remarks.append(line)
    log.warning("The Hamlib helper ended during %s: %s", request[0], "\n".join(remarks))
    raise Silence("the helper has ended")


class BindingsRig:
    def __init__(self, helper: Child, model: int) -> None:
        self._helper, self._model = helper, model

    def identify(self, deadline: Deadline) -> Capabilities:
        try:
            facts = ask(self._helper, deadline, "choose", self._model)
        except Refused as refusal:
            raise unknown_model(self._model) from refusal
        return Capabilities(**facts | {"ranges": tuple(map(tuple, facts["ranges"]))})

    def open(self, settings: dict[str, str], deadline: Deadline) -> None:
        ask(self._helper, deadline, "open", settings)

    def get_freq(self, deadline: Deadline) -> int:
        return int(ask(self._helper, deadline, "get_freq"))

    def get_mode(self, deadline: Deadline) -> str:
        return str(ask(self._helper, deadline, "get_mode"))

    def set_freq(self, freq_hz: int, deadline: Deadline) -> None:
        ask(self._helper, deadline, "set_freq", freq_hz)

    def set_mode(self, mode: str, deadline: Deadline) -> None:
        ask(self._helper, deadline, "set_mode", mode)

    def get_vfo(self, deadline: Deadline) -> str:
        return str(ask(self._helper, deadline, "get_vfo"))

    def select_vfo(self, vfo: str, deadline: Deadline) -> None:
        ask(self._helper, deadline, "select_vfo", vfo)

    def get_split(self, deadline: Deadline) -> bool:
        return bool(ask(self._helper, deadline, "get_split"))

    def set_split(self, on: bool, tx_vfo: str, deadline: Deadline) -> None:
        ask(self._helper, deadline, "set_split", on, tx_vfo)

    def get_tx_freq(self, vfo: str, deadline: Deadline) -> int:
        return int(ask(self._helper, deadline, "get_tx_freq", vfo))

    def set_tx_freq(self, freq_hz: int, vfo: str, deadline: Deadline) -> None:
        ask(self._helper, deadline, "set_tx_freq", freq_hz, vfo)

    def set_tx_mode(self, mode: str, vfo: str, deadline: Deadline) -> None:
        ask(self._helper, deadline, "set_tx_mode", mode, vfo)

    def get_rit(self, deadline: Deadline) -> int:
        return int(ask(self._helper, deadline, "get_rit"))

    def set_rit(self, hz: int, vfo: str, deadline: Deadline) -> None:
        ask(self._helper, deadline, "set_rit", hz, vfo)

    def rit_is_on(self, deadline: Deadline) -> bool:
        return bool(ask(self._helper, deadline, "rit_is_on"))

    def switch_rit_on(self, deadline: Deadline) -> None:
        ask(self._helper, deadline, "switch_rit_on")

    def send_morse(self, text: str, deadline: Deadline) -> None:
        ask(self._helper, deadline, "send_morse", text)

    def stop_morse(self, deadline: Deadline) -> None:
        ask(self._helper, deadline, "stop_morse")

    def set_keyer_speed(self, wpm: int, deadline: Deadline) -> None:
        ask(self._helper, deadline, "set_keyer_speed", wpm)

    def play_voice(self, memory: int, deadline: Deadline) -> None:
        ask(self._helper, deadline, "play_voice", memory)

    def stop_voice(self, deadline: Deadline) -> None:
        ask(self._helper, deadline, "stop_voice")

    def get_ptt(self, deadline: Deadline) -> bool:
        return bool(ask(self._helper, deadline, "get_ptt"))

    def press_ptt(self, data: bool, deadline: Deadline) -> None:
        ask(self._helper, deadline, "press_ptt", data)

    def release_ptt(self, deadline: Deadline) -> None:
        ask(self._helper, deadline, "release_ptt")
