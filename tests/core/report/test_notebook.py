from dataclasses import replace
from importlib.metadata import version
from xml.etree import ElementTree

import pytest

import core
from core import Improved, InputError, Link, Network, Node, Problem, Risk, Scenario, Settings

HOSTILE = "<script>alert('&')</script>"


@pytest.fixture(scope="module")
def scenario():
    links = [
        Link("A", HOSTILE, 9, 0.9, existing=True, id="<img src=x>"),
        Link(HOSTILE, "C", 9, 0.9, existing=True),
        Link("A", "C", 1, 0.9),
        Link("A", "C", 10, 0.5),
    ]
    network = Network(links, [Node("C", reliability=0.999)], risks=[Risk(HOSTILE, 0.999, ["2"])])
    return Scenario(name=HOSTILE, network=network, notes=(HOSTILE,), details={"3": {"Supplier": "Acme", "cost": "low"}})


@pytest.fixture(scope="module")
def result(scenario):
    return core.solve(scenario)


@pytest.fixture(scope="module")
def large_things(scenario, result):
    one = core.solve(scenario, Problem(max_cost=1))
    return [scenario, scenario.network, result, one, one.design, core.analyze(scenario)]


def test_the_version():
    assert core.__version__ == version("ntd") and not hasattr(core, "__verison__")


def test_reprs_say_what_matters():
    network = Network([Link("A", "B", 5, 0.9)])
    assert repr(network.links[0]) == "Link(source='A', target='B', cost=5, reliability=0.9, id='1')"
    assert repr(Problem("min-cost", ["A", "B"], max_cost=0)) == (
        "Problem(objective='min-cost', terminals=('A', 'B'), max_cost=0)"
    )
    design = core.evaluate(network)
    assert repr(design) == "<Design: 1 link, cost 5, reliability 0.9, downtime 36.6 days a year>"
    assert "reliability ~ at least 0.99," in repr(replace(design, reliability=1, unreliability=0, interval=(0, 0.01)))
    assert repr(core.solve(network, Problem(max_cost=1))).startswith("<Result: infeasible, max-reliability, ")


def test_reprs_stay_short_however_large_the_object(result, large_things):
    many, front = list(map(str, range(5000))), result.front * 500
    long_result = replace(result, front=front)
    things = [long_result, Improved(1.0, result.design, front), Problem(terminals=many), Settings(start=many)]
    assert max(len(repr(thing)) for thing in [*things, Risk("duct", 0.9, many), *large_things]) < 400
    assert "5,000 in all" in repr(Problem(terminals=many))
    assert long_result._repr_html_().count("<tr>") < 30


def test_html_and_svg_are_well_formed_and_names_stay_text(scenario, result, large_things):
    pictures = [core.draw(scenario, result), core.draw(scenario.network)]
    for markup in [thing._repr_html_() for thing in large_things] + [t._repr_svg_() for t in large_things + pictures]:
        root = ElementTree.fromstring(markup)
        assert not any(element.tag.endswith(("script", "img")) for element in root.iter())
        assert HOSTILE in "".join(root.itertext())


def test_what_is_too_large_or_empty_has_no_picture():
    line = Network(Link(i, i + 1, 1, 0.9) for i in range(400))
    assert line._repr_svg_() is None and "Links: 12 of 400" in line._repr_html_()
    pair = Network([Link("A", "B", 5, 0.9)])
    for nothing in (core.evaluate(pair, []), core.solve(pair, Problem(max_cost=1))):
        assert nothing._repr_svg_() is None and "<p>" in nothing._repr_html_()


def test_an_incomplete_analysis_lists_its_single_points_without_guessing_their_figures(scenario):
    shown = replace(core.analyze(scenario), causes=(), complete=False)._repr_html_()
    assert "<td>risk &lt;script&gt;" in shown.partition("Likeliest cuts")[0] and "none assumed" not in shown


def test_an_answer_is_not_drawn_on_another_network(result):
    with pytest.raises(InputError, match="this network does not"):
        core.draw(Network([Link("A", "B", 5, 0.9)]), result)


def test_the_rows_of_links(scenario, result):
    rows = core.rows(scenario)
    assert [(row["cost"], row["price"], row["Supplier"], row["cost (file)"]) for row in rows[1:3]] == [
        (9, 0, None, None),
        (1, 1, "Acme", "low"),
    ]
    assert sum(row["price"] for row in core.rows(result.front[-1])) == result.front[-1].cost == 11


def test_the_rows_of_a_front(result):
    rows = core.rows(result)
    assert [(row["cost"], row["new_link_ids"], row["knee"], row["pick"]) for row in rows] == [
        (0, (), False, True),
        (1, ("3",), True, False),
        (11, ("3", "4"), False, False),
    ]
    assert core.knee(result) is result.front[1] and rows[1]["downtime"] == result.front[1].downtime


def test_the_rows_of_an_analysis_and_of_downtimes(scenario):
    analysis = core.analyze(scenario)
    rows = core.rows(analysis)
    assert len({tuple(row) for row in rows}) == 1
    for name in ("critical_links", "critical_sites", "critical_risks", "importance", "causes", "cuts", "additions"):
        assert sum(row["finding"] == name for row in rows) == len(getattr(analysis, name)) > 0
    assert core.rows(analysis.additions)[0]["downtime_saved"] == analysis.additions[0].downtime_saved
    services = core.downtimes(scenario)
    assert [row["downtime"] for row in core.rows(services)] == [service.downtime for service in services]


def test_the_end_of_a_front_is_not_called_perfect_on_an_estimate(result):
    last = replace(result.front[-1], reliability=1, unreliability=0, interval=(0, 0.01))
    assert repr(replace(result, front=(*result.front[:-1], last))).endswith(" to ~ at least 0.99>")
