"""The page after the contest, as HTML that a browser and Qt's own text engine can both show."""

from base64 import b64encode
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template

from app.formats.submission import created_by
from app.panes import scoreboard
from app.progress import Progress
from app.submit.review import Cause, Review, Share
from app.submit.review_missed import Kind
from resources import FOLDER
from resources.words import tr
from rules import bands
from rules.block import time_of
from rules.line import Line, Status

_LISTED = 25  # of the contacts left on the table


@dataclass(frozen=True)
class _Table:
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    figures: Sequence[int]  # the columns that are set to the right
    total: Sequence[str] = ()
    note: str = ""
    bars: Sequence[int] = ()  # for each row, a length in per cent


@cache
def _template() -> Template:
    loader = FileSystemLoader(FOLDER / "pages" / "review")
    pages = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return pages.get_template("page.html")


class Page:
    """The log's rows are kept apart, since Qt is slow to lay out thousands at once."""

    def __init__(self, review: Review, progress: Progress) -> None:
        self.review, tally = review, review.tally
        self.title = f"{review.setup.call}: {tally.event.name} {review.setup.date.year}"
        self.map_png = b""
        self.log = [self._log_row(line) for line in progress.through(tr("Writing the log"), tally.lines)]
        by_band = sorted(review.by_band, key=bands.lowest_first)
        self._before_map = [
            self._shares(
                tr("Score by band"), tr("Band"), {bands.label(b): review.by_band[b] for b in by_band}
            ),
            self._hours(),
            self._shares(tr("Score by operator"), tr("Operator"), review.by_operator),
            self._shares(tr("Score by site"), tr("Site"), review.by_site),
        ]
        self._after_map = [*self._multipliers(), self._lost(), *self._missed()]

    def html(
        self, rows: range | None = None, *, figures: bool = True, links: Sequence[tuple[int, str]] = ()
    ) -> str:
        """With these `rows` of the log, or all. `links` lead to other rows, in the window."""
        return "".join(self._pieces(rows, figures, links))

    def encoded(self, progress: Progress) -> bytes:
        """All of it, a part at a time: joining a long log's pieces in one step would hold every thread."""
        pieces, parts = self._pieces(None, True, ()), list[bytes]()
        rows = 0
        while some := list(islice(pieces, 20_000)):
            progress.reach(tr("Writing"), min(1, rows / max(1, len(self.log))))
            parts.append("".join(some).encode(errors="replace"))
            rows += parts[-1].count(b"<tr")
        return b"".join(parts)

    def _pieces(self, rows: range | None, figures: bool, links: Sequence[tuple[int, str]]) -> Iterator[str]:
        tally = self.review.tally
        listed = self.log if rows is None else self.log[rows.start : rows.stop]
        headings = [
            tr("UTC"),
            tr("Band"),
            tr("Mode"),
            tr("Call"),
            tr("Sent"),
            tr("Received"),
            tr("Points"),
            tr("Why"),
        ]
        return _template().generate(
            title=self.title,
            entry=" · ".join(filter(None, (tally.event.entry_title, str(self.review.setup.date)))),
            score=tr("Claimed score: {score:,}", score=tally.score),
            notes=" · ".join([*scoreboard.score_notes(tally, {}), *scoreboard.warnings(tally)]),
            figures=figures,
            before_map=self._before_map,
            map_title=tr("Map"),
            map=b64encode(self.map_png).decode() if figures else "",
            after_map=self._after_map,
            log=_Table(tr("Log"), headings, listed, [6]),
            links=links,
            credit=created_by(),
        )

    def _log_row(self, line: Line) -> list[str]:
        contact, tally = line.contact, self.review.tally
        verdict = tally.verdict(line)
        sent, received = (
            " ".join(filter(None, map(side.get, tally.rules.exchange)))
            for side in (contact.sent, contact.received)
        )
        points = f"{verdict.points:,}" if verdict.status is Status.OK else "–"
        band = bands.label(line.band) if line.band else "?"
        return [
            f"{contact.time:%d %b %H:%M}",
            band,
            contact.mode,
            contact.call,
            sent,
            received,
            points,
            verdict.why,
        ]

    def _shares(self, title: str, heading: str, shares: dict[str, Share], *, running: bool = False) -> _Table:
        tally = self.review.tally
        columns = {"contacts": tr("QSOs"), "points": tr("Points")}
        if tally.multiplied:
            columns["multipliers"] = tr("New mults")
        if tally.rules.bonus:
            columns["bonus"] = tr("Bonus")
        rows, so_far = [], 0
        for name, share in shares.items():
            so_far += share.score
            numbers = [getattr(share, column) for column in columns] + [so_far] * running
            rows.append([name or "–", *_written(numbers)])
        totals = [sum(getattr(share, column) for share in shares.values()) for column in columns]
        headings = [heading, *columns.values(), *[tr("Score so far")] * running]
        top = max([1, *(share.points for share in shares.values())])
        return _Table(
            title,
            headings,
            rows,
            range(1, len(headings)),
            [tr("All"), *_written(totals + [so_far] * running)] if len(rows) != 1 else (),
            bars=[round(100 * share.points / top) for share in shares.values()] if len(rows) > 1 else (),
        )

    def _hours(self) -> _Table:
        hours = {f"{time_of(hour):%d %b %H:%M}": share for hour, share in self.review.by_hour.items()}
        return self._shares(tr("Score by hour"), tr("From (UTC)"), hours, running=True)

    def _multipliers(self) -> list[_Table]:
        """In place of the map. Unlike the pane's chart, it has those of every site."""
        tally = self.review.tally
        if tally.rules.has_locators or not tally.multiplied:
            return []
        worked = defaultdict[tuple[str, str], list[str]](list)
        for (name, what, *per), bonus in tally.totals.all.prizes:
            if bonus is None:
                worked[tally.rules.multiplier[name].label, " ".join(per)].append(what)
        rows = [
            [
                kind,
                per,
                f"{len(names):,}",
                " ".join(sorted(names, key=lambda name: name.zfill(3) if name.isdigit() else name)),
            ]
            for (kind, per), names in sorted(
                worked.items(), key=lambda item: (item[0][0], _band_order(item[0][1]))
            )
        ]
        headings = [tr("Kind"), tr("Counted on"), tr("Mults"), tr("Worked")]
        total = [tr("All"), "", f"{tally.totals.all.multipliers:,}", ""]
        return [_Table(tr("Multipliers"), headings, rows, [2], total)]

    def _lost(self) -> _Table:
        names = {
            Cause.DUPE: tr("Dupes"),
            Cause.INCOMPLETE: tr("Incomplete"),
            Cause.OUT_OF_PERIOD: tr("Out of period"),
            Cause.OUTSIDE_ENTRY: tr("Outside the entry's bands or modes"),
            Cause.OUTSIDE_HOURS: tr("Outside the entry's hours"),
            Cause.NOT_ALLOWED: tr("Not allowed"),
            Cause.WITHDRAWN: tr("Withdrawn"),
        }

        def cells(name: str, lines: list[Line]) -> list[str]:
            return [name, *_written([len(lines), sum(line.points for line in lines)])]

        lost = self.review.lost
        every = [line for lines in lost.values() for line in lines]
        rows = [cells(names[cause], lines) for cause, lines in lost.items() if lines]
        note = tr("What each contact would have scored had it counted, before any multiplier or bonus.")
        if self.review.tally.rules.by_distance and any(line.km is None for line in every):
            note += " " + tr("A contact with no distance adds nothing here.")
        headings = [tr("Cause"), tr("QSOs"), tr("Points")]
        return _Table(
            tr("Points lost"), headings, rows, [1, 2], cells(tr("All"), every), note if rows else tr("None.")
        )

    def _missed(self) -> list[_Table]:
        names = {
            Kind.HAD_THE_BAND: tr("Had the band, never worked there"),
            Kind.WORKABLE_AGAIN: tr("Workable again, never worked again"),
            Kind.NEVER_ASKED: tr("Never tried, may not have had the band"),
        }
        missed, multiplied = self.review.missed, self.review.tally.multiplied
        worth = [tr("Points"), *[tr("New mults")] * multiplied]
        rows = []
        for kind, name in names.items():
            if some := [each for each in missed if each.kind is kind]:
                multipliers = [sum(each.multipliers for each in some)] * multiplied
                rows.append([name, *_written([len(some), sum(each.points for each in some), *multipliers])])
        note = tr("Estimates: one more contact a station and band, if they were still on and could be heard.")
        title, headings = tr("Points left on the table"), [tr("Why"), tr("QSOs"), *worth]
        tables = [_Table(title, headings, rows, [1, 2, 3], note=note if rows else tr("None found."))]
        best = [
            [
                each.call,
                bands.label(each.band),
                f"{time_of(each.minute):%d %b %H:%M}",
                names[each.kind],
                *_written([each.points, *[each.multipliers] * multiplied]),
            ]
            for each in missed[:_LISTED]
        ]
        if best:
            headings = [tr("Call"), tr("Band"), tr("From (UTC)"), tr("Why"), *worth]
            tables.append(_Table(tr("The best of them"), headings, best, [4, 5]))
        return tables


def _band_order(per: str) -> tuple[object, str]:
    return bands.lowest_first(per.partition(" ")[0]), per


def _written(numbers: Iterable[int]) -> list[str]:
    return [f"{number:,}" for number in numbers]
