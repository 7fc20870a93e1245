import pytest

from core import Link, Objective
from ntdtui.render.front import buys, front_plot, front_table, front_view, marked
from tests.ntdtui.render.printing import SCENARIO, design, printed, result


def front(size, objective=Objective.COST_RELIABILITY, price=1):
    links = [Link("A", "B", price, 0.9, id=str(i)) for i in range(1, size + 1)]
    designs = tuple(design(i * price, 0.5 / i**4, i, links[:i]) for i in range(1, size + 1))
    return result(objective=objective, design=designs[size // 2], front=designs)


def test_what_a_round_sum_buys():
    cheaper, dearer = design(100_000, 2e-3, bandwidth=4), design(140_000, 1e-3, bandwidth=5)
    quarter_of_a_step = "2.19 h less downtime a year for each 10,000 EUR"
    assert buys(front(1, price=40_000), cheaper, dearer, "EUR") == quarter_of_a_step
    wider = front(1, Objective.COST_BANDWIDTH, price=40_000)
    assert buys(wider, cheaper, dearer) == "0.25 more bandwidth for each 10,000 spent"


def test_a_long_front_keeps_its_ends_and_its_marks():
    long = front(200)
    rows = {row.split()[0]: row for row in printed(front_table(long, technical=True)).partition("\n\n")[0].splitlines()}
    assert len(rows) < 30
    assert {"1", "2", "200"} <= rows.keys()
    assert rows["101"].endswith("pick")
    assert rows[str(marked(long)["knee"] + 1)].endswith("knee")
    assert "of 200 designs; --full" in " ".join(rows.values())


def test_the_plot_has_a_point_for_each_design_in_order():
    plot = front_plot(front(5), technical=True)
    assert plot.series[0].points == [(i, 0.5 / i**4) for i in range(1, 6)]
    assert {mark.label: mark.point[0] for mark in plot.marks} == {"knee": 2, "suggested and pick": 3}
    assert marked(front(5)) == {"suggested": 2}


@pytest.mark.parametrize("objective", [each for each in Objective if each.is_front])
@pytest.mark.parametrize("size", [1, 2, 40])
def test_every_front_fits_80_columns_of_ascii(objective, size):
    shown = printed(front_view(front(size, objective, price=1234567.89), SCENARIO, technical=True), encoding="ascii")
    assert max(map(len, shown.splitlines())) <= 80
    assert f"ick (#{size // 2 + 1}): " in shown
