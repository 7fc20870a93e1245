"""New criteria, each one class and one line, and the rules that must then be switched off."""

import pkgutil
import re
from importlib import import_module
from pathlib import Path

import pytest

import core
from core import Link, Network, Problem, Settings, Status, solve
from core.api import judge
from core.criteria import registry
from core.criteria.criterion import Criterion
from core.model.assumptions import DECLARED, NOTHING, Assumption
from tests.core.engines.test_against_enumeration import check_is_best, random_case


class FewLinks(Criterion):
    """At most four links. One more can hurt, so a free link is no longer always built."""

    name, limit, whole = "links", 4, True
    breaks = Assumption.MONOTONE | Assumption.ONLY_PATHS_MATTER

    def figure(self, links):
        return links.bit_count()


class EverySite(Criterion):
    """Every site has a link, terminal or not. So a dead end is no longer useless."""

    name, limit, whole = "sites left out", 0, True
    breaks = Assumption.ONLY_PATHS_MATTER

    def figure(self, links):
        return self.model.node_count - len(ends_of(self.model.links_of(links)))


def ends_of(links):
    return {end for link in links for end in (link.source, link.target)}


def allowed_by(kind, network, ids):
    return len(ids) <= 4 if kind is FewLinks else len(ends_of(network.select(ids))) == len(network.nodes)


@pytest.mark.parametrize("kinds", [[FewLinks], [EverySite], [FewLinks, EverySite]])
@pytest.mark.parametrize("method", ["exact", "auto"])
def test_further_criteria_are_met_and_the_proofs_hold(kinds, method, monkeypatch):
    monkeypatch.setattr(registry, "OPTIONAL", [*registry.OPTIONAL, *kinds])
    for seed in range(90):
        network, problem, designs = random_case(seed)
        designs = {ids: d for ids, d in designs.items() if all(allowed_by(kind, network, ids) for kind in kinds)}
        result = solve(network, problem, Settings(method=method, time_limit=600))
        check_is_best(result, problem, designs)
        assert result.design is None or all(judge(network, problem, result.design).values())


@pytest.mark.parametrize(
    ("kind", "links"),
    [
        (FewLinks, [Link("A", "B", 1, 0.9), *[Link("A", "B", 0, 0.3)] * 5]),
        (EverySite, [Link("A", "B", 1, 0.9), Link("B", "C", 1, 0.9), Link("B", "D", 9, 0.9), Link("C", "D", 1, 0.9)]),
    ],
)
def test_without_its_declaration_a_criterion_gets_a_false_proof(kind, links, monkeypatch):
    def solved():
        result = solve(Network(links), Problem("min-cost", ["A", "B"], min_reliability=0.9), Settings(method="exact"))
        return result.status, result.design and result.design.cost

    monkeypatch.setattr(registry, "OPTIONAL", [kind])
    right = solved()
    monkeypatch.setattr(kind, "breaks", NOTHING)
    assert right == (Status.OPTIMAL, 1 if kind is FewLinks else 2) != solved()


@pytest.mark.parametrize("assumption", [*Assumption, ~NOTHING], ids=str)
def test_with_an_assumption_gone_the_proof_is_only_slower(assumption, monkeypatch):
    class Harmless(Criterion):
        name, breaks = "harmless", assumption

        def figure(self, links):
            return 0

    monkeypatch.setattr(registry, "OPTIONAL", [*registry.OPTIONAL, Harmless])
    for seed in range(200, 236):
        network, problem, designs = random_case(seed, most_links=7)
        check_is_best(solve(network, problem, Settings(time_limit=600)), problem, designs)


def test_the_architecture_page_lists_all_that_relies_on_each_assumption():
    for module in pkgutil.walk_packages(core.__path__, "core."):
        if module.name.startswith(("core.engines", "core.evaluators", "core.analysis")):
            import_module(module.name)
    page = (Path(__file__).parents[3] / "docs" / "internals" / "architecture.md").read_text("utf-8")
    declared = {rule.__name__: needs for rule, needs in DECLARED.items() if rule.__module__.startswith("core.")}
    for assumption in Assumption:
        row = re.search(rf"^\| `{assumption.name}` \|(.*)\|$", page, re.MULTILINE)[1]
        assert set(re.findall(r"`(\w+)`", row)) == {name for name, needs in declared.items() if assumption in needs}
