import pytest

from core import Link, Objective
from ntdtui.render.front import buys, front_plot, front_table, front_view, marked
from tests.ntdtui.render.printing import SCENARIO, design, printed, result


def front(size, objective=Objective.COST_RELIABILITY, price=1):
    links = [Link("A", "B", 1, 0.9, id=str(i)) for i in range(1, size + 1)]
    designs = tuple(design(i * price, 0.5 / i**4, i, links[:i]) for i in range(1, size + 1))
    return result(objective=objective, design=designs[size // 2], front=designs)


def test_what_a_unit_of_cost_buys():
    cheaper, dearer = design(10, 2e-3, bandwidth=4), design(14, 1e-3, bandwidth=5)
    assert buys(front(1), cheaper, dearer) == "2.19 h"  # A quarter of 8.766 h.
    assert buys(front(1, Objective.COST_BANDWIDTH), cheaper, dearer) == "0.25"


def test_a_long_front_keeps_its_ends_and_its_marks():
    long = front(200)
    rows = {row.split()[0]: row for row in printed(front_table(long)).partition("\n\n")[0].splitlines()}
    assert len(rows) < 30
    assert {"1", "2", "200"} <= rows.keys()
    assert rows["101"].endswith("pick")
    assert rows[str(marked(long)["knee"] + 1)].endswith("knee")
    assert "of 200 designs; --full" in " ".join(rows.values())


def test_the_plot_has_a_point_for_each_design_in_order():
    plot = front_plot(front(5))
    assert plot.series[0].points == [(i, 0.5 / i**4) for i in range(1, 6)]
    assert {mark.label: mark.point[0] for mark in plot.marks} == {"knee": 2, "pick": 3}


@pytest.mark.parametrize("objective", [each for each in Objective if each.is_front])
@pytest.mark.parametrize("size", [1, 2, 40])
def test_every_front_fits_80_columns_of_ascii(objective, size):
    shown = printed(front_view(front(size, objective, price=1234567.89), SCENARIO), encoding="ascii")
    assert max(map(len, shown.splitlines())) <= 80
    assert f"(#{size // 2 + 1}): the highest" in shown
