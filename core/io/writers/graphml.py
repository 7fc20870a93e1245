"""GraphML, for Gephi, yEd, Cytoscape and NetworkX."""

import re
from collections.abc import Mapping

from core.data.fields import LINK_FIELDS, SITE_FIELDS
from core.data.scenario import Scenario
from core.io.writers.fields import Value, flat, one_way_fields, risks_text, site_fields, spelled, xml_text

_TYPES = {"name": "string", "names": "string", "switch": "boolean"}


def text(scenario: Scenario) -> str:
    network = scenario.network
    nodes = [
        ({"id": node.name}, {"label": node.name, **flat(site_fields(node, network.geographic))})
        for node in network.nodes
    ]
    edges = [
        ({"id": link.pop("id"), "source": link.pop("from"), "target": link.pop("to")}, link)
        for link in one_way_fields(scenario)
    ]
    keys = [(tag, name) for tag, items in (("node", nodes), ("edge", edges)) for _, data in items for name in data]
    risks = [risks_text(scenario)] if network.risks else []
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(_key(tag, name) for tag, name in dict.fromkeys(keys)),
        *('  <key id="graph_risks" for="graph" attr.name="risks" attr.type="string"/>' for _ in risks),
        '  <graph edgedefault="undirected">',
        f"    <desc>{xml_text(scenario.name)}</desc>",
        *(f'    <data key="graph_risks">{xml_text(listed)}</data>' for listed in risks),
        *(_element("node", *node) for node in nodes),
        *(_element("edge", *edge) for edge in edges),
        "  </graph>",
        "</graphml>",
    ]
    return "\n".join(lines) + "\n"


def _key(tag: str, name: str) -> str:
    field = (SITE_FIELDS if tag == "node" else LINK_FIELDS).get(name)
    kind = _TYPES.get(field.kind, "double") if field else "string"
    return f'  <key id="{_key_id(tag, name)}" for="{tag}" attr.name="{xml_text(name)}" attr.type="{kind}"/>'


def _key_id(tag: str, name: str) -> str:
    """Sites and links may have a field of the same name, and keys may not share an id."""
    if tag == "edge" and name not in LINK_FIELDS:  # The user's own heading, which may hold anything.
        return "link_" + re.sub("[^A-Za-z0-9]", lambda found: f"_{ord(found[0]):x}_", name)
    return f"site_{name}" if tag == "node" and name in LINK_FIELDS else name


def _element(tag: str, attributes: Mapping[str, Value], data: Mapping[str, Value]) -> str:
    opening = " ".join(f'{name}="{xml_text(str(value))}"' for name, value in attributes.items())
    body = "".join(
        f'<data key="{_key_id(tag, name)}">{xml_text(spelled(value))}</data>' for name, value in data.items()
    )
    return f"    <{tag} {opening}>{body}</{tag}>"
