"""The long work that commands have started. The window shows how far it is, and can cancel it."""

from collections.abc import Callable, Iterator
from enum import IntEnum
from functools import partial
from typing import TypeVar

from app.notices import Notice, Notices
from app.progress import Cancelled, Progress
from app.signal import Post, Signal
from app.worker import Worker
from resources.words import Trouble

T = TypeVar("T")


class Holds(IntEnum):
    """What must wait for a piece of work, because it is meant for what that work will bring."""

    NOTHING = 0
    KEYS = 1
    KEYS_AND_CLICKS = 2


class LongWork:
    def __init__(self, post: Post, notices: Notices) -> None:
        self.changed = Signal[[]]()
        self._post, self._notices = post, notices
        self._running: dict[Progress, Holds] = {}

    @property
    def busy(self) -> bool:
        return bool(self._running)

    @property
    def holds(self) -> Holds:
        wanted = (holds for progress, holds in self._running.items() if not progress.cancelled)
        return max(wanted, default=Holds.NOTHING)

    @property
    def shown(self) -> Progress | None:
        """The newest that has something to say. Short work never has."""
        return next((each for each in reversed(self._running) if each.doing and not each.cancelled), None)

    def begin(self, progress: Progress, holds: Holds = Holds.NOTHING) -> None:
        self._running[progress] = holds
        self.changed.emit()

    def end(self, progress: Progress) -> None:
        if self._running.pop(progress, None) is not None:
            self.changed.emit()

    def cancel(self) -> None:
        if progress := self.shown:
            progress.cancelled = True
            self.changed.emit()

    def run(
        self, job: Callable[[Progress], T], done: Callable[[T], object], holds: Holds = Holds.NOTHING
    ) -> None:
        """Run `job` on a worker, then `done` on the window's thread. Any Trouble goes to the banner."""
        progress = Progress()

        def finish(result: Callable[[], T]) -> None:
            self.end(progress)
            self.attempt(lambda: done(result()))

        self.begin(progress, holds)
        Worker(self._post).run(partial(job, progress), finish)

    def run_steps(self, steps: Iterator[None], done: Callable[[], object]) -> None:
        """For work that only the window's thread can do, such as building a form. Keys wait for it."""
        progress, ended = Progress(), object()

        def step() -> None:
            is_over = True
            try:
                is_over = next(steps, ended) is ended
            finally:
                if is_over:
                    self.end(progress)
            if is_over:
                self.attempt(done)
            else:
                self._post(step)

        self.begin(progress, Holds.KEYS_AND_CLICKS)
        step()

    def attempt(self, action: Callable[[], object]) -> None:
        try:
            action()
        except Trouble as trouble:
            self.tell(trouble)

    def tell(self, trouble: Trouble) -> None:
        is_cancelled = isinstance(trouble, Cancelled)
        notice = Notice(str(trouble), "plain" if is_cancelled else "wait", until_change=is_cancelled)
        self._notices.post("command", notice)
