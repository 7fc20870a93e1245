"""JSON, parsed within the limits and handed to the reader of its shape: node-link, GeoJSON or OFDS."""

import json
import re
from collections.abc import Collection
from typing import Any

from core.data.errors import InputError
from core.io import limits
from core.io.draft import Draft, Options, Report
from core.io.readers import node_link
from core.io.text import is_map

_GEOJSON = ("FeatureCollection", "Feature", "LineString", "MultiLineString", "GeometryCollection")
_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")


def read(text: str, options: Options, report: Report) -> Draft:
    document = parse(text)
    if (options.file_format == "ofds" and not _is_geojson(document)) or _is_ofds(document):
        from core.io.readers import ofds

        return ofds.read(document, options, report)
    if options.file_format == "geojson" or _is_geojson(document):
        from core.io.readers import geojson

        return geojson.read(document, options, report)
    return node_link.read(document, options, report)


def read_sites(text: str, options: Options, report: Report, wanted: Collection[str]) -> Draft:
    from core.io.readers import geojson

    if not _is_geojson(document := parse(text)):
        raise InputError("it is not a table; list the sites in CSV or xlsx, or as points in GeoJSON")
    return geojson.read(document, options, report).without_links()


def _is_geojson(document: Any) -> bool:
    return isinstance(document, dict) and document.get("type") in _GEOJSON


def _is_ofds(document: Any) -> bool:
    return isinstance(document, dict) and any(isinstance(document.get(key), list) for key in ("networks", "spans"))


def parse(text: str) -> Any:
    """Numbers stay as written, so that a name keeps its digits and a reliability its nines."""
    limits.LINKS.check_matches(r'"(?:source|from|start)"\s*:', text)
    if is_map(text[:65536].encode("ascii", "ignore")):
        limits.VERTICES.check(max(text.count(",") // 4, text.count("[") * 4 // 5, text.count("{")))
    else:
        limits.VALUES.check(text.count(","))
    try:
        document = json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
    except RecursionError:
        raise limits.NESTING.error() from None
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{where}: not valid JSON ({error.msg}); check its quotes, commas and brackets") from None
    _check_nesting(document)
    if _SURROGATE.search(text):  # JSON can escape half of a surrogate pair, which no other format can hold.
        return json.loads(re.sub("[\ud800-\udfff]", "\ufffd", json.dumps(document, ensure_ascii=False)))
    return document


def _check_nesting(document: Any) -> None:
    level, depth = [document], 0
    while level := [item for item in level if isinstance(item, dict | list)]:
        limits.NESTING.check(depth := depth + 1)
        level = [item for parent in level for item in (parent.values() if isinstance(parent, dict) else parent)]
