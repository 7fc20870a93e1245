import math
import random
from dataclasses import replace
from itertools import count, pairwise

import pytest

from core import Interrupted, Link, Network, Observer, Problem, Settings, analyze, evaluate, load
from core.analysis.analyzer import Analyzer
from core.analysis.blocks import blocks_between_terminals
from core.analysis.importance import WhatIf
from core.compiled.stop import StopFlag
from core.evaluators.diagram.plan import Plan
from core.model.model import Model
from core.runtime.control import Control
from tests.support import complete, connected, exactly, failure, grid, names, random_network, random_terminals, subset

UNHURRIED = Settings(time_limit=3600)


def cases(left):
    """A connected design, its terminals, the candidates beside it, and its analysis."""
    rng = random.Random(5)
    while left:
        network = random_network(rng, most_links=9)
        terminals = random_terminals(rng, network)
        design = [link for link in network.links if link.existing or rng.random() < 0.8]
        if connected(working(design), terminals):
            left -= 1
            found = analyze(network, terminals, [link.id for link in design], UNHURRIED)
            yield design, terminals, [link for link in network.links if link not in design], found


def working(links):
    return [link for link in links if link.reliability]


def without(links, *gone):
    return [link for link in links if link not in gone]


@pytest.mark.parametrize("by_passes", [True, False])
def test_importance_and_additions_equal_brute_force(by_passes, monkeypatch):
    """Passes subtract nothing, so they keep the digits even of a figure far below the design's own."""
    if not by_passes:
        monkeypatch.setattr(Analyzer, "_passes", lambda *_: None)
    rel, noise = (1e-13, 0) if by_passes else (1e-9, 1e-13)
    for design, terminals, candidates, found in cases(80 if by_passes else 40):
        fails = failure(design, terminals)
        assert found.complete and not found.estimated
        assert sorted(each.link.id for each in found.importance) == sorted(link.id for link in design)
        for each in found.importance:
            others = without(design, each.link)
            expected = failure(others, terminals) - failure([*others, replace(each.link, reliability=1)], terminals)
            assert each.birnbaum == pytest.approx(expected, rel=rel, abs=noise * fails)
        downtimes = [each.downtime for each in found.importance]
        assert downtimes == pytest.approx(sorted(downtimes, reverse=True), rel=1e-9, abs=0)
        listed = {each.link: each for each in found.additions}
        for link in candidates:
            after = failure([*design, link], terminals)
            assert (listed[link].gain if link in listed else 0) == pytest.approx(
                fails - after, rel=rel, abs=noise * fails
            )
            assert link not in listed or listed[link].unreliability == pytest.approx(after, rel=1e-12, abs=0)
        values = [each.saved_per_cost or math.inf for each in found.additions]
        assert values == pytest.approx(sorted(values, reverse=True), rel=1e-9, abs=0)


@pytest.mark.parametrize("chances", [(0.9999999999, 0.99999), (1e-25, 1e-20), (0, 0.5, 0.999999999999, 1)], ids=str)
@pytest.mark.parametrize("terminals", [(), ("0", "7"), ("2", "4", "5")], ids=str)
def test_candidates_between_distant_sites_keep_their_digits(chances, terminals):
    rng = random.Random(1)
    design = [replace(link, reliability=rng.choice(chances) or 0.1, existing=True) for link in grid(4, 2).links[1:]]
    design = [replace(link, id="") for link in design]
    network = Network([*design, *(Link(u, v, 1, rng.choice(chances)) for u, v in ((0, 7), (1, 6), (0, 5), (2, 7)))])
    design, sites = network.links[:9], terminals or names(network)
    found, fails = analyze(network, terminals, settings=UNHURRIED), failure(design, sites)
    listed = {each.link: each for each in found.additions}
    for link in network.links[9:]:
        after = failure([*design, link], sites)
        assert (listed[link].gain if link in listed else 0) == pytest.approx(fails - after, rel=1e-13, abs=0)
        assert link not in listed or listed[link].unreliability == pytest.approx(after, rel=1e-13, abs=0)


@pytest.mark.parametrize("terminals", [(), ("0", "17", "29")], ids=str)
def test_the_gains_of_many_hubs_equal_evaluation(terminals):
    rng = random.Random(2)
    design = [replace(link, existing=True) for link in grid(6, 5).links]
    network = Network([*design, *(Link(u, rng.choice(range(u + 1, 30)), 1, 0.8, id=f"c{u}") for u in range(29))])
    found = analyze(network, terminals, settings=UNHURRIED)
    assert len(found.additions) == 29
    for each in found.additions:
        after = evaluate(network, [each.link.id], terminals).unreliability
        assert each.unreliability == pytest.approx(after, rel=1e-12, abs=0)
        assert each.gain == pytest.approx(found.design.unreliability - after, rel=1e-7, abs=0)


@pytest.mark.parametrize("terminals", [(), ("0", "spur 3", "35")], ids=str)
def test_chains_and_spurs_follow_the_order_of_the_skeleton(terminals, monkeypatch):
    rng, links = random.Random(4), []
    for i, link in enumerate(grid(6, 6).links):
        sites = [link.source, *(f"chain {i} {j}" for j in range(rng.randrange(4))), link.target]
        links += [Link(u, v, 1, rng.choice((0.9, 0.99)), existing=True) for u, v in pairwise(sites)]
    links += [Link(rng.choice(links).target, f"spur {i}", 1, 0.9, existing=True) for i in range(12)]
    network = Network([*links, *(Link(*rng.sample(names(Network(links)), 2), 1, 0.8) for _ in range(20))])
    efforts = count()  # The skeleton's plan is asked first, and so wins.
    monkeypatch.setattr(Plan, "effort", property(lambda _: next(efforts)))
    by_passes = analyze(network, terminals, settings=UNHURRIED)
    monkeypatch.setattr(Analyzer, "_passes", lambda *_: None)
    by_link = analyze(network, terminals, settings=UNHURRIED)

    def figures(found):
        return {each.link: each.birnbaum for each in found.importance} | {a.link: a.gain for a in found.additions}

    assert figures(by_passes) == pytest.approx(figures(by_link), rel=1e-9, abs=1e-13)


def test_a_busy_machine_gets_the_same_exact_figures(monkeypatch):
    """Its clock stands at nine tenths of the limit from the first look on."""
    network, readings = load("geant").network, iter([0.0])
    idle = analyze(network, settings=UNHURRIED)
    monkeypatch.setattr(Control, "elapsed", property(lambda self: next(readings, 9.0)))
    busy = analyze(network)
    assert not busy.estimated and replace(busy, seconds=0) == replace(idle, seconds=0)


def test_little_work_gives_rough_figures_and_exact_ones_at_the_head(monkeypatch):
    monkeypatch.setattr(Control, "elapsed", 0.0)
    found = analyze(grid(7, 7, 0.99), settings=Settings(time_limit=0.03))
    assert found.complete and not found.importance[0].estimated and found.importance[-1].estimated


def minimal_cuts(links, terminals):
    cuts = {mask for mask in range(1 << len(links)) if not connected(subset(links, ~mask), terminals)}
    minimal = [mask for mask in cuts if not any(mask >> i & 1 and mask ^ 1 << i in cuts for i in range(len(links)))]
    chances = {
        tuple(subset(links, m)): math.prod(1 - exactly(link.reliability) for link in subset(links, m)) for m in minimal
    }
    return {cut: chance for cut, chance in chances.items() if chance}


def check_cuts(design, terminals, found):
    expected = minimal_cuts(working(design), terminals)
    chances = sorted(expected.values(), reverse=True)[:20]
    assert [cut.probability for cut in found.cuts] == pytest.approx(chances, rel=1e-9, abs=0)
    assert len(set(found.cuts)) == len(found.cuts)
    for cut in found.cuts:
        assert cut.probability == pytest.approx(expected[cut.links], rel=1e-12, abs=0)
        rest, others = without(working(design), *cut.links), set(terminals) - set(cut.isolated)
        assert connected(rest, cut.isolated) and connected(rest, others) and len(cut.isolated) <= len(others)


def test_cuts_and_single_points_of_failure_equal_brute_force():
    for design, terminals, _, found in cases(200):
        check_cuts(design, terminals, found)
        links = working(design)
        assert set(found.critical_links) == {link for link in links if not connected(without(links, link), terminals)}
        assert set(found.critical_sites) == {
            site
            for site in {end for link in links for end in (link.source, link.target)}
            if not connected(
                [link for link in links if site not in (link.source, link.target)], set(terminals) - {site}
            )
        }


@pytest.mark.parametrize("terminals", [(), ("0", "8"), ("1", "3", "8")])
def test_the_twenty_likeliest_of_many_cuts(terminals):
    rng = random.Random(6)
    network = Network(replace(link, reliability=rng.choice((0.5, 0.9, 0.9999))) for link in grid(3, 3).links)
    found = analyze(network, terminals, settings=UNHURRIED)
    assert len(found.cuts) == 20
    check_cuts(network.links, terminals or names(network), found)


def test_a_weak_spur_does_not_drown_a_core_of_twenty_nines():
    core = complete(5, 0.99999).links
    found = analyze(Network([*core, Link(0, "spur", 1, 0.9)]), settings=UNHURRIED)
    expected = 0.9 * (failure(core[1:], "01234") - failure(core, "01234")) / exactly(0.99999)
    assert [each.birnbaum for each in found.importance[1:]] == pytest.approx([expected] * 10, rel=1e-9, abs=0)


def test_the_design_is_the_given_links_or_the_existing_ones_or_all():
    triangle = [Link("A", "B", 1, 0.9), Link("B", "C", 1, 0.8), Link("A", "C", 5, 0.9)]
    assert analyze(Network(triangle)).design.link_ids == ("1", "2", "3")
    upgrade = Network([replace(triangle[0], existing=True), *triangle[1:]])
    assert analyze(upgrade, links=[3]).design.link_ids == ("1", "3")
    apart = analyze(upgrade)
    assert (apart.design.reliability, apart.cuts, apart.importance) == (0, (), ())
    assert [(each.link.id, round(each.gain, 9)) for each in apart.additions] == [("2", 0.72), ("3", 0.81)]
    assert "do not connect" in apart.notes[0]


def test_rough_figures_are_close_on_a_long_network():
    model = Model(grid(3, 60, 0.99), Problem())
    picked = model.indices(model.everything)
    (block,), _ = blocks_between_terminals(model, picked)
    what_if = WhatIf(model, picked, 0.0, [], StopFlag(), 10)
    for link in picked[::17].tolist():
        assert what_if.birnbaum(link, block, True) == pytest.approx(what_if.birnbaum(link, block, False), rel=1e-3)


def test_a_network_too_wide_for_exact_figures_is_estimated_and_says_so():
    found = analyze(complete(26, 0.9), settings=UNHURRIED)
    assert found.estimated and found.design.evaluation == "estimate" and len(found.notes) == 2
    assert {len(cut.isolated) for cut in found.cuts} == {1}
    assert found.importance[0].birnbaum == pytest.approx(2 * 0.1**24, rel=1e-6, abs=0)


def test_what_time_left_out_is_said():
    found = analyze(grid(4, 4), settings=Settings(time_limit=0))
    assert not found.complete and any("24 of 24 links were not weighed" in note for note in found.notes)


def test_an_observer_stops_it():
    class Stop(Observer):
        def should_stop(self):
            return True

    with pytest.raises(Interrupted):
        analyze(grid(30, 30), observer=Stop())


def test_a_connecting_link_gains_only_what_was_not_served_before():
    line = Network([Link("A", "B", 1, 0.9), Link("C", "D", 1, 0.99), Link("B", "C", 1, 0.9)])
    problem = Problem(measure="traffic")
    found = analyze(line, links=[1, 2], problem=problem)
    assert not found.connected and found.design.reliability == pytest.approx((0.9 + 0.99) / 6)
    (addition,) = found.additions
    assert addition.gain == pytest.approx((0.9 + 0.9 * 0.9 + 0.9 * 0.99 + 0.9 * 0.9 * 0.99) / 6)
    assert addition.unreliability == pytest.approx(found.design.unreliability - addition.gain)
    assert "not connected, 1 addition" in repr(found)
