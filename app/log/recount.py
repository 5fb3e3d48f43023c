"""What new revisions do to a log. For a long change, all of it is worked out off the window's thread."""

from typing import NamedTuple

from app.log.history import History, Revision
from app.log.standing import Standing
from rules.contact import Contact


class Touched(NamedTuple):
    """The contacts that were added, edited or deleted."""

    heads: list[tuple[Revision | None, Revision]]  # the newest revision of each, before and after
    ids: list[str]
    was: list[Contact]
    now: list[Contact]


class Recount(NamedTuple):
    """The whole log as a change leaves it, ready to take the place of the one in use."""

    history: History
    standing: Standing
    touched: Touched


def record_all(history: History, revisions: list[Revision]) -> Touched:
    heads = history.heads["contact"]
    befores = {each.key: heads.get(each.key) for each in revisions if each.kind == "contact"}
    for revision in revisions:
        history.record(revision)
    # Another laptop's revision may have lost.
    pairs = [(before, heads[key]) for key, before in befores.items() if heads[key] is not before]
    return Touched(
        pairs,
        [head.key for _, head in pairs],
        [before.value for before, _ in pairs if before and not before.deleted],
        [head.value for _, head in pairs if not head.deleted],
    )
