"""GraphML, for Gephi, yEd, Cytoscape and NetworkX."""

from collections.abc import Mapping

from core.data.scenario import Scenario
from core.io.writers.fields import Value, one_way_fields, position_fields, spelled, xml_text

_TYPES = {"label": "string", "existing": "boolean"}


def text(scenario: Scenario) -> str:
    network = scenario.network
    nodes = [
        ({"id": node.name}, {"label": node.name, **position_fields(node, network.geographic)}) for node in network.nodes
    ]
    edges = [
        ({"id": link.pop("id"), "source": link.pop("from"), "target": link.pop("to")}, link)
        for link in one_way_fields(network)
    ]
    keys = {name: kind for kind, items in (("node", nodes), ("edge", edges)) for _, data in items for name in data}
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(
            f'  <key id="{name}" for="{kind}" attr.name="{name}" attr.type="{_TYPES.get(name, "double")}"/>'
            for name, kind in keys.items()
        ),
        '  <graph edgedefault="undirected">',
        f"    <desc>{xml_text(scenario.name)}</desc>",
        *(_element("node", *node) for node in nodes),
        *(_element("edge", *edge) for edge in edges),
        "  </graph>",
        "</graphml>",
    ]
    return "\n".join(lines) + "\n"


def _element(tag: str, attributes: Mapping[str, Value], data: Mapping[str, Value]) -> str:
    opening = " ".join(f'{name}="{xml_text(str(value))}"' for name, value in attributes.items())
    body = "".join(f'<data key="{name}">{xml_text(spelled(value))}</data>' for name, value in data.items())
    return f"    <{tag} {opening}>{body}</{tag}>"
