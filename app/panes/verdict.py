"""The words of the verdict line: whether the contact being typed is new or a dupe, and its points."""

from dataclasses import dataclass

from msgspec.structs import replace

from app import wording
from app.lookup.shires import place_words, places_for
from app.notices import Tone
from resources.words import tr
from rules import bands, callsign, modes
from rules.contact import Contact
from rules.heading import BeamHeading, is_hf
from rules.line import Status
from rules.parse_exchange import misplaced
from rules.scoring.tally import Tally
from rules.scoring.verdict import Outlook, prize_words
from rules.scoring.worth import Worth

_MODES = {"cw": "CW", "ssb": "SSB", "fm": "FM", "digital": "DIGI"}


@dataclass(frozen=True)
class Advice:
    tone: Tone
    headline: str
    detail: str = ""
    points: str = ""


def is_outside_hours(outlook: Outlook | Worth, tally: Tally) -> bool:
    """Whether it cannot count. With no hours nominated it may yet, as the best hours can move."""
    return outlook.outside_window and tally.event.nominated_start is not None


def advise(
    draft: Contact,
    outlook: Outlook,
    tally: Tally,
    unless_moved: bool = False,
    heading: BeamHeading | None = None,
) -> Advice:
    """`unless_moved` is for a rover whose location in `draft` is the old one, since none is typed yet."""
    places, code = places_for(tally.rules), draft.received.get(tally.rules.location, "")
    place = place_words(code, places)
    cautions = [
        *outlook.cautions,
        *filter(None, [misplaced(draft.call, code, tally.rules, tally.event.countries)]),
    ]
    if callsign.station(draft.call) == callsign.station(tally.event.call):
        cautions.append(tr("this is your own callsign"))
    doubtful = bool(cautions or (place and code not in places))
    details = [*cautions, *filter(None, [place, _country(draft, tally)]), *_changes(draft, tally)]
    if outlook.km is not None:
        details += [tr("{km} km", km=outlook.km), f"{outlook.bearing:03}°"]
    elif heading:
        details.append(str(heading))
    if heading and is_hf(draft.band):
        details.append(tr("long path {long:03}°", long=heading.long))
    if outlook.last:
        details.append(tr("last worked {time:%H:%M}", time=outlook.last.time))
    if outlook.status is Status.DUPE:
        return _dupe(draft, outlook, tally, details, unless_moved)
    if is_outside_hours(outlook, tally):
        return Advice("wait", tr("! Outside the hours that you nominated"), " · ".join(details), "0")
    if outlook.status is not Status.OK:
        tone: Tone = "bad" if outlook.status is Status.NOT_ALLOWED else "wait"
        return Advice(tone, f"! {outlook.why}", " · ".join(details), "0")
    if outlook.outside_window:
        details.append(tr("outside the counted hours"))
    details = [*map(prize_words, outlook.earns), *details]
    points = "" if outlook.points is None else f"+{outlook.points + outlook.bonus:,}"
    return Advice(
        "wait" if doubtful else "good", _headline(draft, outlook, tally), " · ".join(details), points
    )


def _dupe(draft: Contact, outlook: Outlook, tally: Tally, details: list[str], unless_moved: bool) -> Advice:
    band, rules = bands.label(draft.band), tally.rules
    if outlook.again:
        details.append(tr("again at {time:%H:%M}", time=outlook.again))
    if outlook.last and (name := rules.field_of_kind("serial")):
        sent, received = (parts.get(name, "–") for parts in (outlook.last.sent, outlook.last.received))
        details.append(tr("sent {sent}, rcvd {received}", sent=sent, received=received))
    was = outlook.last.received.get(rules.location, "") if outlook.last else ""
    if was and was[:4] != draft.received.get(rules.location, was)[:4]:
        details.insert(0, tr("a move does not make it new in this contest"))
    if still_open := _still_open(draft, tally):
        details.insert(0, tr("still open: {what}", what=", ".join(still_open)))
    if unless_moved:
        was = tr("was in {place}", place=draft.received.get(rules.location, ""))
        return Advice("wait", tr("! Dupe unless he has moved"), " · ".join([was, *details]))
    if outlook.again is None:
        return Advice("bad", tr("✕ Dupe on {band}", band=band), " · ".join(details), "0")
    wait = wording.countdown(outlook.again - draft.time)
    return Advice("bad", tr("✕ Dupe on {band}: wait {wait}", band=band, wait=wait), " · ".join(details), "0")


def _still_open(draft: Contact, tally: Tally) -> list[str]:
    """The other modes on this band in which the station would score. The ladder shows the other bands."""
    kinds, names = tally.rules.modes or _MODES, {"DIGI": tr("digital")}
    others = (mode for kind, mode in _MODES.items() if kind in kinds and kind != modes.kind_of(draft.mode))
    tried = (replace(draft, mode=mode, freq_hz=None) for mode in others)
    return [names.get(each.mode, each.mode) for each in tried if tally.preview(each).status is Status.OK]


def _headline(draft: Contact, outlook: Outlook, tally: Tally) -> str:
    band = bands.label(draft.band)
    if any(prize.bonus is None for prize in outlook.earns):
        return tr("✓ New multiplier")
    earlier = tally.by_station.get(callsign.station(draft.call))
    if not earlier:
        return tr("✓ New station")
    if outlook.last or any(line.band == draft.band and line.good for line in reversed(earlier)):
        return tr("✓ Workable again on {band}", band=band)
    return tr("✓ New on {band}", band=band)


def _country(draft: Contact, tally: Tally) -> str:
    if not tally.rules.show_country:
        return ""
    if callsign.suffix(draft.call) == "MM":
        return tr("at sea")
    country = tally.event.countries.country_of(draft.call)
    if not country.name:
        return tr("no country known")
    if any(part.guess == "itu-zone" for part in tally.rules.words.values()):
        words, zone = "{name}, {continent}, ITU zone {zone}", country.itu_zone
    else:
        words, zone = "{name}, {continent}, zone {zone}", country.zone
    return tr(words, name=country.name, continent=country.continent, zone=zone)


def _changes(draft: Contact, tally: Tally) -> list[str]:
    name = tally.rules.location
    before = tally.location_of(callsign.station(draft.call))
    now = tally.rules.exchange[name].meaning(draft.received.get(name, "")) if before else ""
    moved = [tr("moved? was {before}", before=before)] if now and now != before else []
    return moved + [
        tr("{field} was {before}", field=tally.rules.words[name].title, before=word)
        for name, word in tally.words_of(callsign.station(draft.call)).items()
        if tally.rules.differs(name, word, draft.received)
    ]
