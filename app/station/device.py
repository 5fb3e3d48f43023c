"""Turns one device on and off, without the window's thread ever waiting for it."""

import threading
from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Generic, Protocol, TypeVar

from app.notices import CommandName, Notice, Notices
from app.signal import Post, Signal
from app.worker import Worker

if TYPE_CHECKING:
    from rigctl.traffic import Record


class State(Protocol):
    @property
    def trouble(self) -> str: ...


class Link(Protocol):
    def start(self) -> None: ...

    def stop(self) -> None: ...


SetupT = TypeVar("SetupT")
StateT = TypeVar("StateT", bound=State)
LinkT = TypeVar("LinkT", bound=Link)


class Switchboard:
    """Starts and stops drivers. A start waits until earlier drivers have closed their ports."""

    def __init__(self) -> None:
        self._busy: list[Worker] = []

    @property
    def idle(self) -> bool:
        self._busy = [worker for worker in self._busy if worker.busy]
        return not self._busy

    def start(self, start: Callable[[], None]) -> None:
        if self.idle:
            start()
        else:
            self._run(start, after=self._busy[:])

    def stop(self, stop: Callable[[], None]) -> None:
        self._run(stop, after=[])

    def _run(self, job: Callable[[], None], after: list[Worker]) -> None:
        def work() -> None:
            for worker in after:
                worker.close()
            job()

        # The program waits for this even after the window closes, so that no transmitter is left keyed.
        self._busy.append(Worker())
        self._busy[-1].start(work)


switchboard = Switchboard()  # shared by the whole process, because the ports are


class Slot(Generic[SetupT, StateT, LinkT]):
    """Holds one device's set-up, driver (`link`) and latest state.

    While the device has a fault, the banner shows it under `topic`, followed by the text from `afterword`.
    """

    def __init__(
        self,
        topic: str,
        post: Post,
        notices: Notices,
        make: Callable[[SetupT, Callable[[StateT], None]], LinkT],
        afterword: Callable[[], str] = str,
    ) -> None:
        self._topic, self._post, self._notices = topic, post, notices
        self._make, self._afterword = make, afterword
        self.commands: tuple[CommandName, ...] = ("radio",)  # the buttons beside a fault in the banner
        self.changed = Signal[[]]()
        self.setup: SetupT | None = None
        self.link: LinkT | None = None
        self.state: StateT | None = None  # None until the driver first reports
        self.setups_tried: list[SetupT] = []  # since start-up; its traffic may name any of them
        self._switching = threading.Lock()
        self._is_started = False  # `link` may still be waiting for an earlier driver's port

    @cached_property
    def traffic(self) -> "Record":
        """Kept from one driver to the next."""
        from rigctl.traffic import Record

        return Record()

    def use(self, setup: SetupT | None, *, retry: bool = False) -> None:
        """Restart the driver if the set-up has changed, or with `retry` if it has a fault. None is off."""
        if setup == self.setup and not (retry and self.state and self.state.trouble):
            return
        with self._switching:
            old, self.link = self.link if self._is_started else None, None
            self._is_started = False
        if old:
            switchboard.stop(old.stop)
        self.setup, self.state = setup, None
        self._notices.clear(self._topic)
        if setup is not None:
            if setup not in self.setups_tried:
                self.setups_tried.append(setup)
            with self.traffic.in_use():
                link: LinkT = self._make(setup, lambda state: self._report(link, state))
            self.link = link
            switchboard.start(partial(self._start, link))
        self.changed.emit()

    def reword(self) -> None:
        """Refresh the fault's text in the banner, unless the operator has dismissed it."""
        if self.state and self.state.trouble and self._topic in self._notices.shown:
            self._tell(self.state.trouble)

    def refresh(self) -> None:
        """Tell the listeners of a change that the driver does not report."""
        self.changed.emit()

    def complain(self, text: str) -> None:
        """Tell the operator that a command to the device failed. Safe to call from any thread."""
        self.traffic.note(text, "complaint")
        self._post(lambda: self._notices.post("command", Notice(text)))

    def _start(self, link: LinkT) -> None:
        with self._switching, self.traffic.in_use():
            if link is self.link:
                self._is_started = True
                link.start()

    def _report(self, link: LinkT, state: StateT) -> None:
        if link is self.link:
            self._post(partial(self._take, link, state))

    def _take(self, link: LinkT, state: StateT) -> None:
        if link is not self.link:  # a late report from a driver that has been replaced
            return
        self.state = state
        if state.trouble:
            self._tell(state.trouble)
        else:
            self._notices.clear(self._topic)
        self.changed.emit()

    def _tell(self, trouble: str) -> None:
        text = f"{trouble} {self._afterword()}".strip()
        self._notices.post(self._topic, Notice(text, "wait", self.commands[0], self.commands[1:]))
