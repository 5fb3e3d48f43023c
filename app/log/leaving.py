"""Does the slow part of closing a long log on workers, so that the closing itself is quick."""

from collections.abc import Callable
from functools import partial

from app.log.logbook import Logbook
from app.long_work import Holds, LongWork
from app.progress import Progress

Preparation = Callable[[Callable[[], None]], None]


class Leaving:
    def __init__(self, work: LongWork) -> None:
        self._work = work
        self._progress: Progress | None = None
        self.preparations: list[Preparation] = []  # run in order; each calls its argument when it has ended
        self.is_ready = False  # they have just ended, and the action that waited for them is running

    @property
    def is_under_way(self) -> bool:
        return self._progress is not None and not self._progress.cancelled

    def begin(self, doing: str, holds: Holds = Holds.KEYS_AND_CLICKS) -> Progress:
        """It takes the place of any that is under way. What it `holds` is meant for the next log."""
        self.give_up()
        self._progress = progress = Progress()
        progress.reach(doing, 0)
        self._work.begin(progress, holds)
        return progress

    def give_up(self) -> None:
        if self._progress and not self.is_ready:
            self._progress.cancelled = True

    def go_on(
        self,
        progress: Progress,
        logbook: Logbook | None,
        action: Callable[[], object],
        tidy: Callable[[], object],
    ) -> None:
        """Prepare, then run `action` unless it has been cancelled. `tidy` runs last in either case."""
        left = list(self.preparations) if logbook else []

        def step() -> None:
            try:
                if left and not progress.cancelled:
                    left.pop(0)(partial(wait, step))
                    return
                self.is_ready = True
                if not progress.cancelled:
                    self._work.attempt(action)
            except BaseException:
                end()
                raise
            end()

        def wait(then: Callable[[], None]) -> None:
            logbook.when_saved(then) if logbook else then()

        def end() -> None:
            self.is_ready = False
            if self._progress is progress:
                self._progress = None
            tidy()
            self._work.end(progress)

        wait(step)
