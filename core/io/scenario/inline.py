"""A network written in the scenario file itself: as links, a cost matrix or a grid, with its nodes and risks."""

from collections.abc import Container, Sequence
from dataclasses import replace
from typing import Any

from core.data.errors import InputError
from core.data.fields import LINK_FIELDS, RISK_FIELDS, SITE_FIELDS, SITE_VALUES
from core.data.quantities import rounded
from core.io import limits
from core.io.draft import Draft, DraftLink, DraftPart, DraftRisk, DraftSite, Options, Report
from core.io.readers.matrix import matrix_draft
from core.io.scenario.document import listed_tables, parse_table
from core.io.scenario.keys import ALIASES, Key, alias_clashes
from core.io.scenario.typed import exact_probability

LINK_KEYS = {name: Key(name, "links", field.kind, field.help, unit=field.unit) for name, field in LINK_FIELDS.items()}
NODE_KEYS = {name: Key(name, "nodes", field.kind, field.help, unit=field.unit) for name, field in SITE_FIELDS.items()}
NODE_KEYS["max_downtime"] = replace(ALIASES["max_downtime"], help=SITE_FIELDS["max_downtime"].help)
RISK_KEYS = {name: Key(name, "risks", field.kind, field.help, unit=field.unit) for name, field in RISK_FIELDS.items()}


def listed_links(entries: Any, report: Report) -> Draft:
    example = '{ from = "A", to = "B", cost = 5 }'
    if not isinstance(entries, list):
        raise InputError(f"[network] links must be a list, such as [{example}]")
    limits.LINKS.check(len(entries))
    tables = listed_tables(entries, "link", example, report)
    links = [link for position, entry in tables if (link := _link(position, entry, report))]
    return Draft(links, cited_risks=_cited_risks(links))


def positions_as_ids(entries: Sequence[Any]) -> set[str]:
    """The ids of the listed links that have none of their own."""
    return {str(position) for position, entry in enumerate(entries, 1) if isinstance(entry, dict) and "id" not in entry}


def _cited_risks(parts: Sequence[DraftPart]) -> dict[str, str]:
    cited: dict[str, str] = {}
    for part in parts:
        for name in part.risks or ():
            cited.setdefault(name, part.where)
    return cited


def _link(position: int, entry: dict[str, Any], report: Report) -> DraftLink | None:
    place = f"link {position}"
    lead = f"{place} ({entry.get('from', '?')} - {entry.get('to', '?')}): "
    details = _details(entry.pop("details", {}), lead, report)
    route = entry.pop("route", None)
    values = parse_table(entry, LINK_KEYS, lead, report, others=("details", "route"))
    report.faults += [f"{lead}it has no {end!r}; name both of its sites" for end in ("from", "to") if end not in entry]
    if not values.get("from") or not values.get("to"):
        return None
    is_faulty = len(values) < len(entry)
    if is_faulty:  # Its fault is known, and must not be reported again as a missing value.
        values = {"cost": 1.0, "reliability": 1.0, "bandwidth": 0.0} | values | {"failure": None}
    link = DraftLink(place, values.pop("from"), values.pop("to"), values.pop("id", None) or str(position), **values)
    link.details = details
    if route is not None:
        with report.collecting(lead.removesuffix(": ")):
            _set_route(link, route)
    if not is_faulty:
        _set_chances(link, values, entry, lead, report)
    return link


def _set_route(link: DraftLink, text: object) -> None:
    from core.io.maps.lines import length_km
    from core.io.maps.wkt import read_routes

    link.parts = tuple(read_routes(text))
    if len(link.parts) > 1:
        link.parts = ()
        raise InputError("route must be one LINESTRING; give each branch a link of its own")
    link.line_name = link.details.get("name", link.details.get("Name", ""))
    # An imported link has its length and its reliability, from which its trenches were taken out.
    link.has_listed_trenches = link.length is not None and (link.reliability, link.failure) != (None, None)
    if link.length is None:
        link.length, link.is_measured = rounded(length_km(link.parts[0]), 4), True


def _details(table: Any, lead: str, report: Report) -> dict[str, str]:
    if isinstance(table, dict) and not any(isinstance(value, dict | list) for value in table.values()):
        return {heading: str(value) for heading, value in table.items()}
    report.faults.append(f'{lead}details must be a table of plain values, such as {{ Supplier = "Acme" }}')
    return {}


def _set_chances(part: DraftPart, values: dict[str, Any], entry: dict[str, Any], lead: str, report: Report) -> None:
    """Take the reliability or failure probability again from the entry, where it still has all of its digits."""
    if values.get("failure") is not None:
        if values.get("reliability") is not None:
            report.faults.append(f"{lead}it has both reliability and failure; keep one")
        part.set_failure(exact_probability(entry["failure"]))
    elif values.get("reliability") is not None and not isinstance(entry["reliability"], float):
        part.set_reliability(exact_probability(entry["reliability"]))


def _has_new_name(
    entry: dict[str, Any], values: dict[str, Any], taken: Container[str], lead: str, report: Report
) -> bool:
    if "name" not in entry:
        report.faults.append(f"{lead}it has no name; give it one")
    elif values.get("name", "") in taken:
        report.faults.append(f"{lead}the name is listed twice; remove one, or rename it")
    return "name" in values and values["name"] not in taken


def listed_nodes(entries: Any, report: Report) -> Draft:
    """The sites in `nodes`. Each entry is a name, or a table with a name and perhaps other values."""
    if not isinstance(entries, list):
        raise InputError('[network] nodes must be a list, such as [{ name = "A", lat = 52.4, lon = 4.9 }]')
    limits.NODES.check(len(entries))
    nodes, kinds = dict[str, DraftSite](), set[str]()
    for position, entry in enumerate(entries, 1):
        table = entry if isinstance(entry, dict) else {"name": entry}
        lead = f"node {position} ({table.get('name', '?')}): "
        values = parse_table(table, NODE_KEYS, lead, report)
        report.faults += [lead + fault for fault in alias_clashes(table.keys() & NODE_KEYS.keys())]
        axes = tuple(axis for axis in ("lon", "lat", "x", "y") if axis in table)
        if axes not in ((), ("lon", "lat"), ("x", "y")):
            report.faults.append(f"{lead}it has {' and '.join(axes)}; give both lat and lon, or both x and y")
            axes = ()
        if _has_new_name(table, values, nodes, lead, report):
            others = {field.name: values.get(field.name) for field in SITE_VALUES}
            nodes[values["name"]] = site = DraftSite(values["name"], *map(values.get, axes), **others)
            site.place = f"node {position}"
            _set_chances(site, values, table, lead, report)
            kinds.update(axes[:1])
    if len(kinds) > 1:
        report.faults.append("[network] nodes: some have lat and lon, and some x and y; use one kind")
    sites = list(nodes.values())
    return Draft(nodes=sites, coordinates="degrees" if kinds == {"lon"} else None, cited_risks=_cited_risks(sites))


def listed_risks(entries: Any, report: Report) -> list[DraftRisk]:
    example = '{ name = "bridge", reliability = 0.9998, links = [1, 2] }'
    if not isinstance(entries, list):
        raise InputError(f"[network] risks must be a list, such as [{example}]; a table of them goes in risks_file")
    limits.RISKS.check(len(entries))
    risks: dict[str, DraftRisk] = {}
    for position, entry in listed_tables(entries, "risk", example, report):
        place = f"risk {position}"
        lead = f"{place} ({entry.get('name', '?')}): "
        course = entry.pop("route", None), entry.pop("length", None)
        values = parse_table(entry, RISK_KEYS, lead, report, others=("route", "length"))
        if _has_new_name(entry, values, risks, lead, report):
            given = {key: value for key, value in values.items() if value is not None}
            risks[values["name"]] = risk = DraftRisk(place, **given)
            _set_chances(risk, values, entry, lead, report)
            if course != (None, None):
                from core.io.readers.risk_table import set_course  # It loads all that reads tables.

                set_course(risk, *course, report)
            if len(values) < len(entry):  # Its fault is known, and must not be reported again as a missing value.
                risk.set_failure(0.0)
    return list(risks.values())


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
        draft.nodes.append(DraftSite(str(site + 1), float(column), float(-row)))
        for step, is_inside in ((1, column + 1 < across), (across, row + 1 < down)):
            if is_inside:
                draft.links.append(DraftLink("grid", str(site + 1), str(site + step + 1)))
    return draft
