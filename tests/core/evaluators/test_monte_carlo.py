import random
from dataclasses import replace
from statistics import fmean, stdev

import pytest

from core import Interrupted, Link, Network, Problem, Settings, evaluate
from core.evaluators.evaluator import Evaluator
from core.evaluators.monte_carlo.estimate import estimate
from core.evaluators.reliability import unreliability_of
from core.model.model import Instance
from core.runtime.control import Control
from tests.support import complete, failure, grid, random_network, random_terminals


def estimates(network, terminals, count, samples):
    instance = Instance(network, Problem(terminals=terminals))
    picked = instance.indices(instance.everything)
    return [estimate(instance, picked, Settings(seed=seed, samples=samples), Control()) for seed in range(count)]


def covers(found, unreliability):
    low, high = map(unreliability_of, found.interval or (found.loss, found.loss))
    return low <= unreliability <= high


def unequal(network):
    rng = random.Random(0)
    return Network(replace(link, reliability=1 - 10 ** -rng.uniform(0.3, 7)) for link in network.links)


def test_intervals_cover_brute_force():
    rng, misses = random.Random(4), 0
    for _ in range(150):
        network = random_network(rng, most_nodes=5, most_links=9)
        terminals = random_terminals(rng, network)
        misses += not covers(*estimates(network, terminals, 1, 1000), float(failure(network.links, terminals)))
    assert misses <= 2


def with_extremes(network):
    values = {"1": 0, "5": 1, "9": 0, "14": 1}
    return Network(replace(link, reliability=values.get(link.id, link.reliability)) for link in network.links)


TWO_CLIQUES = Network(
    [Link(u + k, v + k, 1, 0.999) for k in (0, 7) for u in range(7) for v in range(u)]
    + [Link(i, i + 7, 1, 0.999) for i in range(4)]
)
WELL_BEHAVED = {
    "plain": (grid(6, 6), ()),
    "thirty nines": (complete(7, 0.99999), ()),
    "unequal": (unequal(complete(7)), ()),
    "unequal, two terminals": (unequal(complete(7)), ("0", "1")),
    "three terminals": (grid(6, 6, 0.99999), ("7", "10", "27")),
    "never and always": (with_extremes(complete(7, 0.99)), ()),
    "a cut that isolates no single site": (TWO_CLIQUES, ()),
    "mostly down": (grid(5, 5, 0.5), ()),
}


@pytest.mark.parametrize(("network", "terminals"), WELL_BEHAVED.values(), ids=WELL_BEHAVED)
def test_it_is_unbiased_and_its_interval_is_narrow_and_honest(network, terminals):
    exact = evaluate(network, None, terminals)
    found = estimates(network, terminals, 60, 300)
    values = [unreliability_of(each.loss) / exact.unreliability for each in found]
    assert abs(fmean(values) - 1) < 4 * stdev(values) / len(values) ** 0.5
    assert sum(not covers(each, exact.unreliability) for each in found) <= 2
    assert all(high < 3 * low for low, high in (each.interval for each in found))


STRONG_CORE = Network([*grid(8, 8, 0.5).links, *(Link(end, i, 1, 0.9999) for end in "st" for i in (9, 36, 54))])


@pytest.mark.parametrize(
    ("network", "terminals"), [(grid(7, 7, 0.2), ()), (complete(10, 0.05), ()), (STRONG_CORE, ("s", "t"))]
)
def test_where_samples_say_little_the_interval_still_holds(network, terminals):
    loss = (
        Evaluator(instance := Instance(network, Problem(terminals=terminals)), Settings(), Control(), 10)
        .reliability(instance.everything)
        .loss
    )
    for found in estimates(network, terminals, 20, 500):
        assert found.interval[0] <= loss <= found.interval[1] < float("inf")


def test_a_network_too_wide_to_sweep_keeps_its_relative_error():
    design = evaluate(complete(60, 0.99), settings=Settings(evaluator="mc"))
    low, high = design.interval
    assert low <= 60 * 0.01**59 <= high < 1.1 * low  # Cuts that isolate one site are all that count.


def test_a_seed_repeats():
    first, second = estimates(grid(5, 5), (), 2, 200)
    assert estimates(grid(5, 5), (), 1, 200) == [first] != [second]


def test_it_stops_on_the_flag():
    instance, control = Instance(grid(30, 30), Problem()), Control()
    control.flag[0] = 1
    with pytest.raises(Interrupted):
        estimate(instance, instance.indices(instance.everything), Settings(samples=10**9), control)
