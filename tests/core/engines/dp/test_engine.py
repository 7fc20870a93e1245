import random
from dataclasses import replace

import pytest

from core import InputError, Link, Network, Problem, Status
from core.data.settings import ORDERS
from core.engines.dp.engine import run_dp
from tests.core.engines.dp.examples import FIGURE_2_1, FIGURE_2_2, Tables, by_dp
from tests.support import (
    PLAIN_OBJECTIVES,
    all_designs,
    complete,
    exactly,
    grid,
    ledger_of,
    random_network,
    random_terminals,
)

ENDS = ["1", "6"]


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("evaluator", ["exact", "sdp", "mc"])
@pytest.mark.parametrize(
    ("network", "problem", "links", "cost", "reliability"),
    [
        (FIGURE_2_1, Problem(max_cost=18), "1245", 18, 0.8748),
        (FIGURE_2_1, Problem(min_reliability=0.82), "1345", 17, 0.8424),
        (FIGURE_2_2, Problem(terminals=ENDS, max_cost=20), "134678", 20, 0.833202),
        (FIGURE_2_2, Problem(terminals=ENDS, min_reliability=0.76), "13478", 16, 0.81279),
        (FIGURE_2_2, Problem("CR/B", ENDS, min_bandwidth=8), "13478", 16, 0.81279),
        (FIGURE_2_2, Problem("CB/R", ENDS, min_reliability=0.8), "13478", 16, 0.81279),
    ],
)
def test_worked_examples(network, problem, links, cost, reliability, evaluator, version):
    result = by_dp(network, problem, evaluator=evaluator, dp_version=version, order="all")
    assert ("".join(result.design.link_ids), result.design.cost) == (links, cost)
    assert result.design.reliability == pytest.approx(reliability, rel=1e-12)
    assert (result.status, result.dp.design, result.dp.finished) == (Status.FEASIBLE, result.design, True)


@pytest.mark.parametrize(
    ("problem", "printed"),
    [
        (Problem("CR/B", ENDS, min_bandwidth=8), (20, 0.833202, 8)),
        (Problem("CB/R", ENDS, min_reliability=0.8), (25, 0.8860788, 11)),
    ],
)
def test_chapter_5s_printed_answers_are_on_the_front(problem, printed):
    front = by_dp(FIGURE_2_2, problem, order="all").front
    assert printed in [(design.cost, round(design.reliability, 9), design.bandwidth) for design in front]


def random_cases(count):
    """Limits sit on the figures of one design, so every problem is feasible."""
    rng = random.Random(2)
    while count:
        network = random_network(rng, most_links=8)
        terminals = random_terminals(rng, network)
        if not (designs := all_designs(network, terminals)):
            continue
        count -= 1
        cost, failure, bandwidth = rng.choice(list(designs.values()))
        limits = {"max_cost": float(cost) * 1.000001, "min_reliability": float(1 - failure) * (1 - 1e-9)}
        limits |= {"min_bandwidth": float(bandwidth)} if len(terminals) == 2 else {}
        objective = rng.choice(
            [goal for goal in PLAIN_OBJECTIVES if len(terminals) == 2 or "bandwidth" not in goal.axes]
        )
        problem = Problem(objective, terminals, **{key: value for key, value in limits.items() if rng.random() < 0.5})
        settings = {
            "order": rng.choice(ORDERS[:-1]),
            "dp_version": rng.choice((1, 2, 2)),
            "evaluator": rng.choice(("exact", "exact", "sdp", "mc")),
            "rank": rng.choice(("index", "lagrange")),
            "patience": rng.choice((1, 10)),
            "samples": 100,
        }
        yield network, problem, settings, designs


def test_designs_are_true_and_feasible_and_found_for_any_floor_or_a_budget_alone():
    for network, problem, settings, designs in random_cases(400):
        result = by_dp(network, problem, Tables(), **settings)
        has_floor = problem.min_reliability is not None or problem.min_bandwidth is not None
        steiner = 2 < len(problem.terminals) < len(network.nodes)
        assert result.design or (problem.max_cost is not None and (has_floor or steiner)), (problem, settings)
        assert result.dp.design == result.design
        for design in result.front or filter(None, [result.design]):
            cost, failure, bandwidth = designs[frozenset(design.link_ids)]
            assert (design.cost, design.unreliability) == pytest.approx((cost, failure), rel=1e-12, abs=0)
            assert problem.max_cost is None or cost <= problem.max_cost
            assert 1 - failure >= (problem.min_reliability or 0)
            assert bandwidth >= exactly(problem.min_bandwidth or 0)


def test_a_floor_that_needs_a_link_far_down_the_order_is_met():
    network = Network([*complete(9).links, Link(0, "far", 1, 0.9, 1), Link(1, "far", 10**6, 0.9, 1)])
    result = by_dp(network, Problem(min_reliability=0.95))
    assert result.design.reliability >= 0.95 and result.dp.items < 1000  # Millions of trees come before it.


def test_disjoint_products_do_not_hide_a_union_that_meets_the_floor():
    network, problem = complete(8), Problem(min_reliability=0.95)
    assert by_dp(network, problem, evaluator="sdp").design.cost < 1.3 * by_dp(network, problem).design.cost


def test_five_nines_are_told_from_three():
    tables = Tables()
    result = by_dp(complete(6, 0.999), Problem(min_reliability=0.99999), tables)
    columns = tables.starts[0].columns
    assert (len(columns), columns[0], columns[-1]) == (101, 0, 0.99999)
    assert columns[60] == pytest.approx(0.999)
    assert result.design.unreliability <= 1e-5 and len(result.design.links) < 10


def test_a_huge_budget_gets_a_thousand_columns_and_is_held_exactly():
    network = Network(replace(link, cost=link.cost * 1e6 + 0.01 * int(link.id)) for link in FIGURE_2_1.links)
    tables = Tables()
    assert by_dp(network, Problem(max_cost=18000000.12), tables, order="oc3").design.link_ids == ("1", "2", "4", "5")
    assert (len(tables.starts[0].columns), tables.starts[0].columns[-1]) == (1000, 18000000.12)
    assert by_dp(network, Problem(max_cost=18000000.11), order="oc3").design.link_ids == ("1", "3", "4", "5")


@pytest.mark.parametrize(
    ("problem", "algorithm", "order", "axis"),
    [
        (Problem(max_cost=25), "DPR/C-2", "oc2", "cost"),
        (Problem(terminals=ENDS, max_cost=25), "DPR/C-2", "oc1", "cost"),
        (Problem(min_reliability=0.5), "DPC/R-2", "oc1", "reliability"),
        (Problem(terminals=ENDS, min_reliability=0.5), "DPC/R-2", "oc6", "reliability"),
        (Problem("CR/B", ENDS, min_bandwidth=8), "DPCR/B-2", "oc7", "bandwidth"),
        (Problem("CB/R", ENDS, min_reliability=0.8), "DPCB/R-2", "oc8", "reliability"),
        (Problem("B/C", ENDS, max_cost=25), "DPB/C-2", "oc10", "cost"),
        (Problem("C/B", ENDS, min_bandwidth=8), "DPC/B-2", "oc10", "bandwidth"),
        (Problem("BR/C", ENDS, max_cost=25), "DPBR/C-2", "oc10", "cost"),
    ],
)
def test_every_cell_of_the_trace_fits_its_column_and_is_the_union_of_its_rows(problem, algorithm, order, axis):
    tables = Tables()
    result = by_dp(FIGURE_2_2, problem, tables)
    (start,) = tables.starts
    assert (start.algorithm, start.order, start.axis) == (algorithm, order, axis)
    assert [row.number for row in tables.rows] == list(range(1, result.dp.items + 1))
    assert tables.rows[-1].cells[-1] is not None
    for row in tables.rows:
        for limit, cell in zip(start.columns, row.cells, strict=True):
            if cell:
                assert cell.cost <= limit if axis == "cost" else getattr(cell, axis) >= limit
                assert set(cell.link_ids) == {id for item in cell.items for id in tables.rows[item - 1].link_ids}


@pytest.mark.parametrize("patience", [1, 10, 40])
def test_version_2_stops_after_so_many_idle_rows(patience):
    # The first tree is both the cheapest and as reliable as any.
    assert by_dp(complete(6), Problem(min_reliability=0.5), patience=patience).dp.items == 1 + patience


def test_version_1_takes_every_tree_or_refuses():
    assert by_dp(complete(5), Problem(min_reliability=0.9), dp_version=1).dp.items == 5**3
    with pytest.raises(InputError, match="use dp_version 2"):
        by_dp(complete(9), Problem(min_reliability=0.9), dp_version=1)


def test_all_orders_keep_the_best_and_name_it():
    network, problem = complete(7, seed=3), Problem(min_reliability=0.95)
    costs = {order: by_dp(network, problem, order=order).design.cost for order in ORDERS[1:-1]}
    best = by_dp(network, problem, order="all")
    assert len(set(costs.values())) > 1
    assert best.design.cost == costs[best.dp.order] == min(costs.values())


def test_orders_say_what_they_lack():
    bare = Network(replace(link, bandwidth=None) for link in FIGURE_2_1.links)
    with pytest.raises(InputError, match="oc9.*link '1' has none"):
        by_dp(bare, Problem(max_cost=18), order="oc9")
    assert "oc6 needs a reliability floor" in by_dp(bare, Problem(max_cost=18), order="all").notes[0]


def test_designs_from_other_methods_do_not_steer_it():
    network, problem = complete(7, seed=3), Problem(min_reliability=0.95)
    alone, helped = ledger_of(network, problem), ledger_of(network, problem)
    helped.offer(
        helped.model.from_indices(
            int(id) - 1 for id in by_dp(network, problem, order="all", patience=200).design.link_ids
        )
    )
    run_dp(alone)
    run_dp(helped)
    assert helped.dp == alone.dp


def test_it_hands_over_what_it_has_when_its_share_ends():
    ledger = ledger_of(grid(6, 6), Problem(max_cost=50))
    run_dp(ledger, lambda: ledger.evaluations >= 30)
    assert (ledger.evaluations, ledger.dp.finished) == (30, False)
    assert ledger.dp.design.cost == ledger.archive.solutions[0].cost > 35
