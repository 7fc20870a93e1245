"""Each bound of the cut engine against enumeration, with probabilities from 0 through many nines to 1."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import highspy
import numpy as np
import pytest

from core import Link, Network, Node, Problem, Risk, evaluate
from core.engines.cuts.duals import Rows, safe_bound
from core.engines.cuts.envelope import FORBIDDEN, Family, envelope_values, make_envelope, write_row
from core.engines.cuts.outages import strikes_of
from core.engines.cuts.pairs import PairCuts
from core.engines.cuts.parts import CUT, GIVEN, failure_graph, improvable
from core.engines.cuts.pool import CutPool
from core.engines.cuts.program import Program, Row
from core.engines.cuts.scale import scale_for
from core.engines.cuts.separation import find_cuts, make_separator, side_of
from core.engines.cuts.weights import WHOLE, SmallCuts
from core.model.model import Model
from core.model.relaxation import most_cut_loss
from tests import full_model
from tests.service_model import Case, random_demands
from tests.support import all_designs, random_network, random_terminals

CHANCES = ([0.9], [0.99, 0.9999], [0.5, 0.7, 0.95], [0, 0.8, 0.999999, 1], [1 - 1e-12, 0.999], [0.2, 0.999])


def with_chances(rng, network, existing):
    chances = rng.choice(CHANCES)
    links = (replace(link, reliability=rng.choice(chances), existing=rng.random() < existing) for link in network.links)
    return Network(links, network.nodes)


def counted(pool, built):
    """What the pool says that a design with these columns loses at least."""
    family, chances = pool.family, np.zeros(len(pool.weights))
    for cut in family.cuts:
        columns = [column for column in family.columns[cut["first"] : cut["last"]] if built[column]]
        size = cut["given_count"] + len(columns)
        chance = cut["factor"][min(size, 3)] * cut["given_chance"] * family.downs[columns].prod()
        chances[cut["event"]] = max(chances[cut["event"]], chance)
    return pool.scale.offset + pool.weights @ chances


def pool_of(model, loss, small_cuts, sides, rng, outages=((),), pairs=False):
    """Each side with each outage, in any order."""
    graph = failure_graph(model, model.fixed | improvable(model))
    strikes = strikes_of(model)
    pool, seen = (
        CutPool(graph, strikes, scale_for(model, loss), small_cuts, PairCuts(graph, strikes) if pairs else None),
        set(),
    )
    cuts = list(product(sides, outages))
    for side, outage in rng.sample(cuts, len(cuts)) if len(outages) > 1 else cuts:
        is_up = pool.strikes.sites_up(outage)
        side, terminals = (
            (side ^ side[is_up.argmax() if outage else graph.root]) & is_up,
            is_up & (model.is_terminal > 0),
        )
        if (side & terminals).any() and (~side & terminals).any() and (key := (side.tobytes(), outage)) not in seen:
            seen.add(key)
            if outage:
                pool.add_with_outage(side, outage, rng.random() * loss)
            else:
                pool.add(side, rng.random() * loss)
    return pool


def all_sides(count):
    return [np.array([False, *side]) for side in product((False, True), repeat=count - 1)]


@pytest.mark.parametrize("small_cuts", [False, True])
def test_the_weighted_cuts_never_add_up_to_more_than_the_loss(small_cuts):
    """Every cut there is, in any order, and a loss allowed that is the design's own, so that nothing is to spare."""
    checked = close = 0
    for seed in range(150):
        rng = random.Random(seed)
        network = with_chances(rng, random_network(rng), rng.choice((0, 0.5, 0.8)))
        terminals = () if small_cuts else random_terminals(rng, network)
        model, designs = Model(network, Problem(terminals=terminals)), all_designs(network, terminals)
        for ids in rng.sample(sorted(designs, key=sorted), min(6, len(designs))):
            loss = -math.log1p(-designs[ids].failure)
            if small_cuts and not SmallCuts.applies(failure_graph(model, model.fixed), loss):
                continue
            sides = all_sides(model.node_count)
            pool = pool_of(model, loss, small_cuts, rng.sample(sides, len(sides)), rng)
            bound = counted(pool, [model.links[link].id in ids for link in pool.graph.links])
            assert bound <= loss
            checked, close = checked + 1, close + (bound > 0.98 * loss)
    assert checked > 200 and close > checked / 4


@pytest.mark.parametrize("small_cuts", [False, True])
def test_with_hazards_and_choices_they_never_do_either(small_cuts):
    checked = close = 0
    for seed in range(170):
        rng = random.Random(seed)
        network = full_model.with_purchases(
            rng, with_chances(rng, random_network(rng, 5, 7), rng.choice((0, 0.5, 0.8)))
        )
        network = full_model.with_hazards(rng, network)
        terminals = () if small_cuts or seed % 2 else random_terminals(rng, network)
        problem = Problem(terminals=terminals, terminal_failures=rng.choice(("count", "excuse", "excuse")))
        model, designs = Model(network, problem), full_model.all_designs(network, problem)
        hazards = range(len(model.hazards.parts))
        outages = [(), *combinations(hazards, 1), *combinations(hazards, 2)]
        for ids in rng.sample(sorted(designs, key=sorted), min(4, len(designs))):
            whole_loss = -math.log1p(-designs[ids].failure)
            loss = max(0, whole_loss * (1 + 1e-14) - model.hazards.vital_loss)
            graph = failure_graph(model, model.fixed | improvable(model))
            if small_cuts and not SmallCuts.applies(graph, most_cut_loss(loss, model.hazards.table.share)):
                continue
            pool = pool_of(model, loss, small_cuts, all_sides(model.node_count), rng, outages)
            bound = counted(pool, [model.links[link].id in ids for link in pool.graph.links])
            assert bound <= loss
            checked, close = checked + 1, close + (bound > 0.95 * loss)
    assert checked > 150 and close > checked / 5


@pytest.mark.parametrize("measure", ["connected", "traffic"])
def test_counted_as_pairs_in_a_new_build_they_never_do_either(measure):
    checked = close = 0
    for seed in range(70):
        rng = random.Random(seed)
        pairs = [(site, rng.randrange(site)) for site in range(1, 5)] + [rng.sample(range(5), 2) for _ in range(3)]
        chances = rng.choice(((0.98,), (0.99, 0.999), (0.9999,)))
        nodes = [
            Node(site, reliability=rng.choice((None, *chances)), weight=rng.choice((1, 2, 30))) for site in range(5)
        ]
        risks = [Risk("duct", chances[0], rng.sample("1234567", 2))]
        network = Network([Link(u, v, 1, rng.choice(chances), 1, delay=1) for u, v in pairs], nodes, risks=risks)
        rule, hubs = rng.choice(("count", "excuse", "excuse")), rng.choice(((), (), ["0"], ["0", "3"]))
        case = Case(network, Problem(measure=measure, terminal_failures=rule, hubs=hubs))
        model, designs = Model(*case), case.all_designs()
        hazards = range(len(model.hazards.parts))
        outages = [(), *combinations(hazards, 1), *combinations(hazards, 2)]
        for ids in rng.sample(sorted(designs, key=sorted), 2):
            loss = -math.log1p(-designs[ids].failure) * (1 + 1e-14) - model.hazards.vital_loss
            pool = pool_of(model, loss, False, all_sides(model.node_count), rng, outages, pairs=True)
            bound = counted(pool, [model.links[link].id in ids for link in pool.graph.links])
            assert bound <= loss
            checked, close = checked + 1, close + (bound > 0.9 * loss)
    assert close > checked / 4


def test_weighted_by_traffic_they_never_do_either():
    checked = close = 0
    for seed in range(130):
        rng = random.Random(seed)
        network = with_chances(rng, random_network(rng, 5, 6), rng.choice((0, 0.5, 0.8)))
        case = random_demands(rng, full_model.with_hazards(rng, network))
        case = case._replace(problem=replace(case.problem, measure=rng.choice(("traffic", "traffic", "worst"))))
        model, designs = Model(*case), case.all_designs()
        hazards = range(len(model.hazards.parts))
        outages = [(), *combinations(hazards, 1), *combinations(hazards, 2)]
        for ids in rng.sample(sorted(designs, key=sorted), min(3, len(designs))):
            loss = -math.log1p(-designs[ids].failure) * (1 + 1e-14)
            pool = pool_of(model, loss, False, all_sides(model.node_count), rng, outages)
            bound = counted(pool, [model.links[link].id in ids for link in pool.graph.links])
            assert bound <= loss
            checked, close = checked + 1, close + (bound > 0.95 * loss)
    assert checked > 150 and close > checked / 5


@pytest.mark.parametrize("small_cuts", [False, True])
@pytest.mark.parametrize("p", [0.9, 0.97, 0.999])
@pytest.mark.parametrize("count", [3, 8, 14, 30])
def test_a_ring_whose_cuts_all_overlap(count, p, small_cuts):
    network = Network(Link(i, (i + 1) % count, 1, p, existing=not small_cuts) for i in range(count))
    model, loss = Model(network, Problem()), -math.log(evaluate(network).reliability)
    sides = [(start <= np.arange(count)) & (np.arange(count) < end) for start, end in combinations(range(count), 2)]
    if not small_cuts or loss < 1:
        bound = counted(pool_of(model, loss, small_cuts, sides, random.Random(0)), [True] * count)
        assert (0.9 if p == 0.999 else 0.1) * loss < bound <= loss


def random_cut(rng, width):
    downs = np.array([rng.choice(rng.choice(CHANCES)) for _ in range(width)])
    downs, given = 1.0 - np.where(downs == 0, 0.5, downs), rng.choice((0, 1, 2))
    factors = rng.choice(([math.inf, 1, 1, 1], [math.inf, 0.95, 0.8, 0], [1, 0, 0, 0], [0.02, 1, 1, 1]))
    cut = np.array([(0, width, 0, given, 0.01**given, factors)], CUT)
    is_out = np.array([rng.random() < 0.1 for _ in range(width)], np.uint8)
    return Family(cut, np.arange(width, dtype=np.int32), downs, is_out, 10 ** -rng.uniform(0, 7))


def values_by_set(family):
    [cut] = family.cuts
    sets = np.array(list(product((0, 1), repeat=len(family.downs))))
    sets = sets[~(sets & family.is_out).any(axis=1)]
    chances = cut["given_chance"] * np.where(sets, family.downs, 1).prod(axis=1) / family.unit
    sizes = cut["given_count"] + sets.sum(axis=1)
    return sets, np.where(
        chances > 1 + 1e-9, FORBIDDEN, np.minimum(FORBIDDEN, chances * cut["factor"][np.minimum(sizes, 3)])
    )


def solved(program):
    steps = program.solve()
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value


def test_a_row_holds_for_every_set_of_links_and_touches_a_whole_one():
    for seed in range(400):
        rng = random.Random(seed)
        width = rng.randint(1, 11)
        family, envelope = random_cut(rng, width), make_envelope()
        is_whole = seed % 3 == 0
        x = np.array([rng.choice((0, 0, 1, 1 if is_whole else rng.random())) for _ in range(width)], float)
        x *= 1 - family.is_out
        columns, coefficients = np.empty(width, np.int32), np.empty(width)
        count, height = write_row(family, 0, x, envelope, np.empty(256, np.int32), columns, coefficients)
        c = np.bincount(columns[:count], coefficients[:count], width)
        sets, values = values_by_set(family)
        assert (values + sets @ c >= height * (1 - 1e-15)).all()
        if is_whole and x.sum() <= 8:
            [value] = values[(sets == x).all(axis=1)]
            assert height - c @ x == pytest.approx(value, abs=1e-6 * height)


def test_the_envelope_is_the_cheapest_mix_of_sets():
    for seed in range(60):
        rng = random.Random(seed)
        family = random_cut(rng, rng.randint(2, 6))
        x = np.array([rng.random() for _ in family.downs]) * (1 - family.is_out)
        (sets, values), found, solver = values_by_set(family), np.empty(1), highspy.Highs()
        solver.silent()
        shares = solver.addVariables(len(sets))
        solver.addConstr(shares.sum() == 1)
        for column, most in zip(sets.T, x, strict=True):
            solver.addConstr((shares * column).sum() == most)
        solver.minimize((shares * values).sum())
        envelope_values(family, x, make_envelope(), found)
        assert found[0] == pytest.approx(solver.getObjectiveValue(), rel=1e-4, abs=1e-4)


def test_any_duals_give_a_valid_bound():
    rng = np.random.default_rng(0)
    for _ in range(200):
        matrix, costs = rng.normal(size=(4, 5)) * 10.0 ** rng.integers(-6, 6, (4, 1)), rng.normal(size=5)
        x = rng.integers(0, 2, 5).astype(float)
        exact = [sum(Fraction(a) * Fraction(b) for a, b in zip(row, x, strict=True)) for row in matrix]
        lowest = np.array([math.nextafter(float(value), -math.inf) for value in exact])  # x is only just feasible.
        rows = Rows(
            np.arange(0, 21, 5, dtype=np.int32), np.tile(np.arange(5, dtype=np.int32), 4), matrix.ravel(), lowest
        )
        duals = rng.normal(size=4) * 10.0 ** rng.integers(-3, 9)
        for lower, upper in ((x, x), (0 * x, 0 * x + 1)):
            assert safe_bound(rows, duals, lower, upper, costs.copy()) <= sum(map(Fraction, costs * x))


def test_a_program_is_bounded_from_its_duals_and_infeasible_by_a_checked_ray():
    program = Program()
    program.add_columns(np.array([1.0, 2.0]), np.array([-1.0, -1.0]))
    program.change_first_row(-1.5)
    program.add_rows([Row(np.array([0, 1], np.int32), np.array([1.0, 1.0]), 1.25)])
    assert 1.5 - 1e-12 < solved(program).bound <= 1.5
    program.change_first_row(-1.0)
    assert solved(program).bound == math.inf


def test_separation_finds_the_minimal_cuts_of_a_design_with_their_chances():
    for seed in range(60):
        rng = random.Random(seed)
        network = Network(replace(link, reliability=0.9, existing=True) for link in random_network(rng, 7, 10).links)
        model = Model(network, Problem(terminals=random_terminals(rng, network)))
        if evaluate(network).reliability == 0:
            continue
        graph, separator, found = failure_graph(model, model.fixed), make_separator(model.node_count), {}
        assert (graph.parts["column"] == GIVEN).all()

        def crossing(side):
            return frozenset(np.flatnonzero(side[graph.parts["u"]] != side[graph.parts["v"]]).tolist())  # noqa: B023

        for _ in range(40):
            order = np.array(rng.sample(range(len(graph.parts)), len(graph.parts)), np.int32)
            count = find_cuts(graph, np.ones(len(order)), order, WHOLE, 0.0, 4.0, separator)
            for _, chance, first, second in separator.finds[:count].tolist():
                found[crossing(side_of(separator, first, second))] = chance
        sides = [side ^ side[graph.root] for side in all_sides(model.node_count)]
        cuts = {crossing(side) for side in sides if (side & (model.is_terminal > 0)).any()}
        every = {crossing(side) for side in sides if side.any()}
        assert found.keys() <= cuts and all(found[cut] == pytest.approx(0.1 ** len(cut)) for cut in found)
        assert {cut for cut in cuts if len(cut) <= 2 and not any(other < cut for other in every)} <= found.keys()
