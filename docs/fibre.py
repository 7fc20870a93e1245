"""Write docs/fibre.kmz, the made-up map of "Plan from a route map".

python docs/fibre.py
"""

import math
import zipfile
from itertools import pairwise
from pathlib import Path

TOWNS = {
    "Alder": (14.0, 47.0),
    "Birch": (14.5, 47.45),
    "Cedar": (15.3, 47.5),
    "Dale": (15.8, 47.05),
    "Elm": (15.2, 46.6),
    "Fern": (14.5, 46.65),
    "Grove": (16.3, 47.5),
    "Heath": (14.3, 46.3),
}
BRIDGE, FORK = (14.25, 47.02), (15.5, 46.8)
FOLDERS = {
    "In service": {
        "North route": ["Alder", BRIDGE, "Birch", "Cedar", "Dale"],
        "South route": ["Alder", BRIDGE, "Fern", "Elm", FORK, "Dale"],
        "Grove spur": [(15.502, 46.799), (16.1, 46.85), "Grove"],  # It starts a little off the south route.
        "Heath spur": ["Elm", (14.8, 46.35), "Heath"],
    },
    "Proposed": {"Lake road": ["Cedar", (15.8, 47.65), "Grove"]},
}


def winding(stops):
    points = [TOWNS.get(stop, stop) for stop in stops]
    for (x, y), (to_x, to_y) in pairwise(points):
        for step in range(12):
            share, sway = step / 12, 0.04 * math.sin(step * math.pi / 3)
            yield x + share * (to_x - x) - sway * (to_y - y), y + share * (to_y - y) + sway * (to_x - x)
    yield points[-1]


def placemark(name, kind, points):
    text = " ".join(f"{x:.5f},{y:.5f},0" for x, y in points)
    return f"<Placemark><name>{name}</name><{kind}><coordinates>{text}</coordinates></{kind}></Placemark>\n"


def folder(name, placemarks):
    return f"<Folder><name>{name}</name>\n{''.join(placemarks)}</Folder>\n"


if __name__ == "__main__":
    body = folder("Towns", (placemark(name, "Point", [point]) for name, point in TOWNS.items()))
    for title, routes in FOLDERS.items():
        body += folder(title, (placemark(name, "LineString", winding(stops)) for name, stops in routes.items()))
    kml = f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Fibre</name>\n{body}</Document></kml>\n'
    with zipfile.ZipFile(Path(__file__).with_suffix(".kmz"), "w") as archive:
        archive.writestr(zipfile.ZipInfo("doc.kml"), kml, zipfile.ZIP_DEFLATED)
