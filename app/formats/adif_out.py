"""Writes ADIF 3, for the operator's everyday logbook."""

import re
from collections import Counter
from functools import cache, lru_cache, partial
from importlib.metadata import version

from anyascii import anyascii

from app import wording
from app.formats import adif, adif_mode, values
from app.formats.adif_contests import contest_id
from app.formats.adif_exchange import RECEIVED, SENT, Fields, Writer
from app.formats.submission import OutFile, Submission, plain
from resources.words import trn
from rules.contact import Contact

# ADIF allows a tag inside a value, but many logbooks ignore lengths and would misread it.
_TAG = re.compile(r"<(eo[rh]|\w[\w .-]*:[^<>]*)>", re.I)
_LINE_END = re.compile(r"\r\n|\r|\n")
_ONE_LINE = ("CALL", "OPERATOR", "COMMENT", "NAME", "QTH", "SUBMODE", *SENT.tags, *RECEIVED.tags)
_SETS_CLAIMED = ("PROP_MODE", "SAT_NAME", "BAND_RX", "FREQ_RX", "APP_N1MM_CLAIMEDQSO")


def write(submission: Submission) -> list[OutFile]:
    rules = submission.tally.rules
    contest = cache(partial(contest_id, rules.export))
    sent, received = Writer(SENT, rules), Writer(RECEIVED, rules)
    lines, changed, vague = [], 0, Counter[str]()
    declared: Fields = {}
    for contact in submission.through(submission.tally.contacts):
        fields = _fields(contact)
        if not (mode := adif_mode.written(contact.mode, fields.get("MODE", ""), fields.get("SUBMODE", ""))):
            vague[contact.mode] += 1
        fields["MODE"], fields["SUBMODE"] = mode = mode or ("MFSK", "")
        if adif_mode.logged(*mode) != contact.mode:
            fields["APP_HILLTOP_MODE"] = contact.mode
        sent.add(fields, contact.sent, contact.mode)
        received.add(fields, contact.received, contact.mode)
        fields["CONTEST_ID"] = contest(fields.get("CONTEST_ID", ""))
        fields.setdefault("STATION_CALLSIGN", submission.setup.call)
        if contact.extra:
            fields = _for_adi(fields, declared)
        every = "".join(fields.values())
        if not (every.isascii() and every.isprintable()) or "<" in every:
            respelt = {tag: _text(tag, text) for tag, text in fields.items()}
            changed += any(respelt[tag] != _LINE_END.sub("\r\n", text) for tag, text in fields.items())
            fields = respelt
        lines.append(f"{_tags(fields)} <EOR>\r\n")
    submission.warnings += _warnings(changed, vague)
    return [OutFile(submission.file_name(".adi"), _header(submission, declared) + "".join(lines))]


def _header(submission: Submission, declared: Fields) -> str:
    fields = {"ADIF_VER": "3.1.7", "PROGRAMID": "Hilltop", "PROGRAMVERSION": version("hilltop")}
    tags = [_tags(fields | {"APP_HILLTOP_ENTRY": _text("", plain(submission.own_words()))})]
    for number, (name, declaration) in enumerate(declared.items(), 1):
        kind, _, allowed = _text("", plain(declaration)).partition(",")
        text = f"{name},{allowed}" if allowed else name
        kind = {"I": "S", "G": "M"}.get(kind, kind if re.fullmatch("[A-Z]", kind) else "S")
        tags.append(f"<USERDEF{number}:{len(text)}:{kind}>{text}")
    return f"A contest log from Hilltop\r\n{' '.join(tags)} <EOH>\r\n"


def _warnings(changed: int, vague: Counter[str]) -> list[str]:
    respelt = trn(
        "ADIF is plain ASCII: accents, line breaks or tags are respelt in 1 contact.",
        "ADIF is plain ASCII: accents, line breaks or tags are respelt in {count:,} contacts.",
        changed,
    )
    return ([respelt] if changed else []) + [
        trn(
            "ADIF has no mode for {mode}, so MFSK is written for 1 contact. Edit the log to give the mode.",
            "ADIF has no mode for {mode}, so MFSK is written for {count:,} contacts. "
            "Edit the log to give the mode.",
            count,
            mode=values.shown("digital" if mode == "DIGI" else mode),
        )
        for mode, count in vague.most_common(20)
    ]


def _fields(contact: Contact) -> Fields:
    """All but the mode, the exchanges, the contest and our call."""
    extra, time = contact.extra, contact.time
    fields = {
        "CALL": contact.call,
        "QSO_DATE": str(time.year * 10000 + time.month * 100 + time.day),
        "TIME_ON": f"{time.hour * 10000 + time.minute * 100 + time.second:06}",
        "BAND": contact.band,
        "FREQ": "" if contact.freq_hz is None else wording.megahertz(contact.freq_hz),
        "OPERATOR": contact.operator,
        "COMMENT": contact.note,
        "APP_HILLTOP_TRANSMITTER": contact.transmitter_id,
    }
    if not contact.claimed or (extra and not extra.keys().isdisjoint(_SETS_CLAIMED)):
        fields["APP_HILLTOP_CLAIMED"] = "Y" if contact.claimed else "N"
    if "FREQ" in extra and adif.tuning(extra["FREQ"]) == (contact.band, contact.freq_hz):
        fields["FREQ"] = extra["FREQ"]
    return fields | extra | fields if extra else fields


def _for_adi(fields: Fields, declared: Fields) -> Fields:
    """Move declarations to `declared`, and rename the fields that only ADX may have."""
    renamed = {}
    for tag, text in fields.items():
        if tag.startswith(adif.DECLARED):
            declared.setdefault(_name(tag.removeprefix(adif.DECLARED).removesuffix("_INTL")), text)
        elif tag.endswith("_INTL") and not fields.get(tag[:-5]):
            renamed[_name(tag[:-5])] = text
        elif tag.endswith("_INTL") and not tag.startswith("APP_"):
            renamed[_name(f"APP_HILLTOP_{tag}")] = text
        elif text:
            renamed[_name(tag)] = text
    return renamed


@lru_cache(maxsize=1024)
def _name(tag: str) -> str:
    return re.sub(r"[^\w .-]", "_", plain(tag)) or "APP_HILLTOP_UNNAMED"


def _text(tag: str, text: str) -> str:
    """Printable ASCII. An imported field that has several lines keeps them."""
    lines = (re.sub(r"[^ -~]", " ", anyascii(line)) for line in _LINE_END.split(text))
    return _TAG.sub(r"[\1]", (" " if tag in _ONE_LINE else "\r\n").join(lines)).strip()


def _tags(fields: Fields) -> str:
    return " ".join([f"<{tag}:{len(text)}>{text}" for tag, text in fields.items() if text])
