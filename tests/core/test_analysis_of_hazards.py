"""The analysis of designs with failing sites, risks and choices, against enumeration."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import prod

import pytest

from core import Link, Network, Node, Problem, Risk, Settings, analyze
from core.analysis.analyzer import Analyzer
from tests.full_model import cost_of, failure, hazards_of, is_split, random_full_network, with_hazards, with_purchases
from tests.support import connected, random_network, random_terminals


def random_design(rng, network):
    options = [rng.choice(alternatives) for alternatives in network.choices.values()]
    return [link.id for link in network.links if (link in options or not link.choice) and rng.random() < 0.8]


def cases():
    for seed in range(150):
        rng = random.Random(seed)
        network = random_full_network(rng)
        terminals, excuses = random_terminals(rng, network), seed % 3 > 0
        ids = random_design(rng, network) if seed % 2 else None
        found = analyze(
            network,
            terminals,
            ids,
            Settings(time_limit=600),
            problem=Problem(terminal_failures=("count", "excuse")[excuses]),
        )
        if found.design.reliability:
            yield network, terminals, excuses, found


def near(value, scale):
    return pytest.approx(float(value), rel=1e-9, abs=1e-13 * float(scale))


def test_importance_and_gains_equal_enumeration():
    causes = replacements = 0
    for network, terminals, excuses, found in cases():
        links = found.design.links
        fails = failure(network, links, terminals, excuses)
        assert found.complete and not found.estimated
        assert {cause.part for cause in found.causes} == {part for part in hazards_of(network) if part.unreliability}
        for part, birnbaum in [(e.link, e.birnbaum) for e in found.importance] + [
            (c.part, c.birnbaum) for c in found.causes
        ]:
            down, up = (failure(network, links, terminals, excuses, {part: Fraction(state)}) for state in (0, 1))
            assert birnbaum == near(down - up, fails)
        listed = {addition.link: addition for addition in found.additions}
        for link in network.links:
            rivals = [other for other in links if link.choice and other.choice == link.choice]
            if link in links:
                continue
            changed = [other for other in links if other not in rivals] + [link]
            after = failure(network, changed, terminals, excuses)
            if link in listed:
                assert (listed[link].gain, listed[link].unreliability) == (near(fails - after, fails), near(after, 0))
                assert listed[link].replaces == (rivals[0] if rivals else None)
                assert listed[link].cost == pytest.approx(
                    float(cost_of(network, [*links, link]) - cost_of(network, links))
                )
                replacements += bool(rivals)
            elif connected([other for other in changed if other.reliability], terminals):
                assert fails - after <= 1e-13 * fails
        causes += len(found.causes)
    assert causes > 120 and replacements > 1


@pytest.mark.parametrize("way", ["passes", "one by one", "hazards"])
def test_every_alternative_to_a_chosen_link_is_weighed(way, monkeypatch):
    if way == "one by one":
        monkeypatch.setattr(Analyzer, "_passes", lambda *_: None)
    replaced = Counter()
    for seed in range(120):
        rng = random.Random(seed)
        network = with_purchases(rng, random_network(rng, 4, 7))
        network = with_hazards(rng, network) if way == "hazards" else network
        if not network.choices:
            continue
        terminals = random_terminals(rng, network)
        found = analyze(network, terminals, random_design(rng, network), Settings(time_limit=600))
        links, listed = found.design.links, {addition.link: addition for addition in found.additions}
        fails = failure(network, links, terminals, False)
        for link in set(network.links) - set(links):
            rival = next((other for other in links if link.choice and other.choice == link.choice), None)
            after = failure(network, [*(other for other in links if other != rival), link], terminals, False)
            if link in listed:
                assert (listed[link].gain, listed[link].unreliability) == (near(fails - after, fails), near(after, 0))
                assert listed[link].replaces == rival
                replaced[rival and (rival.existing, link.existing)] += 1
            else:
                assert fails - after <= 1e-13 * fails
    assert replaced[False, False] > 3 and replaced[True, False] and replaced[False, True]


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        (None, {"1": 0.01, "3": 0.001}),
        (Problem(forbid=["3"]), {"1": 0.01}),
        (Problem(require=["2"]), {}),
        (Problem(require=["3"]), {"3": 0.001}),
    ],
)
def test_an_alternative_is_listed_unless_the_problem_rules_it_out(problem, expected):
    cables = [Link("A", "B", 1, up, existing=up == 0.99, choice="cable") for up in (0.99, 0.9, 0.999)]
    found = analyze(Network(cables), links=["2"], problem=problem)
    assert found.design.link_ids == ("2",)
    assert {each.link.id: each.unreliability for each in found.additions} == pytest.approx(expected)


def test_cuts_and_critical_risks_equal_enumeration():
    mixed = 0
    for network, terminals, excuses, found in cases():
        links = [link for link in found.design.links if link.reliability]

        def splits(parts, excuses=excuses):
            hazards = [part for part in parts if not isinstance(part, Link)]
            return is_split([link for link in links if link not in parts], terminals, hazards, excuses)  # noqa: B023

        assert set(found.critical_risks) == {risk.name for risk in network.risks if splits([risk], True)}
        parts = [part for part in (*links, *hazards_of(network)) if part.unreliability]
        sets = (set(cut) for size in range(1, len(parts) + 1) for cut in combinations(parts, size))
        minimal = [cut for cut in sets if splits(cut) and not any(splits(cut - {part}) for part in cut)]
        minimal = [cut for cut in minimal if not any(other < cut for other in minimal)]
        chances = sorted((prod(part.unreliability for part in cut) for cut in minimal), reverse=True)
        assert [cut.probability for cut in found.cuts] == pytest.approx(chances[:20], rel=1e-8)
        for cut in found.cuts:
            hazards = [
                part
                for part in hazards_of(network)
                if part.name in (cut.risks if isinstance(part, Risk) else cut.sites)
            ]
            assert {*cut.links, *hazards} in minimal and cut.isolated
            mixed += bool(cut.links and hazards)
    assert mixed > 6


def test_a_site_that_splits_the_others_and_a_duct_are_found():
    links = [Link(u, v, 1, 0.999) for u, v in ("AB", "AH", "BH", "HC", "HD", "CD")]
    network = Network(links, [Node("H", reliability=0.99)], risks=[Risk("bridge", 0.995, links=["4", "5"])])
    found = analyze(network, problem=Problem(terminal_failures="excuse"))
    assert (found.critical_sites, found.critical_risks) == (("H",), ("bridge",))
    assert [cause.part.name for cause in found.causes] == ["H", "bridge"]
    assert [(cut.sites, cut.risks, cut.links) for cut in found.cuts[:2]] == [(("H",), (), ()), ((), ("bridge",), ())]
    assert found.cuts[1].isolated == ("C", "D")
