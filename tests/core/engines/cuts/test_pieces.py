"""The cut engine's pieces, each on a case that can be checked by hand."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from core import Demand, Link, Network, Node, Problem, Risk
from core.criteria.registry import COST, LOSS
from core.engines.cuts.covering import Covering
from core.engines.cuts.engine import BranchAndCut
from core.engines.cuts.finder import CutFinder
from core.engines.cuts.outages import Splits, strikes_of
from core.engines.cuts.parameters import PARAMETERS
from core.engines.cuts.parts import GIVEN, failure_graph, improvable
from core.engines.cuts.pool import CutPool
from core.engines.cuts.program import Program, Row
from core.engines.cuts.relaxation import Relaxation
from core.engines.cuts.scale import Scale, TrafficScale, scale_for
from core.engines.cuts.weights import SmallCuts
from core.model.model import Model
from core.runtime.engine import DONE
from core.runtime.worker import Worker
from tests.core.engines.cuts.test_bounds import counted, solved
from tests.support import complete, grid, ledger_of

OLD, NEW = Link("A", "B", 0, 0.9, existing=True, choice="river"), Link("B", "A", 5, 0.99, choice="river")


def row(lowest, **values):
    """The columns are a, b, c and so on."""
    return Row(
        np.array([ord(name) - ord("a") for name in values], np.int32), np.array([*values.values()], float), lowest
    )


def pool_for(network, problem, most_loss, small_cuts=False):
    model = Model(network, problem)
    return CutPool(failure_graph(model, model.fixed), strikes_of(model), scale_for(model, most_loss), small_cuts)


@pytest.mark.parametrize(
    ("old", "new", "found"),
    [
        (OLD, NEW, 0b01),
        (replace(OLD, risks=["duct"]), replace(NEW, risks=["duct"]), 0b01),
        (replace(OLD, risks=["duct"]), NEW, 0),
        (OLD, replace(NEW, risks=["duct"]), 0),
        (OLD, replace(NEW, target="C"), 0),
        (OLD, replace(NEW, reliability=0.8), 0),
        (replace(OLD, existing=False), NEW, 0),
        (replace(OLD, reliability=0), NEW, 0),
        (replace(OLD, reliability=1), replace(NEW, reliability=1), 0),
    ],
)
def test_a_replacement_counts_as_a_link_beside_the_old_only_if_it_is_alike_and_no_worse(old, new, found):
    assert improvable(Model(Network([old, new], risks=[Risk("duct", 0.9)]), Problem())) == found


def test_the_graph_has_a_column_for_each_open_link_and_a_part_for_each_that_can_work():
    model = Model(Network([OLD, NEW, Link("C", "D", 1, 0), Link("B", "C", 1, 0.7)]), Problem(terminals=["C", "D"]))
    graph = failure_graph(model, 0b0001)
    assert (graph.links.tolist(), graph.parts["column"].tolist(), graph.root) == ([1, 2, 3], [GIVEN, 0, 2], 2)
    assert graph.downs.tolist() == pytest.approx([0.1, 1, 0.3]) and strikes_of(model).parts.shape == (0, 3)


def test_the_least_outages_that_split_a_design_and_the_pieces_that_they_leave():
    links = [Link(u, v, 1, 0.9) for u, v in ("AB", "BC", "CD", "DA", "AE", "AF")]
    nodes = [Node(name, reliability=up) for name, up in zip("BADC", (0.9, 0.8, 0.99, 0.9), strict=True)]
    model = Model(Network(links, nodes), Problem(terminal_failures="excuse"))
    splits = Splits(failure_graph(model, 0), strikes_of(model), np.arange(6, dtype=np.int32))
    assert [splits.outages_with(hazard, 1e-4) for hazard in range(4)] == [[(0, 2)], [(1,)], [], []]
    assert splits.outages_with(0, 0.002) == []
    assert [np.flatnonzero(piece).tolist() for piece in splits.pieces((0, 2))] == [[3]]
    assert sorted(np.flatnonzero(piece).tolist() for piece in splits.pieces((1,))) == [[1, 4, 5], [4], [5]]


def test_the_scale_is_the_chord_of_the_true_loss():
    network = Network([Link("A", "B", 1, 0.9)], [Node("A", reliability=0.8)])
    model = Model(network, Problem(terminal_failures="excuse"))
    scale, most = Scale(model, -math.log(0.6)), math.log(2)  # Half the time a cut fails, and 0.8 of that counts.
    assert (scale.most_cut_loss, scale.unit, scale.factor) == pytest.approx((most, 0.5, -math.log(0.6) / most))
    assert Scale(model, 0).factor == 0.8 and Scale(model, 0).unit > 0


def test_the_traffic_s_scale_sets_aside_the_ends_that_are_down():
    network = Network(
        [Link(*ends, 1, p) for ends, p in (("AB", 0.5), ("AB", 0.9), ("BC", 0.6), ("AC", 0))],
        [Node("A", reliability=0.9)],
    )
    problem = Problem(demands=[Demand("A", "B", 1), Demand("B", "C", 3)], measure="traffic")
    scale = TrafficScale(Model(network, problem), -math.log(1 - 0.205))
    assert (scale.offset, scale.factor, scale.unit) == pytest.approx((0.025, 0.9, 0.2)) and scale.offset <= 0.025
    assert scale.most_cut_loss == pytest.approx(-math.log(0.5 * 0.6 * 0.9))
    most = [scale.most_cut_loss, -math.log(1 - 0.2 / 0.75)]  # Of each demand's own cuts.
    assert scale.traffic.tolist() == pytest.approx([0.25 * 0.73 / most[0], 0.2 / most[1]])
    side, is_up = np.array([False, True, False]), np.array([False, True, True])
    assert scale.separated(side, is_up).tolist() == [False, True]
    assert scale.separated(side, is_up[::-1]).tolist() == [True, False]
    assert TrafficScale(Model(network, replace(problem, terminal_failures="excuse")), 0.1).offset == 0
    assert type(scale_for(Model(network, Problem()), 0.1)) is Scale


def test_small_cuts_count_less_the_more_loss_is_allowed_and_the_more_sites_lie_between():
    graph = failure_graph(Model(grid(2, 2, 0.9), Problem()), 0)
    cuts = SmallCuts(graph, 0.2)
    assert cuts.factors(1).tolist() == pytest.approx([1, 0.9, 1, 0]) and cuts.factors(1)[0] < 1
    assert cuts.factors(3)[2] == pytest.approx(1 / (1 + 2 / 9) ** 2)
    odds = cuts.factors(100)[2] ** -0.5 - 1  # The most that a class can have within that loss.
    assert 0.2 < 9 * odds * math.log(10 / 9) - math.log1p(odds) < 0.225
    assert SmallCuts.applies(graph, 0.99) and not SmallCuts.applies(graph, 1)
    assert not SmallCuts.applies(failure_graph(Model(grid(2, 2, 0.49), Problem()), 0), 0.1)
    assert not SmallCuts.applies(failure_graph(Model(grid(2, 2), Problem(terminals=[0, 1])), 0), 0.1)


@pytest.mark.parametrize("small_cuts", [False, True])
@pytest.mark.parametrize("measure", ["connected", "traffic"])
@pytest.mark.parametrize("site", [None, 0.999])
def test_the_cuts_that_are_found_make_up_nearly_all_the_loss_of_a_reliable_design(small_cuts, measure, site):
    links = [Link(*ends, 1, 0.999, existing=ends == "AB") for ends in ("AB", "BC", "CD", "DB", "DE", "AE")]
    network, built = Network(links, [Node(name, reliability=site) for name in "ABCDE"]), [1, 1, 1, 1, 0]
    problem = Problem(measure="connected" if small_cuts else measure, terminal_failures="excuse")
    loss = ledger_of(network, problem).criteria.loss.figure(0b011111)
    pool = pool_for(network, problem, loss, small_cuts)
    finder = CutFinder(pool, random.Random(0))
    for _ in range(3):
        finder.add_likely_cuts(np.array(built, float), 4)
    assert 0.96 * loss < counted(pool, built) <= loss


def test_a_program_keeps_its_own_copy_in_step_with_the_solver():
    program = Program()
    program.add_columns(np.array([1.0, 2.0]), np.array([1.0, 1.0]))
    program.add_rows([row(0.25, b=1)], is_permanent=True)
    program.add_rows([row(-1, a=1), row(0.125, a=1, b=-0.5), row(-2, b=1)])
    program.change_first_row(1.0)
    assert solved(program).bound == pytest.approx(1.25)
    program.add_columns(np.array([3.0]), np.array([1.0]))
    program.change_columns(np.array([2], np.int32), np.array([1.0]), np.array([2.0]))
    for _ in range(PARAMETERS.idle_rounds - 1):
        program.drop_idle_rows()
        assert len(program._rows.lowest) == 5
        answer = solved(program)
        assert answer.bound == pytest.approx(1) and answer.values.tolist() == pytest.approx([0.25, 0.25, 0.25])
    program.drop_idle_rows()
    assert program._rows.lowest.tolist() == [1, 0.25, 0.125]
    program.restrict(np.array([0.75, 0]), np.array([1.0, 1]))
    assert solved(program).bound == pytest.approx(1.25)
    program.restrict(np.array([0.75, 0]), np.array([1.0, 0]))
    assert solved(program) == (math.inf, None, None)


@pytest.mark.parametrize(("needs_one", "bound"), [(False, 100), (True, 100 + 3 + 10)])
def test_a_relaxation_pays_for_what_is_given_and_for_the_sites_of_its_choices(needs_one, bound):
    pool = pool_for(Network(Link("A", "B", 1, 0.9) for _ in range(3)), Problem(), 0.1)
    relaxation = Relaxation(pool, np.array([3.0, 20, 5]), 100, True, random.Random(0))
    relaxation.add_site(10, np.array([0], np.int32))
    relaxation.add_choice(np.array([0, 1], np.int32), needs_one)
    relaxation.set_limit(math.inf, 0.1)
    answer = solved(relaxation)
    assert bound * (1 - 1e-9) < answer.bound < bound and 5 * (1 - 1e-9) < answer.reduced_costs[2] < 5
    relaxation.program.restrict(np.array([1.0, 1, 0]), np.ones(3))
    assert solved(relaxation).bound == math.inf


@pytest.mark.parametrize(("minimises_cost", "bound"), [(True, 107), (False, 0.01)])
def test_a_relaxation_of_one_cut_is_exact_at_a_design(minimises_cost, bound):
    pool = pool_for(Network(Link("A", "B", 1, 0.9) for _ in range(3)), Problem(), 0.0101)
    relaxation = Relaxation(pool, np.array([3.0, 20, 4]), 100, minimises_cost, random.Random(0))
    relaxation.set_limit(107, 0.0101)
    for _ in range(12):
        answer = solved(relaxation)
        list(relaxation.tighten(answer.values, 1))
    assert 0.995 * bound < answer.bound <= bound


def test_a_cover_s_row_asks_for_what_the_given_links_leave():
    ledger = ledger_of(Network(Link("A", "B", 1, 0.9) for _ in range(4)), Problem(survive=1))
    service = ledger.criteria.service
    covering = Covering(service, np.array([1, 2, 3], np.int32), 1, random.Random(0))
    service.covers.add(np.array([0.35, 0.2, 0, 0.9]))
    [found], _ = covering.missed_rows(np.array([1, 1, 0.25]), 0)
    assert (found.columns.tolist(), found.values.tolist(), found.lowest) == ([0, 2], pytest.approx([0.2 / 0.65, 1]), 1)
    assert covering.missed_rows(np.array([0, 0, 0.75]), 1)[0] == [] and len(service.covers) == 1


def test_a_cover_is_sought_only_while_none_is_missed():
    service = ledger_of(Network(Link("A", "B", 1, 0.9) for _ in range(3)), Problem(survive=1)).criteria.service
    covering, x = Covering(service, np.arange(3, dtype=np.int32), 0, random.Random(0)), np.array([1.0, 0, 0])
    assert [len(covering.missed_rows(x, tries)[0]) for tries in (0, 1)] == [0, 1]


def search_of(problem, place):
    """Of three links, whose designs cost 1 to 7 in the order of their bits, and fail ever less."""
    ledger = ledger_of(Network(Link("A", "B", 2**i, 1 - 0.5 ** (2**i)) for i in range(3)), problem)
    return BranchAndCut(Worker(ledger))._make_search(ledger.archive.limits, place), ledger


@pytest.mark.parametrize(
    ("problem", "judged", "excluded"),
    [
        (Problem("min-cost", min_reliability=0.9), 0b011, {0, 1, 2, 3}),
        (Problem("min-cost", max_cost=2), 0b011, {3, 7}),
        (Problem("max-reliability", max_cost=2), 0b101, {5, 7}),
        (Problem("max-reliability"), 0b101, {5}),
    ],
)
def test_a_design_that_was_judged_excludes_only_what_is_surely_no_better(problem, judged, excluded, monkeypatch):
    search, ledger = search_of(problem, COST if problem.goal == "min-cost" else LOSS)
    rows = []
    monkeypatch.setattr(search._relaxation.program, "add_rows", lambda new, is_permanent: rows.extend(new))
    search._judge(ledger.model.flags(judged) > 0, 0.0)
    [(columns, values, lowest)] = rows
    assert {links for links in range(8) if values @ ledger.model.flags(links)[columns] < lowest} == excluded


@pytest.mark.parametrize(
    ("network", "problem", "is_suited"),
    [
        (grid(1, 41), Problem(), True),
        (grid(1, 40), Problem(), False),
        (grid(1, 41), Problem(require=["1"]), False),
        (grid(1, 41), Problem("max-bandwidth", [0, 1]), False),
        (grid(1, 15), Problem(max_hops=99), True),
        (grid(1, 15), Problem(measure="worst"), True),
        (grid(1, 14), Problem(measure="worst"), False),
        (grid(1, PARAMETERS.most_sites), Problem(), True),
        (grid(1, PARAMETERS.most_sites + 1), Problem(), False),
    ],
)
def test_the_engine_runs_on_problems_of_some_size_and_on_the_last_thread(network, problem, is_suited):
    ledger = ledger_of(network, problem, threads=2)
    assert [BranchAndCut(Worker(ledger, number)).advance(0) != DONE for number in (0, 1)] == [False, is_suited]


@pytest.mark.parametrize(("problem", "waits"), [(Problem(), True), (Problem(survive=1), False)])
def test_the_engine_lets_the_others_try_first_unless_there_are_limits_on_service(problem, waits):
    worker = Worker(ledger_of(complete(10), problem, threads=1))
    assert BranchAndCut(worker).advance(1) != DONE and (worker.work == 0) == waits
