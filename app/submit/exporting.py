"""Prepares the files of an entry, and saves them. An export never changes the log."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from msgspec.structs import replace

from app.files import check_name, need_closed, retrying, write_whole
from app.formats import FORMATS, load_module
from app.formats.detect import is_hilltop_log
from app.formats.submission import OutFile, Submission
from app.log.setup import Setup
from app.progress import Progress
from app.submit import summary
from app.submit.checking import header_faults, missing_details
from app.submit.sending import upload_address
from resources.words import Trouble, tr
from rules.contact import Contact
from rules.definition.event import Event
from rules.parse_exchange import refitted
from rules.scoring.tally import Tally


@dataclass(frozen=True)
class Writer:
    title: str
    write: Callable[[Submission], list[OutFile]]
    has_header: bool = True  # the operator may replace its header lines
    use: Callable[[], str] | None = None  # its label in the export form, unless the sponsor asks for it


WRITERS = {
    format.name: Writer(format.title, load_module(format.writer).write, format.has_header, format.use)
    for format in FORMATS
    if format.writer
}
# The summary is a page to print, not a log format, so it has no row in FORMATS.
WRITERS["summary"] = Writer(
    "HTML", summary.write, has_header=False, use=lambda: tr("Summary, to print or keep (HTML)")
)


@dataclass(frozen=True)
class Export:
    files: list[OutFile]
    warnings: list[str]
    sending: str = ""  # where to send the files, and by when; empty unless the format is the sponsor's
    address: str = ""  # of the page to upload them at, if there is one

    def would_replace(self, folder: Path) -> list[Path]:
        """The files in `folder` that saving would change."""
        for file in self.files:
            check_name(folder / file.name)
        try:
            return [
                path
                for file in self.files
                if (path := folder / file.name).is_file()
                and retrying(path.read_bytes, path) != file.text.encode(file.encoding)
            ]
        except OSError as error:
            raise Trouble(
                tr("Cannot use {folder}: {reason}.", folder=folder, reason=error.strerror)
            ) from error

    def save(self, folder: Path) -> list[Path]:
        for path in (folder / file.name for file in self.files):
            check_name(path)
            need_closed(path)  # before any is written, so that an open file does not leave half an export
            if path.is_file() and is_hilltop_log(path):
                raise Trouble(
                    tr("{path} is a log, and is not written over. Choose another folder.", path=path)
                )
        for file in self.files:
            write_whole(folder / file.name, file.text.encode(file.encoding))
        return [folder / file.name for file in self.files]


def prepare(
    setup: Setup, tally: Tally, format: str, *, part: bool = False, progress: Progress | None = None
) -> Export:
    """Make the files in memory. A `part` of a log gets its own file name, so the main entry is kept."""
    if format not in formats_for(tally.event):
        raise Trouble(tr("{format} cannot hold a log of this contest.", format=WRITERS[format].title))
    submission = Submission(
        setup, tally, name_tail=(tally.rules.code or "part") if part else "", progress=progress or Progress()
    )
    files = WRITERS[format].write(submission)
    if format not in tally.rules.export.formats:
        return Export(files, submission.warnings)
    missing = [finding.message for finding in missing_details(setup.details, tally)]
    missing += [finding.message for finding in header_faults(setup, tally) if format == "cabrillo"]
    missing += [] if setup.call else [tr("The entry has no proper callsign of its own.")]
    warnings = submission.warnings + missing + tally.unmet
    return Export(files, warnings, _sending(tally.event), upload_address(tally.event))


def _sending(event: Event) -> str:
    submit = event.rules.submit
    if not (due := submit.deadline(event.day)):
        return submit.how
    words = "{how} by {due:%A %d %B %Y}, going by the rules of {year}."
    return tr(words, how=submit.how, due=due, year=event.edition.year)


def formats_for(event: Event) -> dict[str, str]:
    """The formats that this contest can be exported in, with their labels. The sponsor's come first."""
    export = event.rules.export
    titles: dict[str, str] = {
        name: tr("{title}, for the sponsor", title=WRITERS[name].title) for name in export.formats
    }
    unnamed = [
        each.name for each in FORMATS if each.needs_contest_name and not getattr(export, each.layout).name
    ]
    return titles | {
        name: writer.use() if writer.use else writer.title
        for name, writer in WRITERS.items()
        if name not in (*titles, *export.unfit, *unnamed)
    }


def part_of(setup: Setup, event: Event, contacts: Iterable[Contact]) -> tuple[Setup, Tally]:
    """Some of a log's contacts as an entry of their own, such as those made from home."""
    tally = Tally(event, (refitted(contact, event.rules) for contact in contacts))
    location = tally.lines[-1].contact.sent.get(event.rules.location, "") if tally.lines else ""
    return replace(setup.under(event), location=location or setup.location), tally


def header_text(lines: Mapping[str, str]) -> str:
    return "\n".join(f"{tag}: {line}" for tag, text in lines.items() for line in text.split("\n"))


def read_header_text(text: str) -> dict[str, str]:
    """The operator's own header lines, by tag."""
    lines: dict[str, str] = {}
    for line in filter(str.strip, text.splitlines()):
        match = re.fullmatch(r"\s*([A-Za-z][A-Za-z0-9-]*)\s*[:=](.*)", line)
        if not match or (tag := match[1].upper()) in ("QSO", "X-QSO", "START-OF-LOG", "END-OF-LOG"):
            raise Trouble(tr("“{line}” is not a header line such as CLUB: Hilltoppers.", line=line.strip()))
        lines[tag] = "\n".join(filter(None, (lines.get(tag), match[2].strip())))
    return lines
