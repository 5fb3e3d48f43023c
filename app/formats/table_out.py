"""Writes CSV that opens cleanly in a spreadsheet."""

import csv
import io

from app import wording
from app.formats.adif_exchange import RECEIVED, SENT
from app.formats.formula_guard import guarded
from app.formats.submission import OutFile, Submission

# An ADIF import keeps these beside the values that Hilltop uses. Those that start with # are its own notes.
_HAS_A_COLUMN = ("FREQ", "MODE", "SUBMODE", "STATION_CALLSIGN", *SENT.tags, *RECEIVED.tags)


def write(submission: Submission) -> list[OutFile]:
    tally, own_words = submission.tally, submission.own_words()
    names = list(tally.rules.exchange)
    extras = list(dict.fromkeys(tag for line in tally.lines for tag in line.contact.extra))
    extras = [tag for tag in extras if tag not in _HAS_A_COLUMN and not tag.startswith("#")]
    titles = ["Date", "UTC", "Call", "Band", "Frequency (MHz)", "Mode"]
    titles += [f"{side} {name}" for side in ("Sent", "Received") for name in names]
    titles += ["Points", "Status", "Why", "Claimed", "Operator", "Note", "My call", "Hilltop"]
    titles += ["Transmitter ID"] if tally.rules.numbers_transmitters else []
    rows = [titles + [tag.removeprefix("APP_CSV_") for tag in extras]]
    for line in submission.through(tally.lines):
        contact, verdict = line.contact, tally.verdict(line)
        row = [f"{contact.time:%Y-%m-%d}", f"{contact.time:%H:%M:%S}", contact.call, contact.band]
        row += ["" if contact.freq_hz is None else wording.megahertz(contact.freq_hz), contact.mode]
        row += [parts.get(name, "") for parts in (contact.sent, contact.received) for name in names]
        row += [str(verdict.points), verdict.status, verdict.why, "yes" if contact.claimed else "no"]
        row += [
            contact.operator,
            contact.note,
            contact.extra.get("STATION_CALLSIGN", submission.setup.call),
            own_words,
        ]
        row += [contact.transmitter_id] if tally.rules.numbers_transmitters else []
        rows.append(row + [contact.extra.get(tag, "") for tag in extras])
    text = io.StringIO()
    csv.writer(text).writerows([guarded(cell) for cell in row] for row in rows)
    # The byte order mark tells Excel that the file is UTF-8.
    return [OutFile(submission.file_name(".csv"), text.getvalue(), "utf-8-sig")]
