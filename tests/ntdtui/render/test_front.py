from dataclasses import replace

import pytest

from core import Link, Objective, Problem
from core.report.front import buys, marked
from ntdtui.render.front import front_plot
from tests.ntdtui.render.printing import SCENARIO, design, printed, report_of, result


def front(size, objective=Objective.COST_RELIABILITY, price=1):
    links = [Link("A", "B", price, 0.9, id=str(i)) for i in range(1, size + 1)]
    designs = tuple(design(i * price, 0.5 / i**4, i, links[:i]) for i in range(1, size + 1))
    return result(objective=objective, design=designs[size // 2], front=designs)


def shown(result, **options):
    return printed(report_of(result, replace(SCENARIO, problem=Problem(result.objective)), **options), encoding="ascii")


def test_what_a_round_sum_buys():
    cheaper, dearer = design(100_000, 2e-3, bandwidth=4), design(140_000, 1e-3, bandwidth=5)
    quarter_of_a_step = "2.19 h less downtime a year for each 10,000 EUR"
    assert buys(front(1, price=40_000), cheaper, dearer, "EUR") == quarter_of_a_step
    wider = front(1, Objective.COST_BANDWIDTH, price=40_000)
    assert buys(wider, cheaper, dearer) == "0.25 more bandwidth for each 10,000 spent"


def test_a_long_front_keeps_its_ends_and_its_marks():
    long = front(200)
    table = shown(long, technical=True).partition("What other budgets buy")[2].partition("\n\n")[0]
    rows = {row.split()[0]: row for row in table.strip().splitlines()}
    assert len(rows) < 30
    assert {"1", "2", "200"} <= rows.keys()
    assert rows["101"].endswith("pick")
    assert rows[str(next(iter(marked(long))) + 1)].endswith("knee")
    assert "more; --full prints all" in " ".join(rows.values())


def test_the_plot_has_a_point_for_each_design_in_order():
    plot = front_plot(front(5), technical=True)
    assert plot.series[0].points == [(i, 0.5 / i**4) for i in range(1, 6)]
    assert {mark.label: mark.point[0] for mark in plot.marks} == {"knee": 2, "suggested and pick": 3}
    assert marked(front(5)) == {2: ["suggested"]}


@pytest.mark.parametrize("objective", [each for each in Objective if each.is_front])
@pytest.mark.parametrize("size", [1, 2, 40])
def test_every_front_fits_80_columns_of_ascii(objective, size):
    text = shown(front(size, objective, price=1234567.89), technical=True)
    assert max(map(len, text.splitlines())) <= 80
    assert f"ick (#{size // 2 + 1}): " in text
