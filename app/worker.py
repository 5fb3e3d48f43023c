"""The one way to run slow work, such as a commit, off the window's thread."""

import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from queue import SimpleQueue
from typing import ClassVar, TypeVar

from app.signal import Post, Signal

T = TypeVar("T")
_THREAD_NAME = "hilltop-worker"


def any_worker_is_busy() -> bool:
    return any(thread.name == _THREAD_NAME for thread in threading.enumerate())


def _outcome_of(job: Callable[[], T]) -> Future[T]:
    outcome = Future[T]()
    try:
        outcome.set_result(job())
    except BaseException as error:  # noqa: BLE001 - raised again by `outcome.result`
        outcome.set_exception(error)
    return outcome


def run_on_window(post: Post, job: Callable[[], T]) -> T:
    """For a worker: wait while the window's thread runs `job`, and return its result."""
    outcomes = SimpleQueue[Future[T]]()
    post(lambda: outcomes.put(_outcome_of(job)))
    return outcomes.get().result()


class Worker:
    """Runs jobs one after another, on a thread that lasts only while there are some."""

    began: ClassVar[Signal[[]]] = Signal()  # shared by all workers; emitted by the thread that gives the job

    def __init__(self, post: Post | None = None, *, may_abandon: bool = False) -> None:
        """Hilltop does not exit until a job has ended, unless it `may_abandon` that job."""
        self._post, self._may_abandon = post, may_abandon
        self._jobs: deque[Callable[[], object]] = deque()  # the first is the one that is running
        self._changed = threading.Condition()

    @property
    def busy(self) -> bool:
        return bool(self._jobs)

    def run(self, job: Callable[[], T], finish: Callable[[Callable[[], T]], None]) -> None:
        """Run `job` on the worker's thread, then `finish` on the window's. With no `post`, both run now.

        `finish` gets a function that returns the job's result, or raises what the job raised.
        """
        post = self._post
        if post is None:
            finish(job)
            return

        # The window's thread empties this, since the two may hold Qt objects, which no other may free.
        held = [(job, finish)]

        def end(outcome: Future[T]) -> None:
            _, finish = held.pop()
            finish(outcome.result)

        self.start(lambda: post(partial(end, _outcome_of(held[0][0]))))

    def start(self, job: Callable[[], object]) -> None:
        """For a job that has no result. What it raises goes to `threading.excepthook`."""
        with self._changed:
            self._jobs.append(job)
            if len(self._jobs) == 1:
                self._start_thread()

    def close(self) -> None:
        """Wait until every job has ended."""
        with self._changed:
            self._changed.wait_for(lambda: not self._jobs)

    def _start_thread(self) -> None:
        threading.Thread(target=self._work, name=_THREAD_NAME, daemon=self._may_abandon).start()
        self.began.emit()

    def _work(self) -> None:
        more = True
        try:
            while more:
                self._jobs[0]()
                more = self._end_job()
        finally:
            if more and self._end_job():  # a job has raised, which ends this thread
                self._start_thread()

    def _end_job(self) -> bool:
        with self._changed:
            self._jobs.popleft()
            self._changed.notify_all()
            return bool(self._jobs)
