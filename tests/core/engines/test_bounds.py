"""Every pruning rule against enumeration, away from the root and with boxes drawn tight around real designs.

A box whose corner is a design's own figures holds that design. Any rule that is too eager by a hair drops it.
"""

import math
import random

import numpy as np
import pytest

from core import Link, Network, Problem, Settings, Status, solve
from core.compiled.flow import make_flow_room
from core.engines.arrays import BOX, FINISHED, FOUND
from core.engines.branch.degrees import IN, OPEN, OUT, least_cost
from core.engines.branch.descent import branch
from core.engines.branch.engine import tree_of
from core.engines.branch.shares import degrees_of, tuned_shares
from core.engines.construct.connect import cheap_connection
from core.evaluators.exact.evaluator import Sweeper, room_for
from core.model.model import Instance
from core.runtime.control import Control
from core.runtime.worker import question_of
from tests.support import all_designs, complete, random_network, random_terminals


def loss_of(failure):
    return -math.log1p(-failure) if failure < 0.5 else -math.log(1 - failure)


def cases(seeds):
    for seed in seeds:
        rng = random.Random(seed)
        network = random_network(rng)
        terminals = random_terminals(rng, network)
        if designs := all_designs(network, terminals):
            bandwidth = 0 if len(terminals) == 2 and seed % 2 else None
            yield rng, Instance(network, Problem(terminals=terminals, min_bandwidth=bandwidth)), designs


def flags_of(instance, ids):
    return np.array([link.id in ids for link in instance.links])


def random_shares(rng, instance):
    return instance.costs.values * [rng.choice((0, 0.5, 1, rng.random())) for _ in instance.links]


def has_dead_end(instance, question, chosen):
    u, v = instance.table["u"], instance.table["v"]
    degree = np.bincount(np.concatenate([u[chosen], v[chosen]]), minlength=instance.node_count)
    dead = (degree == 1) & (instance.terminal == 0)
    return (chosen & (question.fixed == 0) & (dead[u] | dead[v])).any()


def test_no_rule_drops_a_design_that_lies_in_a_box():
    checked = 0
    for rng, instance, designs in cases(range(250)):
        question, shares = question_of(instance), random_shares(rng, instance)
        tree, degrees = tree_of(question, shares, instance.costs.whole), degrees_of(question, shares)
        rooms = room_for(instance, Control()), make_flow_room(instance.node_count, len(instance.links))
        for ids in rng.choices(sorted(designs, key=sorted), k=25):
            chosen, (_, failure, bandwidth) = flags_of(instance, ids), designs[ids]
            if (question.fixed > chosen).any() or has_dead_end(instance, question, chosen):
                continue
            cost = instance.cost(instance.from_flags(chosen))
            narrowness = -float(bandwidth / instance.bandwidths.unit) if question.uses_bandwidth else 0.0
            decided = np.array([rng.random() < 0.4 for _ in chosen]) | (question.fixed > 0)
            tree.state[:] = np.where(decided, np.where(chosen, IN, OUT), OPEN)
            tree.frames[0] = (0, 0, -math.inf, True, 0, -1)
            box = np.array([(cost, loss_of(failure), narrowness)], BOX)
            assert branch(question, tree, degrees, box, 2**60, 2**60, *rooms)[0] == FOUND
            root = tree.frames[0]
            assert root["cost"] <= cost * (1 + 1e-13) and root["loss"] <= loss_of(failure) * (1 + 1e-13)
            checked += 1
    assert checked > 3000


def test_a_box_beyond_every_design_is_proven_empty():
    for rng, instance, designs in cases(range(40)):
        question, shares = question_of(instance), random_shares(rng, instance)
        tree = tree_of(question, shares, instance.costs.whole)
        tree.state[:], tree.frames[0] = question.fixed, (0, 0, -math.inf, True, 0, -1)
        best = loss_of(min(design.failure for design in designs.values()))
        box = np.array([(math.inf, best * (1 - 1e-9), 0)] if best else [], BOX)
        rooms = room_for(instance, Control()), make_flow_room(instance.node_count, len(instance.links))
        assert branch(question, tree, degrees_of(question, shares), box, 2**60, 2**60, *rooms)[0] == FINISHED


def test_the_isolation_bound_never_exceeds_the_loss():
    for _, instance, designs in cases(range(300, 400)):
        sweeper = Sweeper(instance, Control(), 1)
        for ids, design in designs.items():
            picked = flags_of(instance, ids).nonzero()[0].astype(np.int32)
            assert sweeper.least_loss(picked) <= loss_of(design.failure) * (1 + 1e-13)


def test_the_cheapest_connection_is_least_or_within_its_bound():
    for _, instance, designs in cases(range(400, 520)):
        connection = cheap_connection(instance)
        least = float(min(design.cost for design in designs.values()) / instance.costs.unit)
        assert frozenset(link.id for link in instance.links_of(connection.links)) in designs
        assert connection.least_cost <= least * (1 + 1e-14)
        if len(instance.terminals) in (2, instance.node_count):
            assert instance.cost(connection.links) == pytest.approx(least)


def test_tuned_shares_raise_the_bound_and_keep_it_valid():
    network, problem = complete(9, seed=4), Problem(min_reliability=0.9)
    instance = Instance(network, problem)
    question = question_of(instance)

    def bound(shares):
        degrees = degrees_of(question, shares)
        degrees.sites["open"] = 8
        return least_cost(question, degrees, question.fixed, instance.max_loss)

    tuned = bound(tuned_shares(question, instance.max_loss, lambda: False))
    assert bound(instance.costs.values / 2) < tuned <= solve(network, problem, Settings(time_limit=600)).design.cost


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
