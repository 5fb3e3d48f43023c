"""A writer's input (`Submission`) and output (`OutFile`), and text helpers that all writers share."""

import re
import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from importlib.metadata import version
from typing import TypeVar

from anyascii import anyascii
from msgspec.structs import replace

from app.files import safe_name
from app.formats.values import OWN_MARK
from app.log.setup import Setup
from app.progress import Progress
from resources.words import tr
from rules import callsign
from rules.block import time_of
from rules.definition.contest import Rules
from rules.definition.layout import Layout
from rules.line import Line, Status
from rules.scoring.tally import Tally

T = TypeVar("T")
DECLARATION = "This station was operated within the rules of the contest and the terms of its licence."


@dataclass(frozen=True)
class OutFile:
    name: str
    text: str  # with its own line ends
    encoding: str = "ascii"


@dataclass
class Submission:
    setup: Setup
    tally: Tally
    name_tail: str = ""
    warnings: list[str] = field(default_factory=list)
    progress: Progress = field(default_factory=Progress, compare=False)

    def __post_init__(self) -> None:
        """A log that was once multi-op keeps its operators, but a single-op entry's files name only one."""
        details = self.setup.details
        listed = list(filter(str.strip, details.operators.splitlines()))
        if self.tally.event.is_single_op and (len(listed) > 1 or len(self._all_operators()) > 1):
            own = [line for line in listed if _calls_in(line) and _calls_in(line) == self.operators][:1]
            self.setup = replace(self.setup, details=replace(details, operators="".join(own)))
            self.warnings.append(tr("The entry is for one operator, so the header leaves the others out."))

    @property
    def lines(self) -> list[Line]:
        """The contacts that the sponsor wants to see."""
        if self.tally.rules.export.outside_entry != "leave-out":
            return self.tally.lines
        return [line for line in self.tally.lines if line.in_entry]

    def through(self, items: Sequence[T]) -> Iterator[T]:
        """For a writer's main loop, which then shows its progress and can be cancelled."""
        return self.progress.through(tr("Writing"), items)

    def without(self, *faults: Status) -> list[Line]:
        """`lines` without the contacts that have these faults. Adds a warning for those left out."""
        lines = self.lines
        for fault in faults:
            if count := sum(line.fault is fault for line in lines):
                message = "This format cannot mark a contact as {status}, so it leaves out {count}."
                self.warnings.append(tr(message, status=fault.replace("-", " "), count=count))
        return [line for line in lines if line.fault not in faults]

    @property
    def entry(self) -> dict[str, str]:
        """The entry, with the best hours stated as if they had been nominated."""
        entry, window = dict(self.tally.event.entry), self.tally.window
        for key, option in self.tally.event.edition.asked(entry):
            if option.kind == "moment" and window:
                entry.setdefault(key, f"{time_of(window.start):%Y-%m-%dT%H:%M}")
        return entry

    @property
    def operators(self) -> list[str]:
        """The operators' callsigns, from the station details and from the contacts."""
        calls = self._all_operators()
        if len(calls) < 2 or not self.tally.event.is_single_op:
            return calls
        if len(on_duty := self._on_duty()) == 1:
            return on_duty
        return [call for call in calls if callsign.station(call) == callsign.station(self.setup.call)][:1]

    def _all_operators(self) -> list[str]:
        return list(dict.fromkeys((*_calls_in(self.setup.details.operators), *self._on_duty())))

    def _on_duty(self) -> list[str]:
        on_duty = dict.fromkeys(line.contact.operator for line in self.tally.lines)
        return list(filter(callsign.looks_right, on_duty))

    def own_words(self, layout: Layout | None = None) -> str:
        """The `key=value` options that Hilltop needs to re-score the file, less those in the header."""
        setup, entry = self.setup, self.entry
        said = (
            layout.entry_in({tag.upper(): text for tag, text in layout.lines_for(entry).items()})
            if layout
            else {}
        )
        pairs = {"contest": setup.contest, "edition": setup.edition, "date": setup.date.isoformat()}
        pairs |= {key: value for key, value in entry.items() if said.get(key) != value}
        return " ".join(f"{key}={value}" for key, value in pairs.items())

    def remarks(self, layout: Layout | None = None) -> list[str]:
        """The operator's comments, then Hilltop's options. A comment that looks like markup is escaped."""
        comments = [line for _, line in tagged("", self.setup.details.comments)]
        harmless = [re.sub(rf"^(?=\[|{OWN_MARK})", "- ", line, flags=re.I) for line in comments]
        return harmless + [f"{OWN_MARK} {line}" for _, line in tagged("", self.own_words(layout))]

    def file_name(self, suffix: str, band: str = "") -> str:
        values = {**self.entry, "call": self.setup.call, "year": str(self.setup.date.year)}
        name = re.sub(r"\{([\w-]+)\}", lambda key: values.get(key[1], ""), self.tally.rules.export.file_name)
        return safe_name(anyascii("_".join(filter(None, (name, self.name_tail, band))))) + suffix

    def overridden(self, header: list[tuple[str, str]], format: str) -> list[tuple[str, str]]:
        """`header` with the operator's own lines in place of ours. An empty one removes the tag."""
        for tag, text in self.setup.headers.get(format, {}).items():
            own = [(tag.upper(), line) for line in text.splitlines()]
            places = [place for place, (other, _) in enumerate(header) if other.upper() == tag.upper()]
            at = places[0] if places else len(header)
            header = header[:at] + own + [pair for pair in header[at:] if pair[0].upper() != tag.upper()]
        return header


def _calls_in(text: str) -> list[str]:
    return list(filter(callsign.looks_right, re.findall(r"[A-Z0-9/]+", text.upper())))


def created_by() -> str:
    return f"Hilltop {version('hilltop')}"


def plain(text: str) -> str:
    """One line of printable ASCII: what the operator typed can never start a line of its own."""
    return " ".join(re.sub(r"[^ -~]", " ", text if text.isascii() else anyascii(text)).split())


def word(text: str) -> str:
    """One column of a line that is split at spaces."""
    if text.isascii() and text.isalnum():  # as nearly all are
        return text
    return plain(text).replace(" ", "_").replace(":", "_") or "-"


def tagged(tag: str, text: str, width: int = 60) -> list[tuple[str, str]]:
    """A tag for each line of the text, with long lines folded."""
    folded = (textwrap.wrap(plain(line), width, break_on_hyphens=False) for line in text.splitlines())
    return [(tag, part) for parts in folded for part in parts]


def column_reader(rules: Rules) -> Callable[[dict[str, str], str], str]:
    """A function that gives a column's text from an exchange. A field that stands in for it wins."""
    stand_ins = {
        name: [other for other, part in rules.exchange.items() if part.stands_in_for == name]
        for name in rules.exchange
    }
    return lambda parts, name: next(
        filter(None, map(parts.get, stand_ins.get(name, ()))), parts.get(name, "")
    )
