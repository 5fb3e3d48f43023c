"""The next serial to send."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from app.log import blocks
from app.log.history import History, Revision
from app.log.trials import Trials
from rules.contact import Contact
from rules.definition.contest import Rules


class Serials:
    """One more than the highest that went out on the air, even if that contact has been deleted.

    Only a deleted trial from before the opening gives its serial back.
    """

    def __init__(self, rules: Rules, history: History, laptop: str) -> None:
        self._field = rules.field_of_kind("serial")
        self.per_band = rules.serials == "per-band"
        self.block = blocks.in_use(history, laptop, per_band=self.per_band) if self._field else None
        self._sent: defaultdict[str, Counter[int]] = defaultdict(Counter)
        numbers = defaultdict[str, list[int]](list)
        for head in history.heads["contact"].values() if self._field else ():
            if not (head.deleted and head.undoes_an_import):
                numbers[head.value.band if self.per_band else ""].append(self.number(head.value))
        self._sent.update({series: Counter(filter(None, sent)) for series, sent in numbers.items()})
        self._highest = {series: self._highest_of(sent) for series, sent in self._sent.items()}
        self._trials = Trials(rules, history)
        self._returned = Counter[tuple[str, int]]()  # by series and number
        self._returned_at = -1  # how many revisions the log had when that was worked out
        self._history = history

    def next(self, band: str, besides: str = "", unsaved: Iterable[Contact] = ()) -> str:
        """`besides` has gone out but is not yet logged; the `unsaved` contacts are about to be."""
        taken = (self.number(each) for each in unsaved if self.share_a_series(band, each.band))
        serial = self._after(max([self._highest_sent(self._series(band)), *filter(self._is_ours, taken)]))
        return f"{self._after(serial) if f'{serial:03}' == besides else serial:03}"

    def _highest_sent(self, series: str) -> int:
        highest, returned, sent = self._highest.get(series, 0), self._given_back(), self._sent.get(series)
        if not sent or sent[highest] > returned[series, highest]:
            return highest
        return self._highest_of(Counter(n for n, times in sent.items() if times > returned[series, n]))

    def _given_back(self) -> Counter[tuple[str, int]]:
        if self._field and self._returned_at != len(self._history.revisions):
            self._returned_at = len(self._history.revisions)
            trials = self._trials.deleted()
            self._returned = Counter((self._series(each.band), self.number(each)) for each in trials)
        return self._returned

    def _after(self, serial: int) -> int:
        return serial + 1 if self.block is None else blocks.after(serial, self.block)

    def share_a_series(self, band: str, other: str) -> bool:
        return self._series(band) == self._series(other)

    def number(self, contact: Contact) -> int:
        """0 if it has none."""
        text = contact.sent.get(self._field, "")
        return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else 0

    def highest_of_all(self) -> int:
        return max((max(sent, default=0) for sent in self._sent.values()), default=0)

    def went_out_twice(self, contact: Contact) -> bool:
        series, number = self._series(contact.band), self.number(contact)
        return self._sent[series][number] - self._given_back()[series, number] > 1

    def count(self, head: Revision | None, sign: int) -> None:
        """Count a contact's newest revision in, or out again when it is replaced."""
        if head is None or head.undoes_an_import or not (number := self.number(head.value)):
            return
        series = self._series(head.value.band)
        sent = self._sent[series]
        sent[number] += sign
        if not sent[number]:
            del sent[number]
            if number == self._highest.get(series):
                self._highest[series] = self._highest_of(sent)
        elif number > self._highest.get(series, 0) and self._is_ours(number):
            self._highest[series] = number

    def _highest_of(self, sent: Counter[int]) -> int:
        return max(sent if self.block is None else filter(self._is_ours, sent), default=0)

    def _is_ours(self, number: int) -> bool:
        return self.block is None or blocks.block_of(number) == self.block

    def _series(self, band: str) -> str:
        return band if self.per_band else ""
