from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.checking.dismissed import dismissed
from rules.checking.doubts import doubts_about, doubts_in
from rules.similar_calls import near_in
from tests.making import make_contacts, make_event, make_tally

SHIRES = ("vk-shires", date(2024, 6, 8))
CQ_WW = ("cq-ww-cw", date(2024, 11, 23))
ESTONIA = ("es-fd", date(2022, 7, 16), "ES1ZZA")


class Listed:
    has_list = True

    def __init__(self, **places):
        self.places = places

    def is_known(self, station):
        return station in self.places

    def known_near(self, station):
        return near_in(self.places, station)

    def guess(self, call, field):
        return self.places.get(call, "")


def lines(*contacts):
    """Each as "time band call locator serial", from QF22LE."""
    return ["{} {} SSB {} QF22LE {} serial={}".format(*each.split()) for each in contacts]


def found(*contacts, known=None):
    return [
        (doubt.what, [f"{line.contact.time:%H%M}" for line in doubt.lines], doubt.proposal)
        for doubt in doubts_in(make_tally(*lines(*contacts)), known)
    ]


def gave(*serials):
    """The times of the doubted ones, of one station's "time band serial"."""
    contacts = ["{} {} VK3AAA QF11LH {}".format(*each.split()) for each in serials]
    return [time for _, times, _ in found(*contacts) for time in times]


@pytest.mark.parametrize(
    ("call", "meant"), [("VKIAAA", "VK1AAA"), ("VK1A0A", "VK1AOA"), ("VKAAA", ""), ("VKIAAA/P", "VK1AAA")]
)
def test_a_call_of_the_wrong_shape(call, meant):
    assert found(f"0200 2m {call} QF44MQ 5") == [("call", ["0200"], meant)]


TWICE = ("0200 2m VK3ABC QF11LH 20", "0400 2m VK3ABC QF11LH 40", "0600 2m VK3ABC QF11LH 60")


@pytest.mark.parametrize(
    ("contact", "doubted"),
    [
        ("0300 6m VK3ABD QF11LH 30", True),
        ("0300 6m VK3ACB QF11LH 30", True),
        ("0202 6m VK3ABD QF11AX 21", True),  # the serial follows on
        ("0300 6m VK3ABD QF11AX 30", False),
        ("0202 6m VK3ABD QF32AA 21", False),  # far away
        ("0300 2m VK3ABD QF11LH 3", False),  # the same house, and a series of their own
    ],
)
def test_a_call_like_a_better_known_one_whose_location_or_serials_fit(contact, doubted):
    assert found(*TWICE, contact) == [("call", [contact[:4]], "VK3ABC")] * doubted


ALIKE = st.builds(
    "{} 2m SSB {} QF22LE {} serial={}".format,
    st.sampled_from(["0200", "0204", "0600"]),
    st.sampled_from(["VK3ABC", "VK3ABD", "VK3ACB", "VK3AB", "VK3A8C", "VKABC"]),
    st.sampled_from(["QF11LH", "QF11AA", "QF11", "QF22AA", "Q"]),
    st.integers(20, 23),
)


@settings(max_examples=200)
@given(st.lists(ALIKE, max_size=6), st.sampled_from([None, Listed(VK3ABD="", VK3ABE="QF11LH")]))
def test_the_whole_logs_index_finds_the_calls_that_asking_about_each_contact_finds(contacts, known):
    tally, first = make_tally(*contacts), {}
    for line in tally.lines:
        for doubt in doubts_about(line.contact, tally, known):
            if doubt.what == "call":
                first.setdefault(line.station, doubt.question)
    assert [doubt.question for doubt in doubts_in(tally, known) if doubt.what == "call"] == [*first.values()]


def test_one_doubt_holds_every_contact_with_the_miscopied_call():
    assert found(*TWICE, "0300 6m VK3ABD QF11LH 30", "0500 70cm VK3ABD/P QF11LH 50") == [
        ("call", ["0300", "0500"], "VK3ABC")
    ]


@pytest.mark.parametrize(
    ("places", "doubted"),
    [
        ({"VK3ABC": "QF11LH"}, True),
        ({"VK3ABC": ""}, True),
        ({"VK3ABC": "QF32AA"}, False),
        ({"VK3ABC": "QF11LH", "VK3ABD": ""}, False),
        ({"VK3XYZ": "QF11LH"}, False),
    ],
)
def test_a_call_like_a_listed_one(places, doubted):
    expected = [("call", ["0200"], "VK3ABC")] * doubted
    assert found("0200 2m VK3ABD QF11LH 5", known=Listed(**places)) == expected


def test_similar_calls_in_one_zone_are_no_doubt():
    log = [
        f"0105 {band} CW {call} 30 25"
        for band, call in (("20m", "JA1AAA"), ("15m", "JA1AAA"), ("10m", "JA1AAB"))
    ]
    assert doubts_in(make_tally(*log, event=make_event(*CQ_WW))) == []


@pytest.mark.parametrize(
    ("serials", "doubted"),
    [
        (["0200 2m 19", "0500 2m 16", "0730 2m 81", "0100 6m 1"], ["0500"]),
        (["0200 2m 29", "0205 70cm 30", "0210 6m 21", "0215 23cm 32", "0220 13cm 34"], ["0210"]),
        (["0200 2m 30", "0205 70cm 12", "0210 6m 4", "0410 2m 55", "0415 70cm 20"], []),  # one for each band
        (["0400 2m 79", "0401 70cm 80", "0402 23cm 78", "0405 6m 81", "0406 13cm 82"], []),  # made together
        (["0400 2m 73", "0403 70cm 47"], ["0403"]),
        (["0400 2m 33", "0403 70cm 33"], ["0403"]),
        (["0400 23cm 21", "0401 13cm 88"], ["0401"]),
        (["0400 2m 53", "0630 2m 31"], ["0400", "0630"]),  # nothing tells which
        (["0110 2m 123"], ["0110"]),
        (["0910 2m 123"], []),
        (["0400 2m 59"], ["0400"]),
        (["0355 70cm 57", "0400 2m 59"], []),
    ],
)
def test_serials(serials, doubted):
    assert gave(*serials) == doubted


def test_a_serial_far_above_every_other_stations():
    others = [f"040{n} 2m VK3{letter * 3} QF12L{letter} {n + 5}" for n, letter in enumerate("BCDEF")]
    assert found(*others, "0410 2m VK3AAA QF12LA 95") == [("serial", ["0410"], "")]


def test_the_likely_serial_is_proposed():
    assert found("0400 2m VK3AAA QF11LH 5923") == [("serial", ["0400"], "023")]
    run = ("0400 2m 28", "0402 6m 29", "0404 70cm 30", "0406 23cm 13", "0408 13cm 32")
    assert found(*("{} {} VK3AAA QF11LH {}".format(*each.split()) for each in run)) == [
        ("serial", ["0406"], "031")
    ]


@pytest.mark.parametrize(
    ("event", "contact", "words", "proposal"),
    [
        ((), "0200 2m SSB VK3AAA QF22LE QF41NO", "at sea", ""),
        ((), "0200 2m SSB VK3AAA QF22LE QG22PC", "not in VK3", ""),
        ((), "0200 23cm SSB VK4AAA QF22LE QG62LL", "a very long way", ""),
        (ESTONIA, "1800 2m SSB OH2AAA KO29JK PK10AA", "not in Finland", "KP10AA"),
        (SHIRES, "0200 40m SSB VK2QQ MB3 BU4", "a shire in VK4, not VK2", ""),
        (SHIRES, "0200 40m SSB VK2QQ MB3 30", "sends a shire", ""),
        (CQ_WW, "0200 20m CW W6AA 30 14", "usually in zone 3", ""),
    ],
)
def test_an_unlikely_location(event, contact, words, proposal):
    (doubt,) = doubts_in(make_tally(contact, event=make_event(*event)))
    assert (doubt.what, words in doubt.question, doubt.proposal) == ("location", True, proposal)


@pytest.mark.parametrize(
    ("event", "contact"),
    [
        ((), "0200 2m SSB VK3AAA/MM QF22LE QF41NO"),
        ((), "0200 2m SSB VK3AAA/4 QF22LE QG62LL"),
        ((), "0200 2m SSB VK7AAA QF22LE QF30XA"),  # Flinders Island
        ((), "0200 6m SSB VK9LAA QF22LE QF98MK"),  # Lord Howe Island
        ((), "0200 6m SSB 3D2AA QF22LE AH03AD"),  # just east of 180°
        (ESTONIA, "1800 2m SSB OH0AA KO29JK JP90XC"),
        (SHIRES, "0200 40m SSB VK2QQ/4 MB3 BU4"),
        (CQ_WW, "0200 20m CW W6AA 30 5"),
    ],
)
def test_islands_ships_and_visitors_raise_no_doubt(event, contact):
    assert doubts_in(make_tally(contact, event=make_event(*event))) == []


@pytest.mark.parametrize(
    ("call", "places", "doubted"),
    [
        ("VK3AAA", "QF11LH QF11LH QF11LG", [("location", ["0400"], "QF11LH")]),
        ("VK3AAA", "QF11HL QF11LH", [("location", ["0200"], "QF11LH")]),
        ("VK3AAA", "QF11LH QF11LH QF12AA QF12AA QF11LH", [("location", ["0400", "0500"], "QF11LH")]),
        ("VK3AAA", "QF11LH QF12AA", []),
        ("VK3AAA/R", "QF11LH QF11LG", []),
        ("VK3AAA/R", "QF11LH QF11LH QF42AK", [("location", ["0400"], "QF11LH")]),
    ],
)
def test_a_location_against_the_stations_others(call, places, doubted):
    log = [f"0{n}00 2m {call} {place} {n}" for n, place in enumerate(places.split(), 2)]
    assert found(*log) == doubted


def test_a_dismissed_doubt_is_not_raised_again_even_for_the_next_contact():
    first, second = make_contacts(*lines("0200 2m VK3AAA QF41NO 5", "0205 6m VK3AAA QF41NO 6"))
    tally = make_tally()
    tally.put(first)
    assert len(doubts_in(tally)) == len(doubts_about(second, tally)) == 1
    tally.put(dismissed(first, "location", tally.rules))
    assert doubts_in(tally) == doubts_about(second, tally) == []


def test_a_withdrawn_contact_is_neither_doubted_nor_evidence():
    wrong, right = lines("0200 2m VK3AAA QF41NO 90", "0205 2m VK3AAA QF11LH 6")
    assert doubts_in(make_tally(f"X {wrong}", right)) == []


def test_a_locator_in_place_of_the_call():
    assert found("0200 2m QF21QL QF21QL 5") == [("call", ["0200"], "")]
