"""KML 2.2 and 2.3, as Google Earth and GIS programs write it: placemarks in folders, with their data fields."""

import html
import json
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

import numpy as np

from core.data.errors import InputError
from core.io.draft import Options, Report, some
from core.io.maps.content import Attributes, Layer, MapContent, Shape
from core.io.maps.lines import Array
from core.io.readers import risk_table, xml
from core.io.text import decode

_GROUPS = ("MultiGeometry", "MultiTrack", "GeometryCollection")
_CELL = r"<t[dh]\b[^<>]*>((?:[^<]|<(?!/?t[dhr]\b|table)[^<>]*>)*+)</t[dh]>\s*"
_ROW = re.compile(rf"(?i)<tr\b[^<>]*>\s*{_CELL}{_CELL}</tr>")
_TAG = re.compile(r"<[^<>]*>")
_PREFIXES = ("xsi", "gx", "atom", "kml")
_OWN_ID = re.compile(r"ntd-(site|line)-(\d{1,9})")
_LONGEST_REMARK = 200


def read_into(content: MapContent, data: bytes, name: str, options: Options, report: Report) -> list[str]:
    """Returns the addresses of its NetworkLinks. `name` is that of a file in an archive."""
    root = xml.parse(_with_prefixes(decode(data, options.encoding, report)))
    for element, layer in sorted(_placemarks(root, ()), key=lambda each: _own_number(each[0])):
        title = _text(element, "name")
        place = f"{name}{xml.place_of(element)}" + (f", {title[:40]!r}" if title else "")
        try:
            _add(content, element, place, layer)
        except InputError:
            raise
        except ValueError:
            raise InputError(
                f"{place}: its coordinates must be longitude,latitude, with spaces between the points"
            ) from None
    for document in root.findall("Document"):
        if listed := _fields(document).get("risks"):
            content.risks += risk_table.read_list(_json(str(listed)), options, report)
    return [_text(link, ".//href") for link in root.iter("NetworkLink")]


def _with_prefixes(text: str) -> str:
    """Google Earth reads files that use its usual prefixes without declaring them, and ArcGIS writes such."""
    if not (root := re.search(r"<(?:\w+:)?kml\b([^<>]*)>", text)):
        return text
    missing = "".join(f' xmlns:{prefix}="{prefix}"' for prefix in _PREFIXES if f"xmlns:{prefix}" not in root[1])
    return text[: root.start(1)] + missing + text[root.start(1) :]


def _own_number(placemark: Element) -> int:
    """The place in its network of what ntd wrote, and 0 for any other placemark."""
    found = _OWN_ID.fullmatch(placemark.get("id", ""))
    return int(found[2]) if found else 0


def _add(content: MapContent, placemark: Element, place: str, layer: Layer) -> None:
    """ntd's own placemarks count without a geometry too, and their lines stay as they were written."""
    shape = _shape(placemark)
    if not (own := _OWN_ID.fullmatch(placemark.get("id", ""))):
        content.add(place, shape, _attributes(placemark), layer)
    elif own[1] == "site":
        content.add_site(place, shape, _attributes(placemark))
    else:
        content.add_line(place, shape._replace(follows_great_circles=False), _fields(placemark))


def note_links(addresses: list[str], content: MapContent, report: Report) -> None:
    if not addresses:
        return
    note = f"it refers to other maps ({some(addresses, 2)}), and ntd fetches nothing"
    if not content.lines and not content.sites:
        raise InputError(f"{note}; in Google Earth, save the folder that they load as KMZ")
    report.warn(f"{note}, so what they hold is left out")


def _json(text: str) -> object:
    try:
        return json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
    except (ValueError, RecursionError):
        return text


def _placemarks(parent: Element, layer: Layer) -> Iterator[tuple[Element, Layer]]:
    if parent.tag == "Placemark":
        yield parent, layer
    elif parent.tag in ("kml", "Document", "Folder"):
        name = _text(parent, "name")
        for child in parent:
            yield from _placemarks(child, (*layer, name) if name else layer)


def _text(element: Element, path: str) -> str:
    return " ".join((element.findtext(path) or "").split())


def _attributes(placemark: Element) -> Attributes:
    """ArcGIS writes the fields as a table in the description."""
    fields, description = _fields(placemark), placemark.findtext("description") or ""
    if not fields:
        fields = {_plain(name): _plain(value) for name, value in _ROW.findall(description) if _plain(name)}
        fields = {name: None if value == "<Null>" else value for name, value in fields.items()}
    if not fields and 0 < len(remark := _plain(description)) <= _LONGEST_REMARK:
        fields = {"description": remark}
    has_name = any(name.lower() == "name" and value for name, value in fields.items())
    return fields if has_name else {**fields, "name": _text(placemark, "name")}


def _fields(feature: Element) -> Attributes:
    plain = {data.get("name"): data.findtext("value") for data in feature.iterfind("ExtendedData/Data")}
    typed = {data.get("name"): data.text for data in feature.iterfind("ExtendedData/SchemaData/SimpleData")}
    return {name: value for name, value in (plain | typed).items() if name}


def _plain(markup: str) -> str:
    return " ".join(html.unescape(_TAG.sub(" ", markup)).split())


def _shape(placemark: Element) -> Shape:
    points, lines, is_on_ground = [], [], False
    for geometry in _geometries(placemark):
        if geometry.tag == "Track":
            vertices = _vertices(" ".join(",".join((each.text or "").split()) for each in geometry.findall("coord")))
        else:
            vertices = _vertices(geometry.findtext("coordinates") or "")
        if geometry.tag == "Point" and len(vertices):
            points.append(vertices[:1])
        elif len(vertices) > 1:  # Google Earth saves a path of one click, or of none.
            lines.append(vertices)
            is_on_ground |= _text(geometry, "tessellate") in ("1", "true")
    return Shape(points, lines, follows_great_circles=is_on_ground)


def _geometries(parent: Element) -> Iterator[Element]:
    for child in parent:
        if child.tag in _GROUPS:
            yield from _geometries(child)
        elif child.tag in ("Point", "LineString", "LinearRing", "Track"):
            yield child


def _vertices(text: str) -> Array:
    """Tuples have an altitude or none. Google Earth allows spaces around their commas, which the standard does not."""
    text = " ".join(text.split()).replace(", ", ",").replace(" ,", ",")
    tuples = [each.split(",") for each in text.split()]
    if not all(2 <= len(each) <= 3 for each in tuples):
        raise ValueError
    return np.array([[float(each[axis]) for each in tuples] for axis in (0, 1)]).T
