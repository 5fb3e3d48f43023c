"""Writes EDI (REG1TEST;1): a file for each band."""

from collections import defaultdict
from datetime import timedelta

from msgspec.structs import replace

from app.formats.submission import OutFile, Submission, column_reader, plain, tagged
from resources.words import Trouble, tr
from rules import bands
from rules.line import Line, Status
from rules.scoring.verdict import Verdict

_WIDTH = 75
_BANDS = {
    "23cm": "1,3 GHz", "13cm": "2,3 GHz", "9cm": "3,4 GHz", "6cm": "5,7 GHz", "3cm": "10 GHz",
    "1.25cm": "24 GHz", "6mm": "47 GHz", "4mm": "76 GHz", "2.5mm": "120 GHz", "2mm": "144 GHz",
    "1mm": "248 GHz", "submm": "Light",
}  # fmt: skip
_MODES = {"ssb": "1", "cw": "2", "am": "5", "fm": "6", "digital": "7"}


def write(submission: Submission) -> list[OutFile]:
    """An EDI file gives only one locator for our station, so a rover gets one per place and band."""
    rules, groups = submission.tally.rules, defaultdict[tuple[str, str], list[Line]](list)
    for line in _writable(submission):
        place = line.my_location if rules.by_distance else line.my_square
        groups[line.band, place or line.contact.sent.get(rules.location, "")].append(line)
    if not groups:
        raise Trouble(
            tr("EDI has a file for each band that was worked, and this log has no contacts to put in one.")
        )
    roved, files = len({place for _, place in groups}) > 1, []
    for band, place in sorted(groups, key=lambda group: bands.lowest_first(group[0])):
        name = _megahertz(band) + (f"_{place}" if roved else "")
        lines = groups[band, place]
        fullest = max((line.contact.sent.get(rules.location, "") for line in lines), key=len)
        text = "".join(f"{line}\r\n" for line in _file(submission, band, fullest, lines))
        files.append(OutFile(submission.file_name(".edi", name), text))
    return files


def _writable(submission: Submission) -> list[Line]:
    judge, lines = submission.tally.judge, submission.without(Status.NOT_CLAIMED)

    def would_pass_for_good(line: Line) -> bool:
        if line.fault is not Status.NOT_ALLOWED:
            return not line.band
        if line.mode == "other" and judge.rules.modes:
            return True
        return (
            not line.band or judge.line(replace(line.contact, freq_hz=None)).fault is not Status.NOT_ALLOWED
        )

    kept = [line for line in lines if not would_pass_for_good(line)]
    if left_out := len(lines) - len(kept):
        message = "EDI cannot show a frequency or mode that is not allowed, so it leaves out {count}."
        submission.warnings.append(tr(message, count=left_out))
    return kept


def _megahertz(name: str) -> str:
    band = bands.BANDS[name]
    if band.designator.isdigit():
        return band.designator
    return str(band.home_hz // 10**6) if band.designator else f"{band.low_khz / 1000:g}"


def _field(text: str, width: int = _WIDTH) -> str:
    return plain(text).replace(";", ",")[:width]


def _file(submission: Submission, band: str, place: str, lines: list[Line]) -> list[str]:
    tally = submission.tally
    judged = [(line, tally.verdict(line)) for line in submission.through(lines)]
    scoring = [(line, verdict) for line, verdict in judged if verdict.status is Status.OK]
    firsts: dict[str, Line] = {}
    for line, _ in scoring:
        if line.their_square:
            firsts.setdefault(line.their_square, line)
    keys = _entrant(submission, band, place, check_log=not any(line.in_entry for line in lines))
    keys |= _claims(submission, scoring, len(firsts))
    for tag, text in submission.setup.headers.get("edi", {}).items():
        if not (key := next((key for key in keys if key.upper() == tag.upper()), "")):
            raise Trouble(tr("EDI has no header line {tag}.", tag=tag))
        keys[key] = plain(text)
    if cut := [key for key, text in keys.items() if len(f"{key}={text}") > _WIDTH]:
        warning = tr("EDI's lines hold 75 characters, so {keys} is cut short.", keys=", ".join(cut))
        submission.warnings += [] if warning in submission.warnings else [warning]
    total = [f"Hilltop: total={tally.score}"] if tally.multiplied else []
    operators = [f"Operator {line}" for _, line in tagged("", submission.setup.details.operators)]
    records = [
        _record(submission, line, verdict, firsts.get(line.their_square) is line) for line, verdict in judged
    ]
    header = [f"{key}={text}"[:_WIDTH] for key, text in keys.items()]
    remarks = map(_field, (*operators, *submission.remarks(), *total))
    return ["[REG1TEST;1]", *header, "[Remarks]", *remarks, f"[QSORecords;{len(records)}]", *records]


def _entrant(submission: Submission, band: str, place: str, check_log: bool) -> dict[str, str]:
    setup, event = submission.setup, submission.tally.event
    details, layout, on_map = setup.details, event.rules.export.edi, event.rules.has_locators
    end = event.closes - timedelta(minutes=1) if event.closes else submission.tally.lines[-1].contact.time
    used = details.equipment_on(band)
    first, *rest = details.address.splitlines() or [""]
    section = layout.lines_for(submission.entry).get("PSect", event.rules.code)
    sent = submission.tally.lines[-1].contact.sent
    exchange = " ".join(filter(None, ("" if on_map else place, *map(sent.get, event.rules.words))))
    texts = {
        "TName": layout.name or event.name, "TDate": "", "PCall": setup.call,
        "PWWLo": place if on_map else "", "PExch": exchange, "PAdr1": details.site,
        "PAdr2": "", "PSect": "CHECKLOG" if check_log else section,
        "PBand": _BANDS.get(band, f"{_megahertz(band)} MHz"),
        "PClub": details.club, "RName": details.name, "RCall": setup.call, "RAdr1": first,
        "RAdr2": ", ".join(rest), "RPoCo": "", "RCity": "", "RCoun": "", "RPhon": details.phone,
        "RHBBS": details.email, "MOpe1": "", "MOpe2": "", "STXEq": used.transmitter,
        "SPowe": used.power, "SRXEq": used.receiver, "SAnte": used.antenna,
        "SAntH": used.antenna_height,
    }  # fmt: skip
    keys = {key: _field(text, 200) for key, text in texts.items()}
    operators = submission.operators
    keys["MOpe1"], keys["MOpe2"] = ";".join(operators[:8]), ";".join(operators[8:])
    return keys | {"TDate": f"{setup.date:%Y%m%d};{max(end.date(), setup.date):%Y%m%d}"}


def _claims(submission: Submission, scoring: list[tuple[Line, Verdict]], squares: int) -> dict[str, str]:
    rules, multiplied = submission.tally.rules, submission.tally.multiplied
    points = sum(verdict.points for _, verdict in scoring)
    prizes = [prize.bonus for _, verdict in scoring for prize in verdict.earns]
    bonus, times = sum(filter(None, prizes)), prizes.count(None) if multiplied else 1
    each = next((award.points for award in rules.bonus.values() if award.of.name == "their-square"), 0)
    best = max(
        (line for line, _ in scoring if line.km is not None), key=lambda line: line.km or 0, default=None
    )
    return {
        "CQSOs": f"{len(scoring)};1", "CQSOP": str(points),
        "CWWLs": f"{squares};{each if scoring else 0};{times if rules.has_locators and scoring else 1}",
        "CWWLB": str(bonus), "CExcs": "0;0;1", "CExcB": "0", "CDXCs": "0;0;1", "CDXCB": "0",
        "CToSc": str(points * times + bonus),
        "CODXC": f"{_field(best.contact.call, 14)};{best.their_location};{best.km}" if best else "",
    }  # fmt: skip


def _record(submission: Submission, line: Line, verdict: Verdict, new_square: bool) -> str:
    rules, contact = submission.tally.rules, line.contact
    column, received = column_reader(rules), contact.received
    report, serial = rules.field_of_kind("report"), rules.field_of_kind("serial")
    locator = rules.location if rules.has_locators else ""
    rest = [name for name, part in rules.exchange.items() if not part.stands_in_for]
    other = " ".join(column(received, name) for name in rest if name not in (report, serial, locator))
    fields = [
        (f"{contact.time:%y%m%d}", 6), (f"{contact.time:%H%M}", 4), (contact.call, 14),
        (_MODES.get(line.mode, "0"), 1), (column(contact.sent, report), 3),
        (column(contact.sent, serial), 4), (column(received, report), 3), (column(received, serial), 4),
        (other, 6), (received.get(locator, ""), 6),
    ]  # fmt: skip
    if any(len(plain(text)) > width for text, width in fields[:-1]):
        message = "{time:%H:%M} {call}: a field is too long for EDI, and is cut short."
        submission.warnings.append(tr(message, time=contact.time, call=contact.call))
    flags = ["", "N" if new_square else "", "", "D" if verdict.status is Status.DUPE else ""]
    return ";".join([*(_field(text, width) for text, width in fields), str(verdict.points), *flags])
