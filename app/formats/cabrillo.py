"""Reads Cabrillo 2.0 and 3.0, and writes 3.0."""

import re
from datetime import timedelta

from app.formats import tags, values
from app.formats.cabrillo_categories import read_old_categories
from app.formats.cabrillo_columns import columns_of
from app.formats.sheet import BadLine, Row, Sheet
from app.formats.submission import (
    DECLARATION,
    OutFile,
    Submission,
    column_reader,
    created_by,
    plain,
    tagged,
    word,
)
from app.log.setup import Details
from resources.words import tr
from rules import bands, locator, modes
from rules.block import time_of
from rules.contact import Contact
from rules.line import Line, Status

SIGN = re.compile(r"^[ \t>\ufeff]*(START-OF-LOG[ \t]*:|(X-)?QSO[ \t]*:[ \t]*\S+[ \t]+[A-Z])", re.I | re.M)
CONTACT = tags.CONTACT
_HOURS = re.compile(r"The [0-9.]+ hours claimed are from [0-9: -]+ to [0-9: -]+ UTC\.")
_ADDRESS = ("ADDRESS", "ADDRESS-CITY", "ADDRESS-STATE-PROVINCE", "ADDRESS-POSTALCODE", "ADDRESS-COUNTRY")


def read(sheet: Sheet, text: str) -> None:
    for line, tag, words in tags.read_tags(sheet, text):
        try:
            sheet.add(_row(line, words, claimed=tag == "QSO"))
        except BadLine as reason:
            sheet.skip(line, reason)
    read_old_categories(sheet)
    if "LOCATION" not in sheet.header:
        sheet.note_tag("LOCATION", sheet.first("ARRL-SECTION"))
    sheet.contest_name, sheet.own = sheet.first("CONTEST"), values.read_pairs(sheet.joined("X-HILLTOP"))
    sheet.call = sheet.first("CALLSIGN").upper() or next(
        (row.words[0] for row in sheet.rows if row.words), ""
    )
    sheet.location = sheet.first("GRID-LOCATOR")
    sheet.claimed_score = values.read_score(sheet.first("CLAIMED-SCORE"))
    sheet.details = Details(
        name=sheet.first("NAME"),
        email=sheet.first("EMAIL", "E-MAIL"),
        address=sheet.joined(*_ADDRESS),
        club=sheet.first("CLUB"),
        operators=sheet.joined("X-OPERATOR-NAMES") or sheet.joined("OPERATORS"),
        site=sheet.first("X-SITE"),
        comments="\n".join(
            line for line in sheet.joined("SOAPBOX").split("\n") if not _HOURS.fullmatch(line)
        ),
        declared="X-DECLARATION" in sheet.header,
    )


def _row(line: int, words: list[str], claimed: bool) -> Row:
    if len(words) < 6:
        raise BadLine(tr("a contact needs a frequency, mode, date, time and two callsigns"))
    band, freq_hz = values.read_frequency(words[0])
    time = values.read_moment(values.read_date(words[2]), words[3])
    return Row(
        line,
        time,
        band,
        freq_hz,
        modes.logged_as(words[1]),
        words=words[4:],
        claimed=claimed,
        station=words[4],
    )


def write(submission: Submission) -> list[OutFile]:
    rules = submission.tally.rules
    columns, column = columns_of(rules), column_reader(rules)
    usual = submission.tally.event.edition.usual  # a division may use only part of the exchange
    squares_only = bool(usual.field_of_kind("square")) and not rules.by_distance
    widths = {"report": 3, "serial": 4}

    def exchange(parts: dict[str, str]) -> list[str]:
        cells = []
        for name in columns:
            kind, text = rules.exchange[name].kind, column(parts, name)
            text = text[:4] if squares_only and name == rules.location and locator.square(text) else text
            cells.append(
                (" ".join(map(word, text.split())) or "-")
                if kind == "text"
                else word(text).ljust(widths.get(kind, 6))
            )
        return cells

    dx_fields = {name for name, part in rules.words.items() if part.optional_if and part.pattern == "DX"}

    def received(contact: Contact) -> dict[str, str]:
        """DX stands in the column of a location that this station need not send."""
        lacking = {name for name in dx_fields if not column(contact.received, name)}
        if lacking:
            lacking &= submission.tally.judge.unsent_by(contact.call, contact.band, contact.mode)
        return contact.received | dict.fromkeys(lacking, "DX")

    def contact_line(line: Line) -> str:
        contact = line.contact
        tag = "X-QSO:" if line.fault in (Status.NOT_CLAIMED, Status.NOT_ALLOWED) else "QSO:"
        cells = [tag, _frequency(contact).rjust(5), _mode(line), f"{contact.time:%Y-%m-%d %H%M}"]
        cells += [word(submission.setup.call).ljust(13), *exchange(contact.sent)]
        cells += [word(contact.call).ljust(13), *exchange(received(contact))]
        cells += [word(contact.transmitter_id or "0")] if rules.numbers_transmitters else []
        return " ".join(cells).rstrip()

    header = submission.overridden(_header(submission), "cabrillo")
    lines = ["START-OF-LOG: 3.0", *(f"{word(tag)}: {plain(text)}" for tag, text in header if plain(text))]
    lines += [*map(contact_line, submission.through(submission.lines)), "END-OF-LOG:"]
    return [OutFile(submission.file_name(".log"), "".join(f"{line}\r\n" for line in lines))]


def _header(submission: Submission) -> list[tuple[str, str]]:
    setup, tally = submission.setup, submission.tally
    details, layout = setup.details, tally.rules.export.cabrillo
    places = (line.contact.sent.get(tally.rules.location) for line in reversed(submission.lines))
    place = next(filter(None, places), setup.location)  # we may have moved since the last contact
    lines = layout.lines_for(submission.entry)
    for name, part in tally.rules.words.items():
        if part.my_adif == "MY_ARRL_SECT":
            sections = (line.contact.sent.get(name, "") for line in reversed(submission.lines))
            lines.setdefault("LOCATION", next(filter(None, sections), setup.sends.get(name, "")))
    return [
        ("CONTEST", layout.name or setup.contest.upper()),
        ("CALLSIGN", setup.call),
        *lines.items(),
        ("GRID-LOCATOR", place[:6] if tally.rules.has_locators else ""),
        ("CLAIMED-SCORE", str(tally.score)),
        ("CLUB", details.club),
        ("CREATED-BY", created_by()),
        ("NAME", details.name),
        ("EMAIL", details.email),
        *tagged("ADDRESS", details.address, 45),
        *tagged("OPERATORS", " ".join(submission.operators)),
        ("SOAPBOX", _hours_claimed(submission)),
        *tagged("SOAPBOX", details.comments),
        ("X-EVENT", f"{tally.event.name} {setup.date}"),
        ("X-SECTION", tally.event.entry_title.replace(" · ", ", ")),
        *tagged("X-OPERATOR-NAMES", details.operators, 55),
        ("X-SITE", details.site),
        *tagged("X-DECLARATION", DECLARATION if details.declared else ""),
        *tagged("X-HILLTOP", submission.own_words(layout)),
    ]


def _hours_claimed(submission: Submission) -> str:
    """The whole log is sent, so the sponsor must be told which hours of it count."""
    window, rule = submission.tally.window, submission.tally.rules.window
    if not (window and rule):
        return ""
    start = time_of(window.start)
    end = start + timedelta(hours=rule.hours)
    return f"The {rule.hours:g} hours claimed are from {start:%Y-%m-%d %H:%M} to {end:%Y-%m-%d %H:%M} UTC."


def _frequency(contact: Contact) -> str:
    band = bands.BANDS.get(contact.band)
    if band and band.designator:
        return band.designator
    return str(contact.freq_hz // 1000 if contact.freq_hz else band.low_khz if band else 0)


def _mode(line: Line) -> str:
    if line.mode == "digital":
        return "RY" if line.contact.mode == "RTTY" else "DG"
    return {"cw": "CW", "fm": "FM"}.get(line.mode, "PH")
