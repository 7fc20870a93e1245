import networkx as nx
import pytest

from core import InputError, Link, Network, evaluate, load


def by_id(network):
    return {
        link.id: ({link.source, link.target}, *(getattr(link, name) for name in Link.__slots__[2:]))
        for link in network.links
    }


@pytest.mark.parametrize("name", ["geant-ducts", "river-crossing"])
def test_a_network_comes_back_from_its_graph(name):
    network = load(name).network
    again = Network.from_networkx(network.to_networkx())
    assert (by_id(again), again.nodes, again.geographic) == (by_id(network), network.nodes, network.geographic)
    assert [(r.name, r.unreliability, set(r.links)) for r in again.risks] == [
        (r.name, r.unreliability, set(r.links)) for r in network.risks
    ]


def test_parallel_links_are_never_merged():
    network = Network([Link("A", "B", 1, 0.9), Link("B", "A", 2, 0.8)])
    assert network.to_networkx().edges["A", "B", "2"]["cost"] == 2
    with pytest.raises(InputError, match="several links join B and A"):
        network.to_networkx(multigraph=False)
    assert type(evaluate(network, [1]).to_networkx(multigraph=False)) is nx.Graph


def test_a_designs_graph_has_its_figures_with_its_network():
    network = load("river-crossing").network
    design = evaluate(network)
    assert {key for _, _, key in design.to_networkx().edges(keys=True)} == set(design.link_ids)
    again = evaluate(Network.from_networkx(design.to_networkx(network)))
    assert (again.cost, again.reliability) == (design.cost, pytest.approx(design.reliability, rel=1e-14))


@pytest.fixture
def graph():
    graph = nx.Graph([("A", "B", {"weight": 2, "cost": 99}), ("B", "C", {"failure": 1e-20}), ("C", "A", {"weight": 0})])
    graph.add_node("A", lon=4, lat=52, up=0.5, x="unrelated")
    return graph


def test_attributes_are_renamed_and_defaults_fill_the_gaps(graph):
    network = Network.from_networkx(
        graph,
        attributes={"cost": "weight"},
        defaults={"cost": 7, "reliability": 0.9},
        site_attributes={"x": "lon", "y": "lat", "reliability": "up"},
        site_defaults={"reliability": 0.75},
    )
    assert [(link.cost, link.unreliability) for link in network.links] == [(2, 0.1), (0, 0.1), (7, 1e-20)]
    assert [(node.x, node.y, node.reliability) for node in network.nodes[:2]] == [(4, 52, 0.5), (None, None, 0.75)]
    assert Network.from_networkx(graph, defaults={"cost": 7, "reliability": 0.9}).nodes[0].x is None


@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        ({}, "edge A - B has no 'reliability'"),
        ({"attributes": {"cost": "wieght"}, "defaults": {"cost": 1}}, "no edge has 'wieght'; did you mean 'weight'"),
        ({"defaults": {"reliabilty": 0.9}}, "did you mean 'reliability'"),
        ({"attributes": "weight"}, "attributes is the text 'weight'"),
    ],
)
def test_a_mistake_in_the_names_is_refused(graph, arguments, fault):
    with pytest.raises(InputError, match=fault):
        Network.from_networkx(graph, **arguments)
