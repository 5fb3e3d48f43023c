"""Merges another laptop's `.hilltop` file, for when there is no network at all."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from pathlib import Path

from app import wording
from app.freeing import free_slowly
from app.log.history import Revision
from app.log.logbook import Logbook, read_history
from app.log.merging import Merge
from app.notices import Notice
from app.progress import Progress
from app.session import Session
from app.settings.paths import using
from app.sync.identity import Identity, need_same
from app.sync.news import News, country_news, news_of, unsound_news
from app.sync.validation import screen
from app.worker import Worker
from resources.words import Trouble, tr

_CLOCKS_MAY_DIFFER = timedelta(minutes=1)


@dataclass(frozen=True)
class OtherLog:
    name: str
    identity: Identity
    revisions: list[Revision]
    contacts: int
    unsound: int
    country_file: str = ""


def read_other(path: Path) -> OtherLog:
    with using(path):
        free_slowly(history := read_history(path))
    sound, unsound = screen(history.revisions)
    return OtherLog(
        path.name, Identity.of(history.setup()), sound, len(history.contacts()), unsound, history.country_file
    )


def merge_other(
    other: OtherLog,
    logbook: Logbook,
    then: Callable[[Merge | Trouble], None],
    progress: Progress | None = None,
) -> None:
    need_same(Identity.of(logbook.setup), other.identity, other.name)
    # In one order, so that two laptops that swap files give each other the same blocks.
    team = sorted({logbook.laptop, *(revision.laptop for revision in other.revisions)})
    logbook.merge(other.revisions, then, team if len(team) > 1 else (), hosts=True, progress=progress)


def doubts(other: OtherLog, logbook: Logbook) -> News:
    news = {"unsound": unsound_news(other.unsound)} if other.unsound else {}
    news |= country_news(other.name, other.country_file, logbook)
    now = logbook.clock()
    ahead = max((revision.made for revision in other.revisions), default=now) - now
    if ahead > _CLOCKS_MAY_DIFFER:
        message = tr("{name} was last changed {span} from now: one laptop's clock is wrong.")
        news["clock"] = Notice(message.format(name=other.name, span=wording.long_span(ahead)))
    return news


def merge_at_desk(desk: Session, paths: Sequence[Path]) -> None:
    """Logging goes on meanwhile, as a USB stick may be slow. The banner says how it ended."""
    logbook = desk.logbook

    def tell(path: Path, notice: Notice) -> None:
        desk.notices.post(f"merge {path.name}", notice)

    def merged(path: Path, progress: Progress, other: OtherLog, outcome: Merge | Trouble) -> None:
        desk.long_work.end(progress)
        free_slowly(other)
        if isinstance(outcome, Trouble):
            desk.stored(outcome)
            return
        message = tr("Merged {name}: {count} added.") if outcome.theirs else tr("{name} holds nothing new.")
        count = wording.contact_count(len(outcome.added))
        tell(path, Notice(message.format(name=path.name, count=count), "good"))
        for topic, notice in (news_of(outcome, logbook) | doubts(other, logbook)).items():
            desk.notices.post(topic, notice)

    def read(path: Path, progress: Progress) -> OtherLog:
        progress.reach(tr("Reading {name}", name=path.name), 0)
        return read_other(path)

    def have_read(path: Path, progress: Progress, result: Callable[[], OtherLog]) -> None:
        is_merging = False
        try:
            other = result()
            progress.reach(tr("Merging {name}", name=path.name), 0)
            if not desk.has_log or desk.logbook is not logbook:
                raise Trouble(tr("{name} is not merged, as the log has been closed.", name=path.name))
            merge_other(other, logbook, partial(merged, path, progress, other), progress)
            is_merging = True
        except Trouble as trouble:
            tell(path, Notice(str(trouble)))
        finally:
            if not is_merging:
                desk.long_work.end(progress)

    reader = Worker(desk.post, may_abandon=True)
    for path in paths:
        desk.long_work.begin(progress := Progress())
        reader.run(partial(read, path, progress), partial(have_read, path, progress))
