"""The quick answer for the ladder and the suggestions is the tally's own."""

from datetime import timedelta
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from rules.scoring.tally import Tally
from rules.scoring.worth import worth_in, worths
from tests import strategies
from tests.rules.scoring.test_quick_ways import mixed
from tests.strategies import EDITIONS, by_name


@pytest.mark.parametrize("edition", EDITIONS, ids=by_name)
@settings(max_examples=6)
@given(st.data(), st.integers(0, 999))
def test_a_draft_is_worth_on_each_band_what_a_preview_says(edition, data, seed):
    event, dice = data.draw(strategies.events(edition)), Random(seed)
    log = mixed(data.draw(strategies.logs(event, 10)), dice)
    tally = Tally(event, log[::2])
    for contact in log:
        later = timedelta(minutes=dice.choice([0, 0, 1, 121]))
        draft = replace(
            contact, id="~", time=contact.time + later, received=dice.choice([contact.received, {}])
        )
        bands = [draft.band, *event.rules.band_choices[:3]]
        drafts = [draft if band == draft.band else replace(draft, band=band, freq_hz=None) for band in bands]
        previews = [worth_in(tally.preview(each)) for each in drafts]
        assert list(worths(tally, draft, bands)) == previews
