"""What a design that breaks a limit on service is told, and the covers that are learnt from it."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from core import Demand, Interrupted, Link, Network, Node, Problem, Risk, evaluate
from core.api import breaches
from core.criteria.violations import Violations, listed
from core.evaluators.exact import precise
from core.evaluators.throughput import Metric, Throughput
from core.model.covers import sums_of
from core.model.hazards import CHANCE
from core.model.loss import Reliability, loss_limit
from tests.support import ledger_of

AB = Problem(terminals=["A", "B"])


def parallel(*bandwidths, risks=(), sound=()):
    links = (Link("A", "B", 1, 1 if i in sound else 0.9, width, delay=i + 1) for i, width in enumerate(bandwidths))
    return Network(links, risks=risks)


def learnt(network, problem, links):
    """The covers that these links teach, as a share for each link."""
    ledger = ledger_of(network, problem)
    service, links = ledger.criteria.service, links | ledger.model.virtual
    assert service.figure(links) == 1 and not service.doubtful
    assert (sums_of(service.covers.arrays, ledger.model.flags(links)) < 1).any()
    return covers_of(service)


def covers_of(service):
    columns = [sums_of(service.covers.arrays, row) for row in np.eye(len(service.model.links))]
    return {tuple(row[: service.model.real_count]) for row in np.array(columns).T.round(3).tolist()}


def told(network, problem, most_failures=0):
    return [str(breach) for breach in breaches(network, problem, evaluate(network, problem=problem), most_failures)]


def test_to_survive_k_failures_k_more_links_must_leave_a_group_or_one_that_cannot_fail():
    assert learnt(parallel(1, 1, 1, 1, sound=[3]), replace(AB, survive=2), 0b0011) == {(0.333, 0.333, 0.333, 1)}


def test_a_risk_is_one_of_the_failures_and_its_links_do_not_count():
    network = parallel(1, 1, 1, 1, 1, risks=[Risk("duct", 0.9, ["1", "2", "3"])])
    assert learnt(network, replace(AB, survive=2), 0b00111) == {(0, 0, 0, 0.5, 0.5)}


def test_a_path_that_is_too_long_asks_for_a_link_that_can_shorten_it():
    delays = {"AX": 1, "XB": 5, "BX": 2, "AB": 3, "BA": 4, "AY": 1, "YB": 2}
    network = Network(Link(*ends, 1, 0.9, delay=delay) for ends, delay in delays.items())
    assert learnt(network, replace(AB, max_delay=3), 0b11) == {(0, 0, 1, 1, 0, 0, 1)}


def test_a_cut_that_is_too_narrow_counts_the_bandwidth_of_the_links_that_are_left():
    problem = replace(AB, survive=1, min_bandwidth=10)
    assert learnt(parallel(13, 3, 7, 20), problem, 0b0011) == {(0, 0.3, 0.7, 1)}
    assert told(parallel(13, 3), problem, 1) == ["with link '1' down, the bandwidth is 3, below the floor of 10"]


@pytest.mark.parametrize(
    ("network", "survive", "covers"),
    [
        (parallel(3, 4, 20), 0, {(0.3, 0.4, 1)}),
        (parallel(3, 4, 20), 1, {(0.3, 0.4, 1), (0.231, 0.308, 0.769)}),
        (parallel(3, 4, 20), 2, {(0.3, 0.4, 1), (0.188, 0.25, 0.625)}),
        (parallel(3, 4, 20, sound=[2]), 1, {(0.3, 0.4, 1)}),
    ],
)
def test_a_cut_that_is_too_full_asks_for_its_traffic_and_for_spare_links(network, survive, covers):
    ledger = ledger_of(network, Problem(demands=[Demand("A", "B", 5)], min_throughput=2, survive=survive))
    violations, picked = Violations(ledger.evaluator), ledger.model.indices(0b011)
    [violation] = violations.of_flow(np.array([1.0, 1, 0]), violations.parts.outage(picked, picked[:0]))
    assert {tuple(np.minimum(cover, 1).round(3)) for cover in violation.covers} == {*covers, (0, 0, 1)}


def test_after_a_risk_a_full_cut_asks_for_no_spare_link():
    network = parallel(30, 3, 4, 20, risks=[Risk("duct", 0.9, ["1"])], sound=[0])
    assert learnt(network, Problem(demands=[Demand("A", "B", 5)], min_throughput=2, survive=1), 0b0111) == {
        (0, 0.3, 0.4, 1),
        (0, 0, 0, 1),
    }


def test_a_fractional_design_teaches_the_covers_that_it_misses():
    for limits, covers in (({"max_delay": 1}, {(1, 0, 0)}), ({"min_throughput": 10}, {(0, 0, 1)})):
        service = ledger_of(parallel(3, 4, 20), replace(AB, **limits)).criteria.service
        service.separate(np.array([0.995, 1, 0]), np.random.default_rng(0))
        assert covers_of(service) == covers


def floored(floor):
    return Problem(demands=[Demand("A", "B", min_reliability=floor)])


def test_a_floor_asks_for_a_cut_that_fails_seldom_enough():
    """0.1 fails too often for 0.9997 even three times over, so four links are needed, however often A is up."""
    assert learnt(parallel(1, 1, 1, 1), floored(0.9997), 0b0011) == {(0.25,) * 4, (0, 0, 1, 1)}
    network = Network([Link("A", "B", 1, p) for p in (0.9, 0.95, 1)], [Node("A", reliability=0.99)])
    needed = -np.log(0.02 / 0.99)
    assert learnt(network, floored(0.98), 0b001) >= {
        (round(-np.log(0.1) / needed, 3), round(-np.log(0.05) / needed, 3), 1)
    }


def test_a_floor_that_no_single_cut_misses_asks_for_any_other_link():
    network = Network(Link(*ends, 1, 0.9) for ends in ("AX", "XB", "AB", "AX"))
    assert learnt(network, floored(0.85), 0b0011) == {(0, 0, 1, 1)}
    assert told(Network(network.links[:2]), floored(0.85)) == [
        "'A' to 'B' has a reliability of 0.81, below its floor of 0.85"
    ]


LIMIT = loss_limit(0.9)


def service_that_finds(found, monkeypatch, reliability=0.9):
    ledger = ledger_of(Network([Link("A", "B", 1, reliability)]), floored(0.9))
    chances = np.array([(np.exp(-found.loss), -np.expm1(-found.loss))], CHANCE)
    figures = SimpleNamespace(chances=chances, intervals=found.interval, reliability=lambda demand: found)
    monkeypatch.setattr(ledger.evaluator.demands, "figures", lambda picked: figures)
    return ledger.criteria.service


@pytest.mark.parametrize(
    ("found", "is_met", "is_sure"),
    [
        (Reliability(LIMIT), True, True),
        (Reliability(0.1, (0.09, LIMIT), guaranteed=True), True, True),
        (Reliability(0.2, (0.19, 0.21), guaranteed=True), False, True),
        (Reliability(0.1, (0.09, 0.11), guaranteed=True), False, False),
        (Reliability(0.2, (LIMIT, 0.21), guaranteed=True), False, False),
        (Reliability(0.1, (0.09, LIMIT * (1 + 1e-14)), guaranteed=True), False, False),
        (Reliability(0.05, (0.04, 0.06)), True, False),
        (Reliability(0.2, (0.19, 0.21)), False, False),
    ],
)
def test_an_estimate_settles_a_floor_only_if_it_is_guaranteed_and_wholly_on_one_side(
    found, is_met, is_sure, monkeypatch
):
    service = service_that_finds(found, monkeypatch)
    assert (service.figure(1) == 0, bool(service.doubtful)) == (is_met, not is_sure)
    assert len(service.covers) == (is_sure and not is_met)
    assert all("may have" in breach.what for breach in service.breaches(1, 0))


@pytest.mark.parametrize(("excess", "true", "figure"), [(1e-14, 0.9, 0), (1e-14, 0.8, 1), (1e-12, 0.9, 1)])
def test_a_floor_that_is_missed_by_no_more_than_rounding_is_settled_in_more_digits(excess, true, figure, monkeypatch):
    assert service_that_finds(Reliability(LIMIT * (1 + excess)), monkeypatch, true).figure(1) == figure


STAR = Network(Link(u, v, 1, 0.9, 1, delay=2) for u, v in ("HA", "AB", "BC"))


def test_those_cut_off_are_the_ones_without_a_hub_or_else_the_fewer():
    assert (
        told(STAR, Problem(hubs=["H"], survive=1), 1)[0]
        == "with link '1' down, 'A', 'B', 'C' are cut off from every hub"
    )
    assert told(STAR, Problem(survive=1), 1)[::2] == [
        "with link '1' down, 'H' is cut off",
        "with link '3' down, 'C' is cut off",
    ]
    network = Network(STAR.links, [Node("A", reliability=0.9)])
    assert told(network, Problem(survive=1), 1)[-1] == "with site 'A' down, 'H' is cut off"


def test_the_demand_that_is_furthest_beyond_its_limit_is_named():
    assert told(STAR, Problem(hubs=["H"], max_delay=3)) == ["'C' to a hub takes 6 ms, above the limit of 3"]
    assert told(STAR, Problem(max_hops=2)) == ["'H' to 'C' takes 3 hops, above the limit of 2"]
    assert told(STAR, Problem(max_hops=3, max_delay=6)) == []


def test_the_links_that_fill_up_are_named():
    problem = Problem(demands=[Demand("A", "B", 9)], min_throughput=1, survive=1)
    assert told(parallel(1, 2), problem) == [
        "only 0.3333 times the traffic fits, below the floor of 1, as links '1', '2' fill up"
    ]
    assert told(parallel(9, 2), problem, 1)[0].endswith(
        "0.2222 times the traffic fits, below the floor of 1, as link '2' fills up"
    )


def test_only_the_least_outages_are_listed_and_a_few_names_of_many():
    network = Network([*parallel(1, 1).links, Link("B", "C", 1, 0.9)])
    assert told(network, Problem(survive=2), 2) == [
        "with link '3' down, 'C' is cut off",
        "with link '1' and link '2' down, 'A' is cut off",
    ]
    assert listed("abcde") == "'a', 'b', 'c', 'd', 'e'" and listed("abcdefg").endswith("'e' and 2 more")


def test_a_cover_has_only_the_links_that_cross_its_cut():
    network = Network(Link(*ends, 1, p) for ends, p in (("AX", 0.9), ("AX", 0.9), ("XB", 0.99), ("XB", 0.99)))
    assert learnt(network, replace(AB, survive=1), 0b1101) == {(0.5, 0.5, 0, 0)}
    assert learnt(network, floored(0.98), 0b0101) == {(0.5, 0.5, 0, 0), (0, 1, 0, 0)}


def test_a_floor_s_cover_is_that_of_the_cut_that_fails_most_often():
    network = Network(Link(*ends, 1, p) for ends, p in (("AX", 0.995), ("XB", 0.9), ("XB", 0.9)))
    assert learnt(network, floored(0.98), 0b011) == {(0, 0.5, 0.5), (0, 0, 1)}


def test_a_floor_s_cover_admits_a_cut_that_is_exactly_on_the_floor():
    network = Network([Link("A", "B", 1, p) for p in (0.2, 0.3, 0.37)])
    service = ledger_of(network, floored(0.44)).criteria.service
    assert [service.figure(links) for links in (0b001, 0b011)] == [1, 0]


def test_a_demand_too_wide_for_more_digits_gets_the_benefit_of_the_doubt(monkeypatch):
    monkeypatch.setattr(precise, "precise_demand_loss", lambda *_: None)
    assert service_that_finds(Reliability(LIMIT * (1 + 1e-14)), monkeypatch, 0.8).figure(1) == 0


def test_a_shortcut_counts_the_way_on_from_either_of_its_ends_and_may_be_exactly_on_the_limit():
    delays = {"AB": 9, "AX": 0.1, "YA": 0.1, "XB": 0.2, "YB": 5, "AZ": 0.1, "ZB": 5}
    network = Network(Link(*ends, 1, 0.9, delay=delay) for ends, delay in delays.items())
    assert learnt(network, replace(AB, max_delay=0.3), 1) == {(0, 0, 0, 1, 0, 0, 0)}


def test_only_the_limit_that_is_broken_is_named():
    assert told(STAR, Problem(max_hops=3, max_delay=5)) == ["'H' to 'C' takes 6 ms, above the limit of 5"]


def test_a_demand_with_an_end_down_breaks_no_limit():
    links = [Link(*ends, 1, 1, 5, delay=1) for ends in ("AX", "XB", "AC", "CY", "YB")]
    network = Network(links, [Node("Y", reliability=1), Node("C", reliability=0.9), Node("X", reliability=0.9)])
    problem = Problem(demands=[Demand("A", "C"), Demand("A", "B"), Demand("A", "X")], max_hops=2, survive=1)
    assert told(network, problem, 1) == ["with site 'X' down, 'A' to 'B' takes 3 hops, above the limit of 2"]
    assert told(network, Problem(terminals=["A", "C"], min_bandwidth=5, survive=1), 1) == []


def test_several_covers_are_learnt_at_once_but_one_of_throughput():
    line = Network(Link(i, i + 1, 1, 0.9, 1) for i in range(9))
    assert len(learnt(line, Problem(survive=1), 2**9 - 1)) == 6
    problem = Problem(demands=[Demand("A", "B", 5)], min_throughput=2, survive=1)
    assert learnt(parallel(7, 7, 20), problem, 0b011) == {(0.412, 0.412, 0.588), (0, 0.7, 1), (0, 0, 1)}


def test_a_design_is_checked_only_once_and_not_at_all_if_it_misses_a_cover(monkeypatch):
    criteria = ledger_of(parallel(1, 1, 1), replace(AB, survive=1)).criteria
    assert [criteria.service.figure(links) for links in (0b001, 0b011)] == [1, 0]
    monkeypatch.delattr(Violations, "of_paths")
    assert [criteria.service.figure(links) for links in (0b100, 0b011)] == [1, 0]
    assert criteria.covers.first.tolist() == [0, 3] and ledger_of(parallel(1), AB).criteria.covers.first.tolist() == [0]


@pytest.mark.parametrize("finder", [0, 1])
def test_a_check_that_is_stopped_gives_no_verdict(finder):
    ledger = ledger_of(parallel(1, 1), replace(AB, survive=1, min_bandwidth=1))
    ledger.control.stop.set()
    with pytest.raises(Interrupted):
        list(Violations(ledger.evaluator).finders()[finder](ledger.model.indices(0b11), 1))


def service_that_carries(carried, value, monkeypatch):
    """Its throughput is known only to lie between two figures, and its floor is 1.0001."""
    monkeypatch.setattr(Throughput, "metric", lambda *_: Metric(value, np.array([value, 0.5]), carried))
    return ledger_of(parallel(1, 1), replace(AB, min_throughput=1.0001)).criteria.service


@pytest.mark.parametrize(
    ("carried", "value", "what", "is_sure"),
    [
        (0.9, 1.0001, "only 0.9 times the traffic is known to fit, below the floor of 1.0001", False),
        (0.9, 0.91234, "at most 0.9124 times the traffic fits, below the floor of 1.0001, as link '1' fills up", True),
        (0.9, 1.00005, "at most 1.00005 times the traffic fits, below the floor of 1.0001, as link '1' fills up", True),
    ],
)
def test_a_throughput_that_is_not_known_exactly_is_told_as_such(carried, value, what, is_sure, monkeypatch):
    service = service_that_carries(carried, value, monkeypatch)
    assert (service.figure(0b01), bool(service.doubtful)) == (1, not is_sure)
    assert [breach.what for breach in service.breaches(0b01, 0)] == [what]


def test_an_upper_limit_that_would_be_rounded_up_to_the_floor_gets_more_digits(monkeypatch):
    monkeypatch.setattr(Throughput, "metric", lambda *_: Metric(0.99999, np.array([0.99999]), 0.9))
    service = ledger_of(parallel(1), replace(AB, min_throughput=1)).criteria.service
    assert next(service.breaches(1, 0)).what.startswith("at most 0.99999 times")


@pytest.mark.parametrize(("carried", "shown"), [(2 - 1e-10, 2), (2 - 1e-8, 1.99999999), (1.9, None)])
def test_a_throughput_is_shown_only_if_the_flow_meets_its_bound(carried, shown, monkeypatch):
    assert service_that_carries(carried, 2.0, monkeypatch).throughput(0b01) == shown


def test_there_is_no_throughput_without_traffic():
    ledger = ledger_of(parallel(1), Problem(demands=[Demand("A", "B", 0)]))
    assert Violations(ledger.evaluator).throughput(ledger.model.indices(1)) is None


def test_spare_links_are_asked_for_whatever_lies_beside_the_cut():
    network = Network([*parallel(3, 4, 20).links, Link("B", "C", 1, 1, 99)])
    problem = Problem(demands=[Demand("A", "B", 5)], min_throughput=2, survive=1)
    assert learnt(network, problem, 0b1011) == {(0.3, 0.4, 1, 0), (0.231, 0.308, 0.769, 0), (0, 0, 1, 0)}


def test_a_fractional_design_s_flow_is_tried_with_a_link_down():
    service = ledger_of(parallel(3, 20, sound=[0]), replace(AB, min_throughput=10, survive=1)).criteria.service
    service._checks.separators.clear()
    service.separate(np.array([1.0, 1.0]), np.random.default_rng(0))
    assert (0.25, 0) in covers_of(service)
