"""KML 2.2, for Google Earth: a folder each for what to build, what exists, the shared trenches and the sites."""

import io
import zipfile
from collections.abc import Iterable, Mapping

from core.data.scenario import Scenario
from core.io.build.geography import Point
from core.io.writers.features import LOOKS, LineFeature, SiteFeature, check_network, line_features, site_features
from core.io.writers.fields import Value, risks_text, spelled, xml_text

# Google Earth shows a balloon as HTML, by default with every field. These hold none of the user's text.
_LINK_BALLOON = "<BalloonStyle><text>$[length] km, cost $[cost]</text></BalloonStyle>"
_TRENCH_BALLOON = "<BalloonStyle><text>$[length] km</text></BalloonStyle>"
_NO_BALLOON = "<BalloonStyle><displayMode>hide</displayMode></BalloonStyle>"
_SITE_STYLES = (
    f'<Style id="site"><IconStyle><scale>0.8</scale></IconStyle>{_NO_BALLOON}</Style>',
    '<Style id="junction"><IconStyle><scale>0.4</scale></IconStyle>'
    f"<LabelStyle><scale>0</scale></LabelStyle>{_NO_BALLOON}</Style>",
)


def text(scenario: Scenario, is_design: bool) -> str:
    check_network(scenario.network)
    lines, sites = list(line_features(scenario, is_design)), list(site_features(scenario))
    rows = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>',
        f"<name>{xml_text(scenario.name)}</name><open>1</open>",
        *map(_line_style, LOOKS),
        *_SITE_STYLES,
        *([_data({"risks": risks_text(scenario)})] if scenario.network.risks else []),
    ]
    # The numbers keep the network's order, which the folders break up.
    for plan, look in reversed(LOOKS.items()):
        rows += _folder(look.title, [_line(line, i) for i, line in enumerate(lines, 1) if line.plan == plan])
    for title, is_terminal in (("Sites", True), ("Junctions", False)):
        own = ((i, site) for i, site in enumerate(sites, 1) if site.fields.get("terminal", True) == is_terminal)
        rows += _folder(title, [_site(site, i) for i, site in own])
    return "\n".join([*rows, "</Document></kml>\n"])


def zipped(kml: str) -> bytes:
    """A KMZ. It has no date, so that the same plan gives the same file."""
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr(zipfile.ZipInfo("doc.kml"), kml.encode("utf-8", "replace"), zipfile.ZIP_DEFLATED)
    return data.getvalue()


def _style_id(plan: str) -> str:
    return plan.replace(" ", "-")


def _line_style(plan: str) -> str:
    _, colour, width = LOOKS[plan]
    red, green, blue = colour[1:3], colour[3:5], colour[5:]
    opacity, balloon = ("a0", _TRENCH_BALLOON) if plan == "shared trench" else ("ff", _LINK_BALLOON)
    style = f"<LineStyle><color>{opacity}{blue}{green}{red}</color><width>{width}</width></LineStyle>"
    return f'<Style id="{_style_id(plan)}">{style}{balloon}</Style>'


def _folder(title: str, placemarks: list[str]) -> list[str]:
    return [f"<Folder><name>{title}</name>", *placemarks, "</Folder>"] if placemarks else []


def _line(line: LineFeature, number: int) -> str:
    parts = [f"<LineString><tessellate>1</tessellate>{_coordinates(part)}</LineString>" for part in line.lines]
    geometry = f"<MultiGeometry>{''.join(parts)}</MultiGeometry>" if parts[1:] else "".join(parts)
    return _placemark(f"ntd-line-{number}", line.title, _style_id(line.plan), line.fields, geometry)


def _site(site: SiteFeature, number: int) -> str:
    geometry = f"<Point>{_coordinates([site.point])}</Point>" if site.point else ""
    style = "site" if site.fields.get("terminal", True) else "junction"
    fields = {name: value for name, value in site.fields.items() if name != "name"}
    return _placemark(f"ntd-site-{number}", str(site.fields["name"]), style, fields, geometry)


def _placemark(id: str, title: str, style: str, fields: Mapping[str, Value], geometry: str) -> str:
    head = f"<name>{xml_text(title)}</name><styleUrl>#{style}</styleUrl>"
    return f'<Placemark id="{id}">{head}{_data(fields)}{geometry}</Placemark>'


def _data(fields: Mapping[str, Value]) -> str:
    data = (f'<Data name="{xml_text(k)}"><value>{xml_text(spelled(v))}</value></Data>' for k, v in fields.items())
    return f"<ExtendedData>{''.join(data)}</ExtendedData>" if fields else ""


def _coordinates(points: Iterable[Point]) -> str:
    return f"<coordinates>{' '.join(f'{x!r},{y!r}' for x, y in points)}</coordinates>"
