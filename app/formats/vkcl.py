"""The text that VK Contest Log writes for the Field Day. It looks like Cabrillo and is not."""

import re
from collections.abc import Callable

from app.formats import tags, values
from app.formats.sheet import NO_DAY, BadLine, Row, Sheet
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
from resources.words import Trouble, tr
from rules import bands, locator, modes
from rules.block import time_of
from rules.line import Line, Status

# Unlike Cabrillo's, its QSO line starts with a time and then a frequency.
SIGN = re.compile(
    r"^[ \t>\ufeff]*(DATE-OF-CONTEST[ \t]*:|QSO[ \t]*:[ \t]*[0-9:]{3,5}[ \t]+[0-9]\S*[ \t]+[A-Z])",
    re.I | re.M,
)
CONTACT = tags.CONTACT
_DESIGNATORS = {
    "13cm": "2.4G", "9cm": "3.3G", "6cm": "5.6G", "3cm": "10.G", "1.25cm": "24.G", "6mm": "47.G",
    "4mm": "78.G", "2.5mm": "120.G", "2mm": "134.G", "1mm": "241.G",
}  # fmt: skip


def read(sheet: Sheet, text: str) -> None:
    sheet.undated = True
    for line, tag, words in tags.read_tags(sheet, text):
        try:
            sheet.add(row := _row(line, words, claimed=tag == "QSO"))
            if row.note:
                sheet.doubt(
                    line, tr("{text} is not understood, and is kept as a note", text=values.shown(row.note))
                )
        except BadLine as reason:
            sheet.skip(line, reason)
    try:
        if written := sheet.first("DATE-OF-CONTEST"):
            sheet.day = values.read_date(written)
        if written := sheet.first("START-TIME"):
            sheet.start_clock = f"{values.read_clock(written):%H:%M}"
    except BadLine as reason:
        sheet.doubt(None, tr("in the header, {reason}", reason=reason))
    sheet.own, comments = values.read_remarks(sheet.joined("COMMENTS").splitlines())
    sheet.contest_name, sheet.call = sheet.first("CONTEST"), sheet.first("CALLSIGN").upper()
    sheet.location = locator.sub_square(sheet.first("PORTABLE-LOCATION").upper())
    sheet.claimed_score = values.read_score(sheet.first("CLAIMED-SCORE"))
    sheet.details = Details(
        name=sheet.first("NAME"),
        email=sheet.first("EMAIL"),
        address=sheet.joined("ADDRESS"),
        operators=sheet.joined("OPERATORS"),
        site=sheet.first("PORTABLE-LOCATION"),
        comments=comments,
        declared="DECLARATION" in sheet.header,
    )


def _row(line: int, words: list[str], claimed: bool) -> Row:
    if len(words) < 4:
        raise BadLine(tr("a contact needs a time, frequency, mode and callsign"))
    time, (band, freq_hz) = values.read_moment(NO_DAY, words[0]), values.read_frequency(words[1])
    row = Row(line, time, band, freq_hz, modes.logged_as(words[2]), words[3], claimed=claimed)
    rest = words[4:]
    for side in (row.sent, row.received):
        if rest and not rest[0][0].isalpha():
            side |= _numbers(rest.pop(0), row.mode)
    # Their locator comes before ours, and a lone one is ours.
    for side, text in zip((row.sent, row.received), reversed(rest[:2]), strict=False):
        side["locator"] = "" if values.blank(text) else text
    row.note = " ".join(rest[2:])
    return row


def _numbers(joined: str, mode: str) -> dict[str, str]:
    """`59012` is a report and a serial. Operators send a report of either length in any mode."""
    three = len(modes.usual_report(mode)) == 3
    width = 3 if (three and len(joined) in (3, 6, 7)) or (len(joined) == 6 and joined[2] == "9") else 2
    width = 2 if joined.startswith("--") else width
    report, serial = joined[:width], joined[width:]
    return {name: text for name, text in (("rst", report), ("serial", serial)) if not values.blank(text)}


def write(submission: Submission) -> list[OutFile]:
    setup, tally = submission.setup, submission.tally
    details, layout, window = setup.details, tally.rules.export.vkcl, tally.window
    lines = submission.without(Status.NOT_CLAIMED, Status.NOT_ALLOWED, Status.OUT_OF_PERIOD)
    if tally.event.slots[-1].end - tally.event.slots[0].start > 24 * 60:
        raise Trouble(tr("VKCL text has no dates, so it cannot hold a contest of over 24 hours."))
    header = [
        ("CONTEST", layout.name),
        ("DATE-OF-CONTEST", setup.date.isoformat()),
        *layout.lines_for(submission.entry).items(),
        ("START-TIME", f"{time_of(window.start):%H:%M}" if window else ""),
        ("PORTABLE-LOCATION", _portable_location(submission)),
        ("CLAIMED-CONTACTS", str(tally.totals.all.contacts)),
        ("CLAIMED-SCORE", str(tally.score)),
        ("CALLSIGN", setup.call),
        ("NAME", details.name),
        *tagged("OPERATORS", details.operators),
        *tagged("ADDRESS", details.address),
        ("EMAIL", details.email),
        *tagged("DECLARATION", DECLARATION if details.declared else ""),
        *(("COMMENTS", line) for line in submission.remarks(layout)),
        ("CREATED-BY", created_by()),
    ]
    header = submission.overridden(header, "vkcl")
    body = ["START-OF-LOG: 1.0", *(f"{word(tag)}: {plain(text)}" for tag, text in header if plain(text)), ""]
    body += [*_contact_lines(lines, submission), "", "END-OF-LOG:"]
    text = [plain(f"{tally.event.name} {setup.date}"), "", *(f"    {line}".rstrip() for line in body)]
    return [OutFile(submission.file_name(".txt"), "".join(f"{line}\r\n" for line in text))]


def _portable_location(submission: Submission) -> str:
    """Every entry but a home station's has this line: the site, or else the locators."""
    tally, setup = submission.tally, submission.setup
    if tally.rules.export.cabrillo.lines_for(submission.entry).get("CATEGORY-STATION") == "FIXED":
        return ""
    places = dict.fromkeys(filter(None, (line.my_location for line in tally.lines)))
    return setup.details.site or " ".join(places) or setup.location


def _contact_lines(lines: list[Line], submission: Submission) -> list[str]:
    """Where only some hours count, their contacts lie between two marks."""
    tally = submission.tally
    column = column_reader(tally.rules)
    texts = [_contact_line(line, column) for line in submission.through(lines)]
    if tally.window and (rule := tally.rules.window):
        for mark, minute in (("End", tally.window.start + rule.hours * 60), ("Start", tally.window.start)):
            before = sum(line.minute < minute for line in lines)
            texts.insert(before, f"#              {mark} of {rule.hours:g} hour period.")
    return texts


def _contact_line(line: Line, column: Callable[[dict[str, str], str], str]) -> str:
    contact = line.contact

    def numbers(parts: dict[str, str]) -> str:
        report, serial = column(parts, "rst").removeprefix("R"), column(parts, "serial")
        return word(f"{report or '--'}{serial or '---'}")

    band = _DESIGNATORS.get(contact.band) or bands.BANDS[contact.band].designator
    mode = {"cw": "CW", "fm": "FM", "digital": "DIG"}.get(line.mode, "SSB")
    theirs, mine = (
        word(parts.get("locator") or "------").lower() for parts in (contact.received, contact.sent)
    )
    cells = f"{contact.time:%H%M} {band:>7}    {mode:6} {word(contact.call):13}"
    return f"QSO: {cells} {numbers(contact.sent):9} {numbers(contact.received):7} {theirs}  {mine}"
