"""Holds a radio's PTT through Hamlib, reads it back, and makes sure that it is released."""

import logging
import time
from collections.abc import Callable

from resources.words import tr
from rigctl.hamlib.rig import Rig
from rigctl.keying import outbox
from rigctl.process.ptt_guard import PttGuard
from rigctl.ptt import Hold
from rigctl.supervisor import Deadline
from rigctl.trouble import Refused, Silence

log = logging.getLogger(__name__)

_CONFIRM_S = 1.0  # for how long the radio may say that it is receiving, as some back ends keep a cache
_RELEASE_S = 3.0  # longer than it takes to notice a loss, so that a silent radio is still owed its release
_RELEASE_TRIES = 5
_PARTING_S = 1.5


class RadioPtt:
    """Lasts from one connection to the next. Only `ask` and `drop` may be called off the link's thread."""

    def __init__(self, guard: PttGuard, complain: Callable[[str], None]) -> None:
        self._guard, self._complain = guard, complain
        self.may_be_keyed = False  # from just before the press until the release is read back
        self._asked: tuple[Hold, bool] | None = None
        self._pressed: Hold | None = None
        self._pressed_at = self._seen_at = 0.0
        self._tries, self._first_try_at = 0, 0.0

    @property
    def release_owed(self) -> bool:
        return self.may_be_keyed and (self._pressed is None or self._pressed.ended)

    @property
    def busy(self) -> bool:
        """Whether `work` has anything to do."""
        asked = self._asked
        return self.may_be_keyed or (asked is not None and not asked[0].ended)

    def ask(self, hold: Hold, *, data: bool) -> None:
        self.drop("")
        self._asked = hold, data

    def drop(self, failure: str) -> None:
        if asked := self._asked:
            asked[0].release(failure)

    def work(self, rig: Rig, deadline: Deadline) -> bool:
        """Do the next step. True if the radio answered."""
        asked = self._asked
        if self.release_owed:
            return self._release(rig, deadline)
        if not asked or asked[0].ended:
            return False
        hold, data = asked
        if hold is not self._pressed and not self._press(rig, hold, data, deadline):
            return False
        return self._watch(rig, hold, deadline)

    def part(self, rig: Rig) -> None:
        """Release before disconnecting. If that fails, the next connection does it, or the guard."""
        self.drop(tr("The link to the radio was lost, so the message was stopped."))
        self._tries = 0
        try:
            if self.may_be_keyed:
                self._release(rig, Deadline(time.monotonic() + _PARTING_S))
        except Silence as silence:
            log.warning("PTT could not be released: %s", silence)
        self._tries = 0

    def _press(self, rig: Rig, hold: Hold, data: bool, deadline: Deadline) -> bool:
        try:
            self._guard.arm()
        except OSError as error:
            words = "Nothing was sent: the process that releases PTT after a crash did not start ({error})."
            hold.release(tr(words, error=error))
            return False
        self.may_be_keyed, self._pressed = True, hold
        try:
            rig.press_ptt(data, deadline)
        except Refused as refusal:
            log.info("Refused: %s", refusal)
            hold.release(tr("The radio refused PTT, so nothing was sent. Try a serial line or VOX."))
            return False
        self._pressed_at = self._seen_at = time.monotonic()
        return True

    def _watch(self, rig: Rig, hold: Hold, deadline: Deadline) -> bool:
        keyed, now = _read(rig, deadline, if_unsupported=True), time.monotonic()
        if now - self._pressed_at > outbox.LONGEST_S:
            hold.release(outbox.limit_words())
        elif keyed:
            hold.down, self._seen_at = True, now
        elif now - self._seen_at > _CONFIRM_S:
            hold.release(tr("The radio does not say that it is transmitting, so the message was stopped."))
        return keyed is not None

    def _release(self, rig: Rig, deadline: Deadline) -> bool:
        if not self._tries:
            self._first_try_at = time.monotonic()
        self._tries += 1
        try:
            rig.release_ptt(deadline)
            taken = True
        except Refused as refusal:
            log.info("Refused: %s", refusal)
            taken = refusal.unsupported
        keyed = _read(rig, deadline, if_unsupported=not taken)
        if keyed is not False:
            if self._tries < _RELEASE_TRIES or time.monotonic() - self._first_try_at < _RELEASE_S:
                return bool(keyed and taken)
            self._complain(tr("The radio may still be transmitting, though PTT was released. Check it now."))
        self._guard.disarm()
        self.may_be_keyed, self._tries = False, 0
        return keyed is not None


def _read(rig: Rig, deadline: Deadline, *, if_unsupported: bool) -> bool | None:
    """None if the reading failed."""
    try:
        return rig.get_ptt(deadline)
    except Refused as refusal:
        return if_unsupported if refusal.unsupported else None
