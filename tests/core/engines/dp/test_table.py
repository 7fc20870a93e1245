"""The thesis's worked tables, with the trees and paths in the order that it prints them."""

import math

import pytest

from core import Problem
from core.engines.dp.cell_evaluator import CellEvaluator
from core.engines.dp.rules import rule_for
from core.engines.dp.table import Table
from tests.core.engines.dp.examples import FIGURE_2_1, FIGURE_2_2, dp_model_of, ids
from tests.support import ledger_of

TABLE_2_1 = ["245", "145", "124", "235", "125", "234", "134", "135"]
TABLE_2_2 = ["258", "2567", "23457", "1368", "137", "148", "1467"]


def filled(network, problem, items, evaluator="sdp", lagrange=False):
    """The table after each row."""
    dp_model = dp_model_of(network, problem)
    cell_evaluator = CellEvaluator(ledger_of(network, problem, evaluator=evaluator))
    table = Table(dp_model, rule_for(dp_model, lagrange), cell_evaluator, lambda solution: None)
    for item in items:
        table.add(dp_model.model.from_indices(int(digit) - 1 for digit in item), feasible=table.answer is not None)
        yield dp_model.model, table


def reliability(entry):
    return round(math.exp(-entry.solution.reliability.loss), 8)


def test_table_3_1_row_by_row():
    """Each step is the budget from which a cell stands, its trees, and their worth. Rows 7 and 8 are corrected."""
    expected = [
        [(13, (1,), 0.486)],
        [(13, (1,), 0.486), (15, (2,), 0.729), (18, (1, 2), 0.7776)],
        [(12, (3,), 0.486), (15, (2,), 0.729), (18, (1, 2, 3), 0.8262)],
        [(11, (4,), 0.378), (12, (3,), 0.486), (15, (2,), 0.729), (18, (1, 2, 3), 0.8262)],
        [(11, (4,), 0.378), (12, (3,), 0.486), (15, (2,), 0.729), (18, (1, 2, 3, 5), 0.8748)],
        [(9, (6,), 0.378), (12, (3,), 0.486), (14, (3, 6), 0.5238), (15, (2,), 0.729), (18, (1, 2, 3, 5), 0.8748)],
        [
            (9, (6,), 0.378),
            (11, (7,), 0.567),
            (14, (3, 6, 7), 0.7506),
            (17, (2, 7), 0.7857),
            (18, (1, 2, 3, 5), 0.8748),
        ],
        [
            (9, (6,), 0.378),
            (11, (7,), 0.567),
            (14, (3, 6, 7), 0.7506),
            (17, (2, 7, 8), 0.8424),
            (18, (1, 2, 3, 5), 0.8748),
        ],
    ]
    rows = [
        [(9 + start, entry.rows, reliability(entry)) for start, entry in zip(table.starts, table.entries, strict=True)]
        for _, table in filled(FIGURE_2_1, Problem(max_cost=18), TABLE_2_1)
    ]
    assert rows == expected


def test_table_4_1_ends_as_printed():
    *_, (model, table) = filled(FIGURE_2_1, Problem(min_reliability=0.82), TABLE_2_1, "exact")
    cells = [(ids(model, entry.solution.links), entry.solution.cost, reliability(entry)) for entry in table.entries]
    assert cells == [("1345", 17, 0.8424), ("1234", 14, 0.7506), ("134", 11, 0.567), ("234", 9, 0.378)]


@pytest.mark.parametrize(
    ("limit", "links", "worth"), [({"max_cost": 20}, "134678", 0.833202), ({"min_reliability": 0.76}, "13478", 0.81279)]
)
def test_tables_a_1_and_b_1(limit, links, worth):
    *_, (model, table) = filled(FIGURE_2_2, Problem(terminals=["1", "6"], **limit), TABLE_2_2, "exact")
    assert (ids(model, table.answer.solution.links), reliability(table.answer)) == (links, worth)


def test_reliability_is_never_rounded_up_to_a_floor():
    *_, (model, table) = filled(FIGURE_2_1, Problem(min_reliability=0.8425), TABLE_2_1, "exact")
    assert ids(model, table.answer.solution.links) == "1245"


@pytest.mark.parametrize("problem", [("CR/B", {"min_bandwidth": 8}), ("CB/R", {"min_reliability": 0.8})])
def test_the_lagrange_weight_picks_the_whole_network_and_the_index_does_not(problem):
    problem = Problem(problem[0], ["1", "6"], **problem[1])
    *_, (model, by_weight) = filled(FIGURE_2_2, problem, TABLE_2_2, "exact", lagrange=True)
    *_, (_, by_index) = filled(FIGURE_2_2, problem, TABLE_2_2, "exact")
    assert ids(model, by_weight.answer.solution.links) == "12345678"
    assert ids(model, by_index.answer.solution.links) == "13478"
