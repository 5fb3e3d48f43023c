"""What an import would bring, worked out before anything changes."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from app import wording
from app.formats.detect import read_parts
from app.formats.sheet import Columns, ColumnsNeeded, Sheet
from app.freeing import free_slowly
from app.importing.choices import Choices
from app.importing.importing import Arrival, arrive
from app.log.history import History
from app.progress import Progress
from resources.words import tr
from rules.parse_exchange import refitted
from rules.scoring.tally import Tally


@dataclass(frozen=True)
class Preview:
    arrival: Arrival
    score: int
    score_before: int | None  # when it is added to a log

    def summary(self) -> str:
        arrival, claimed = self.arrival, self.arrival.setup.claimed_score
        event, count = arrival.event, wording.contact_count(len(arrival.contacts))
        lines = [" · ".join(filter(None, (event.call, f"{event.name} {event.day}", event.entry_title)))]
        if self.score_before is None:
            lines.append(tr("{count}, scoring {score:,}.", count=count, score=self.score))
        else:
            words = "{count} to add. The score goes from {before:,} to {score:,}."
            lines.append(tr(words, count=count, before=self.score_before, score=self.score))
        if claimed is not None:
            lines[-1] += " " + tr("The file claims {claimed:,}.", claimed=claimed)
        if arrival.repeated:
            lines.append(tr("Already there, and not added again: {count}.", count=arrival.repeated))
        skipped = sum(problem.severity == "error" for problem in arrival.problems)
        doubted = len(arrival.problems) - skipped
        lines.append(tr("Lines skipped: {skipped}. Warnings: {doubted}.", skipped=skipped, doubted=doubted))
        return "\n".join(lines)


def read_files(
    paths: Sequence[Path], columns: Columns | None, progress: Progress
) -> list[Sheet] | ColumnsNeeded:
    try:
        return [part for path in paths for part in read_parts(path, progress, columns)]
    except ColumnsNeeded as needed:
        return needed


def preview(
    sheets: Sequence[Sheet], choices: Choices, today: date, log: History | None, progress: Progress
) -> Preview:
    arrival = arrive(sheets, choices, today, log, progress)
    there = [refitted(contact, arrival.event.rules) for contact in log.contacts()] if log else []
    tally = Tally(arrival.event, there)
    before = tally.score if log else None
    for contact in progress.through(
        tr("Scoring"), sorted(arrival.contacts, key=lambda contact: contact.time)
    ):
        tally.put(contact)
    free_slowly(tally, log)
    return Preview(arrival, tally.score, before)
