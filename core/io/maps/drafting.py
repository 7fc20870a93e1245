"""From a map's points and lines to a draft. Lines that name no sites are joined later, once all sites are known."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from core.data.errors import InputError
from core.data.quantities import rounded
from core.io.build.geography import great_circle_km
from core.io.draft import Draft, DraftLink, Options, Report, counted, some
from core.io.maps import layers, named_ends
from core.io.maps.content import Attributes, MapContent, MapLine, MapSite
from core.io.maps.lines import KM_A_DEGREE, Array, length_km
from core.io.maps.named_ends import NamedLine
from core.io.maps.places import coordinates_name
from core.io.placeholders import is_placeholder
from core.io.readers.angles import is_position
from core.io.readers.columns import assign
from core.io.readers.graph import Vertex, graph_draft
from core.io.readers.headings import role_name
from core.io.readers.meaning import links_of
from core.io.readers.node_link import end_keys
from core.io.readers.statuses import meaning_of, stated_meanings, status_key
from core.io.readers.table import Table, text_of
from core.io.writers.features import STYLE_FIELDS

_LABELS = ("name", "label", "site", "title", "city")
# A GIS adds these, in the units of whichever projection the layer once had.
_GIS_LENGTH = re.compile(r"(?i)(shape|geom\w*)[\W_]*(st)?_?len\w*\W*|st_?length\b.*|st_length_.*")


def map_draft(content: MapContent, options: Options, report: Report) -> Draft:
    layers.keep_chosen(content, options, report)
    if content.skipped:
        report.warn(f"left out {counted(content.skipped, 'feature')} with neither a point nor a line")
    lines = [line for line in content.lines if line.attributes.get("plan") != "shared trench"]
    sites, lookups = _listed_sites(content.sites, any(any(line.ends or ()) for line in lines), options, report)
    named = [_named(line, lookups, options, report) for line in lines]
    if sites:
        named_ends.find_listed(named, sites, lookups, report)
    else:
        sites = [_labelled(site, site.key) for site in named_ends.place_unlisted(named, options.join_km, report)]
    draft = _site_draft(sites, options, report)
    draft.risks, draft.is_directed, draft.marks_sites = content.risks, content.is_directed, bool(content.sites)
    ends = [tuple("" if index is None else draft.nodes[index].name for index in line.sites) for line in named]
    table = Table.of_attributes((line.place, _link_attributes(line, options)) for line in lines)
    table.prefers_comma = content.prefers_comma
    draft.links = links_of(table, *assign(table, options, report), ends, options, report)  # type: ignore[arg-type]
    for link, line, own in zip(draft.links, lines, named, strict=True):
        _draw(link, line, own.route, report)
    layers.mark_statuses(draft.links, [() if _is_export(line) else line.layer for line in lines], options, report)
    _measure(draft.links, lines, options, report)
    draft.links = [link for link in draft.links if link.parts or (link.source and link.target)]
    if any(link.parts for link in draft.links):
        draft.coordinates = "degrees"
    if not draft.links and not draft.nodes and not report.faults:
        raise InputError("it has no points and no lines")
    return draft


def _stated(role: str, attributes: Attributes, options: Options, report: Report) -> str | None:
    """The field that `columns` names for a role, if the feature has it."""
    for entry in options.columns:
        word, _, heading = (part.strip().casefold() for part in entry.partition("="))
        if word == role and (found := next((name for name in attributes if name.casefold() == heading), None)):
            report.columns_found.add(entry)
            return found
    return None


def _listed_sites(
    points: Sequence[MapSite], has_ids: bool, options: Options, report: Report
) -> tuple[list[MapSite], list[dict[str, list[int]]]]:
    """The sites, and their indices by id, by name and by other codes. A point that is drawn twice is one site."""
    sites: list[MapSite] = []
    by_id, by_name, by_code = (defaultdict[str, list[int]](list) for _ in range(3))
    twice = []
    for site in points:
        texts = {name.lower(): text_of(value) for name, value in site.attributes.items()}
        codes = [text for name, text in texts.items() if text and role_name(name, of_sites=True) == "name"]
        stated = text_of(site.attributes.get(_stated("name", site.attributes, options, report) or ""))
        others = [site.key, *codes] if has_ids else [*sorted(codes, key=str.isdecimal), site.key]
        label = next(filter(None, (stated, *map(texts.get, _LABELS), *others)), "")
        same = [i for i in by_name.get(label, [])[-20:] if _is_same_place(sites[i], site, options.join_km)]
        if same and not (has_ids and site.key != sites[same[0]].key):
            twice.append(label)
            first = sites[same[0]]
            sites[same[0]] = first._replace(attributes=_labelled(site, label).attributes | first.attributes)
            continue
        for lookup, names in ((by_id, [site.key]), (by_name, [label, texts.get("code", "")]), (by_code, codes)):
            for name in filter(None, set(names)):
                lookup[name].append(len(sites))
        sites.append(_labelled(site, label or (coordinates_name(site.point) if site.point else site.place)))
    if twice:
        report.notes.append(f"took points of one name and place for one site: {some(dict.fromkeys(twice), 3)}")
    return sites, [dict(by_id), dict(by_name), dict(by_code)]


def _is_same_place(a: MapSite, b: MapSite, km: float) -> bool:
    return a.point is not None and b.point is not None and great_circle_km(a.point, b.point) <= km


def _labelled(site: MapSite, label: str) -> MapSite:
    if not site.point:
        return site._replace(attributes=site.attributes | {"label": label})
    values = {name: cell for name, cell in site.attributes.items() if not _names_or_places(name)}
    return site._replace(attributes={**values, "label": label, "lon": site.point[0], "lat": site.point[1]})


def _names_or_places(heading: str) -> bool:
    """Whether a field would compete with a point's own label and position."""
    return is_position(heading) or role_name(heading, of_sites=True) in ("name", "lat", "lon", "x", "y")


def _site_draft(sites: Sequence[MapSite], options: Options, report: Report) -> Draft:
    vertices = [Vertex(site.place, str(index), site.attributes) for index, site in enumerate(sites)]
    draft = graph_draft(vertices, [], options, report)
    meanings = stated_meanings(options)
    for node, site in zip(draft.nodes, sites, strict=True):
        texts = {name.lower(): text_of(value) for name, value in site.attributes.items()}
        word = texts.get("status") or texts.get("node status", "")
        status = meanings.get(status_key(word)) or meaning_of(word) or layers.stated_status(site.layer, meanings)
        node.aliases = (site.key,) if site.key else ()
        node.is_gone = status == "gone"
        node.is_junction = meaning_of(texts.get("terminal", "")) == "no"
    return draft


def _named(line: MapLine, lookups: Sequence[dict[str, list[int]]], options: Options, report: Report) -> NamedLine:
    """The line with the names of its ends, which are taken out of its fields."""
    names = line.ends or ("", "")
    if not line.ends and not options.leaves_out("from"):
        usual = end_keys(line.attributes)
        keys = [_stated(role, line.attributes, options, report) or usual[i] for i, role in enumerate(("from", "to"))]
        if all(key in line.attributes for key in keys):  # A `source` by itself is a credit.
            names = text_of(line.attributes.pop(keys[0])), text_of(line.attributes.pop(keys[1], None))
    elif options.leaves_out("from") and line.parts:
        names = "", ""

    def real(name: str) -> str:
        is_listed = any(len(lookup.get(name, ())) == 1 for lookup in lookups)
        return name if is_listed or not is_placeholder(name) else ""

    names = real(names[0]), real(names[1])
    route = named_ends.chained(line.parts) if any(names) else None
    if not all(names) and route is None:
        if not line.parts:
            given = " and ".join(map(repr, line.ends)) if line.ends and all(line.ends) else "its fields"
            report.faults.append(f"{line.place}: it has no line, and {given} name no two sites; give it from and to")
        names = "", ""
    return NamedLine(line.place, names, route, [None, None], _is_export(line))


def _is_export(line: MapLine) -> bool:
    return all(text_of(line.attributes.get(name)) for name in ("id", "cost", "existing", "plan"))


def _link_attributes(line: MapLine, options: Options) -> Attributes:
    is_export, has_length = _is_export(line), options.states("length")
    return {
        name: cell
        for name, cell in line.attributes.items()
        if not (is_export and name in STYLE_FIELDS)
        and (has_length or not line.parts or not _GIS_LENGTH.fullmatch(name))
    }


def _draw(link: DraftLink, line: MapLine, route: Array | None, report: Report) -> None:
    if link.source or link.target:
        link.parts = () if route is None else (route,)
        link.is_sketch = line.is_straight
        if route is None and line.parts:
            report.warn(f"{line.place}: its line is in pieces that make no one route, so only its length is used")
    else:
        link.parts = tuple(line.parts)
    link.has_listed_trenches = _is_export(line)
    link.line_name = next((text_of(cell) for name, cell in line.attributes.items() if name.lower() == "name"), "")


def _measure(links: Sequence[DraftLink], lines: Sequence[MapLine], options: Options, report: Report) -> None:
    drawn = [(link, line.parts) for link, line in zip(links, lines, strict=True) if line.parts]
    unused = dict.fromkeys(repr(name) for line in lines if line.parts for name in line.attributes)
    if not options.states("length") and (own := [name for name in unused if _GIS_LENGTH.fullmatch(name[1:-1])]):
        report.notes.append(f"not used: {some(own)}, which a GIS measures in its projection (--columns length=...)")
    bare = [(link, parts) for link, parts in drawn if link.has_bare_length and link.length]
    if bare and not options.states("length") and not options.length_unit and (frame := _false_frame(bare)):
        report.assume(f"measured the lines anew, as their lengths are in {frame} (--length-unit keeps them)")
        for link, _ in bare:
            link.length, link.has_bare_length = None, False
    unmeasured = [(link, parts) for link, parts in drawn if link.length is None]
    for link, parts in unmeasured:
        link.length, link.is_measured = rounded(sum(map(length_km, parts)), 4), True
    if unmeasured:
        report.notes.append(f"length of {counted(len(unmeasured), 'line')}: measured along the route")


def _false_frame(links: Sequence[tuple[DraftLink, list[Array]]]) -> str | None:
    """The frame in which all lengths were measured, if it is one that gives no true lengths."""

    def flat(line: Array) -> float:
        return float(np.hypot(*np.diff(line, axis=0).T).sum())

    def mercator(line: Array) -> float:
        north = np.degrees(np.arcsinh(np.tan(np.radians(line[:, 1]))))
        return flat(np.column_stack((line[:, 0], north))) * KM_A_DEGREE * 1.00112  # Its sphere is the equator's.

    sample = links[:50]
    stated = np.array([link.length for link, _ in sample])
    true, degrees, stretched = (
        np.array([sum(map(measure, parts)) for _, parts in sample]) for measure in (length_km, flat, mercator)
    )
    if np.allclose(stated, degrees, rtol=0.002, atol=0):
        return "degrees"
    is_mercator = any(np.allclose(stated, stretched * unit, rtol=0.002, atol=0) for unit in (1, 1000))
    return "Web Mercator" if is_mercator and stretched.sum() > 1.02 * true.sum() else None
