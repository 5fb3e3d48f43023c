"""Finds the callsigns that are one character away from another."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from functools import lru_cache

_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"


def _shortened(call: str) -> Iterator[str]:
    return (call[:at] + call[at + 1 :] for at in range(len(call)))


def one_apart(one: str, other: str) -> bool:
    """Whether they differ by one character changed, added or left out, or by two neighbours swapped."""
    if len(one) != len(other):
        shorter, longer = sorted((one, other), key=len)
        return shorter in _shortened(longer)
    differ = [at for at in range(len(one)) if one[at] != other[at]]
    if len(differ) == 2:
        first, second = differ
        return second == first + 1 and (one[first], one[second]) == (other[second], other[first])
    return len(differ) == 1


class NearCalls:
    """An index of callsigns, for finding those one character away from a call without a scan.

    Each is filed under itself, and under every way of leaving one character out.
    """

    def __init__(self, calls: Iterable[str]) -> None:
        self._by_remnant: defaultdict[str, list[str]] = defaultdict(list)
        for call in calls:
            for remnant in {call, *_shortened(call[:20])}:
                self._by_remnant[remnant].append(call)

    def near(self, call: str) -> list[str]:
        found = {
            other for remnant in (call, *_shortened(call[:20])) for other in self._by_remnant.get(remnant, ())
        }
        return sorted(other for other in found if one_apart(call, other))


def variants(call: str) -> set[str]:
    """Every text that is one apart from `call`, for looking up in a list that is too long to index."""
    return set(_variants(call)) - {call}


def near_in(calls: Container[str], call: str) -> list[str]:
    """Those of `calls` that are one apart from `call`, in order."""
    return sorted(set(filter(calls.__contains__, _variants(call))) - {call}) if calls else []


@lru_cache(maxsize=4)  # each key of the exchange asks about the same call
def _variants(call: str) -> list[str]:
    """With repeats, and with `call` itself."""
    found = [
        *_shortened(call),
        *(call[:at] + call[at + 1] + call[at] + call[at + 2 :] for at in range(len(call) - 1)),
    ]
    for at in range(len(call) + 1):
        head, tail = call[:at], call[at:]
        for rest in (tail, tail[1:]):
            # The same as head + letter + rest for each letter, at twice the speed.
            found += (head + f"{rest}\0{head}".join(_LETTERS) + rest).split("\0")
    return found
