import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ntdtui.render.plot import Mark, Plot, Scale, Series

COST, NINES = Scale("cost"), Scale("reliability", nines=True)


def test_points_lie_at_their_labels():
    points = [(0, 0.1), (10, 0.01), (20, 0.001), (30, 1e-4)]
    plot = Plot(COST, NINES, [Series(points)], [Mark(points[1], "pick")], cursor=None)
    assert [line for line in plot.draw(47, 10).plain.splitlines() if "│" not in line] == [
        "reliability                              ◆ pick",
        "0.9999┤                                       ●",
        " 0.999┤                          ●             ",
        "  0.99┤             ◆                          ",
        "   0.9┤●                                       ",
        "      └┬────────────┬────────────┬──────── cost",
        "       0           10           20           30",
    ]
    assert [plot.nearest(column, row, 47, 10) for column, row in ((0, 9), (21, 5), (30, 3), (46, 0))] == [0, 1, 2, 3]


def test_certainty_stands_above_every_nine():
    lines = Plot(COST, NINES, [Series([(1, 0.1), (2, 1e-3), (3, 0)])]).draw(30, 10).plain.splitlines()
    assert lines[1].split() == ["1┤", "●"]


@pytest.mark.parametrize("points", [[], [(5, 0.5)], [(0, 0), (0, 0)], [(1e100, 1), (0, 5e-324)]])
def test_degenerate_series_draw(points):
    assert Plot(COST, NINES, [Series(points, join="steps")]).draw(40, 8).plain.count("●") == len(set(points))


@settings(derandomize=True, deadline=None, max_examples=80)
@given(
    st.lists(st.tuples(st.floats(0, 1e100), st.floats(0, 1)), min_size=1, max_size=6),
    st.integers(40, 120),
    st.integers(5, 30),
    st.booleans(),
)
def test_any_points_fit_the_size_in_ascii(points, width, height, nines):
    plot = Plot(COST, Scale("y", nines), [Series(points, "front", join="line")], cursor=points[0])
    lines = plot.draw(width, height, ascii_only=True).plain.splitlines()
    assert len(lines) == height and all(line.isascii() and len(line) <= width for line in lines)
    assert "O" in "".join(lines)
