import doctest
import subprocess
import sys
import threading
from dataclasses import replace
from itertools import pairwise

import networkx as nx
import pytest

import core
from core import (
    Bounded,
    Improved,
    InputError,
    Link,
    Network,
    Node,
    Observer,
    Problem,
    Settings,
    Status,
    evaluate,
    reach,
    solve,
)
from tests.support import complete, grid

FIGURE_2_1 = Network(
    [
        Link(1, 2, 5, 0.9, 8),
        Link(1, 3, 3, 0.6, 3),
        Link(2, 3, 2, 0.7, 6),
        Link(2, 4, 4, 0.9, 5),
        Link(3, 4, 6, 0.9, 4),
    ]
)


class Recorder(Observer):
    def __init__(self, stop_after=None):
        self.events, self.stop_after = [], stop_after

    def notify(self, event):
        self.events.append(event)

    def should_stop(self):
        return self.stop_after is not None and any(isinstance(event, self.stop_after) for event in self.events)


def test_the_docstring_example():
    assert doctest.testmod(core.api) == (0, 16)


def test_importing_the_library_loads_nothing_heavy():
    code = "import sys, core; print({'numba', 'numpy', 'networkx', 'pydantic'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


def test_a_networkx_multigraph_is_solved():
    graph = nx.MultiGraph([("A", "B", {"cost": 1, "reliability": 0.9}), ("A", "B", {"cost": 2, "reliability": 0.8})])
    design = solve(Network.from_networkx(graph), Problem(min_reliability=0.98)).design
    assert (design.cost, design.reliability) == (3, 0.98)


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (Problem(max_cost=8), "the cheapest connected design costs 9, above the budget of 8"),
        (Problem(min_reliability=0.95), "all links together reach 0.9277, below the floor of 0.95"),
        (Problem(terminals=[1, 4], min_bandwidth=10), "all links together carry a bandwidth of 9, below the floor"),
        (Problem(max_cost=16, min_reliability=0.82), "the cheapest design with a reliability of 0.82 costs 17"),
        (Problem(forbid=[4, 5]), "join '4' to '1'"),
    ],
)
def test_an_infeasible_problem_says_what_is_reachable(problem, reason):
    result = solve(FIGURE_2_1, problem)
    assert (result.status, result.design) == (Status.INFEASIBLE, None)
    assert reason in result.reason


def test_a_network_without_links_is_infeasible():
    network = Network([], [Node("A"), Node("B")])
    assert solve(network).status is Status.INFEASIBLE
    assert evaluate(network).reliability == 0


def test_fractional_costs_add_as_written():
    network = Network([Link("A", "B", 0.1, 0.9), Link("B", "C", 0.2, 0.9)])
    assert solve(network, Problem(max_cost=0.3)).design.cost == 0.3


def test_one_unit_over_a_huge_budget_is_over():
    network = Network([Link("A", "B", 10**14, 0.9), Link("A", "B", 1, 0.5)])
    assert solve(network, Problem(max_cost=10**14)).design.link_ids == ("1",)


def test_a_reliability_is_never_rounded_up_to_a_floor():
    assert solve(FIGURE_2_1, Problem(min_reliability=0.8424)).design.cost == 17
    assert solve(FIGURE_2_1, Problem(min_reliability=0.8424000000001)).design.cost == 18


def test_a_design_meets_its_own_reported_reliability():
    for digits in range(1, 100):
        network = Network([Link("A", "B", 1, 1 - digits / 7e4), Link("A", "B", 1, 0.99), Link("B", "C", 1, 0.999999)])
        assert solve(network, Problem(min_reliability=evaluate(network).reliability)).status is Status.OPTIMAL


def test_free_links_are_built_only_if_they_help():
    network = Network([Link("A", "B", 1, 0.9), Link("A", "B", 0, 0.5), Link("B", "C", 0, 0.9), Link("A", "B", 0, 0)])
    assert solve(network, Problem(terminals=["A", "B"], max_cost=1)).design.link_ids == ("1", "2")


def test_an_upgrade_reports_the_network_before_and_picks_without_dividing_by_zero():
    links = [replace(link, existing=link.id in "145") for link in FIGURE_2_1.links]
    result = solve(Network(links))
    assert result.before.reliability == 0.729
    assert [design.cost for design in result.front] == [0, 2, 3, 5]
    assert result.design == result.front[0]


def test_reach_gives_both_ends():
    ends = reach(FIGURE_2_1, Problem(max_cost=1))
    assert (ends.cheapest.cost, ends.everything.cost, ends.everything.reliability) == (9, 20, 0.92772)


def test_all_faults_of_a_problem_come_at_once():
    with pytest.raises(InputError) as caught:
        solve(FIGURE_2_1, Problem("max-bandwidth", ["1", "2", "X"], require=["9"]))
    assert len(caught.value.faults) == 3


def test_events_improve_steadily_and_end_at_the_result():
    recorder = Recorder()
    result = solve(complete(10, seed=3), Problem(min_reliability=0.9), Settings(time_limit=600), recorder)
    costs = [event.design.cost for event in recorder.events if isinstance(event, Improved)]
    bounds = [event.bound for event in recorder.events if isinstance(event, Bounded)]
    assert costs == sorted(costs, reverse=True) and bounds == sorted(bounds)
    assert costs[-1] == bounds[-1] == result.design.cost <= result.dp.design.cost
    assert len(set(bounds)) > 1


# The method "search" has no engine that proves, so these tests hold however strong the proofs become.
def test_an_observer_stops_a_run_with_the_best_so_far():
    settings = Settings(method="search", time_limit=600)
    result = solve(complete(60), Problem(min_reliability=0.9), settings, Recorder(Improved))
    assert (result.status, result.interrupted) == (Status.FEASIBLE, True)
    assert result.design.reliability >= 0.9 and result.bound <= result.design.cost


def test_a_time_limit_is_no_interruption():
    result = solve(complete(60), Problem(min_reliability=0.9), Settings(method="search", time_limit=0.2))
    assert result.status in (Status.FEASIBLE, Status.UNKNOWN) and not result.interrupted


@pytest.mark.parametrize("method", ["search", "auto"])
@pytest.mark.parametrize(("problem", "evaluations"), [(Problem(min_reliability=0.9), 25_000), (Problem(), 8000)])
def test_a_work_limit_and_a_seed_fix_the_answer(problem, evaluations, method):
    settings = Settings(method=method, max_evaluations=evaluations, seed=5)
    first, again = (solve(complete(22), problem, settings) for _ in range(2))
    assert first.design and replace(first, seconds=0) == replace(again, seconds=0)


def test_an_unproven_front_spans_its_range_without_dominated_designs():
    result = solve(grid(3, 12), Problem(), Settings(method="search", max_evaluations=200_000))
    assert result.status is Status.FEASIBLE
    assert (result.front[0].cost, result.front[-1].cost) == (35, 57) and len(result.front) >= 20
    assert all(a.cost < b.cost and a.reliability < b.reliability for a, b in pairwise(result.front))


def test_a_small_evaluation_takes_no_thread_and_still_tells_its_observer(monkeypatch):
    monkeypatch.delattr(threading, "Thread")
    recorder = Recorder()
    assert evaluate(FIGURE_2_1, observer=recorder).reliability == 0.92772
    assert recorder.events == [core.Stage("evaluate")]


def test_search_alone_reaches_the_proven_optimum_and_claims_no_proof():
    network, problem = complete(9, seed=1), Problem(min_reliability=0.93)
    found = solve(network, problem, Settings(method="search", max_evaluations=300_000))
    assert found.status is Status.FEASIBLE
    assert found.design.cost == solve(network, problem, Settings(method="exact", time_limit=600)).design.cost


def test_an_estimated_design_meets_its_floor_by_its_confidence_limit_and_is_never_optimal():
    links = [replace(link, existing=link.id != "1") for link in complete(30, 0.2).links]
    result = solve(Network(links), Problem(min_reliability=0.9), Settings(max_evaluations=2000, samples=2000))
    assert (result.status, result.design.evaluation) == (Status.FEASIBLE, "estimate")
    assert result.design.interval[1] <= 0.1
    assert any("estimate" in note for note in result.notes)
