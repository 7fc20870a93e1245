import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ntdtui.tui.tracks import bandwidth_track, budget_track, reliability_track


def is_sound(track):
    return 2 <= len(track.stops) < 600 and list(track.stops) == sorted(set(track.stops))


def test_small_whole_costs_move_by_one():
    track = budget_track(9, 20, [5, 3, 2, 4, 6])
    assert track.stops == list(range(6, 21))
    assert (track.step(18, 1), track.step(17.5, -1), track.step(20, 1), track.step(99, -1)) == (19, 17, 20, 20)
    assert (track.allows(8), track.allows(9)) == (False, True)


def test_an_unproven_cheapest_design_shades_nothing():
    assert budget_track(9, 20, [5, 3], proven=False).allows(0)


def test_reliability_moves_in_nines_without_rounding_noise():
    track = reliability_track(0.02, 3e-7, 1 - 3e-7)
    assert track.coarse[:5] == [0.99, 0.999, 0.9999, 0.99999, 0.999999]
    assert (track.step(0.999, 1), track.step(0.9993, 1, coarse=True)) == (0.9991, 0.9999)
    assert track.share(0.9999) - track.share(0.999) == pytest.approx(track.share(0.999) - track.share(0.99))


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(st.sampled_from([0, 1e-9, 0.1, 1, 7, 187.1, 2.5e6, 1e100]), max_size=9), st.integers(0, 9))
def test_amount_tracks_span_the_network(prices, needed):
    cheapest, everything = sum(prices[:needed]), sum(prices)
    budget, bandwidth = budget_track(cheapest, everything, prices), bandwidth_track(everything, prices)
    assert is_sound(budget) and is_sound(bandwidth)
    assert budget.stops[0] <= cheapest and budget.stops[-1] >= everything
    assert bandwidth.stops[0] == 0 and not bandwidth.allows(bandwidth.stops[-1])


@pytest.mark.parametrize(("worst", "best"), [(1, 1), (0.99, 0.95), (0.5, 0.5), (0.3, 0), (1e-20, 1e-40), (0, 0)])
def test_reliability_tracks_are_sound_at_the_extremes(worst, best):
    track = reliability_track(worst, best, 1 - best)
    assert is_sound(track) and track.stops[0] > 0 and track.stops[-1] < 1
