"""What a callsign says about the station and where it is."""

import re
from functools import lru_cache

_HOME_CALL = re.compile(r"[0-9]?[A-Z]{1,3}[0-9]+[A-Z0-9]*[A-Z]")
_PREFIX = re.compile(r".+[0-9]")
# Suffixes that say how a station operates, not where.
_MANNERS = frozenset(["P", "M", "A", "E", "J", "R", "B", "MM", "AM", "AG", "AE", "KT", "QRP", "QRPP", "LH"])
_MANNERS |= {"PORT", "PORTABLE", "MOB", "MOBILE", "ROVER"}
# Countries' prefixes that have the shape of a whole call.
_LONG_PREFIX = re.compile(r"VP2[EMV]|VK9[CLMNWX]|VK0[HM]|CE0[XYZ]|HK0[AM]|PY0[FST]|3D2[CR]|FT[458][WXZ]|KH7K")
# The letters that are one country's whatever follows. After any other, the first digit names the country.
_WHOLE_LETTERS = "BFGIKMNRUW"
# The prefixes with no digit that name a place after a call: each country's main one, and not the rest of
# its series, so /PM is not Indonesia. /YL is left out, as it is far more often a woman than Latvia.
_PLAIN_PREFIXES = (
    "F G I K W "
    "AP BV BY CE CM CN CP CT CU CX DL DU EA EI EK EL EP ER ES ET EU EX EY EZ FG FH FJ FK FM FO FP FR FS "
    "FW FY GD GI GJ GM GU GW HA HB HC HH HI HK HL HP HR HS HV HZ IS JA JT JW JX JY KL LA LU LX LY LZ OA "
    "OD OE OH OK OM ON OX OY OZ PA PY PZ SM SP ST SU SV TA TF TG TI TJ TK TL TN TR TT TU TY TZ UA UK UN "
    "UR VE VK VR VU XE XT XU XW XZ YA YB YI YJ YK YN YO YS YU YV ZA ZB ZF ZL ZP ZS "
)
_PLACES_AFTER = frozenset(_PLAIN_PREFIXES.split())
# KH6, VP2E, T32, 9A or 3DA0; but not a power, a band, a square or an island's number.
_NUMBERED_PREFIX = re.compile(
    r"(?!Q|[246]M$)([A-Z]{1,2}[0-9][A-Z]{0,2}|[A-Z][0-9]{2}|[1-9][A-Z]{1,2}([0-9][A-Z]?)?)"
)
# What has the shape of a call, but is a locator or a Q code when it follows one.
_NO_CALL = re.compile(r"[A-R]{2}[0-9]{2}[A-X]{2}|Q.*")
_CALL_AREA = re.compile(rf"([^{_WHOLE_LETTERS}0-9][0-9]|.*?[A-Z])([0-9]*)([A-Z]*)")
# Suffixes that look like a country's prefix: Australia's /P4, Argentina's provinces, and a ship's region.
_NO_COUNTRY = (
    (re.compile(r"^(VK\w+)/[PM]([1-8])$"), r"\1/\2"),
    (re.compile(r"^((?:L[O-W]|A[YZ])[0-9][A-Z]+)/[A-Z]$"), r"\1"),
    (re.compile(r"/MM[1-3]$"), "/MM"),
)


@lru_cache(maxsize=32768)
def _split(call: str) -> tuple[str, str]:
    """The home call, and the part that says where it is operating, if any."""
    before, stroke, after = call.partition("/")
    if not stroke or (before and after in _MANNERS):  # nearly every call, and much quicker than what follows
        return before, ""
    for pattern, meant in _NO_COUNTRY:
        call = pattern.sub(meant, call)
    first, *rest = [part for part in call.split("/") if part] or [call]
    if _HOME_CALL.fullmatch(first) and not _LONG_PREFIX.fullmatch(first):
        rest = [part for part in rest if not _NO_CALL.fullmatch(part)]
    parts = [first, *(part for part in rest if part not in _MANNERS)]
    # If two parts are equally likely, the later is the home call: a visitor puts the prefix first.
    home = max(
        reversed(parts),
        key=lambda part: (bool(_HOME_CALL.fullmatch(part)), not _LONG_PREFIX.fullmatch(part), len(part)),
    )
    at = parts.index(home)
    places = [*filter(_is_place_before, parts[:at]), *filter(_is_place_after, parts[at + 1 :])]
    return home, places[0] if places else ""


def _is_place_before(part: str) -> bool:
    """Nearly anything in front of a call is a prefix, but a word is not."""
    return not part.isalpha() or len(part) == 2 or (len(part) == 1 and part in _WHOLE_LETTERS)


def _is_place_after(part: str) -> bool:
    """Operators add all sorts of things to a call, so only a call area or a sure prefix is a place."""
    if part.isdigit():
        return len(part) == 1
    return part in _PLACES_AFTER or bool(_NUMBERED_PREFIX.fullmatch(part))


def _in_call_area(home: str, area: str) -> str:
    """The call with another area's digit. The digit of a country's prefix stays: `E21AAB` is `E24AAB`."""
    match = _CALL_AREA.fullmatch(home)
    return f"{match[1]}{area}{match[3]}" if match and match[2] else home


def station(call: str) -> str:
    """The base callsign: `OH/ES1AAC/P` is the station `ES1AAC`."""
    return _split(call)[0]


def whereabouts(call: str) -> str:
    """The text to look up in the country file: `OH` for `OH/ES1AAC`, `VK4AAA` for `VK2AAA/4`."""
    home, away = _split(call)
    if away.isdigit():
        return _in_call_area(home, away) if len(away) == 1 else home
    return away or home


def prefix(call: str) -> str:
    """The prefix with its call area, where the station operates: `VK6` for `VK2AAA/6`."""
    where = whereabouts(call)
    match = _PREFIX.match(where)
    return match[0] if match else f"{where[:2]}0"


def suffix(call: str) -> str:
    """How the station operates: `P`, `R`, `MM` and so on; or ""."""
    if "/" not in call:
        return ""
    parts = ["MM" if part in ("MM1", "MM2", "MM3") else part for part in call.split("/")[1:]]
    # The last one, but low power says less than any other: /MM/QRP is at sea.
    manners = (part for part in reversed(parts) if part in _MANNERS)
    return min(manners, key=lambda part: part.startswith("QRP"), default="")


@lru_cache(maxsize=8192)
def looks_right(call: str) -> bool:
    return bool(re.fullmatch(r"[A-Z0-9]+(/[A-Z0-9]+)*", call) and _HOME_CALL.fullmatch(station(call)))
