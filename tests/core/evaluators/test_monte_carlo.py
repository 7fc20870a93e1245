import math
import random
from dataclasses import replace
from statistics import fmean, stdev

import pytest

from core import Link, Network, Problem, Settings, evaluate
from core.compiled.stop import StopFlag
from core.evaluators.evaluator import Evaluator
from core.evaluators.monte_carlo.estimate import estimate
from core.model.loss import unreliability_of
from core.model.model import Model
from tests.support import complete, failure, grid, random_network, random_terminals


def estimates(network, terminals, count, samples):
    model = Model(network, Problem(terminals=terminals))
    picked = model.indices(model.everything)
    return [estimate(model, picked, Settings(seed=seed, samples=samples), StopFlag()) for seed in range(count)]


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
        Evaluator(model := Model(network, Problem(terminals=terminals)), Settings(), StopFlag(), 10)
        .reliability(model.everything)
        .loss
    )
    for found in estimates(network, terminals, 20, 500):
        assert found.interval[0] <= loss <= found.interval[1] < float("inf")


def test_a_network_too_wide_for_an_exact_figure_keeps_its_relative_error():
    design = evaluate(complete(60, 0.99), settings=Settings(evaluator="mc"))
    low, high = design.interval
    assert low <= 60 * 0.01**59 <= high < 1.1 * low  # Cuts that isolate one site are all that count.


def test_a_seed_repeats():
    first, second = estimates(grid(5, 5), (), 2, 200)
    assert estimates(grid(5, 5), (), 1, 200) == [first] != [second]


def seldom_working(rng):
    """Links of very unequal worth, so that much of the reliability lies in draws too rare to be seen."""
    count, chances = rng.randint(4, 8), rng.choice(((0.9, 1e-4), (0.9, 0.01, 1e-7), (0.5, 0.1), (0.99, 1e-3), (0.03,)))
    strong = rng.randint(2, count - 1)
    pairs = [(u, v) for u in range(count) for v in range(u) if v == 0 or rng.random() < 0.8]
    return Network(Link(u, v, 1, chances[0] if u < strong else rng.choice(chances[-2:])) for u, v in pairs)


def test_intervals_hold_and_are_narrow_on_networks_that_seldom_work():
    rng, misses, narrow = random.Random(7), 0, 0
    for seed in range(300):
        network = seldom_working(rng)
        terminals = random_terminals(rng, network)
        true = evaluate(network, None, terminals).unreliability
        design = evaluate(network, None, terminals, Settings(evaluator="mc", samples=2000, seed=seed))
        low, high = design.interval
        misses += not low <= true <= high
        narrow += 1 - low <= 1.5 * (1 - high)
    assert misses <= 6  # A 99% interval misses more often than this once in 30 such trials; ours errs on the safe side.
    assert narrow >= 280


def test_a_site_on_three_links_that_seldom_work():
    core = [Link(u, v, 1, 0.9) for u, v in ("AB", "BC", "AC")]
    network = Network([*core, *(Link("D", site, 1, 0.0001) for site in "ABC")])
    true = float(1 - failure(network.links, "ABCD"))
    found = estimates(network, (), 100, 2000)
    assert sum(not covers(each, 1 - true) for each in found) <= 2
    assert all(math.exp(-each.loss) == pytest.approx(true, rel=0.05) for each in found)
