"""A network written in the scenario file itself: as links, a cost matrix or a grid, with optional nodes."""

from decimal import Decimal
from typing import Any

from core.data.errors import InputError
from core.data.network import Node
from core.data.quantities import as_written
from core.io import limits
from core.io.draft import Draft, DraftLink, Options, Report
from core.io.readers.matrix import matrix_draft
from core.io.scenario.document import parse_table
from core.io.scenario.keys import Key

LINK_KEYS = {
    key.name: key
    for key in (
        Key("id", "links", "name", "The link's id; its position by default."),
        Key("from", "links", "name", "One of its sites."),
        Key("to", "links", "name", "Its other site."),
        Key("cost", "links", "amount", "What building it costs."),
        Key("reliability", "links", "probability", "The probability that it works."),
        Key("failure", "links", "probability", "The probability that it is down, in place of reliability."),
        Key("mtbf", "links", "amount", "Mean hours between failures."),
        Key("mttr", "links", "amount", "Mean hours to repair."),
        Key("length", "links", "amount", "Its length in km."),
        Key("bandwidth", "links", "amount", "Its capacity."),
        Key("existing", "links", "switch", "It is built: in every design, at no cost."),
    )
}
NODE_KEYS = {
    key.name: key
    for key in (
        Key("name", "nodes", "name", "The site's name."),
        Key("lat", "nodes", "signed", "Its latitude in degrees."),
        Key("lon", "nodes", "signed", "Its longitude in degrees."),
        Key("x", "nodes", "signed", "Its place in a drawing, rightwards."),
        Key("y", "nodes", "signed", "Its place in a drawing, upwards."),
    )
}


def listed_links(entries: Any, report: Report) -> Draft:
    if not isinstance(entries, list):
        raise InputError('[network] links must be a list, such as [{ from = "A", to = "B", cost = 5 }]')
    limits.LINKS.check(len(entries))
    links = (_link(position, entry, report) for position, entry in enumerate(entries, 1))
    return Draft([link for link in links if link])


def _link(position: int, entry: Any, report: Report) -> DraftLink | None:
    place = f"link {position}"
    if not isinstance(entry, dict):
        report.faults.append(f'{place}: it must be a table, such as {{ from = "A", to = "B", cost = 5 }}')
        return None
    lead = f"{place} ({entry.get('from', '?')} - {entry.get('to', '?')}): "
    values = parse_table(entry, LINK_KEYS, lead, report)
    report.faults += [f"{lead}it has no {end!r}; name both of its sites" for end in ("from", "to") if end not in entry]
    if not values.get("from") or not values.get("to"):
        return None
    if len(values) < len(entry):  # Its fault is known, and must not be reported again as a missing value.
        values = {"cost": 1.0, "reliability": 1.0, "bandwidth": 0.0} | values
        values.pop("failure", None)
    link = DraftLink(place, values.pop("from"), values.pop("to"), values.pop("id", None) or str(position), **values)
    if link.failure is not None:
        if link.reliability is not None:
            report.faults.append(f"{lead}it has both reliability and failure; keep one")
        link.set_failure(as_written(link.failure))
    elif isinstance(entry.get("reliability"), Decimal):
        link.set_failure(1 - entry["reliability"])
    return link


def listed_nodes(entries: Any, report: Report) -> Draft:
    """Each entry is a name, or a table with a name and perhaps a position."""
    if not isinstance(entries, list):
        raise InputError('[network] nodes must be a list, such as [{ name = "A", lat = 52.4, lon = 4.9 }]')
    limits.NODES.check(len(entries))
    nodes, kinds = dict[str, Node](), set[str]()
    for position, entry in enumerate(entries, 1):
        table = entry if isinstance(entry, dict) else {"name": entry}
        lead = f"node {position} ({table.get('name', '?')}): "
        values = parse_table(table, NODE_KEYS, lead, report)
        axes = tuple(axis for axis in ("lon", "lat", "x", "y") if axis in table)
        if axes not in ((), ("lon", "lat"), ("x", "y")):
            report.faults.append(f"{lead}it has {' and '.join(axes)}; give both lat and lon, or both x and y")
            axes = ()
        if "name" not in table:
            report.faults.append(f"{lead}it has no name; give it one")
        elif values.get("name") in nodes:
            report.faults.append(f"{lead}the name is listed twice; remove one, or rename it")
        elif "name" in values:
            nodes[values["name"]] = Node(values["name"], *map(values.get, axes))
            kinds.update(axes[:1])
    if len(kinds) > 1:
        report.faults.append("[network] nodes: some have lat and lon, and some x and y; use one kind")
    return Draft(nodes=list(nodes.values()), coordinates="degrees" if kinds == {"lon"} else None)


def matrix(rows: Any, names: list[str], options: Options, report: Report) -> Draft:
    if not isinstance(rows, list) or not all(isinstance(row, list) and len(row) == len(rows) for row in rows):
        raise InputError(
            "[network] matrix must be square, such as [[0, 5], [5, 0]]; give each row a cost for each site"
        )
    if names and len(names) != len(rows):
        raise InputError(f"[network] matrix has {len(rows)} rows and nodes has {len(names)}; list one for each row")
    places = [f"matrix row {i}" for i in range(1, len(rows) + 1)]
    return matrix_draft(names, list(zip(places, rows, strict=True)), options, report)


def grid(size: Any) -> Draft:
    """Sites are numbered from 1, row by row; each is linked to the right and then downwards."""
    if not (isinstance(size, list) and len(size) == 2 and all(type(side) is int and side > 0 for side in size)):
        raise InputError(f"[network] grid is {str(size)[:40]}; it must be the sites across and down, such as [3, 12]")
    across, down = size
    limits.NODES.check(across * down)
    draft = Draft()
    for site in range(across * down):
        row, column = divmod(site, across)
        draft.nodes.append(Node(str(site + 1), float(column), float(-row)))
        for step, is_inside in ((1, column + 1 < across), (across, row + 1 < down)):
            if is_inside:
                draft.links.append(DraftLink("grid", str(site + 1), str(site + step + 1)))
    return draft
