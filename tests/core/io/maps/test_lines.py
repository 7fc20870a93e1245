"""The index against distances that are sampled point by point."""

import numpy as np
import pytest
import shapely

from core.io.maps import lines as module
from core.io.maps.lines import KM_A_DEGREE, Lines, length_km, place_at, wrapped

REACH = 0.1


def tangle(seed, origin):
    """Lines within 1 km of a place, with their vertices in km from it."""
    rng = np.random.default_rng(seed)
    flat = [rng.uniform(-0.4, 0.4, 2) + rng.normal(0, 0.12, (count, 2)).cumsum(axis=0) for count in (2, 3, 12, 20)]
    scale = KM_A_DEGREE * np.array([np.cos(np.radians(origin[1])), 1])
    return flat, [wrapped(line / scale + origin) for line in flat], scale


PLACES = [(0, 0), (25, 68), (180, -17)]


@pytest.mark.parametrize("origin", PLACES)
@pytest.mark.parametrize("seed", range(3))
def test_each_point_finds_the_lines_that_pass_it(seed, origin):
    flat, lines, scale = tangle(seed, origin)
    points = np.random.default_rng(seed).uniform(-0.6, 0.6, (60, 2))
    feet = Lines(lines).near(wrapped(points / scale + origin), REACH)
    for i, point in enumerate(points):
        for j, line in enumerate(flat):
            gap = shapely.distance(shapely.Point(point), shapely.LineString(line))
            found = feet.gap[(feet.point == i) & (feet.line == j)]
            if abs(gap - REACH) > 0.001:
                assert found.min(initial=REACH) == pytest.approx(min(gap, REACH), abs=0.001)
    for i, j, along, gap in zip(*feet, strict=True):
        foot = wrapped(np.array(place_at(lines[j], along)) - origin) * scale
        assert np.hypot(*(foot - points[i])) == pytest.approx(gap, abs=0.001)


@pytest.mark.parametrize("origin", PLACES)
@pytest.mark.parametrize("seed", range(3))
def test_runs_are_where_a_line_is_near_another(seed, origin):
    flat, lines, _ = tangle(seed, origin)
    runs = Lines(lines).runs(REACH)
    for a, own in enumerate(flat):
        shares = np.linspace(0.001, 0.999, 200)
        samples = shapely.line_interpolate_point(shapely.LineString(own), shares, normalized=True)
        along = shares[:, None] * length_km(lines[a])
        for b in set(range(len(flat))) - {a}:
            gaps = shapely.distance(samples, shapely.LineString(flat[b]))
            pair = runs.where((runs.line == a) & (runs.other == b))
            is_inside = ((pair.start <= along) & (along <= pair.end)).any(axis=1)
            is_clear = abs(gaps - REACH) > 0.002
            assert (is_inside == (gaps < REACH))[is_clear].all()


def test_a_heap_of_lines_is_refused(monkeypatch):
    monkeypatch.setattr(module, "_MOST_PAIRS", 50)
    with pytest.raises(module.CrowdedError):
        Lines([np.array([[0, 0], [1, 1.0]])] * 10).runs(REACH)
