"""Throughput against the tightest cut in fractions, with amounts of every size, and with a solver that lies."""

import random
import threading
from dataclasses import replace
from pathlib import Path

import highspy
import numpy as np
import pytest

from core import Demand, Link, Network, Problem, Settings, Status, evaluate, load, solve
from core.compiled.stop import StopFlag
from core.data.errors import SolverRefused
from core.evaluators.highs import Highs
from core.evaluators.throughput import Throughput
from core.model.model import Model
from tests.core.engines.test_against_enumeration import check_is_best
from tests.core.engines.test_services import as_checked
from tests.service_model import Case
from tests.support import scattered

EDGES = Path(__file__).parents[2] / "edges"


def wide_case(seed, link_count=9):
    """Demands among four sites, for which the tightest cut is the throughput. Some links are "unlimited"."""
    rng = random.Random(seed)
    huge = rng.choice((1e5, 1e7, 1e9, 1e11, 1e13, 1e16, 1e20))
    pairs = [(i, rng.randrange(i)) for i in range(1, 5)] + [rng.sample(range(5), 2) for _ in range(link_count - 4)]
    widths = [rng.choice((rng.randint(1, 60), rng.randint(1, 60), huge, huge * rng.randint(2, 5))) for _ in pairs]
    links = [Link(u, v, rng.randint(1, 30), 0.99, width) for (u, v), width in zip(pairs, widths, strict=True)]
    sizes = [rng.randint(1, 25) for _ in range(4)] + [huge / 2, 1e-6][: seed % 3]
    demands = [Demand(*map(str, rng.sample(range(4), 2)), size) for size in sizes]
    return Case(Network(links), Problem("min-cost", demands=demands, min_throughput=1))


def test_it_is_right_whatever_the_sizes():
    for seed in range(240):
        case = wide_case(seed)
        true = float(case.throughput(case.network.links, case.demands))
        assert evaluate(case.network, problem=case.problem).throughput == pytest.approx(true, rel=1e-8), seed


def test_the_cheapest_design_is_right_whatever_the_sizes():
    for seed in range(12):
        case = wide_case(seed, 7)
        check_is_best(solve(*case, Settings(time_limit=600)), as_checked(case), case.all_designs())


@pytest.mark.parametrize(("name", "cost"), [("refused", 7), ("small-demand", 102), ("unlimited", 67)])
def test_known_hard_cases(name, cost):
    result = solve(load(EDGES / f"throughput-{name}.toml"))
    assert (result.status, result.design.cost) == (Status.OPTIMAL, cost)


def test_a_program_that_has_served_other_designs_is_as_good_as_a_new_one():
    """Each design replaces sizes, which leaves some groups without any of their earlier trees."""
    network, rng = scattered(20, 1), random.Random(1)
    sizes = [replace(link, bandwidth=size, choice=link.id, id="") for link in network.links for size in (10, 40)]
    model = Model(Network(sizes), Problem(min_throughput=1))
    throughput, is_up = Throughput(model, StopFlag()), np.ones(model.node_count, bool)
    usual = model.from_indices(rng.choice(options) for options in model.choices.options if rng.random() < 0.7)
    for turn in range(150):
        links = model.widest if turn % 20 == 0 else usual
        for link in rng.sample(range(len(model.links)), rng.randint(0, 8)):
            links = model.choices.joined(links, 1 << link)
        assert throughput.metric(model.flags(links).astype(float), model.indices(model.everything), is_up).is_tight


SQUARE = Network([Link(u, v, 1, 0.9, 10) for u, v in ("AB", "BC", "CD", "DA")])


def test_a_flow_is_not_taken_on_the_solvers_word(monkeypatch):
    honest = highspy.Highs.getSolution

    def boastful(self):
        solution = honest(self)
        solution.col_value = [2 * value for value in solution.col_value]
        return solution

    monkeypatch.setattr(highspy.Highs, "getSolution", boastful)
    assert solve(SQUARE, Problem(demands=[Demand("A", "C", 21)], min_throughput=1)).status is Status.INFEASIBLE
    assert evaluate(SQUARE, problem=Problem(demands=[Demand("A", "C", 16)], min_throughput=1)).throughput == 1.25


def test_a_solver_that_fails_proves_nothing(monkeypatch):
    problem = Problem(demands=[Demand("A", "C", 16)], min_throughput=1)
    assert solve(SQUARE, problem).status is Status.OPTIMAL
    monkeypatch.setattr(highspy.Highs, "run", lambda self: highspy.HighsStatus.kError)
    assert solve(SQUARE, problem, Settings(max_evaluations=1000)).status is Status.UNKNOWN
    assert solve(SQUARE, replace(problem, min_throughput=0.5), Settings(max_evaluations=1000)).design.cost == 2


def test_a_number_that_the_solver_refuses_is_an_error():
    highs = Highs({})
    highs.change("addCol", 1.0, 0.0, 1.0, 0, [], [])
    with pytest.raises(SolverRefused):
        highs.change("addRow", 1.0, 2.0, 1, np.zeros(1, np.int32), np.array([1e16]))


def test_the_solver_has_one_thread_but_takes_a_pool_that_its_caller_has_started():
    def run_beside_a_pool():
        theirs = highspy.Highs()
        theirs.setOptionValue("output_flag", False)
        theirs.setOptionValue("threads", 2)
        theirs.run()
        ours = Highs({})
        ours.change("addCol", 1.0, 0.0, 1.0, 0, [], [])
        found.extend([ours.run()[0], ours.solver.getOptionValue("threads")[1]])

    found = []
    thread = threading.Thread(target=run_beside_a_pool)
    thread.start()
    thread.join()
    assert found == [highspy.HighsModelStatus.kOptimal, 1]
