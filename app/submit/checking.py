"""Lists whatever would cost points or get the entry refused, each with a way to fix it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Literal

from app import wording
from app.assistance import first_use, service_name
from app.formats.cabrillo_categories import changes_the_entry
from app.formats.sheet import Problem
from app.log.history import Uses
from app.log.setup import Details, Setup
from app.lookup.shires import place_words, places_for
from app.progress import Progress
from resources.words import tr, trn
from rules import callsign, modes
from rules.checking.dismissed import Doubted, is_dismissed
from rules.checking.doubt import KnownCalls
from rules.checking.doubts import doubts_in
from rules.checking.doubts_word import unlikely_words
from rules.definition.assistance import SERVICES
from rules.definition.event import Event
from rules.line import Line, Status
from rules.scoring.tally import Tally

_LOCATOR_TAIL = re.compile(r".{4}(..([0-9]{2}([A-X]{2})?)?)?")


@dataclass(frozen=True)
class Finding:
    severity: Literal["error", "warning"]
    message: str
    line: Line | None = None
    field: str = "call"  # a contact's field, as `contact_text` names it, or a station detail
    proposal: str = ""  # what that field should probably be
    entry: dict[str, str] | None = None  # options that would correct the entry; {} if none can be offered
    about_details: bool = False
    doubts: Doubted | None = None  # what may be miscopied
    lines: tuple[Line, ...] = ()  # for a doubt: every contact that shares the mistake, `line` first
    at_stake: int = 0  # the points that those would lose

    @property
    def where(self) -> str:
        if self.line is None:
            return tr("details") if self.about_details else tr("entry")
        contact = self.line.contact
        return f"{contact.time:%m-%d %H:%M} {contact.band} {contact.call}"

    def as_problem(self) -> Problem:
        ids = tuple(line.contact.id for line in self.lines)
        return Problem(self.severity, self.where, self.message, doubts=self.doubts, contact_ids=ids)


def check(
    setup: Setup,
    tally: Tally,
    known: KnownCalls | None = None,
    uses: Uses | None = None,
    progress: Progress | None = None,
) -> list[Finding]:
    """Errors first; then doubts, with the most points at stake first; then the rest, in the log's order."""
    progress = progress or Progress()
    claimed = [line for line in tally.lines if line.contact.claimed]
    findings = [*_entry(setup, tally), *missing_details(setup.details, tally), *_closed_hours(claimed, tally)]
    findings += header_faults(setup, tally)
    findings += _barred_help(tally.event, uses or {})
    lines = progress.through(tr("Checking"), claimed)
    findings += _as_doubts([finding for line in lines for finding in _contact(line, tally)], tally)
    findings += [
        *_doubts(tally, known, progress),
        *_serials(tally),
        *_unsent_words(tally),
        *_changed_words(tally),
    ]
    return sorted(
        findings,
        key=lambda each: (
            each.severity,
            not each.doubts,
            -each.at_stake,
            each.line.minute if each.line else 0,
        ),
    )


def _doubted_fields(tally: Tally) -> dict[Doubted, str]:
    rules = tally.rules
    return {
        "call": "call",
        "serial": f"received.{rules.field_of_kind('serial')}",
        "location": f"received.{rules.location}",
    }


def _doubts(tally: Tally, known: KnownCalls | None, progress: Progress) -> Iterator[Finding]:
    fields = _doubted_fields(tally)
    for doubt in doubts_in(tally, known, partial(progress.through, tr("Looking for miscopies"))):
        line, proposal = doubt.lines[0], doubt.proposal
        if proposal and doubt.what == "call":
            proposal = line.contact.call.replace(line.station, proposal)
        finding = Finding("warning", doubt.question, line, fields[doubt.what], proposal)
        yield replace(finding, doubts=doubt.what, lines=doubt.lines, at_stake=_at_stake(doubt.lines, tally))


def _as_doubts(findings: list[Finding], tally: Tally) -> Iterator[Finding]:
    """A missing or malformed serial or location is a doubt too. A station's like locations make one."""
    kinds = {field: what for what, field in _doubted_fields(tally).items() if what != "call"}
    shared: dict[tuple[str, ...], tuple[Finding, list[Line]]] = {}
    for finding in findings:
        line, what = finding.line, kinds.get(finding.field)
        if line is None or what is None:
            yield finding
        elif finding.severity == "error" or not is_dismissed(line.contact, what, tally.rules):
            whose = line.station if what == "location" else line.contact.id
            key = (whose, finding.severity, finding.message)
            shared.setdefault(key, (replace(finding, doubts=what), []))[1].append(line)
    for finding, lines in shared.values():
        yield replace(finding, lines=tuple(lines), at_stake=_at_stake(lines, tally))


def _at_stake(lines: Iterable[Line], tally: Tally) -> int:
    """What the contacts add to the score, with their multipliers and bonuses; or would, if complete."""
    counted = [line for line in lines if tally.status(line) in (Status.OK, Status.INCOMPLETE)]
    points = sum(line.points for line in counted)
    prizes = [prize for line in counted if line.prizes for prize in tally.verdict(line).earns]
    bonus, sums = sum(prize.bonus or 0 for prize in prizes), tally.totals.all
    if not tally.multiplied:
        return points + bonus
    multipliers = sum(prize.bonus is None for prize in prizes)
    return points * sums.multipliers + multipliers * max(0, sums.points - points) + bonus


def _entry(setup: Setup, tally: Tally) -> Iterator[Finding]:
    if not callsign.looks_right(setup.call):
        yield Finding("error", tr("The entry has no proper callsign of its own."), entry={})
    if not tally.totals.all.contacts:
        yield Finding(
            "error", tr("No contact scores. Are the contest, its date and the entry right?"), entry={}
        )
    for why in tally.unmet:
        yield Finding("error", tr("Not eligible. {why}", why=why), entry={})
    if tally.promotion:
        yield Finding("warning", tally.promotion, entry=tally.event.entry)
    for rule in tally.rules.require.values() if any(line.good for line in tally.lines) else ():
        if not rule.is_met(tally.lines, tally.event.entry):
            yield Finding("warning" if rule.advice else "error", rule.says, entry=rule.mend)


def _barred_help(event: Event, uses: Uses) -> Iterator[Finding]:
    """An error if another entry would be right. Otherwise nothing can be mended, so it is a warning."""
    allowed = event.rules.assistance
    for service in filter(allowed.bars, SERVICES):
        if time := first_use(uses, event, service):
            words = "The log notes that {service} was in use on {time:%d %b at %H:%M} UTC"
            used = tr(words, service=service_name(service), time=time)
            if allowed.mend:
                message = tr("{used}, but the entry is unassisted.", used=used)
                yield Finding("error", message, entry=allowed.mend)
            else:
                message = tr("{used}, which the rules do not allow. Tell the sponsor.", used=used)
                yield Finding("warning", message, entry={})


def missing_details(details: Details, tally: Tally) -> Iterator[Finding]:
    words = {
        "name": tr("Your name is missing."),
        "email": tr("Your e-mail address is missing."),
        "address": tr("Your postal address is missing."),
        "declared": tr("The declaration has not been made."),
        "operators": tr("A multi-op entry must give its operators' names and callsigns."),
        "transmitter": tr("The sponsor asks what equipment was used."),
        "antenna": tr("The sponsor asks what antennas were used."),
    }
    for name, needed in tally.rules.submit.needs.items():
        equipment = map(details.equipment_on, {line.band for line in tally.lines} if details.by_band else ())
        on_each_band = [getattr(each, name, "") for each in equipment]
        if needed and not (getattr(details, name) or (on_each_band and all(on_each_band))):
            yield Finding("warning", words[name], field=name, about_details=True)
    if details.email and not re.fullmatch(r"[^@\s]+@[^@\s]+\.[^@\s]+", details.email.strip()):
        odd = tr("“{text}” is not an e-mail address.", text=details.email)
        yield Finding("warning", odd, field="email", about_details=True)


def header_faults(setup: Setup, tally: Tally) -> Iterator[Finding]:
    """What a sponsor's robot would refuse, or take for another entry, in the Cabrillo header."""
    export, own = tally.rules.export, setup.headers.get("cabrillo", {})
    if "cabrillo" not in export.formats:
        return
    header = export.cabrillo.lines_for(tally.event.entry) | own
    asked_already = tally.rules.submit.needs.get("operators") and not setup.details.operators
    if header.get("CATEGORY-OPERATOR", "").upper() == "MULTI-OP" and not asked_already:
        from app.formats.submission import Submission  # slow to import

        if not (own.get("OPERATORS") or Submission(setup, tally).operators):
            words = tr("A multi-op entry must list its operators' callsigns.")
            yield Finding("warning", words, field="operators", about_details=True)
    for tag, text in own.items():
        if tag.startswith("CATEGORY-") and text and changes_the_entry({tag: text}, tally.event):
            words = "Your header line {tag}: {text} does not agree with the entry. Change either."
            yield Finding("warning", tr(words, tag=tag, text=text), entry={})


def _closed_hours(claimed: list[Line], tally: Tally) -> Iterator[Finding]:
    late = [line for line in claimed if line.fault is Status.OUT_OF_PERIOD]
    if len(late) > 5:  # probably one cause, so give one warning
        message = trn(
            "1 contact is outside the contest's hours. Are the date and the laptop's clock right?",
            "{count:,} contacts are outside the contest's hours. Are the date and the laptop's clock right?",
            len(late),
        )
        yield Finding("warning", message, late[0], "time")
    else:
        yield from (Finding("warning", f"{tally.verdict(line).why}.", line, "time") for line in late)


def _contact(line: Line, tally: Tally) -> Iterator[Finding]:
    rules, contact = tally.rules, line.contact
    if line.fault is Status.NOT_ALLOWED:
        yield Finding("warning", f"{tally.verdict(line).why}.", line, "band")
    if line.fault in (Status.NOT_ALLOWED, Status.OUT_OF_PERIOD):
        return
    gaps = tally.judge.gaps(line)
    for name, gap in gaps.items():
        known = tally.location_of(line.station) if name == rules.location else ""
        place = f"received.{name}" if name else f"sent.{rules.location}"
        severity: Literal["error", "warning"] = "error" if line.in_entry else "warning"
        yield Finding(severity, tr("It scores nothing: {gap}.", gap=gap), line, place, known)
    if line.station == callsign.station(tally.event.call):
        yield Finding("warning", tr("This is your own callsign."), line)
    if not modes.is_known(contact.mode):
        yield Finding(
            "warning",
            tr("{mode} is not a known mode, so it counts as digital.", mode=contact.mode),
            line,
            "mode",
        )
    for side, parts in (("received", contact.received), ("sent", contact.sent)):
        for name, part in rules.exchange.items():
            if name != rules.location and parts.get(name) and (odd := part.complaint(parts[name])):
                yield Finding("warning", f"{odd}.", line, f"{side}.{name}")
    for name, doubt in unlikely_words(contact, rules, tally.event.countries).items():
        yield Finding("warning", doubt, line, f"received.{name}")
    theirs = f"received.{rules.location}"
    if line.their_square and not _LOCATOR_TAIL.fullmatch(written := contact.received[rules.location]):
        words = tr("{written} counts as {locator}.", written=written, locator=line.their_location)
        yield Finding("warning", words, line, theirs, line.their_location)
    if (places := places_for(rules)) and line.their_shire and line.their_shire not in places:
        yield Finding("warning", f"{place_words(line.their_shire, places)}.", line, theirs)
    about_the_band = tally.judge.cautions(line)
    for caution in tally.cautions(line):
        yield Finding("warning", caution, line, "band" if caution in about_the_band else "time")


def _unsent_words(tally: Tally) -> Iterator[Finding]:
    rules, excused = tally.rules, tally.judge.unsent_by(tally.event.call)
    for name, part in rules.words.items():
        if part.optional or part.stands_in_for or name in excused:
            continue
        names = rules.alternatives(name)
        if lines := [
            line
            for line in tally.lines
            if line.contact.claimed and not any(map(line.contact.sent.get, names))
        ]:
            message = tr(
                "We sent {lack} in {count}. Select them, and use Edit > Change the selection.",
                lack=rules.word_complaint(names, ""), count=wording.contact_count(len(lines)),
            )  # fmt: skip
            yield Finding("warning", message, lines[0], f"sent.{name}")


def _changed_words(tally: Tally) -> Iterator[Finding]:
    """A station keeps its name and its state, so the rarer of two is doubted; or else the earlier."""
    rules = tally.rules
    for names in dict.fromkeys(map(rules.alternatives, rules.words)):
        for lines in tally.by_station.values():
            given: defaultdict[tuple[str, str], list[Line]] = defaultdict(list)
            for line in reversed(lines):
                for name in names if line.fault is None else ():
                    if name in rules.words and (word := line.their_word(name)):
                        given[name, word].append(line)
            if len(given) > 1:
                (field, usual), *others = sorted(given, key=lambda each: -len(given[each]))
                for name, word in others:
                    words = "The {field} is {word} here, and {usual} in another contact with this station."
                    message = tr(words, field=rules.words[name].title, word=word, usual=usual)
                    for line in given[name, word]:
                        yield Finding("warning", message, line, f"received.{name}", usual * (name == field))


def _serials(tally: Tally) -> Iterator[Finding]:
    rules, series = tally.rules, defaultdict[str, list[tuple[int, Line]]](list)
    name = rules.field_of_kind("serial")
    for line in tally.lines if name else ():
        if (digits := rules.exchange[name].meaning(line.contact.sent.get(name, ""))) == "0":
            yield Finding("warning", tr("Serial 000 was sent."), line, f"sent.{name}")
        elif digits:
            series[line.band if rules.serials == "per-band" else ""].append((int(digits), line))
        elif line.good and not line.contact.sent.get(name) and not rules.exchange[name].optional:
            yield Finding("warning", tr("No serial was sent."), line, f"sent.{name}")
    for sent in series.values():
        sent.sort(key=lambda pair: pair[0])
        for (before, _), (number, line) in pairwise([(0, sent[0][1]), *sent]):
            if number == before:
                yield Finding("warning", tr("Serial {n:03} was sent twice.", n=number), line, f"sent.{name}")
            elif number > before + 1:
                skipped = f"{before + 1:03}" + (f" – {number - 1:03}" if number > before + 2 else "")
                message = "Sent serials skip {skipped} before this one. Is a contact missing?"
                yield Finding("warning", tr(message, skipped=skipped), line, f"sent.{name}")
