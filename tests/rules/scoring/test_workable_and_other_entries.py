"""What the board and the strategy promise is what the tally then gives."""

from datetime import timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from rules import callsign
from rules.block import minute_of
from rules.scoring.grid import Grid, State
from rules.scoring.other_entries import Strategy
from rules.scoring.tally import Tally
from rules.scoring.workable import BandFacts, Board
from rules.similar_calls import NearCalls, near_in, one_apart, variants
from tests import strategies
from tests.making import HOME, make_event, make_tally
from tests.strategies import EDITIONS, by_name


def filled(board):
    while board.busy:
        board.work(5)
    return board


def face_value(tally, contact):
    """The points that logging it gives, whatever the hours that count; and its verdict."""
    tally.put(contact)
    line = tally.by_id[contact.id]
    verdict = tally.verdict(line)
    points = line.points if line.good and line.in_entry else 0
    tally.remove(contact.id)
    return points, verdict


def whole(draft, rules):
    usual = {
        name: part.example
        for name, part in rules.exchange.items()
        if name != rules.location and not part.optional and not (name in rules.words and part.stands_in_for)
    }
    sent, received = (rules.overlaid(usual, parts) for parts in (draft.sent, draft.received))
    return replace(draft, id="zzz", sent=sent, received=received)


@pytest.mark.parametrize("edition", EDITIONS, ids=by_name)
@settings(max_examples=25)
@given(st.data())
def test_a_board_that_follows_the_log_equals_a_fresh_one_and_keeps_its_promises(edition, data):
    event = data.draw(strategies.events(edition))
    log = sorted(data.draw(strategies.logs(event, 14)), key=lambda contact: (contact.time, contact.id))
    tally, home = Tally(event), log[0].sent.get(event.rules.location, "")
    board = Board(tally, home, log[0].time)
    for contact in log:
        before = tally.event
        tally.put(contact)
        board.advance(contact.time)
        board = board if tally.event is before else Board(tally, home, contact.time)
        board.follow([contact], only_added=True)
        filled(board)
    if len(log) > 1 and not event.rules.promote and data.draw(st.booleans()):
        tally.remove(log[0].id)
        board.follow([log[0]], only_added=False)
    now = log[-1].time + timedelta(minutes=data.draw(st.sampled_from([0, 1, 95, 121])))
    board.advance(now)
    listed = [filled(board)[place] for place in range(len(filled(board)))]
    fresh = filled(Board(tally, home, now))
    assert {chance.rank[2:] for chance in listed} == {fresh[place].rank[2:] for place in range(len(fresh))}
    for chance in listed:
        assert_kept(board, chance, now)


def test_the_board_offers_points_only_within_the_nominated_hours():
    event = make_event(hours="8")
    start = event.opens + timedelta(hours=5)
    tally = make_tally("0200 2m SSB VK3AAA 001 QF11LH", event=event.but({"start": f"{start:%Y-%m-%dT%H:%M}"}))
    board, ready = Board(tally, HOME, start - timedelta(minutes=10)), []
    for minutes in (-10, 0, 8 * 60 - 1, 8 * 60):
        board.advance(start + timedelta(minutes=minutes))
        ready.append((len(filled(board)), len(board.ready)))
    assert ready == [(1, 0), (1, 1), (1, 1), (0, 0)]


def assert_kept(survey, chance, now):
    tally = survey.tally
    known = survey.draft(chance.heard, chance.location, max(chance.minute, minute_of(now)))
    draft = whole(known, tally.rules)
    points, verdict = face_value(tally, draft)
    if (draft.received.keys() - known.received.keys()) & tally.rules.words.keys():
        # A word that the station never gave may yet bring a multiplier.
        assert verdict.status == "ok" and chance.multipliers <= len(verdict.earns)
    elif verdict.status == "ok" and not tally.rules.window:
        bonuses = [prize.bonus for prize in verdict.earns]
        assert (chance.points, chance.multipliers) == (
            points + sum(filter(None, bonuses)),
            bonuses.count(None),
        )
    else:
        assert tally.rules.window and verdict.status in ("ok", "not-in-entry")
        assert chance.points == points or tally.rules.bonus


@pytest.mark.parametrize("edition", EDITIONS, ids=by_name)
@settings(max_examples=15)
@given(st.data())
def test_the_grid_follows_the_log_keeps_its_promises_and_has_its_best_on_the_board(edition, data):
    event = data.draw(strategies.events(edition))
    log = sorted(data.draw(strategies.logs(event, 12)), key=lambda contact: (contact.time, contact.id))
    tally, home, ours = Tally(event), log[0].sent.get(event.rules.location, ""), event.rules.band_choices[:6]
    some_bands, station = st.sets(st.sampled_from(ours), max_size=2), callsign.station(log[-1].call)
    facts = BandFacts(
        ours, data.draw(some_bands), {}, {station: data.draw(some_bands)}, {station: data.draw(some_bands)}
    )
    grid = Grid(tally, home, log[0].time, facts)
    for contact in log:
        before = tally.event
        tally.put(contact)
        grid.advance(contact.time)
        grid = grid if tally.event is before else Grid(tally, home, contact.time, facts)
        grid.follow([contact], only_added=True)
        rows_of(filled(grid))  # as the pane looks at them
    if len(log) > 1 and not event.rules.promote and data.draw(st.booleans()):
        tally.remove(log[0].id)
        grid.follow([log[0]], only_added=False)
    now = log[-1].time + timedelta(minutes=data.draw(st.sampled_from([0, 1, 95, 121])))
    grid.advance(now)
    rows, fresh = rows_of(filled(grid)), rows_of(filled(Grid(tally, home, now, facts)))
    assert {station: [cell.state for cell in cells] for station, cells in rows.items()} == {
        station: [cell.state for cell in cells] for station, cells in fresh.items()
    }
    board = filled(Board(tally, home, now, facts))
    on_board = {board[at].rank[2] for at in range(len(board)) if board[at].minute <= minute_of(now)}
    worths = []
    for station, cells in rows.items():
        for chance in filter(None, (cell.chance for cell in cells)):
            assert_kept(grid, chance, now)
        ready = [cell.chance for cell in cells if cell.state in (State.READY, State.UNTRIED)]
        assert station in on_board or not ready
        worths.append((sum(each.multipliers for each in ready), sum(each.points for each in ready)))
    assert worths == sorted(worths, reverse=True) or tally.rules.window


def rows_of(grid):
    return {grid.station(row): grid.cells(grid.station(row)) for row in range(len(grid))}


@pytest.mark.parametrize("edition", [edition for edition in EDITIONS if "when" in edition.table], ids=by_name)
@settings(max_examples=15)
@given(st.data())
def test_each_other_sub_section_scores_what_entering_it_would(edition, data):
    event = data.draw(strategies.events(edition))
    log = data.draw(strategies.logs(event, 16))
    tally = Tally(event, log[::2])
    strategy, before = Strategy(tally), tally.event
    strategy.work(2)  # the log changes while the first count is under way
    for contact in log[1::2]:
        tally.put(contact)
    tally.remove(log[0].id)
    if tally.event is not before or event.rules.promote:
        strategy = Strategy(tally)
    strategy.work(10_000)
    for other in filter(None, (*strategy.alternatives, strategy.over_best_hours)):
        entered = Tally(other.event, tally.contacts)
        assert other.score == entered.score or entered.promotion


@given(st.text("AB1", min_size=2, max_size=5), st.lists(st.text("AB1", min_size=1, max_size=6), unique=True))
def test_the_two_ways_of_finding_near_calls_agree(call, others):
    expected = sorted(other for other in others if one_apart(call, other))
    assert NearCalls(others).near(call) == expected == sorted(variants(call) & set(others))
    assert near_in(set(others), call) == expected
