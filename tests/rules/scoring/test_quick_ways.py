"""Each quick way of scoring gives what applying the rules to one contact at a time does."""

from datetime import timedelta
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from app.demo import made_up_contacts
from rules.block import minute_of
from rules.definition.facets import FACETS, Condition, Facets
from rules.line import Line, Status
from rules.scoring import workable
from rules.scoring.chances import Pricer, QuickPricer
from rules.scoring.grid import Grid
from rules.scoring.judge import Judge
from rules.scoring.likeness import Likeness
from rules.scoring.tally import Tally
from rules.scoring.workable import BandFacts, Board
from tests import strategies
from tests.making import HOME, make_contacts, make_event
from tests.rules.scoring.test_workable_and_other_entries import filled, rows_of
from tests.strategies import EDITIONS, by_name


def prizes_of(prizes):
    return [(prize.key, prize.label, prize.bonus) for prize in prizes]


def plain(chance):
    return chance and replace(chance, earns=prizes_of(chance.earns))


def listed(board):
    return [plain(board[place]) for place in range(len(filled(board)))]


def mixed(log, dice):
    """More contacts, each with the parts of two, so that many differ in only one thing."""
    parts = ("time", "call", "band", "mode", "sent", "received", "freq_hz")
    return [
        *log,
        *(
            replace(dice.choice(log), id=f"m{n:03}", **{part: getattr(dice.choice(log), part)})
            for n, part in enumerate(parts * 6)
        ),
    ]


@pytest.mark.parametrize("edition", EDITIONS, ids=by_name)
@settings(max_examples=10)
@given(st.data(), st.integers(0, 999))
def test_a_judge_that_has_seen_other_contacts_applies_the_rules_to_each(edition, data, seed):
    event = data.draw(strategies.events(edition))
    judge, rules = Judge(event), event.rules
    for line in map(judge.line, mixed(data.draw(strategies.logs(event, 12)), Random(seed))):
        faults = {
            Status.NOT_CLAIMED: not line.contact.claimed,
            Status.NOT_ALLOWED: judge.forbidden(line),
            Status.OUT_OF_PERIOD: event.slots and not line.slot,
            Status.INCOMPLETE: judge.gaps(line),
        }
        awards = (rules.multiplier | rules.bonus).items()
        prizes = filter(None, (award.prize(name, line, rules.points.factor) for name, award in awards))
        assert line.fault == next((fault for fault, found in faults.items() if found), None)
        assert (line.points, line.part) == (rules.points.points(line), rules.score_per.of(line))
        assert line.repeat_key == (rules.repeat and (line.station, *rules.repeat.per.of(line)))
        assert (line.in_entry, prizes_of(line.prizes)) == (not judge.outside_entry(line), prizes_of(prizes))


@pytest.mark.parametrize(
    "table",
    [
        {"utc": "23:00-01:30"}, {"utc": "01:30-24:00"}, {"below-khz": 144150}, {"from-khz": 144150.5},
        {"khz": [144150]}, {"below-km": 200}, {"operator": "VK3OP"}, {"not-mode-name": "USB"},
    ],
    ids=str,
)  # fmt: skip
def test_contacts_on_either_side_of_a_condition_are_not_alike(table):
    (contact,), dice, verdicts = make_contacts("0000 2m SSB VK3AAA QF22LE QF11LH"), Random(1), {}
    likeness = Likeness(condition := Condition(table))
    for _ in range(400):
        minutes = dice.choice([0, 89, 90, 1379, 1380, 1439, 1440])
        freq_hz = dice.choice([None, 144_149_499, 144_149_999, 144_150_000, 144_150_499, 144_150_500])
        mode, operator = dice.choice(["USB", "LSB"]), dice.choice(["", "VK3OP"])
        time = contact.time + timedelta(minutes=minutes)
        line = Line(replace(contact, time=time, freq_hz=freq_hz, mode=mode, operator=operator))
        line.km = dice.choice([None, 199, 200])
        key = likeness.party(line), likeness.channel(line.band, mode, freq_hz, line.minute, "")
        assert verdicts.setdefault(key, condition.holds(line)) == condition.holds(line)
    assert set(verdicts.values()) == {True, False}


def test_a_station_is_the_same_party_on_any_band_in_any_mode_and_at_any_time():
    contacts = make_contacts("0005 144180 USB VK3AAA QF22LE QF11LH", "0905 432100 FT8 VK3AAA QF22LE QF11LH")
    likeness, (early, late) = Likeness(Facets(FACETS)), map(Judge(make_event()).line, contacts)
    assert early.slot != late.slot and likeness.party(early) == likeness.party(late)


@pytest.mark.parametrize("edition", EDITIONS, ids=by_name)
@settings(max_examples=8)
@given(st.data(), st.integers(0, 999))
def test_the_quick_prices_and_lists_are_those_of_trying_each_contact(edition, data, seed):
    event, dice = data.draw(strategies.events(edition)), Random(seed)
    log = mixed(data.draw(strategies.logs(event, 10)), dice)
    tally, name, ours = Tally(event, log[::2]), event.rules.location, event.rules.band_choices[:5]
    if tally.may_be_promoted:
        return
    home = dice.choice([log[0].sent.get(name, "")] * 7 + [""])
    now = dice.choice(log).time + timedelta(minutes=dice.choice([-30, 0, 1, 121]))
    start = (tally, home, minute_of(now), tally.window if event.nominated_start else None)
    quick, slow = QuickPricer(*start), Pricer(*start)
    for contact in log:
        place, unplaced_too = dice.choice(log).received.get(name, ""), dice.random() < 0.5
        assert plain(quick.chance(contact, place, unplaced_too=unplaced_too)) == plain(
            slow.chance(contact, place, unplaced_too=unplaced_too)
        )
    assert quick.hoping == slow.hoping

    def lists():
        survey = (tally, home, now, BandFacts(ours, ours[1:4], {"VK3AAA": ours[0]}))
        grid = rows_of(filled(Grid(*survey)))
        cells = [(station, cell.state, plain(cell.chance)) for station in grid for cell in grid[station]]
        return listed(Board(*survey)), cells

    quickly = lists()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(workable, "QuickPricer", Pricer)
        assert quickly == lists()


def test_a_board_with_enough_rows_has_the_same_top_and_lists_the_rest_when_asked():
    event = make_event()
    tally = Tally(event, made_up_contacts(event, 300, 600))
    facts = BandFacts(event.rules.bands, tally.bands.keys())
    start = (tally, HOME, tally.lines[-1].contact.time, facts)
    whole, board = listed(Board(*start)), Board(*start)
    board.enough = 20
    some, known = listed(board), sum(chance.known for chance in whole)
    assert some[:known] == whole[:known] and known < len(some) < len(whole)
    board.enough = None
    assert listed(board) == whole


@pytest.mark.parametrize("edition", EDITIONS, ids=by_name)
@settings(max_examples=5)
@given(st.data())
def test_the_timeline_has_what_was_made_in_each_minute(edition, data):
    event = data.draw(strategies.events(edition))
    log = data.draw(strategies.logs(event, 12))
    tally = Tally(event, log)
    tally.remove(log[0].id)
    made = {}
    for line in (line for line in tally.lines if line.good and line.in_entry):
        made.setdefault(line.minute, []).append(line.points)
    minutes = tally.timeline.minutes
    assert minutes.keys() == made.keys()
    for minute, points in made.items():
        assert tally.timeline.made_in([minute]) == (len(points), sum(points))
        assert (minutes[minute].all.contacts, minutes[minute].all.points) == (len(points), sum(points))
