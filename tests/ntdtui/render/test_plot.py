import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ntdtui.render.plot import Mark, Plot, Scale, Series

COST, NINES = Scale("cost"), Scale("downtime", nines=True)
HOUR = 1 / 8766


def test_points_lie_at_their_labels():
    points = [(0, 10 * HOUR), (10, HOUR), (30, HOUR / 360)]
    plot = Plot(COST, NINES, [Series(points)], [Mark(points[1], "pick")], cursor=None)
    lines = plot.draw(47, 11, ascii_only=True).plain.splitlines()
    assert [line.split() for line in lines if "|" not in line][:4] == [
        ["downtime", "*", "pick"],
        ["10", "h+o"],
        ["1", "h+", "*"],
        ["10", "min+"],
    ]
    assert lines[-3].split() == ["10", "s+", "o"] and lines[3].index("*") == lines[-1].index("10") + 1
    assert [plot.nearest(column, row, 47, 11) for column, row in ((0, 0), (21, 5), (46, 9))] == [0, 1, 2]


def test_points_within_one_cell_are_told_apart_by_their_dots():
    def middle_row(height):
        return Plot(COST, Scale("y"), [Series([(0, 0), (5, height), (10, 19)])]).draw(30, 8).plain.splitlines()[3]

    assert len({middle_row(height) for height in (9, 10, 11)}) == 3


def test_no_downtime_stands_below_any():
    lines = Plot(COST, NINES, [Series([(1, 0.1), (2, 1e-3), (3, 0)])]).draw(30, 10, True).plain.splitlines()
    assert lines[-3].split() == ["0+", "o"]


@pytest.mark.parametrize("points", [[], [(5, 0.5)], [(0, 0), (0, 0)], [(1e100, 1), (0, 5e-324)]])
def test_degenerate_series_draw(points):
    body = Plot(COST, NINES, [Series(points, join="steps")]).draw(40, 8, True).plain.splitlines()[1:-2]
    assert "".join(body).count("o") == len(set(points))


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
