"""Runs a form's slow work without holding the window, and shows how far it is."""

from collections.abc import Callable, Generator
from concurrent.futures import Future
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar
from shiboken6 import isValid

from app.progress import Progress
from app.signal import Post
from app.worker import Worker
from resources.words import Trouble, tr

T = TypeVar("T")
SHOWN_AFTER_MS = 300  # work that ends sooner shows no progress, which would only flicker


def show_progress(bar: QProgressBar, progress: Progress) -> None:
    bar.setFormat(progress.doing.replace("%", ""))
    bar.setValue(round(progress.fraction * 100))


class Background(QProgressBar):
    """One job at a time: a new one cancels the one before, whose result is dropped."""

    def __init__(self, post: Post, failed: Callable[[str], object]) -> None:
        super().__init__()
        self._post, self._failed = post, failed
        self.progress: Progress | None = None
        self.setAccessibleName(tr("Progress"))
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._show)
        self.hide()

    def begin(self) -> Progress:
        self.cancel()
        self.progress = Progress()
        self._timer.start(SHOWN_AFTER_MS)
        return self.progress

    def cancel(self) -> None:
        if self.progress:
            self.progress.cancelled = True
        self.end()

    def end(self) -> None:
        self.progress = None
        self._timer.stop()
        self.hide()

    def run(
        self, job: Callable[[Progress], T], done: Callable[[T], object], *, at_once: bool = False
    ) -> None:
        """Work that is known to be short is done `at_once`, on this thread."""
        progress = self.begin()
        finish = partial(self._finish, progress, done)
        Worker(None if at_once else self._post, may_abandon=True).run(partial(job, progress), finish)

    def run_in_steps(
        self, job: Callable[[Progress], Generator[None, None, T]], done: Callable[[T], object]
    ) -> None:
        """For work with Qt objects, which must stay on this thread. The window has a turn at each `yield`."""
        progress, outcome = self.begin(), Future[T]()
        steps = job(progress)

        def step() -> None:
            if progress.cancelled:
                steps.close()
                return
            try:
                next(steps)
            except StopIteration as end:
                outcome.set_result(end.value)
            except Exception as error:  # noqa: BLE001 - `_finish` has it raised again
                outcome.set_exception(error)
            if outcome.done():
                self._finish(progress, done, outcome.result)
            else:
                QTimer.singleShot(0, step)

        QTimer.singleShot(0, step)

    def _finish(self, progress: Progress, done: Callable[[T], object], result: Callable[[], T]) -> None:
        # Any other exception goes on to the hook that shows it in the banner.
        deliver: Callable[[], object] = partial(self._failed, tr("A fault in Hilltop stopped this."))
        try:
            deliver = partial(done, result())
        except Trouble as trouble:
            deliver = partial(self._failed, str(trouble))
        finally:
            if isValid(self) and self.progress is progress:
                self.end()
                deliver()

    def _show(self) -> None:
        if self.progress:
            self._timer.setInterval(SHOWN_AFTER_MS // 3)
            show_progress(self, self.progress)
            self.show()
