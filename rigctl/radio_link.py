"""Follows a real radio, and reconnects whenever the link breaks."""

import logging
import re
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import NoReturn

from resources.words import tr
from rigctl import ports
from rigctl.hamlib.bindings import BindingsRig
from rigctl.hamlib.installation import Bindings, Rigctld, find_hamlib
from rigctl.hamlib.noise import Reading
from rigctl.hamlib.pace import POLL_S as POLL_S
from rigctl.hamlib.pace import Pace
from rigctl.hamlib.ptt import RadioPtt
from rigctl.hamlib.reader import Reader
from rigctl.hamlib.rig import Capabilities, Rig, hamlib_settings, unknown_model, uses_handshake
from rigctl.hamlib.rigctld import OwnRigctld, SharedRigctld
from rigctl.hamlib.transmitter import LEAD_S, Transmitter, why_no_morse
from rigctl.hamlib.vfos import Vfos
from rigctl.keying.outbox import Outbox
from rigctl.process.child import Child
from rigctl.process.ptt_guard import PttGuard
from rigctl.ptt import Hold
from rigctl.radio import FLRIG, SHARED_RIGCTLD, RadioSetup, RigState
from rigctl.supervisor import Deadline, Supervisor
from rigctl.trouble import DeviceTrouble, Refused, Silence

log = logging.getLogger(__name__)

LOSS_S = 1.5
DOUBT_S = 3.0  # how long readings may disagree before the last believed one is stale
TUNE_S = 3.0  # changing band takes some radios a while
OPEN_S = 10.0
SLOW_OPEN_S = 4.0  # by now the operator is told, though the attempt goes on
LARGEST_MODEL = 2**31 - 1


@dataclass(frozen=True)
class Request:
    number: int = 0
    freq_hz: int | None = None
    mode: str | None = None
    tx_hz: int | None = None  # 0 turns split off
    rit_hz: int | None = None


class RadioLink:
    """Calls `on_change` with each new state and `complain` when a request fails, from any thread."""

    def __init__(
        self,
        setup: RadioSetup,
        on_change: Callable[[RigState], None],
        complain: Callable[[str], None] = log.warning,
    ) -> None:
        self._setup, self._on_change, self._complain = setup, on_change, complain
        self._outbox = Outbox(LEAD_S)
        self._guard = PttGuard(setup)
        self.ptt = RadioPtt(self._guard, complain)
        self._vfos = Vfos(complain)
        self._asked = 0
        self._state = RigState()
        self._capabilities = Capabilities()
        self._hamlib: Bindings | Rigctld | None = None
        self._supervisor: Supervisor | None = None
        self._request: Request | None = None
        self._lock = threading.Lock()

    @property
    def state(self) -> RigState:
        return self._state

    def start(self) -> None:
        if self._supervisor is None:
            self._supervisor = Supervisor("radio link", self._serve, self._report)
            self._supervisor.start()

    def stop(self) -> None:
        with self._lock:
            supervisor, self._supervisor = self._supervisor, None
            self._state, self._request = RigState(name=self._capabilities.name), None
        if supervisor:
            self.ptt.drop("")
            supervisor.stop()
            self._guard.close()

    def covers(self, freq_hz: int) -> bool:
        return self._capabilities.covers(freq_hz)

    def tune(self, freq_hz: int | None = None, mode: str | None = None) -> int:
        if mode is not None and not re.fullmatch(r"[\w-]+", mode, re.ASCII):
            raise ValueError(f"{mode!r} is not the name of a Hamlib mode")
        # Some radios drop the leading digits and go somewhere else without complaint.
        if freq_hz is not None and not self.covers(freq_hz):
            return 0
        return self._ask(lambda was: replace(was, freq_hz=freq_hz or was.freq_hz, mode=mode or was.mode))

    def set_split(self, tx_hz: int | None) -> int:
        if tx_hz is not None and not self.covers(tx_hz):
            return 0
        return self._ask(lambda was: replace(was, tx_hz=tx_hz or 0))

    def set_rit(self, hz: int) -> None:
        self._ask(lambda was: replace(was, rit_hz=hz), numbered=False)

    def _ask(self, amend: Callable[[Request], Request], *, numbered: bool = True) -> int:
        """Add to the request that the link's thread has yet to take."""
        with self._lock:
            if not (self._supervisor and self._state.connected):
                return 0
            self._asked += numbered
            self._request = replace(amend(self._request or Request()), number=self._asked)
            self._supervisor.nudge()
            return self._asked

    @property
    def sending(self) -> bool:
        return self._outbox.sending

    def send(self, message: str | int) -> None:
        if isinstance(message, str) and (reason := why_no_morse(self._setup, self._capabilities)):
            self._complain(reason)
            return
        with self._lock:
            if self._supervisor and self._state.connected:
                self._outbox.add(message)
                self._supervisor.nudge()

    def set_speed(self, wpm: int) -> None:
        self._outbox.wpm = wpm

    def stop_sending(self) -> None:
        self._outbox.cancel()
        self._nudge()

    def hold_ptt(self, *, data: bool = False) -> Hold:
        hold = Hold(self._nudge)
        with self._lock:
            if self._supervisor and self._state.connected:
                self.ptt.ask(hold, data=data)
                self._nudge()
            else:
                hold.release(tr("No radio is linked on this band, so nothing was sent."))
        return hold

    def _nudge(self) -> None:
        if supervisor := self._supervisor:
            supervisor.nudge()

    def _serve(self, supervisor: Supervisor) -> NoReturn:
        if self._has_serial_port:
            ports.check_usable(self._setup.port)  # so no process is started while the cable is out
        try:
            with ExitStack() as cleanup:
                self._follow(self._connect(supervisor, cleanup), supervisor)
        except (Silence, Refused) as failure:
            log.info("Lost the radio: %s", failure)
            if self._has_serial_port:
                ports.check_present(self._setup.port)
                if not self._state.connected:
                    ports.explain_failure(self._setup.port)
            raise DeviceTrouble(self._no_reply()) from failure

    def _connect(self, supervisor: Supervisor, cleanup: ExitStack) -> Rig:
        slow = time.monotonic() + SLOW_OPEN_S

        def while_opening() -> None:
            if self._has_serial_port:
                ports.check_present(self._setup.port)  # a back end can hang when its port goes
            if time.monotonic() > slow:
                self._report(self._no_reply())

        rig = self._reach(cleanup, supervisor.deadline(OPEN_S))
        self._capabilities = rig.identify(supervisor.deadline(OPEN_S, while_opening))
        if self._has_serial_port:
            ports.check_usable(self._setup.port)
        rig.open(hamlib_settings(self._setup, self._capabilities), supervisor.deadline(OPEN_S, while_opening))
        return rig

    def _reach(self, cleanup: ExitStack, deadline: Deadline) -> Rig:
        setup = self._setup
        if setup.model == SHARED_RIGCTLD:
            return SharedRigctld(setup.port, cleanup)
        if not 0 < setup.model <= LARGEST_MODEL:
            raise unknown_model(setup.model)
        self._hamlib = self._hamlib or find_hamlib(setup.via, deadline)
        if isinstance(self._hamlib, Bindings):
            return BindingsRig(cleanup.enter_context(Child(self._hamlib.helper_command)), setup.model)
        return OwnRigctld(self._hamlib.program, setup.model, cleanup)

    def _follow(self, rig: Rig, supervisor: Supervisor) -> NoReturn:
        self._outbox.whole_messages = self._capabilities.keys_from_memory
        transmitter = Transmitter(rig, self._outbox, self._complain)

        def wait(seconds: float) -> Deadline:
            # A stop must not interrupt a command: its late answer would disturb the PTT release.
            keyed = transmitter.may_be_keyed or self.ptt.may_be_keyed
            return Deadline(time.monotonic() + seconds) if keyed else supervisor.deadline(seconds)

        try:
            self._poll(rig, transmitter, wait, supervisor)
        except (Silence, Refused):
            if transmitter.may_be_keyed or self.ptt.may_be_keyed:
                self._report(self._no_reply())  # now, since the release may take a while to fail
            raise
        finally:
            self._outbox.cancel()
            self.ptt.part(rig)
            if self._outbox.stop_owed:
                transmitter.part()

    def _poll(
        self, rig: Rig, transmitter: Transmitter, wait: Callable[[float], Deadline], supervisor: Supervisor
    ) -> NoReturn:
        reader, vfos = Reader(rig, self.covers), self._vfos
        pace = Pace(repeats_readings=self._capabilities.repeats_readings)
        vfos.connect(rig, self._capabilities)
        heard_at = believed_at = time.monotonic()
        answered = self._asked
        while True:
            began, before = time.monotonic(), self._state
            # The order matters: stop sending, then tune, then send anything new.
            request = self._take_request()
            keying = self.ptt.busy or transmitter.may_be_keyed
            if keying and self._key(rig, transmitter, wait, only_stop=request is not None):
                heard_at = believed_at = time.monotonic()
            if request:
                answered = request.number
                if self._obey(rig, reader, request, wait):
                    heard_at = believed_at = time.monotonic()
            reading, second_wanted = None, False
            try:
                loss = wait(heard_at + LOSS_S - time.monotonic())
                vfos.follow_selection(loss)
                reading = reader.read(loss)
            except Refused:
                if time.monotonic() > heard_at + LOSS_S:
                    raise
            else:
                heard_at = time.monotonic()
                if reading:
                    self._show(reading, answered, wait)
                    heard_at = believed_at = time.monotonic()
                else:
                    vfos.hurry()  # a jump may be a change of VFO
                    second_wanted = reader.second_wanted and not keying  # PTT's retries keep their spacing
            if not reading:
                supervisor.deadline(believed_at + DOUBT_S - time.monotonic()).check()
            stirred = keying or request is not None or not reading or self._state is not before
            supervisor.rest(
                pace.rest_s(began, time.monotonic(), stirred=stirred, second_wanted=second_wanted)
            )

    def _key(
        self, rig: Rig, transmitter: Transmitter, wait: Callable[[float], Deadline], *, only_stop: bool
    ) -> bool:
        """Do the next step of PTT and of sending. True if the radio answered."""
        uncut = Deadline(time.monotonic() + LOSS_S)  # not by a stop, for the reason given in `wait`
        held = (self.ptt.release_owed or not only_stop) and self.ptt.work(rig, uncut)
        sent = (self._outbox.stop_owed or not only_stop) and transmitter.work(wait(TUNE_S))
        return held or sent

    def _show(self, reading: Reading, answered: int, wait: Callable[[float], Deadline]) -> None:
        vfos = self._vfos
        if vfos.split_or_rit_due:
            # The dial need not wait for these, unless they decide what is logged or answer a request.
            was = self._state
            if was.connected and (answered, vfos.rit_hz, vfos.tx_hz) == (was.answered, was.rit_hz, None):
                self._announce_reading(reading, answered)
            vfos.follow_split_and_rit(wait(LOSS_S))
        self._announce_reading(reading, answered)

    def _announce_reading(self, reading: Reading, answered: int) -> None:
        was, vfos = self._state, self._vfos
        now = reading.freq_hz, reading.mode, answered, self.sending, vfos.tx_hz, vfos.rit_hz
        if now != (was.freq_hz, was.mode, was.answered, was.sending, was.tx_hz, was.rit_hz):
            state = RigState(True, reading.freq_hz, reading.mode, answered=answered, sending=self.sending)
            self._announce(replace(state, tx_hz=vfos.tx_hz, rit_hz=vfos.rit_hz))

    def _obey(self, rig: Rig, reader: Reader, request: Request, wait: Callable[[float], Deadline]) -> bool:
        """False if the radio refused to be tuned."""
        vfos = self._vfos
        if request.rit_hz is not None:
            vfos.set_rit(request.rit_hz)
        vfos.hurry()
        vfos.follow_selection(wait(LOSS_S))
        if request.freq_hz or request.mode:
            reader.expect(request.freq_hz, request.mode)
            if not _tuned(rig, request, wait(TUNE_S)):
                return False
        if request.tx_hz is not None:
            vfos.set_split(request.tx_hz or None, wait(2 * TUNE_S))
        return True

    def _take_request(self) -> Request | None:
        with self._lock:
            request, self._request = self._request, None
        return request

    @property
    def _has_serial_port(self) -> bool:
        return self._capabilities.serial and not ports.is_network_address(self._setup.port)

    def _no_reply(self) -> str:
        setup, name = self._setup, self._capabilities.name or tr("radio")
        if setup.model == SHARED_RIGCTLD:
            return tr(
                "No reply from the {name} through rigctld at {port}. Is it on? If so, restart rigctld.",
                name=name,
                port=setup.port or "localhost",
            )
        if setup.model == FLRIG:
            return tr(
                "No reply from flrig at {port}. Is it running, and linked to the radio?",
                port=setup.port or "localhost:12345",
            )
        if self._has_serial_port:
            words = tr(
                "No reply from the {name} on {port}. Is it on, and set to {baud} baud?",
                name=name,
                port=setup.port,
                baud=setup.baud or self._capabilities.usual_baud,
            )
            if self._capabilities.rts_handshake and not uses_handshake(setup, self._capabilities):
                words += " " + tr("It may need its Handshake set to RTS/CTS.")
            return words
        return tr(
            "No reply from the {name} at {port}. Is it on, and is that its address?",
            name=name,
            port=setup.port or tr("its usual address"),
        )

    def _report(self, trouble: str) -> None:
        self._announce(RigState(trouble=trouble))

    def _announce(self, state: RigState) -> None:
        state = replace(state, name=self._capabilities.name)
        with self._lock:
            if state == self._state or not (self._supervisor and self._supervisor.is_this_thread):
                return
            if not state.connected:
                self._request = None  # it would surprise the operator when the radio came back
                self._outbox.cancel()
                self.ptt.drop(tr("The link to the radio was lost, so the message was stopped."))
            elif self._request:
                return  # read before that request was made, so already out of date
            self._state = state
        try:
            self._on_change(state)
        except Exception:
            log.exception("A listener to the radio failed")


def _tuned(rig: Rig, request: Request, deadline: Deadline) -> bool:
    try:
        # Frequency first: on a change of band a radio recalls that band's last mode.
        if request.freq_hz:
            rig.set_freq(request.freq_hz, deadline)
        if request.mode:
            rig.set_mode(request.mode, deadline)
    except Refused as refusal:
        log.info("Refused: %s", refusal)  # the next reading shows where it stayed
        return False
    return True
