import pytest

from core import evaluate, load
from core.io.output import export
from tests.core.io.helpers import column, noted
from tests.core.io.maps.drawing import HOURS_A_KM, ends, line, named, site

SITES = site("A", 0, 0), site("B", 40, 20), site("C", 40, -20)


def fork(km, apart=0.0, **fields):
    """A ring whose two ways out of A stay together for so long."""
    north, south = [(0, 0), (km, 0), (km, 20), (40, 20)], [(0, -apart), (km, -apart), (km, -20), (40, -20)]
    return *SITES, line(*north, **fields), line(*south, **fields), line((40, 20), (40, -20))


def trenches(scenario):
    return {risk.links: pytest.approx(risk.length, abs=0.25) for risk in scenario.network.risks}


def failure(km):
    return km * HOURS_A_KM / (8766 + km * HOURS_A_KM)


def test_a_shared_trench_fails_by_its_length_which_the_links_lose(drawn):
    scenario = drawn(*fork(15))
    (trench,) = scenario.network.risks
    assert (trench.name, trench.links, trench.length) == ("Trench by A", ("1", "2"), 15.1)
    assert trench.unreliability == pytest.approx(failure(15.1))
    own, across = failure(60 - 15.1), failure(40)
    assert column(scenario, "unreliability") == pytest.approx([own, own, across], rel=0.001)
    expected = failure(15.1) + own * own + 2 * own * across
    assert evaluate(scenario).unreliability == pytest.approx(expected, rel=0.001)


def test_a_flag_turns_trenches_off(drawn):
    scenario = drawn(*fork(15), trenches=False)
    assert not scenario.network.risks and column(scenario, "unreliability")[0] == pytest.approx(failure(60))


@pytest.mark.parametrize(("km", "apart", "count"), [(0.39, 0, 0), (0.41, 0, 1), (9, 0.099, 1), (9, 0.101, 0)])
def test_a_trench_is_within_100_m_for_over_500_m(drawn, km, apart, count):
    """Routes that part at right angles are near each other for another 100 m."""
    assert len(drawn(*fork(km, apart)).network.risks) == count


def test_a_given_reliability_stays_that_of_the_whole_link(drawn):
    network = drawn(*fork(15, reliability=0.999)).network
    assert network.links[0].reliability * network.risks[0].reliability == pytest.approx(0.999, rel=1e-14)
    assert noted(drawn(*fork(15, reliability=0.999999)), "cut more often than")


def test_named_lines_share_a_trench_unless_they_are_sketches(drawn):
    assert not drawn(named("A", "B", (0, 0), (9, 0)), named("A", "C", (0, 0), (20, 0))).network.risks
    bent = named("A", "B", (0, 0), (9, 0), (9, 5)), named("A", "C", (0, 0), (9, 0), (20, 0))
    assert trenches(drawn(*bent)) == {("1", "2"): 9}


def test_each_stretch_counts_once_for_all_that_run_in_it(drawn):
    routes = [(0, 0), (30, 0), (30, 9)], [(0, 0), (10, 0), (10, -9)], [(30, -9), (30, 0), (0, 0)]
    assert trenches(drawn(*(line(*route) for route in routes))) == {("1", "2", "3"): 10, ("1", "3"): 20}


def test_a_route_between_two_that_are_apart_shares_with_each(drawn):
    routes = [[(0, y), (1, y), (8, y), (9, y)] for y in (0, 0.08, 0.16)]
    scenario = drawn(*(named(f"W{i}", f"E{i}", *route) for i, route in enumerate(routes)))
    assert trenches(scenario) == {("1", "2"): 9, ("2", "3"): 9}


def test_a_trench_runs_on_past_the_sites_that_split_it(drawn):
    scenario = drawn(*fork(0.7), site("M", 0.35, 0))
    assert trenches(scenario) == {("1a", "2a"): 0.35, ("1b", "2b"): 0.45}


def test_a_trench_beside_two_links_in_turn_never_takes_both(drawn):
    """The site is near one route only."""
    scenario = drawn(*fork(9, apart=0.08), site("M", 4, -0.13))
    assert trenches(scenario) == {("1", "2a"): 4, ("1", "2b"): 5}


def test_links_that_only_carry_on_from_each_other_share_nothing(drawn):
    sites = [site(f"S{i}", 0.09 * i, 0) for i in range(12)]
    assert not drawn(*sites, line((0, 0), (0.99, 0))).network.risks


def test_a_ring_that_doubles_back_shares_a_trench_with_itself(drawn):
    ring = line((0, 0), (20, 0), (20, 9), (20, 0.02), (30, 0), (30, -9), (0, -9), (0, 0))
    assert trenches(drawn(site("A", 0, 0), site("B", 20, 9), ring)) == {("1a", "1b"): 9}


def test_two_cables_in_short_features_share_their_trench(drawn):
    steps = [line((0.35 * i, y), (0.35 * (i + 1), y)) for y in (0, 0.01) for i in range(6)]
    assert sum(risk.length for risk in drawn(*steps).network.risks) == pytest.approx(2.1)


def test_a_wide_joining_distance_makes_no_trench_of_a_crossing(drawn):
    assert not drawn(line((0, 0), (40, 0)), line((20, -20), (20, 20)), join_within="2 km").network.risks


ROAD = site("A", 0, 0), site("B", 10, 0), site("C", 20, 0), line((0, 0), (20, 0))


def test_a_candidate_along_a_built_route_protects_nothing(drawn):
    scenario = drawn(*ROAD, existing=True, candidates=2)
    assert trenches(scenario) == {("1a", "3"): 10, ("1b", "3"): 10}
    assert evaluate(scenario).unreliability == pytest.approx(failure(20), rel=0.001)


def test_a_candidate_too_short_for_a_trench_is_not_offered_along_a_route(drawn):
    sites = [site(name, 0.2 * i, 0) for i, name in enumerate("ABC")]
    assert ends(drawn(*sites, line((0, 0), (0.4, 0)), existing=True, candidates=2)) == [("A", "B"), ("B", "C")]


def test_a_shared_trench_is_offered_a_bypass(drawn):
    scenario = drawn(*fork(15), existing=True, candidates=1)
    bypass = next(link for link in scenario.network.links if not link.existing and link.target == "B")
    built = [link.id for link in scenario.network.links if link.existing]
    assert bypass.source == "A" and evaluate(scenario, [*built, bypass.id]).unreliability < failure(0.1)


HOOK = site("A", 0, 0), site("B", 20, 4), line((0, 0), (40, 0), (40, 4), (20, 4))


@pytest.mark.parametrize("keys", [{}, {"link_reliability": 0.9}, {"site_reliability": 0.9, "default_bandwidth": 3}])
def test_a_candidate_may_end_on_a_built_route_and_changes_nothing_until_it_is_built(drawn, keys):
    today, scenario = drawn(*HOOK, existing=True, **keys), drawn(*HOOK, existing=True, candidates=1, **keys)
    built = [link for link in scenario.network.links if link.existing]
    assert evaluate(scenario, [link.id for link in built]).reliability == pytest.approx(evaluate(today).reliability)
    assert sum(link.latency for link in built) == pytest.approx(today.network.links[0].latency)


def test_a_dead_end_is_offered_the_nearest_route_that_closes_a_ring(drawn):
    trunk, spur = line((0, 0), (60, 0)), line((60, 0), (60, 30), (20, 30), (20, 5))
    scenario = drawn(site("A", 0, 0), site("B", 60, 0), site("C", 20, 5), trunk, spur, existing=True, candidates=1)
    tap = next(link for link in scenario.network.links if link.source == "C" and not link.existing)
    assert (tap.target, tap.length) == ("5.0 km S of C", 5) and ("5.0 km S of C", "B") in ends(scenario)
    assert scenario.problem.terminals == ("A", "B", "C")


@pytest.mark.parametrize("suffix", [".toml", ".geojson", ".kml", ".kmz"])
@pytest.mark.parametrize("keys", [{}, {"trenches": False}, {"existing": True, "candidates": 2}])
def test_an_export_reads_back_with_its_routes_and_counts_no_trench_twice(drawn, tmp_path, suffix, keys):
    scenario = drawn(*fork(15), line((15, 10), (25, 10), (25, 12)), **keys)
    export(path := tmp_path / f"out{suffix}", scenario)
    again = load(path)
    assert again.network.risks == scenario.network.risks and again.problem.terminals == scenario.problem.terminals
    for name in ("id", "unreliability", "length", "cost", "existing", "risks"):
        assert column(again, name) == column(scenario, name)
    assert [route for route in column(again, "route") if route[2:]] == [r for r in column(scenario, "route") if r[2:]]


def test_a_candidate_in_an_imported_trench_takes_its_share_of_it(drawn, tmp_path):
    features = *fork(15), site("D", 10, 0.5), site("E", 20, 0)
    export(path := tmp_path / "out.toml", drawn(*features, existing=True))
    direct, imported = drawn(*features, existing=True, candidates="all"), load(path, {"candidates": "all"})
    risks, route = {risk.name: risk for risk in imported.network.risks}, imported.network.links[0]
    assert route.unreliability + sum(risks[name].unreliability for name in route.risks) == pytest.approx(
        failure(route.length), rel=0.01
    )
    for links in (None, [link.id for link in direct.network.links if link.existing]):
        assert evaluate(imported, links).unreliability == pytest.approx(evaluate(direct, links).unreliability, rel=0.01)


def test_a_link_to_an_imported_route_beyond_its_trench_is_as_good_as_on_the_map_itself(drawn, tmp_path):
    out = [(0, 0), (5, 0), (5, 30), (-8, 30), (-8, -30), (40, -20)]
    features = *SITES[::2], line(*out), line((0, 0), (5, 0), (40, -20))
    export(path := tmp_path / "out.toml", drawn(*features, existing=True))
    direct, imported = drawn(*features, existing=True, candidates=1), load(path, {"candidates": 1})
    assert trenches(imported)[("1a", "2")] == 5.1
    links = [link.id for link in imported.network.links if link.existing or link.target == "8.0 km W of A"]
    assert evaluate(imported, links).unreliability < failure(0.1)
    assert evaluate(imported, links).unreliability == pytest.approx(evaluate(direct, links).unreliability, rel=0.01)


def test_alternatives_on_one_route_keep_their_own_figures(drawn):
    cables = [named("A", "B", (0, 0), (5, 5), (9, 0), choice="x", reliability=each) for each in (0.99, 0.999999)]
    scenario = drawn(*cables, columns="choice=choice")
    assert not scenario.network.risks and column(scenario, "reliability") == [0.99, 0.999999]


def test_a_candidate_never_makes_a_route_worse_than_its_given_figure(drawn):
    scenario = drawn(*ROAD, existing=True, candidates=2, link_reliability=0.9999999)
    assert evaluate(scenario, ["1a", "1b"]).unreliability == pytest.approx(2e-7)


def test_an_imported_trench_keeps_its_time_to_repair_where_a_candidate_splits_it(drawn, tmp_path):
    out = [(0, 0), (25, 0), (25, 30), (-8, 30), (-8, -30), (40, -20)]
    features = *SITES[::2], site("D", 12, 3), line(*out), line((0, 0), (25, 0), (40, -20))
    export(path := tmp_path / "out.toml", drawn(*features, existing=True, repair_hours=48))
    risks = load(path, {"candidates": 4}).network.risks
    assert [(risk.links, risk.mttr) for risk in risks] == [(("1a", "2"), 48), (("1b", "2"), 48)]
