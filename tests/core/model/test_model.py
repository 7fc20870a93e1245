"""The model's numbering, costs and assumptions, on networks small enough to check by hand."""

import random
from dataclasses import replace

import numpy as np
import pytest

from core import Link, Network, Node, Problem, Risk
from core.model.assumptions import EVERYTHING, Assumption
from core.model.graph import arcs_of
from core.model.model import Model
from tests.full_model import cost_of

LINKS = [Link("A", "B", 4, 0.9), Link("B", "C", 2, 0.8), Link("A", "X", 6, 0.9), Link("X", "C", 1, 0.7)]
PRICED = Network(LINKS, [Node("A", cost=3), Node("B"), Node("C"), Node("X", cost=10)])
ENDS = Problem(terminals=["A", "C"])


@pytest.mark.parametrize(
    ("network", "problem", "failing"),
    [
        (Network(LINKS), ENDS, Assumption(0)),
        (PRICED, Problem(), Assumption(0)),
        (PRICED, replace(ENDS, require=["3"]), Assumption(0)),
        (PRICED, ENDS, Assumption.SAME_SITES),
        (Network(LINKS), Problem(measure="worst"), Assumption.CONNECTS_TERMINALS),
        (Network(LINKS, [Node("A", reliability=0.9)]), ENDS, Assumption(0)),
        (Network(LINKS, [Node("B", reliability=1)], risks=[Risk("never", 1, ["1"])]), ENDS, Assumption(0)),
        (Network(LINKS, risks=[Risk("over nothing", 0.9)]), ENDS, Assumption(0)),
        (Network(LINKS, risks=[Risk("grid", 0.9, sites=["A"])]), ENDS, Assumption(0)),
        (Network(LINKS, [Node("B", reliability=0.9)]), ENDS, Assumption.INDEPENDENT_LINKS),
        (Network(replace(link, choice=link.source) for link in LINKS), ENDS, Assumption.ANY_UNION),
        (Network(replace(link, choice=str(link.cost)) for link in LINKS), ENDS, Assumption(0)),
    ],
)
def test_only_the_assumptions_that_fail_are_dropped(network, problem, failing):
    if problem.measure != "worst":
        failing |= Assumption.WORST_DEMAND
    if problem.terminals:
        failing |= Assumption.ALL_TERMINAL
    assert Model(network, problem).assumptions == EVERYTHING & ~failing


def test_every_design_pays_for_the_terminals_and_a_path_for_half_of_each_end():
    model = Model(PRICED, ENDS)
    assert (model.base_cost, model.site_costs.tolist()) == (3, [0, 0, 0, 10])
    assert (model.table["cost"].tolist(), model.spread_costs.tolist()) == ([4, 2, 6, 1], [4, 2, 11, 6])
    assert model.paid_sites(model.indices(0b0100)).tolist() == [0, 3]
    assert Model(Network(LINKS), ENDS).paid_sites(model.indices(0b0100)) is None


@pytest.mark.parametrize("count", [7, 8, 9, 512, 513])
@pytest.mark.parametrize("prices", [(1, 2, 7), (1 / 3, 2 / 7, 11)])
@pytest.mark.parametrize("priced_site", [None, "A", "X"])
def test_a_design_costs_its_links_and_sites_however_many_links_there_are(count, prices, priced_site):
    rng = random.Random(count)
    links = [Link("A", rng.choice("BX"), rng.choice(prices), 0.9) for _ in range(count)]
    network = Network(links, [Node(name, cost=prices[0] if name == priced_site else None) for name in "ABX"])
    model = Model(network, Problem(terminals=["A", "B"]))
    for chosen in (1 << count - 1, rng.getrandbits(count) | 1, model.everything):
        assert model.costs.amount(model.cost(chosen)) == float(cost_of(network, model.links_of(chosen)))


def test_a_hub_s_virtual_link_is_fixed_hidden_and_opens_no_site():
    network = Network([*LINKS, Link("any hub", "A", 1, 0.9)], PRICED.nodes)
    model = Model(network, Problem(terminals=["C"], hubs=["X", "B"]))
    assert (model.node_count, model.root, model.virtual, model.fixed) == (6, 5, 0b1100000, 0b1100000)
    assert model.links_of(model.everything) == network.links
    assert model.cost(model.virtual | 0b00010) == 2


def test_a_required_link_removes_its_alternatives_and_a_forbidden_one_itself():
    network = Network([*(replace(link, choice="one") for link in LINKS[:2]), *LINKS[2:]])
    assert [link.id for link in Model(network, Problem(require=["2", "3"])).links] == ["2", "3", "4"]
    assert [link.id for link in Model(network, Problem(require=["3"])).links] == ["1", "2", "3", "4"]
    assert [link.id for link in Model(network, Problem(forbid=["3"])).links] == ["1", "2", "4"]


def test_a_site_s_links_are_listed_cheapest_first():
    first, incident = Model(PRICED, Problem()).adjacency
    assert [each.tolist() for each in np.split(incident, first[1:-1])] == [[0, 2], [1, 0], [3, 1], [3, 2]]


CHOICES = Network(
    [
        Link("A", "B", 0, 0.9, existing=True, choice="river"),
        Link("A", "B", 1, 0.95, choice="river"),
        Link("A", "B", 2, 0.99, choice="river"),
        Link("B", "C", 1, 0.8, choice="hill"),
        Link("B", "C", 2, 0.7, choice="hill"),
        Link("A", "C", 1, 0.9),
    ]
)


def test_a_design_has_one_link_of_a_choice_and_the_existing_one_unless_that_is_replaced():
    model = Model(CHOICES, Problem(require=["6"]))
    choices = model.choices
    assert (model.fixed, model.least, model.fullest) == (0b100000, 0b100001, 0b101100)
    assert [choices.allow(links) for links in (0b101001, 0b000011, 0b011100)] == [True, False, False]
    assert [choices.completed(links) for links in (0b001000, 0b000011)] == [0b001001, 0b000010]
    assert choices.rivals(0b100010) == 0b000101
    assert choices.most_reliable(0b000110) == 0b000100
    assert choices.joined(0b101100, 0b010000) == 0b110100
    assert choices.next_options().tolist() == [2, 0, 1, 4, 3, 5]


def test_without_choices_any_links_are_joined():
    choices = Model(PRICED, Problem()).choices
    assert choices.joined(0b0011, 0b0110) == 0b0111 and not len(choices.next_options())


HAZARDOUS = Network(
    LINKS,
    [Node("A", reliability=0.9), Node("B", reliability=0.8), Node("C"), Node("X")],
    risks=[Risk("grid", 0.7, sites=["C", "X"]), Risk("duct", 0.6, ["1", "3"])],
)


def test_hazards_of_terminals_that_count_are_set_aside_as_one_loss():
    model = Model(HAZARDOUS, ENDS)
    assert [part.name for part in model.hazards.parts] == ["B", "duct"] and not model.hazards.strike_terminals
    assert model.hazards.vital_loss == pytest.approx(-np.log(0.9 * 0.7)) and model.share == 1
    assert [model.hazards_on(link) for link in range(4)] == [{0, 1}, {0}, {1}, set()]
    assert [part.name for part in model.all_hazards.parts] == ["A", "B", "grid", "duct"]


def test_excused_terminals_keep_their_hazards_and_weaken_the_bounds_by_the_two_least_reliable():
    model = Model(HAZARDOUS, Problem(terminals=["A", "B", "C"], terminal_failures="excuse"))
    assert model.hazards.strike_terminals and model.share == pytest.approx(0.7 * 0.8)
    sites, links = model.hazards.strikes(model.table)
    assert sites.tolist() == [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 1], [0, 0, 0, 0]]
    assert links.tolist() == [[1, 0, 1, 0], [1, 1, 0, 0], [0, 1, 1, 1], [1, 0, 1, 0]]


def test_without_hazards_no_site_or_link_has_any():
    model = Model(PRICED, ENDS)
    assert model.hazards.table.first.tolist() == [0] * 9 and not model.hazards.strike_terminals
    assert not model.hazards_on(0) and not model.hazards.of_site(0)


def test_a_measure_of_the_demands_sets_no_hazard_aside():
    model = Model(HAZARDOUS, replace(ENDS, measure="traffic"))
    assert not model.hazards.vital and not model.demands.table.excuses


def test_one_terminal_that_can_be_down_is_enough_to_count_as_such():
    model = Model(HAZARDOUS, Problem(terminals=["A", "C"], terminal_failures="excuse"))
    assert model.demands.table.excuses
    assert Model(Network(LINKS, [Node("A", reliability=0.9)]), model.problem).hazards.strike_terminals


def test_arcs_go_both_ways_and_leave_out_loops():
    assert arcs_of(2, [0, 1], [0, 1], [1, 1]) == [[(0, 1)], [(0, 0)]]


def test_a_design_pays_only_for_the_sites_that_it_touches_and_that_have_a_price():
    network = Network(LINKS, [Node("A", cost=1), Node("B"), Node("C"), Node("X", cost=10)])
    model = Model(network, ENDS)
    assert model.paid_sites(model.indices(0b0001)).tolist() == [0]


def test_a_link_cannot_work_if_a_hazard_of_its_own_is_never_up_but_a_terminal_s_is_left_aside():
    nodes = [Node("A", reliability=0), Node("X", reliability=0.9)]
    network = Network(LINKS, nodes, risks=[Risk("cut", 0, ["2"]), Risk("flooded", 0, ["4"])])
    assert Model(network, ENDS).can_work.tolist() == [True, False, True, False]
