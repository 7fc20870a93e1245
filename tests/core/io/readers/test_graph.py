import json

import networkx as nx
import pytest

from core import Node
from tests.core.io.helpers import SNDLIB, SNDLIB_XML, column, noted, rows

YED = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key id="g" for="node" yfiles.type="nodegraphics"/>
<graph edgedefault="directed">
<node id="n0" yfiles.foldertype="group"><data key="g"><y:GroupNode><y:NodeLabel>Rack</y:NodeLabel></y:GroupNode></data>
  <graph><node id="n0::n0"><data key="g"><y:ShapeNode><y:Geometry x="10" y="20" width="10" height="10"/>
    <y:NodeLabel>Core
one<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node></graph></node>
<node id="n1"><data key="g"><y:ShapeNode><y:Geometry x="0" y="60" width="10" height="10"/></y:ShapeNode></data></node>
<edge source="n0::n0" target="n1"/><edge source="n1" target="n0"/>
</graph></graphml>"""
YED_GML = """Creator "yFiles" graph [ node [ id 0 label "Rack" isGroup 1 ]
node [ id 1 gid 0 graphics [ x 15 y 25 ] LabelGraphics [ text "Core one" ] ]
node [ id 2 label "n1" graphics [ x 5 y 65 ] ]
edge [ source 1 target 2 ] edge [ source 2 target 0 ] ]"""


@pytest.mark.parametrize(("name", "text"), [("a.graphml", YED), ("a.gml", YED_GML)])
def test_in_a_diagram_a_group_is_no_site_and_pixels_are_no_degrees(files, name, text):
    scenario = files.load(name, text)
    assert scenario.network.nodes == (Node("Core one", 15, -25), Node("n1", 5, -65))
    assert column(scenario, "length") == [None] and not scenario.network.geographic
    assert noted(scenario, "left out 1 group") and noted(scenario, "1 link drawn to a group")


@pytest.mark.parametrize(
    ("name", "generate"),
    [
        ("a.gml", nx.generate_gml),
        ("a.graphml", nx.generate_graphml),
        ("a.json", lambda graph: [json.dumps(nx.node_link_data(graph, edges="links"))]),
    ],
)
def test_what_networkx_writes(files, name, generate):
    graph = nx.MultiGraph()
    graph.add_node('Zürich "&"', Latitude=47.4, Longitude=8.5)
    graph.add_edge('Zürich "&"', "007", cost=1e-05, reliability=0.9)
    graph.add_edge('Zürich "&"', "007", cost=1.234, reliability=0.8)
    scenario = files.load(name, "\n".join(generate(graph)))
    assert rows(scenario) == [('Zürich "&"', "007", 1e-05, 0.9), ('Zürich "&"', "007", 1.234, 0.8)]
    assert scenario.network.nodes[0] == Node('Zürich "&"', 8.5, 47.4)


def test_the_topology_zoos_habits(files):
    text = """graph [ label "Net" # a comment
      node [ id 0 label "AT&T" Longitude 1 Latitude 0 ] node [ id 1 label "C:\\" Longitude 0 ]
      edge [ source 0 target 1 LinkSpeed "155" LinkSpeedUnits "M" LinkSpeedRaw 155000000.0 ]
      edge [ source 0 target 1 id "e2" LinkLabel "[dark] fibre" ] ]"""
    scenario = files.load("a.gml", text.replace('\\" Longitude', '\\"\n Longitude'))
    assert scenario.network.nodes == (Node("AT&T", 1, 0), Node("C:\\"))
    assert (column(scenario, "bandwidth"), column(scenario, "id")) == ([0.155, None], ["1", "2"])


@pytest.mark.parametrize(
    "graph",
    [
        {"nodes": [{"name": "A"}, {"name": "B"}], "links": [{"source": 0, "target": 1, "weight": 5}]},
        {"nodes": [{"name": "A"}, {"name": "B"}], "edges": [{"from": "A", "to": "B", "price": "5 €"}]},
        {"elements": {"edges": [{"data": {"source": "A", "target": "B", "cost": 5}}]}},
        [{"source": {"id": "A"}, "target": {"id": "B"}, "cost": 5}],
    ],
)
def test_kinds_of_node_link_json(files, graph):
    assert rows(files.load("a.json", json.dumps(graph))) == [("A", "B", 5, 0.99)]


@pytest.mark.parametrize(("name", "text"), [("a.txt", SNDLIB), ("a.xml", SNDLIB_XML)])
def test_sndlib(files, name, text):
    scenario = files.load(name, text)
    assert (column(scenario, "cost"), column(scenario, "bandwidth")) == ([310, 272, 591], [155, 155, 2480])
    assert column(scenario, "existing") == [False, False, True] and scenario.network.geographic
    assert not files.load(name, text.replace("18.6", "518.6")).network.geographic


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.gml", "graph [\nnode [ id 0 ]\nnode [ id 0 ] ]", "line 3: node id '0' is also that of line 2"),
        ("a.gml", "graph [\nnode [ id 0 ]\nedge [ source 0 target 9 ] ]", "line 3: the link's target '9'"),
        ("a.gml", 'graph [\nnode [ label "A ] ]', "line 2: not valid GML"),
        ("a.gml", "graph [\nnode [ id 0", "line 2: `node [` is never closed"),
        ("a.graphml", "<graphml>\n<graph></graphml>", "line 2: not valid XML"),
        ("a.graphml", "<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
        ("a.xml", '<?xml version="1.0"?><svg/>', "ntd reads GraphML, SNDlib and Net2Plan"),
        ("a.json", '{"design": null}', "a result of ntd"),
        ("a.json", '{"a": 1}', "not node-link JSON"),
        ("a.txt", SNDLIB.replace("( B C )", "( B )"), "line 10: in LINKS"),
        ("a.txt", SNDLIB.replace("150.00", "15o"), "line 9: '15o' is not a number"),
    ],
)
def test_a_fault_names_its_line(files, name, text, words):
    assert words in files.faults(name, text)


def test_keys_meant_for_a_sheet_of_offers_leave_the_graph_alone(files):
    text = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 km 1.234 delay 7 hops 8 ] ]"
    offers = files.write("offers.csv", "1;2;1.500")
    scenario = files.load("a.gml", text, offers=offers, decimal="comma", columns="from,to,cost", cost_per_km=1)
    assert column(scenario, "cost") == [1.234, 1500]
