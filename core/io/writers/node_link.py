"""Node-link JSON, as NetworkX and D3 read it."""

from core.data.scenario import Scenario
from core.io.records.text import json_document
from core.io.writers.fields import flat, listed_risks, one_way_fields, site_fields


def text(scenario: Scenario) -> str:
    network = scenario.network
    graph = {
        "directed": False,
        "multigraph": True,
        "graph": {"name": scenario.name, **listed_risks(scenario)},
        "nodes": [{"id": node.name, **flat(site_fields(node, network.geographic))} for node in network.nodes],
        "edges": [{"source": link.pop("from"), "target": link.pop("to"), **link} for link in one_way_fields(scenario)],
    }
    return json_document(graph, indent=1)
