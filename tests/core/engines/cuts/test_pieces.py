"""The cut engine's pieces, each on a case that can be checked by hand."""

import math
import random
from dataclasses import replace

import highspy
import numpy as np
import pytest

from core import Demand, Link, Network, Node, Problem, Risk, Status
from core.criteria.registry import COST, LOSS
from core.engines.cuts import engine as engine_module
from core.engines.cuts import finder as finder_module
from core.engines.cuts import pool as pool_module
from core.engines.cuts import program as program_module
from core.engines.cuts.covering import Covering
from core.engines.cuts.engine import BranchAndCut
from core.engines.cuts.finder import CutFinder
from core.engines.cuts.outages import Splits, strikes_of
from core.engines.cuts.parameters import PARAMETERS
from core.engines.cuts.parts import GIVEN, failure_graph, improvable
from core.engines.cuts.pool import CutPool
from core.engines.cuts.program import Answer, Program, Row
from core.engines.cuts.relaxation import Relaxation
from core.engines.cuts.scale import Scale, TrafficScale, scale_for
from core.engines.cuts.search import Node as TreeNode
from core.engines.cuts.weights import SmallCuts
from core.model.model import Model
from core.runtime.engine import DONE
from core.runtime.worker import Worker
from tests.core.engines.audit import AuditedLedger, run_alone
from tests.core.engines.cuts.test_bounds import counted, solved
from tests.full_model import all_designs, with_hazards
from tests.support import complete, grid, ledger_of, random_network, random_terminals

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
    assert scale.unit > 0.2 * (1 + 1e-10) and scale.traffic[0] < 0.25 * 0.73 / most[0] * (1 - 1e-10)  # The margins.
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
    assert SmallCuts(failure_graph(Model(grid(2, 2, 1), Problem()), 0), 0.2).factors(9)[2] == pytest.approx(1)
    assert SmallCuts.applies(failure_graph(Model(grid(2, 2, 0.5), Problem()), 0), 0.1)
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
    assert covering.missed_rows(np.array([0, 0, 0.75]), 0)[0] == [] and len(service.covers) == 1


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
    list(search._judge(ledger.model.flags(judged) > 0, 0.0))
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
        (grid(1, 45), Problem(), True),
        (grid(1, 46), Problem(), False),
    ],
)
def test_the_engine_runs_on_problems_of_some_size_and_on_the_last_thread(network, problem, is_suited, monkeypatch):
    monkeypatch.setattr(engine_module, "PARAMETERS", replace(PARAMETERS, most_sites=45))
    ledger = ledger_of(network, problem, threads=2)
    assert [BranchAndCut(Worker(ledger, number)).advance(0) != DONE for number in (0, 1)] == [False, is_suited]


@pytest.mark.parametrize(("problem", "waits"), [(Problem(), True), (Problem(survive=1), False)])
def test_the_engine_lets_the_others_try_first_unless_there_are_limits_on_service(problem, waits):
    worker = Worker(ledger_of(complete(10), problem, threads=1))
    assert BranchAndCut(worker).advance(1) != DONE and (worker.work == 0) == waits


def root_search(network, problem):
    ledger = ledger_of(network, problem)
    return BranchAndCut(Worker(ledger))._make_search(ledger.archive.limits, COST)


@pytest.mark.parametrize(
    ("network", "limits", "has_small_cuts"),
    [
        (grid(2, 2), {}, True),
        (grid(2, 2), {"require": ["1", "2", "3"]}, False),
        (grid(2, 2), {"terminals": [0, 3]}, False),
        (grid(2, 2), {"measure": "traffic"}, False),
    ],
)
def test_small_cuts_are_for_new_builds_that_connect_all_sites(network, limits, has_small_cuts):
    search = root_search(network, Problem(min_reliability=0.9, **limits))
    assert (search._relaxation.pool.small_cuts is not None) == has_small_cuts


@pytest.mark.parametrize(("limits", "columns"), [({}, [1]), ({"max_hops": 1}, [0, 1])])
def test_a_replacement_is_a_link_beside_the_old_only_where_cost_and_reliability_alone_count(limits, columns):
    assert root_search(Network([OLD, NEW]), Problem("min-cost", **limits))._links.tolist() == columns


@pytest.mark.parametrize(
    ("built", "cost"),
    [([1, 0, 0, 0], 0), ([0, 1, 1, 0], 16), ([1, 0, 0, 1], 12), ([0, 0, 1, 1], math.inf), ([1, 1, 0, 0], math.inf)],
)
def test_the_program_knows_the_sites_prices_and_the_choices(built, cost):
    links = [OLD, replace(NEW, target="X"), Link("A", "X", 1, 0.9), Link("X", "B", 2, 0.9)]
    relaxation = root_search(Network(links, [Node("X", cost=10)]), Problem("min-cost", ["A", "B"]))._relaxation
    relaxation.program.restrict(np.array(built, float), np.array(built, float))
    assert solved(relaxation).bound == pytest.approx(cost)


@pytest.mark.parametrize("batch", range(6))
def test_the_cuts_that_are_found_never_add_up_to_more_than_the_loss(batch):
    for seed in range(6 * batch, 6 * batch + 6):
        rng = random.Random(seed)
        links = (
            replace(link, reliability=0.99, existing=rng.random() < 0.5) for link in random_network(rng, 5, 6).links
        )
        network = with_hazards(rng, Network(links), [0.99, 0.98])
        problem = Problem(terminals=random_terminals(rng, network), terminal_failures="excuse")
        designs = all_designs(network, problem)
        for ids in rng.sample(sorted(designs, key=sorted), min(3, len(designs))):
            loss = -math.log1p(-designs[ids].failure) * (1 + 1e-14)
            pool = pool_for(network, problem, loss)
            built = [network.links[link].id in ids for link in pool.graph.links]
            finder = CutFinder(pool, rng)
            for _ in range(2):
                finder.add_likely_cuts(np.array(built, float), 2)
            assert counted(pool, built) <= loss


@pytest.mark.parametrize("most_cuts", [3, 4])
def test_the_pool_stops_growing_at_its_limit(most_cuts, monkeypatch):
    for module in (finder_module, pool_module):
        monkeypatch.setattr(module, "PARAMETERS", replace(PARAMETERS, most_cuts=most_cuts))
    ring = [Link(i, (i + 1) % 9, 1, 0.99) for i in range(9)]
    for site, fewest, most in ((None, most_cuts, most_cuts), (0.99, 2 * most_cuts, 2 * most_cuts + 1)):
        pool = pool_for(
            Network(ring, [Node(i, reliability=site) for i in range(9)]), Problem(terminal_failures="excuse"), 0.02
        )
        finder = CutFinder(pool, random.Random(0))
        for _ in range(3):
            finder.add_likely_cuts(np.ones(9), 4)
        assert fewest <= pool.count <= most


def test_two_sites_that_split_a_ring_together_are_counted():
    ring = Network([Link(i, (i + 1) % 4, 1, 1) for i in range(4)], [Node(i, reliability=0.99) for i in range(4)])
    pool = pool_for(ring, Problem(terminal_failures="excuse"), loss := 2 * 0.01**2 * 0.99**2 * 1.001)
    CutFinder(pool, random.Random(0)).add_likely_cuts(np.ones(4), 4)
    assert 0.99 * loss < counted(pool, [1] * 4) <= loss


def test_the_engine_pauses_once_the_run_is_over():
    worker = Worker(ledger := ledger_of(complete(10), Problem(survive=1), threads=1))
    ledger.control.stop.set()
    assert BranchAndCut(worker).advance(10**5) != DONE and worker.work == 0


def side(*sites, count=3):
    return np.isin(np.arange(count), sites)


def triangle(*existing):
    chances = {"AB": 0.99, "BC": 0.98, "AC": 0.97}
    return Network(Link(*ends, 1, up, existing=ends in existing) for ends, up in chances.items())


@pytest.mark.parametrize(
    ("network", "problem", "small_cuts", "weights"),
    [
        (triangle(), Problem(), False, [0.95, 0.95]),  # Half the root of the unreliability.
        (triangle(), Problem(measure="traffic"), False, [0.985, 0.985]),  # The worst link, for half of the traffic.
        (triangle(), Problem(terminals=["A", "B"]), False, [1, 0]),
        (triangle("AB", "BC"), Problem(terminals=["A", "B"]), False, [1, 0.99]),  # AB must fail as well.
        (triangle(), Problem(), True, [1, 1]),
    ],
)
def test_two_cuts_with_a_link_in_common_are_charged_for_it(network, problem, small_cuts, weights):
    pool = pool_for(network, problem, -math.log(0.99), small_cuts)
    for site in (1, 2):
        pool.add(side(site), 1e-4)
    assert pool.weights.tolist() == pytest.approx(weights) and pool.weights.max() < 1
    assert pool.family.cuts["factor"][0, 1] == pytest.approx(1 + math.log(0.99) / 2 if small_cuts else 1)


def test_cuts_with_no_part_in_common_are_not_charged():
    pool = pool_for(Network(grid(1, 3).links, risks=[Risk("duct", 0.9, ["1"])]), Problem(), 0.5)
    for site in (0, 2):
        pool.add(side(site), 0.1)
    assert pool.weights.tolist() == pytest.approx([1, 1])


def pool_with_risks(existing, small_cuts=False):
    """Four links join A and B, of which two have a risk each."""
    links = [Link("A", "B", 1, up, existing=i in existing) for i, up in enumerate((0.9, 0.9, 0.85, 0.8))]
    risks = [Risk("one", 0.99, ["1"]), Risk("other", 0.98, ["2"])]
    return pool_for(Network([*links, Link("B", "C", 1, 0.9)], risks=risks), Problem(), 0.1, small_cuts)


@pytest.mark.parametrize(
    ("existing", "small_cuts", "outage", "cuts", "weights"),
    [
        ((), False, (0,), [(0, 0.01, 1, 0), (1, 0.01, 0.4, 1)], [0.6, 1]),
        ((2,), False, (0,), [(1, 0.0015, 0.15, 1)], [0.85, 1]),
        ((), True, (0,), [(0, 0.01, 1, 0)], [1]),
        ((), False, (0, 1), [(0, 0.0002, 1, 0)], [1]),
        ((2,), True, (0,), [], []),
        ((2,), False, (0, 1), [], []),
        ((), True, (0, 1), [], []),
    ],
)
def test_an_outage_counts_where_it_leaves_no_link_and_one_hazard_also_with_those_it_leaves(
    existing, small_cuts, outage, cuts, weights
):
    """A cut is given by its event, its chance, and its factors with no link and with one."""
    pool = pool_with_risks(existing, small_cuts)
    pool.add_with_outage(side(0), outage, 1e-4)
    found = [(cut["event"], cut["given_chance"], *cut["factor"][:2]) for cut in pool.family.cuts]
    assert found == list(map(pytest.approx, cuts)) and pool.weights.tolist() == pytest.approx(weights)


def test_cuts_of_different_hazards_are_charged_the_chance_of_the_other_s_hazard():
    pool = pool_with_risks(())
    pool.add_with_outage(side(0), (0,), 1e-3)
    pool.add_with_outage(side(0), (1,), 1e-3)
    assert pool.weights.tolist() == pytest.approx([0.6, 1, 0.6, 0.99])


def test_a_pool_grows_its_lists_of_links():
    pool = pool_for(Network(Link("A", "B", 1, 0.9) for _ in range(1001)), Problem(), 0.1)
    pool.add(side(1, count=2), 0.1)
    assert pool.family.columns[:1001].tolist() == list(range(1001))


def test_a_piece_without_a_terminal_is_no_side_of_a_cut():
    network = Network([Link(u, v, 1, 0.9) for u, v in ("AX", "XB", "XY")], [Node("X", reliability=0.9)])
    model = Model(network, Problem(terminals=["A", "B"]))
    splits = Splits(failure_graph(model, 0), strikes_of(model), np.arange(3, dtype=np.int32))
    assert [np.flatnonzero(piece).tolist() for piece in splits.pieces((0,))] in ([[1]], [[2]])


def infeasible_program():
    program = Program()
    program.add_columns(np.array([1.0, 1.0]), np.array([1.0, 1.0]))
    program.change_first_row(1.75)
    program.restrict(np.array([0.5, 0]), np.array([1.0, 0.5]))
    return program


@pytest.mark.parametrize(
    ("has_ray", "ray", "bound"), [(True, 1, math.inf), (False, 1, -math.inf), (True, 0, -math.inf)]
)
def test_the_solver_s_word_that_there_is_no_solution_needs_a_ray_that_shows_it(has_ray, ray, bound, monkeypatch):
    monkeypatch.setattr(highspy.Highs, "getDualRay", lambda self: (highspy.HighsStatus.kOk, has_ray, [float(ray)]))
    assert solved(infeasible_program()).bound == bound


def test_a_solver_that_fails_gives_neither_bound_nor_values(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda self: highspy.HighsStatus.kError)
    assert solved(infeasible_program()) == (-math.inf, None, None)


def test_a_program_is_solved_over_several_steps_and_keeps_its_permanent_rows(monkeypatch):
    monkeypatch.setitem(program_module._OPTIONS, "simplex_iteration_limit", 1)
    program = Program()
    program.add_columns(np.ones(4), np.zeros(4))
    program.add_rows([row(0.5, a=1), row(0.5, b=1), row(0.5, c=1)])
    program.add_rows([row(-1, d=1)], is_permanent=True)
    for _ in range(PARAMETERS.idle_rounds + 1):
        assert solved(program).bound == pytest.approx(1.5)
        program.drop_idle_rows()
    assert program._rows.lowest[-1] == -1


def test_a_program_s_weights_are_never_above_the_pool_s_as_those_fall():
    pool = pool_for(complete(6, 0.99), Problem(), 0.001)
    relaxation = Relaxation(pool, np.ones(15), 0, False, random.Random(0))
    relaxation.set_limit(8, 0.001)
    for _ in range(5):
        list(relaxation.tighten(solved(relaxation).values, 1))
        weights = relaxation.program.costs[15:]
        assert (weights <= pool.weights).all() and (weights > pool.weights - 0.011).all()
        assert relaxation._weights.tolist() == weights.tolist()
    assert pool.weights.min() < 0.9


def test_the_limit_on_loss_leaves_the_cuts_what_the_ends_do_not_take():
    network = Network([Link("A", "B", 1, 0.9)], [Node("A", reliability=0.9)])
    pool = pool_for(network, Problem(measure="traffic"), 0.3)
    relaxation = Relaxation(pool, np.ones(1), 0, True, random.Random(0))
    relaxation.set_limit(math.inf, 0.3)
    assert 1 < -relaxation.program._rows.lowest[0] * pool.unit / (0.3 - pool.scale.offset) < 1 + 1e-9


def test_a_column_is_decided_only_if_moving_it_would_take_the_bound_out_of_the_box():
    search = root_search(Network(Link("A", "B", 1, 0.9) for _ in range(6)), Problem("min-cost", max_cost=5))
    answer = Answer(4.5, np.zeros(6), np.array([-0.75, 0.75, -0.5, 0.5, 0, 0.75]))
    none = np.empty(0, np.int32)
    node = search._with_forced_columns(TreeNode(4.5, 1, none, none), answer, np.arange(6) < 5)
    assert (node.ones.tolist(), node.zeros.tolist()) == ([0], [1])
    search._root = answer
    lower, upper = search._limits(TreeNode(4.5, 1, np.array([2]), np.array([3])))
    assert (lower.tolist(), upper.tolist()) == ([1, 0, 1, 0, 0, 0], [1, 0, 1, 0, 1, 0])
    search._root = answer._replace(reduced_costs=-answer.reduced_costs)
    lower, upper = search._limits(TreeNode(4.5, 1, none, none))
    assert (lower.tolist(), upper.tolist()) == ([1, 0, 0, 0, 0, 0], [1, 0, 1, 1, 1, 0])


@pytest.mark.parametrize("limits", [{"min_reliability": 0.997}, {"survive": 1}, {"max_cost": 200}])
def test_its_bounds_spare_it_nearly_all_of_a_thousand_designs(limits):
    ledger = ledger_of(complete(5, 0.99), Problem(**limits), threads=1)
    assert run_alone(BranchAndCut, ledger).status is Status.OPTIMAL
    assert ledger.evaluator.evaluations < ledger.evaluations < 60


@pytest.mark.parametrize("problem", [Problem(min_reliability=0.93), Problem(max_cost=7)])
def test_with_a_solver_that_always_fails_it_tries_every_design(problem, monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda self: highspy.HighsStatus.kError)
    links = [Link("A", "B", 1, 0.5, 1, choice="one"), Link("A", "B", 2, 0.9, 1, choice="one")]
    network = Network([*links, Link("A", "B", 3, 0.2, 1), Link("A", "B", 4, 0.4, 1)])
    result = run_alone(BranchAndCut, AuditedLedger(network, problem, all_designs(network, problem)), most_slices=500)
    assert (result.status, result.design.link_ids) == (Status.OPTIMAL, ("2", "4"))


def test_a_point_that_breaks_a_choice_excludes_only_itself(monkeypatch):
    search, rows = root_search(Network([replace(OLD, existing=False), NEW]), Problem(min_reliability=0.9999)), []
    monkeypatch.setattr(search._relaxation.program, "add_rows", lambda new, is_permanent: rows.extend(new))
    list(search._judge(np.array([True, True]), 0.0))
    assert [(each.values.tolist(), each.lowest) for each in rows] == [([-1, -1], -1)]


def test_a_cut_with_a_hazard_is_added_once_whichever_side_names_it():
    pool = pool_with_risks(())
    finder = CutFinder(pool, random.Random(0))
    for sites in (side(0), side(0), side(1, 2)):
        finder._add(sites, (0,), 1e-4)
        assert pool.count == 2


def test_an_outage_that_leaves_many_pieces_does_not_overfill_the_pool(monkeypatch):
    for module in (finder_module, pool_module):
        monkeypatch.setattr(module, "PARAMETERS", replace(PARAMETERS, most_cuts=8))
    star = Network([Link(0, i, 1, 0.99) for i in range(1, 30) for _ in range(2)], [Node(0, reliability=0.99)])
    pool = pool_for(star, Problem(terminal_failures="excuse"), 0.02, small_cuts=True)
    finder = CutFinder(pool, random.Random(0))
    monkeypatch.setattr(finder, "_new_finds", lambda *_: ())
    finder.add_likely_cuts(np.ones(58), 1)
    assert pool.count == 16


def test_on_a_front_a_search_follows_only_the_boxes_that_reach_all_its_other_limits():
    ledger = ledger_of(
        Network(Link("A", "B", cost, 0.9) for cost in (1, 2, 4)), Problem("cost-reliability", max_hops=1)
    )
    engine = BranchAndCut(Worker(ledger))
    search = engine._make_search(ledger.archive.limits, LOSS)
    solution, _ = ledger.offer(0b010)
    assert search.follow_ledger() and search.box[LOSS] < solution.figures[LOSS]
    assert len(engine._boxes()) == 2


@pytest.mark.parametrize(("second", "weights"), [(0, [0.92, 0.98, 0.98]), (1, [0.96, 1, 0.96, 0.7])])
def test_only_cuts_of_the_same_hazard_are_charged_the_worst_link_each(second, weights):
    links = [Link(*ends, 1, 0.98) for ends in ("AB", "AB", "AB", "BC")]
    pool = pool_for(Network(links, risks=[Risk("one", 0.7, ["1"]), Risk("other", 0.7, ["2"])]), Problem(), 0.1)
    pool.add_with_outage(side(0), (0,), 1e-3)
    pool.add_with_outage(side(1), (second,), 1e-3)
    assert pool.weights.tolist() == pytest.approx(weights)


def test_a_full_pool_has_room_for_the_hazards_that_cannot_split_the_existing_links(monkeypatch):
    """Each of those has an event without a cut, so there are more events than cuts."""
    for module in (finder_module, pool_module):
        monkeypatch.setattr(module, "PARAMETERS", replace(PARAMETERS, most_cuts=4))
    links = [Link(i, i + 1, 1, 0.9, existing=True, id=f"{name} {i}") for i in range(9) for name in ("old", "ducted")]
    pool = pool_for(Network(links, risks=[Risk(i, 0.99, [f"ducted {i}"]) for i in range(9)]), Problem(), 0.2)
    finder = CutFinder(pool, random.Random(0))
    for _ in range(3):
        finder.add_likely_cuts(np.empty(0), 1)
    assert (pool.count, len(pool.weights)) == (8, 12)
