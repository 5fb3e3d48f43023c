"""Keeps one device's connection alive on a thread of its own. Knows nothing of radios."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NoReturn

from resources.words import tr
from rigctl import traffic
from rigctl.trouble import DeviceTrouble, SetupTrouble, Silence

log = logging.getLogger(__name__)

FIRST_RETRY_S = 0.25
LONGEST_RETRY_S = 2.0  # short enough to be back within five seconds of the device
SETUP_RETRY_S = 15.0
STEADY_S = 10.0  # a connection that lasted this long resets the back-off
GLANCE_S = 0.1  # how often a wait checks whether it has been cancelled
STOP_WAIT_S = 4.0  # time enough to release a transmitter


class Stopped(Exception):
    """Unwinds the supervisor's thread, closing whatever it has open."""


@dataclass(frozen=True)
class Deadline:
    """A time limit on a wait for a device. It also ends the wait when the link is stopped."""

    at: float
    stopping: threading.Event = field(default_factory=threading.Event)
    meanwhile: Callable[[], None] | None = None  # may raise, to give up early

    def check(self) -> None:
        if self.stopping.is_set():
            raise Stopped
        if self.meanwhile:
            self.meanwhile()
        if time.monotonic() > self.at:
            raise Silence("no answer in time")


class Supervisor:
    """Runs `serve`, which connects and works until it raises. Restarts it each time, until stopped."""

    def __init__(
        self, name: str, serve: Callable[["Supervisor"], NoReturn], on_trouble: Callable[[str], None]
    ) -> None:
        self._serve, self._on_trouble = serve, on_trouble
        self._stopping = threading.Event()
        self._no_nudge = threading.Lock()  # held until a nudge: a wait on an Event costs far more
        self._no_nudge.acquire()
        self._traffic = traffic.current()
        self._thread = threading.Thread(target=self._run, name=name, daemon=True)

    @property
    def is_this_thread(self) -> bool:
        return threading.current_thread() is self._thread

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        self.nudge()
        if not self.is_this_thread:
            self._thread.join(STOP_WAIT_S)

    def deadline(self, seconds: float, meanwhile: Callable[[], None] | None = None) -> Deadline:
        return Deadline(time.monotonic() + seconds, self._stopping, meanwhile)

    def nudge(self) -> None:
        """Cut the present or next `rest` short: there is something to send."""
        with suppress(RuntimeError):  # it has been nudged already
            self._no_nudge.release()

    def rest(self, seconds: float) -> None:
        self._no_nudge.acquire(timeout=max(0.0, seconds))
        if self._stopping.is_set():
            raise Stopped

    def _run(self) -> None:
        with traffic.into(self._traffic):
            self._keep_serving()

    def _keep_serving(self) -> None:
        back_off = FIRST_RETRY_S
        while True:
            began = time.monotonic()
            try:
                self._serve(self)
            except Stopped:
                return
            except SetupTrouble as trouble:
                message, pause = str(trouble), SETUP_RETRY_S
            except DeviceTrouble as trouble:
                if time.monotonic() - began > STEADY_S:
                    back_off = FIRST_RETRY_S
                message, pause = str(trouble), back_off
                back_off = min(back_off * 2, LONGEST_RETRY_S)
            except Exception as error:
                # Any other error is a bug, even a Trouble that is not a device's. The thread must survive
                # it, or the last reading would stay on screen for ever.
                log.exception("%s failed", self._thread.name)
                message = tr("The link failed unexpectedly ({error}). Hilltop will try again.", error=error)
                pause = LONGEST_RETRY_S
            traffic.note(message, "trouble")
            self._on_trouble(message)
            if self._stopping.wait(pause):
                return
