import networkx as nx
import numpy as np
import pytest

import core
from core import InputError, Link, Network, Node, Observer, Problem, Risk, Scenario, Settings

LINKS = [Link("A", "B", 1, 0.9), Link("B", "C", 2, 0.9), Link("A", "C", 4, 0.9)]
NETWORK = Network(LINKS)
SCENARIO = Scenario(name="three", network=NETWORK, problem=Problem(terminals=["A", "B"], max_cost=1))
FUNCTIONS = [core.solve, core.evaluate, core.analyze, core.downtimes]


@pytest.mark.parametrize(
    ("call", "fault"),
    [
        (lambda: core.evaluate(NETWORK, links="12"), "links is the text '12'; it must be a list"),
        (lambda: core.analyze(NETWORK, links="12"), "links is the text '12'"),
        (lambda: core.downtimes(NETWORK, links=b"12"), "links is a bytes"),
        (lambda: core.evaluate(NETWORK, links=12), "links is 12; it must be a list"),
        (lambda: core.evaluate(NETWORK, NETWORK.links), "links holds a Link; each must be a name, so pass its .id"),
        (lambda: core.evaluate(NETWORK, [True, False, True]), "links holds True"),
        (lambda: core.evaluate(NETWORK, Problem()), "pass it as problem="),
        (lambda: core.evaluate(SCENARIO, terminals="AC"), "terminals is the text 'AC'"),
        (lambda: core.analyze(NETWORK, "AC"), "terminals is the text 'AC'"),
        (lambda: core.downtimes(NETWORK, centre=["A"]), "centre is a list"),
        (lambda: core.solve(NETWORK, start="12"), "start must be a Design"),
        (lambda: core.solve(NETWORK, start=core.solve(SCENARIO)), "pass its .design or its .front"),
        (lambda: core.solve(NETWORK, Settings()), "problem is a Settings; it must be a Problem"),
        (lambda: core.reach(SCENARIO, Problem()), "network is a Scenario; it must be a Network, so pass its .network"),
        (lambda: core.reach(NETWORK, None), "problem is None"),
        (lambda: core.load(NETWORK), "source is a Network"),
        (lambda: core.load("abilene", Problem()), "overrides is a Problem"),
        (lambda: core.knee([]), "result is a list"),
        (lambda: core.rows(Problem()), "no rows in a Problem"),
        (lambda: core.rows(["1"]), "no row for the text '1'"),
        (lambda: core.draw(NETWORK, [1]), "answer is a list"),
        (lambda: Problem(require="12"), "require is the text '12'"),
        (lambda: Problem(forbid=12), "forbid is 12"),
        (lambda: Problem(hubs=[Node("A")]), "pass its .name"),
        (lambda: Problem(demands=3), "demands is 3"),
        (lambda: Settings(start=12), "start is 12"),
        (lambda: Risk("duct", 0.9, links=12), "risk duct: links is 12"),
        (lambda: Link("A", "B", 1, 0.9, existing="no"), "existing is the text 'no'; it must be True or False"),
        (lambda: Node("A", existing=float("nan")), "existing is nan"),
        (lambda: Network([("A", "B")]), "links holds a tuple"),
        (lambda: Network(nx.path_graph(3)), "Network.from_networkx"),
        (lambda: Network(LINKS, ["A"]), "nodes holds the text 'A'"),
        (lambda: Network.from_networkx(NETWORK), "graph is a Network"),
        (lambda: Scenario(name="a", network=NETWORK, problem={}), "problem is a dict"),
    ],
)
def test_a_wrong_type_is_named(call, fault):
    with pytest.raises(InputError) as error:
        call()
    assert fault in str(error.value)


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        ({"network": nx.path_graph(3)}, "Network.from_networkx"),
        ({"network": "abilene"}, "read a file with load"),
        ({"problem": {}}, r"Problem\(\*\*values\)"),
        ({"settings": {"seed": 1}}, "settings is a dict"),
        ({"observer": print}, "must be an Observer"),
        ({"observer": Observer}, "pass an instance"),
    ],
)
def test_every_function_checks_the_arguments_that_they_share(function, arguments, fault):
    with pytest.raises(InputError, match=fault):
        function(**{"network": NETWORK} | arguments)


def test_any_collection_serves_as_a_list():
    design = core.evaluate(NETWORK, np.array([1, 2]), np.array(["A", "C"]))
    assert (design.link_ids, design.reliability) == (("1", "2"), 0.81)
    assert Problem(terminals=nx.grid_2d_graph(1, 2).nodes).terminals == ("(0, 0)", "(0, 1)")
    assert Link("A", "B", 1, 0.9, existing=np.True_).price == 0


def test_a_scenario_brings_its_problem_and_settings_unless_others_are_given():
    assert core.solve(SCENARIO).design.link_ids == ("1",)
    assert core.solve(SCENARIO, Problem(max_cost=3)).design.link_ids == ("1", "2")
    assert core.evaluate(SCENARIO, [1]).reliability == core.analyze(SCENARIO, links=[1]).design.reliability == 0.9
    assert [service.unreliability for service in core.downtimes(SCENARIO, [1])] == [0.1]
    by_dp = Scenario(name="dp", network=NETWORK, problem=SCENARIO.problem, settings=Settings(method="dp"))
    assert (core.solve(by_dp).method, core.solve(by_dp, settings=Settings()).method) == ("dp", "auto")


class Log(list):
    """It has only an observer's two methods, and is false while it is empty."""

    notify = list.append

    def should_stop(self):
        return False


@pytest.mark.parametrize("function", FUNCTIONS)
def test_any_object_with_the_two_methods_is_an_observer(function):
    log = Log()
    function(NETWORK, observer=log)
    assert any(isinstance(event, core.Stage) for event in log)
