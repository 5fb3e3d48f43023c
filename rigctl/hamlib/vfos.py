"""Follows and sets what goes beyond one dial: which VFO is selected, split and the RIT."""

import logging
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TypeVar

from resources.words import tr
from rigctl.hamlib.rig import Capabilities, Rig
from rigctl.supervisor import Deadline
from rigctl.trouble import Refused

log = logging.getLogger(__name__)
_T = TypeVar("_T")

_VFO_EVERY_S = 0.25
_SPLIT_EVERY_S = 0.7
_GIVE_UP_AFTER = 3  # a question that the radio never answers would hold up every reading
_ASK_AGAIN_S = 30.0
_OTHER = {"VFOA": "VFOB", "VFOB": "VFOA", "Main": "Sub", "Sub": "Main", "MainA": "MainB", "MainB": "MainA"}


class Vfos:
    """Outlasts a connection, so that it complains only once. Used only on the link's thread."""

    _rig: Rig

    def __init__(self, complain: Callable[[str], None]) -> None:
        self._complain = complain
        self._said: set[str] = set()
        self._failures = Counter[str]()
        self._asked_at: dict[str, float] = {}
        self._capabilities = Capabilities()
        self._forget()

    def connect(self, rig: Rig, capabilities: Capabilities) -> None:
        self._rig, self._capabilities = rig, capabilities
        self._forget()

    def _forget(self) -> None:
        self.tx_hz: int | None = None
        self.rit_hz = 0
        self._split = False
        self._selected = ""
        self._rit_before: int | None = None  # while `rit_hz` has yet to be sent
        self._vfo_due = self._split_due = self._fresh_at = 0.0

    def hurry(self) -> None:
        """Something has changed at the radio, so read everything at the next chance."""
        self._vfo_due = self._split_due = 0.0

    def follow_selection(self, deadline: Deadline) -> None:
        """Until it is asked which VFO is selected, Hamlib reads and tunes the one that was at the start."""
        # An Icom always answers for the selected VFO, and Hamlib may retune one to learn which that is.
        if self._capabilities.maker == "Icom" or time.monotonic() < self._vfo_due:
            return
        hurried = not self._vfo_due
        if self._capabilities.reads_selected_vfo and not (hurried or self._split):
            return
        selected = self._ask("VFO", partial(self._rig.get_vfo, deadline)) or self._selected
        self._vfo_due = time.monotonic() + _VFO_EVERY_S
        if selected != self._selected:
            self._selected, self._split_due = selected, 0.0
            if not self._capabilities.reads_other_vfo:
                self.tx_hz = None

    @property
    def split_or_rit_due(self) -> bool:
        """Whether `follow_split_and_rit` may have something to ask or send."""
        return self._rit_before is not None or time.monotonic() >= self._split_due

    def follow_split_and_rit(self, deadline: Deadline) -> None:
        self._move_rit(deadline)
        if time.monotonic() < max(self._split_due, self._fresh_at):
            return
        self._ask("split", partial(self._read_split, deadline))
        self._ask("RIT", partial(self._read_rit, deadline))
        self._split_due = time.monotonic() + _SPLIT_EVERY_S

    def set_split(self, tx_hz: int | None, deadline: Deadline) -> None:
        self.hurry()
        self._ask("split", partial(self._read_split, deadline))
        if not (tx_hz or self._split):
            return
        try:
            if tx_hz:
                self._split_on(tx_hz, deadline)
            else:
                self._split_off(deadline)
        except Refused as refusal:
            log.info("Refused: %s", refusal)  # the next reading shows how it was left
            if refusal.unsupported:
                self._say_once(tr("Hamlib cannot set split on this radio. Use the radio's own buttons."))
        else:
            self._split, self.tx_hz = bool(tx_hz), tx_hz

    def set_rit(self, hz: int) -> None:
        """It is sent after the next reading, or as soon afterwards as Hamlib knows where the RIT is."""
        if self._rit_before is None:
            self._rit_before = self.rit_hz
        self.rit_hz = hz

    def _move_rit(self, deadline: Deadline) -> None:
        # A Kenwood's RIT moves by a difference, which Hamlib would work out from a stale offset.
        if self._rit_before is None or time.monotonic() < self._fresh_at:
            return
        before, self._rit_before = self._rit_before, None
        try:
            # By name: given "the current VFO", Hamlib 4.7 tries to select it on an FT-991, and gives up.
            self._rig.set_rit(self.rit_hz, self._selected if self._other else "", deadline)
        except Refused as refusal:
            log.info("Refused: %s", refusal)
            self.rit_hz = before
            if refusal.unsupported:
                self._say_once(tr("Hamlib cannot move this radio's RIT. Use the radio's own knob."))
            return
        if self.rit_hz:
            with suppress(Refused):  # on some radios, setting the offset is what switches it on
                self._rig.switch_rit_on(deadline)
        self._split_due, self._fresh_at = 0.0, time.monotonic() + self._capabilities.status_lag_s

    @property
    def _other(self) -> str:
        return _OTHER.get(self._selected, "")

    def _split_on(self, tx_hz: int, deadline: Deadline) -> None:
        rig, other = self._rig, self._other
        if self._split:
            rig.set_tx_freq(tx_hz, other, deadline)
            return
        mode = rig.get_mode(deadline)
        rig.set_split(True, other or "VFOB", deadline)
        try:
            # Asked for an Icom's split mode, Hamlib 4.5 wrongly believes that it is set already.
            rig.set_tx_mode(mode, "VFOB" if self._capabilities.maker == "Icom" else "", deadline)
        except Refused as refusal:
            log.info("The other VFO keeps its mode: %s", refusal)
        rig.set_tx_freq(tx_hz, other, deadline)
        self._let_status_catch_up()
        # Selecting a VFO, as Hamlib may just have done, ends split on a Kenwood.
        if self._ask("split", partial(rig.get_split, deadline)) is False:
            rig.set_split(True, other or "VFOB", deadline)
            self._let_status_catch_up()

    def _split_off(self, deadline: Deadline) -> None:
        rig = self._rig
        rig.set_split(False, self._selected if self._other else "VFOA", deadline)
        self._let_status_catch_up()
        # Hamlib ends split on a Kenwood by sending on A, which is no help while it listens on B.
        if self._selected == "VFOB" and rig.get_split(deadline):
            rig.select_vfo("VFOA", deadline)
            rig.set_split(False, "VFOA", deadline)
            self._let_status_catch_up()
            rig.select_vfo("VFOB", deadline)
            self._let_status_catch_up()

    def _let_status_catch_up(self) -> None:
        time.sleep(self._capabilities.status_lag_s)

    def _read_split(self, deadline: Deadline) -> None:
        split = self._rig.get_split(deadline)
        if split != self._split and self._rig.get_split(deadline) != split:
            return  # line noise
        self._split = split
        if not split:
            self.tx_hz = None
        elif self._capabilities.reads_other_vfo:
            read = partial(self._rig.get_tx_freq, self._other, deadline)
            if (tx_hz := read()) != self.tx_hz and tx_hz and abs(read() - tx_hz) < 1000:
                self.tx_hz = tx_hz
        elif self.tx_hz is None:
            # Hamlib would swap the VFOs to read it, which the operator would hear.
            self._say_once(
                tr(
                    "The radio is in split, but cannot tell the frequency that it sends on. "
                    "To log that, type both frequencies, like 14025/14027."
                )
            )

    def _read_rit(self, deadline: Deadline) -> None:
        on = not self._capabilities.reads_rit_switch or self._rig.rit_is_on(deadline)
        self.rit_hz = self._rig.get_rit(deadline) if on else 0

    def _ask(self, topic: str, question: Callable[[], _T]) -> _T | None:
        """None if the radio does not say. Its frequency is still worth having."""
        now = time.monotonic()
        if self._failures[topic] >= _GIVE_UP_AFTER and now < self._asked_at[topic] + _ASK_AGAIN_S:
            return None
        self._asked_at[topic] = now
        self._failures[topic] += 1  # beforehand, so that silence counts too
        try:
            answer = question()
        except Refused as refusal:
            log.debug("No %s: %s", topic, refusal)
            return None
        self._failures[topic] = 0
        return answer

    def _say_once(self, words: str) -> None:
        if words not in self._said:
            self._said.add(words)
            self._complain(words)
