"""DOT, for Graphviz. Sites are pinned where the map has them, so `neato -Tpdf` draws it."""

import re
from collections.abc import Mapping

from core.data.fields import SITE_ATTRIBUTES
from core.data.scenario import Scenario
from core.io.layout import fitted, places
from core.io.names import printable
from core.io.writers.fields import Value, attributes, flat, link_fields, risks_text, spelled, user_fields

_INCHES = 12


def text(scenario: Scenario) -> str:
    network, problem = scenario.network, scenario.problem
    terminals = problem.terminals_in(network) if problem.terminals or problem.demands else ()
    shapes = dict.fromkeys(terminals, "box") | dict.fromkeys(problem.hubs, "hexagon")
    lines = [
        f"graph {_quoted(scenario.name)} {{",
        "  layout=neato;",
        "  node [shape=ellipse, fontsize=10, height=0.3];",
    ]
    if network.risks:
        lines.append(f"  risks={_quoted(risks_text(scenario))};")
    sites = {node.name: flat(attributes(node, SITE_ATTRIBUTES)) for node in network.nodes}
    for name, (x, y) in fitted(places(network), _INCHES, _INCHES).items():
        shape = {"shape": shapes[name]} if name in shapes else {}
        label = name.replace("&", "&amp;")  # Graphviz expands entities in a label.
        lines.append(
            f"  {_quoted(name)} {_listed({'label': label, 'pos': f'{x:.3f},{y:.3f}!', **shape, **sites[name]})};"
        )
    for link in network.links:
        values = {name: value for name, value in flat(link_fields(link)).items() if name not in ("from", "to")}
        # Graphviz acts on lower-case names such as "image" and on URL, so the user's own are set apart.
        own = user_fields(scenario, link)
        values |= {name if name == "currency" else f"note: {name.removeprefix('note: ')}": own[name] for name in own}
        style: dict[str, Value] = {"color": "gray50"} if link.existing else {"color": "darkgreen", "penwidth": 2}
        lines.append(f"  {_quoted(link.source)} -- {_quoted(link.target)} {_listed(values | style)};")
    return "\n".join([*lines, "}", ""])


def _listed(values: Mapping[str, Value]) -> str:
    return f"[{', '.join(f'{_name(name)}={_quoted(spelled(value))}' for name, value in values.items())}]"


def _name(name: str) -> str:
    return name if re.fullmatch("[a-z_]+", name) else _quoted(name)


def _quoted(text: str) -> str:
    return '"' + printable(text).replace("\\", "\\\\").replace('"', '\\"') + '"'
