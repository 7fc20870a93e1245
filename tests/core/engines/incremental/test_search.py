from collections import Counter
from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from core import Link, Network, Problem, Settings, solve
from core.engines import methods
from core.engines.construct.engine import Construction
from core.engines.incremental import engine
from core.engines.incremental.chain import anneal_incrementally
from core.engines.incremental.engine import IncrementalSearch
from core.runtime.worker import Worker
from tests.core.engines.test_against_enumeration import random_case, true_figures
from tests.support import grid, ledger_of, scattered


@pytest.fixture
def alone(monkeypatch):
    monkeypatch.setitem(methods.METHODS, "search", [[Construction], [IncrementalSearch]])
    monkeypatch.setattr(engine, "PARAMETERS", engine.PARAMETERS._replace(fewest_sites=2))


def splits(graph, *links):
    return not nx.is_connected(nx.restricted_view(graph, [], links))


@pytest.mark.parametrize("seed", range(4))
def test_labels_and_scores_stay_true_through_many_moves(seed, alone):
    network = scattered(18, seed, per_km=1e-6)
    cheapest = solve(network, Problem("min-cost"), Settings(method="dp", patience=1)).design.cost
    worker = Worker(ledger_of(network, Problem(max_cost=cheapest * (1.15 + seed / 8)), seed=seed))
    Construction(worker).advance(0)
    search = IncrementalSearch(worker)
    chain = search._begin(*search._start_and_budget())
    chain.state["length"], seen = 10**9, set()
    chain.state["link_cost"] *= 4  # Hot, so that the design keeps changing.
    for _ in range(6):
        anneal_incrementally(chain, *worker.quotas(60_000))
        picked, labels = chain.design.picked[: chain.design.status[0]["size"]].tolist(), chain.labelling.labels
        rows = {link: chain.problem.links[link] for link in picked}
        edges = {link: (int(row["u"]), int(row["v"])) for link, row in rows.items()}
        graph = nx.Graph(list(edges.values()))
        assert len(graph) == 18 and not splits(graph)
        bridges = {link for link in picked if splits(graph, edges[link])}
        pairs = {(a, b) for a, b in combinations(set(picked) - bridges, 2) if splits(graph, edges[a], edges[b])}
        assert bridges == {link for link in picked if labels[link] == 0}
        assert pairs == {(a, b) for a, b in combinations(set(picked) - bridges, 2) if labels[a] == labels[b]}
        sizes = chain.labelling.classes["size"]
        assert sorted(sizes[sizes > 0]) == sorted(Counter(labels[list(set(picked) - bridges)]).values())
        loss = sum(rows[link]["down"] for link in bridges) + sum(rows[a]["down"] * rows[b]["down"] for a, b in pairs)
        assert chain.labelling.totals[0]["loss"] == pytest.approx(loss, rel=0.01, abs=1e-13)
        alone = [np.prod([rows[link]["down"] for link in picked if site in edges[link]]) for site in range(18)]
        assert chain.alone == pytest.approx(alone, rel=1e-12)
        seen.add(frozenset(picked))
    assert len(seen) > 1


def test_its_designs_are_true_and_feasible_on_awkward_networks(alone):
    for seed in range(150):
        network, problem, designs = random_case(seed)
        result = solve(network, problem, Settings(method="search", max_evaluations=3000))
        for design in filter(None, [result.design, *result.front]):
            true_figures(design, problem, designs)


def test_it_finds_a_design_with_three_links_at_nearly_every_site(alone):
    """One in which every site but the corners has three fails about 900 x 0.01^3 + 4 x 0.01^2 of the time."""
    result = solve(grid(30, 30, 0.99), Problem(max_cost=1350), Settings(method="search", max_evaluations=600_000))
    assert result.design.unreliability < 0.003


def test_it_meets_a_floor_more_cheaply_than_the_dp(alone):
    network, problem = scattered(80, 2, per_km=1e-5), Problem(min_reliability=0.998)
    settings = Settings(method="search", max_evaluations=300_000)
    ours, theirs = (solve(network, problem, each).design for each in (settings, replace(settings, method="dp")))
    assert ours.reliability >= 0.998 and ours.cost < 0.97 * theirs.cost


@pytest.mark.parametrize(
    ("problem", "least"),
    [
        (Problem(max_cost=3120), 0.999),
        (Problem(max_cost=2400), 0.97),
        (Problem(max_cost=400, terminals=[0, 1599]), 0.99),
        (Problem("max-reliability"), 0.999),
    ],
)
def test_the_first_design_already_spends_the_budget_sensibly(problem, least):
    """One evaluation is allowed, so the first designs are all there is."""
    assert solve(grid(40, 40, 0.99), problem, Settings(max_evaluations=1)).design.reliability > least


def test_a_link_that_never_works_is_left_out_of_the_labels(alone):
    links = [Link(i, (i + 1) % 6, 1, 0.9) for i in range(6)] + [Link(0, 3, 0, 0), Link(1, 4, 1, 0), Link(2, 5, 1, 0.9)]
    problem, settings = Problem(max_cost=8, require=["8"]), Settings(method="search", max_evaluations=20_000)
    assert solve(Network(links), problem, settings).design.link_ids == tuple("12345689")
