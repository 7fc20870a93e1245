"""Every pruning rule against enumeration, away from the root and with boxes drawn tight around real designs.

A box whose corner is a design's own figures holds that design. Any rule that is too eager by a hair drops it.
"""

import math
import random
from dataclasses import replace
from functools import cache
from itertools import chain

import numpy as np
import pytest

from core import Link, Network, Problem, Settings, Status, solve
from core.compiled.stop import StopFlag
from core.engines.arrays import BOX, FINISHED, FOUND
from core.engines.branch.descent import descend
from core.engines.branch.engine import make_descent
from core.engines.branch.isolation import least_cost
from core.engines.branch.rules import Switches
from core.engines.branch.shares import make_isolation, tuned_shares
from core.engines.branch.tree import IN, NO_DECISION, OPEN, OUT
from core.engines.construct.connect import cheap_connection
from core.engines.inputs import problem_arrays
from core.runtime.worker import Worker
from tests.core.engines.test_full_model import full_case
from tests.support import all_designs, complete, ledger_of, random_network, random_terminals

ROUNDING = 1e-13


def loss_of(failure):
    return -math.log1p(-failure) if failure < 0.5 else -math.log(1 - failure)


@cache
def case(seed):
    rng = random.Random(seed)
    network = random_network(rng)
    terminals = random_terminals(rng, network)
    bandwidth = 0 if len(terminals) == 2 and seed % 2 else None
    return network, Problem(terminals=terminals, min_bandwidth=bandwidth), all_designs(network, terminals)


def cases(seeds):
    for seed in seeds:
        network, problem, designs = case(seed)
        if designs:
            yield random.Random(seed), ledger_of(network, problem), designs


def flags_of(model, ids):
    return np.array([link.id in ids for link in model.links])


def descent_with(rules, rng, ledger):
    """With only these rules switched on, and with random shares."""
    descent = make_descent(Worker(ledger))
    shares = ledger.model.costs.values * [rng.choice((0, 0.5, 1, rng.random())) for _ in ledger.model.links]
    switches = Switches(*(name in rules for name in Switches._fields))
    return descent._replace(switches=switches, isolation=make_isolation(descent.problem, shares))


def search(descent, state, boxes):
    descent.tree.state[:], descent.tree.path[0] = state, (0, 0, math.inf, True, 0, NO_DECISION)
    return descend(descent, np.array(boxes, BOX), -1, 2**60, 2**60)[0]


def has_dead_end(model, fixed, chosen):
    u, v = model.table["u"], model.table["v"]
    degree = np.bincount(np.concatenate([u[chosen], v[chosen]]), minlength=model.node_count)
    dead = (degree == 1) & (model.is_terminal == 0)
    return (chosen & ~fixed & (dead[u] | dead[v])).any()


def full_cases(seeds):
    for seed in seeds:
        network, problem, designs = full_case(seed)
        if designs:
            bandwidth = 0 if len(problem.terminals) == 2 and seed % 2 else None
            yield (
                random.Random(seed),
                ledger_of(network, replace(problem.without_limits(), min_bandwidth=bandwidth)),
                designs,
            )


@pytest.fixture(scope="module")
def tight_boxes():
    """Ledgers, each with trials: a node of the tree above some design, and the box that just holds that design."""
    found = []
    for rng, ledger, designs in chain(cases(range(170)), full_cases(range(130))):
        model, trials = ledger.model, []
        fixed = problem_arrays(ledger).fixed > 0
        for ids in rng.choices(sorted(designs, key=sorted), k=25):
            chosen, (_, failure, bandwidth) = flags_of(model, ids), designs[ids]
            if (fixed & ~chosen).any() or has_dead_end(model, fixed, chosen):
                continue
            cost, loss = model.cost(model.from_flags(chosen)) * (1 + ROUNDING), loss_of(failure) * (1 + ROUNDING)
            loss = max(0.0, loss - model.hazards.vital_loss)
            width = float(bandwidth / model.bandwidths.unit) if model.problem.uses_bandwidth else 0.0
            decided = np.array([rng.random() < 0.4 for _ in chosen]) | fixed
            trials.append((np.where(decided, np.where(chosen, IN, OUT), OPEN), (cost, loss, width)))
        found.append((ledger, trials))
    return found


@pytest.mark.parametrize(
    "rules",
    [*([name] for name in Switches._fields if name not in ("meet_covers", "keep_within_upfront")), Switches._fields],
    ids="+".join,
)
def test_no_rule_drops_a_design_that_lies_in_a_box(rules, tight_boxes):
    checked = tightened = 0
    for seed, (ledger, trials) in enumerate(tight_boxes):
        descent = descent_with(rules, random.Random(seed), ledger)
        for state, (cost, loss, width) in trials:
            assert search(descent, state, [(cost, loss, width)]) == FOUND
            top = descent.tree.path[0]
            assert top["cost"] <= cost and top["loss"] <= loss and top["bandwidth"] >= width
            checked += 1
            tightened += top["cost"] > 0 or top["loss"] > 0 or top["bandwidth"] < math.inf or top["trail_length"] > 0
    assert checked > 3000 and tightened > 100


def test_a_box_beyond_every_design_is_proven_empty():
    for rng, ledger, designs in cases(range(40)):
        descent = descent_with(Switches._fields, rng, ledger)
        best = loss_of(min(design.failure for design in designs.values()))
        assert search(descent, descent.problem.fixed, [(math.inf, best * (1 - 1e-9), 0)] if best else []) == FINISHED


def test_the_isolation_bound_never_exceeds_the_loss():
    for _, ledger, designs in cases(range(300, 400)):
        for ids, design in designs.items():
            picked = flags_of(ledger.model, ids).nonzero()[0].astype(np.int32)
            assert ledger.evaluator.exact.least_loss(picked) <= loss_of(design.failure) * (1 + ROUNDING)


def test_the_cheapest_connection_is_least_or_within_its_bound():
    for _, ledger, designs in cases(range(400, 520)):
        model = ledger.model
        connection = cheap_connection(model)
        least = float(min(design.cost for design in designs.values()) / model.costs.unit)
        assert frozenset(link.id for link in model.links_of(connection.links)) in designs
        assert connection.least_cost <= least * (1 + 1e-14)
        if len(model.terminals) in (2, model.node_count):
            assert model.cost(connection.links) == pytest.approx(least)


def test_tuned_shares_raise_the_bound_and_keep_it_valid():
    network, problem = complete(9, seed=4), Problem(min_reliability=0.9)
    ledger = ledger_of(network, problem)
    descent, most_loss = make_descent(Worker(ledger)), ledger.criteria.loss.limit
    descent.tree.degrees["open"] = 8

    def bound(shares):
        arrays = descent.problem
        return least_cost(arrays, make_isolation(arrays, shares), arrays.fixed, descent.tree.degrees, most_loss)

    tuned = bound(tuned_shares(descent.problem, most_loss, StopFlag()))
    assert bound(ledger.model.costs.values / 2) < tuned <= solve(network, problem, Settings(time_limit=600)).design.cost


@pytest.mark.parametrize("seed", range(4))
def test_a_proof_on_a_complete_graph_equals_enumeration(seed):
    """K6 has 32,768 link sets, enough for the cost bounds to do most of the pruning."""
    rng = random.Random(seed)
    network = Network(
        Link(link.source, link.target, link.cost, rng.choice(((0.9,), (0.5, 0.75, 0.9))[seed % 2]))
        for link in complete(6, seed=seed).links
    )
    pairs = [(int(link.source), int(link.target)) for link in network.links]
    masks = np.arange(2**15)
    reached = np.ones_like(masks)
    for _ in range(5):
        for i, (u, v) in enumerate(pairs):
            ends = 1 << u | 1 << v
            reached |= np.where((masks >> i & 1 > 0) & (reached & ends > 0), ends, 0)
    works, costs = (reached == 63).astype(float), np.zeros(2**15)
    for i, link in enumerate(network.links):
        has = masks[masks >> i & 1 > 0]
        works[has] = link.reliability * works[has] + (1 - link.reliability) * works[has ^ 1 << i]
        costs[has] += link.cost
    for floor in (0.3, 0.7, 0.9, 0.95):
        result = solve(network, Problem(min_reliability=floor), Settings(method="exact", time_limit=600))
        assert (result.status, result.design.cost) == (Status.OPTIMAL, costs[works >= floor].min())
    for design in solve(network, Problem(), Settings(method="exact", time_limit=600)).front:
        assert design.reliability == pytest.approx(works[costs <= design.cost].max(), rel=1e-12)
