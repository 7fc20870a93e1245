"""The DP that deletes links."""

import networkx as nx
import pytest

from core import Link, Network, Observer, Problem, Settings, TableRow, TableStarted, evaluate, solve
from tests.core.engines.test_against_enumeration import meets, random_case, true_figures
from tests.support import complete

DELETING = Settings(method="dp-delete", time_limit=600)
SQUARE = Network(
    Link(u, v, cost, 0.9) for (u, v), cost in zip(("AB", "BC", "CD", "DA", "AC"), (1, 2, 3, 4, 5), strict=True)
)


class Tables(Observer):
    wants_table = True

    def __init__(self):
        self.started, self.rows = [], []

    def notify(self, event):
        if isinstance(event, TableStarted):
            self.started.append(event)
        elif isinstance(event, TableRow):
            self.rows.append(event)


def test_a_table_of_budgets_worked_by_hand():
    """The ring costs 10 and has 0.9^4 + 4 x 0.1 x 0.9^3. Only the whole network, at 15, beats that."""
    tables = Tables()
    result = solve(SQUARE, Problem(max_cost=10), DELETING, tables)
    [started] = tables.started
    assert (started.algorithm, started.item_kind, started.columns) == ("DPR/C-delete", "link", (10, 11, 12, 13, 14, 15))
    assert [row.link_ids for row in tables.rows] == [("5",), ("4",), ("3",), ("2",), ("1",)]
    assert [cell.items for cell in tables.rows[-1].cells] == [(1,)] * 5 + [()]
    assert (result.design.link_ids, result.design.reliability) == (("1", "2", "3", "4"), pytest.approx(0.9477))
    assert (result.status, result.dp.items, result.dp.design) == ("feasible", 5, result.design)


def test_a_table_of_floors_starts_at_the_true_one_and_its_first_column_is_the_answer():
    tables = Tables()
    result = solve(SQUARE, Problem(min_reliability=0.85), DELETING, tables)
    floors = tables.started[0].columns
    assert (floors[0], floors[-1]) == (0.85, pytest.approx(evaluate(SQUARE).reliability)) and sorted(floors) == [
        *floors
    ]
    assert tables.rows[-1].cells[0].link_ids == result.design.link_ids and result.design.cost == 10
    assert all(cell.reliability >= floor - 1e-12 for cell, floor in zip(tables.rows[-1].cells, floors, strict=True))


@pytest.mark.parametrize("order", ["oc2", "oc3", "random", "lexicographic", "all"])
def test_every_order_meets_a_budget_that_only_the_cheapest_tree_does(order):
    network = complete(7, seed=3)
    graph = nx.Graph((link.source, link.target, {"weight": link.cost}) for link in network.links)
    least = nx.minimum_spanning_tree(graph).size("weight")
    assert solve(network, Problem(max_cost=least), Settings(method="dp-delete", order=order)).design.cost == least


def test_it_reports_true_figures_and_finds_a_design_wherever_there_is_no_budget():
    for seed in range(120):
        network, problem, designs = random_case(seed)
        result = solve(network, problem, DELETING)
        for design in result.front or filter(None, [result.design]):
            true_figures(design, problem, designs)
        if problem.max_cost is None:
            assert bool(result.design) == any(meets(problem, design) for design in designs.values())
