"""Maps for tests, in each format. A feature is a pair: its fields, and its geometry as in GeoJSON."""

import csv
import io
import json
import math
import sqlite3
import struct
import zipfile
from contextlib import closing
from html import escape

import shapefile
import shapely
from shapely.geometry import shape

KM = 1 / math.radians(6371.0088)  # In degrees of latitude, or of longitude at the equator.
HOURS_A_KM = 2.73 / 1000 * 12  # The downtime a year that ntd assumes.


def at(x, y):
    """The place so many km east and north of where the equator meets the meridian."""
    return [x * KM, y * KM]


def site(name, x, y, **fields):
    return {"name": name, **fields}, {"type": "Point", "coordinates": at(x, y)}


def line(*points, **fields):
    return fields, {"type": "LineString", "coordinates": [at(*point) for point in points]}


def named(source, target, *points, **fields):
    return line(*points, **{"from": source, "to": target, **fields})


def multi(*parts, **fields):
    return fields, {"type": "MultiLineString", "coordinates": [[at(*point) for point in part] for part in parts]}


def geojson(features):
    listed = [{"type": "Feature", "properties": fields, "geometry": geometry} for fields, geometry in features]
    return json.dumps({"type": "FeatureCollection", "features": listed})


def placemarks(features):
    def placemark(fields, geometry):
        kind, points = geometry["type"], geometry["coordinates"]
        text = " ".join(f"{x},{y},0" for x, y in ([points] if kind == "Point" else points))
        data = "".join(f'<Data name="{k}"><value>{escape(str(v))}</value></Data>' for k, v in fields.items())
        return (
            f"<Placemark><name>{escape(fields.get('name', ''))}</name><ExtendedData>{data}</ExtendedData>"
            f"<{kind}><coordinates>{text}</coordinates></{kind}></Placemark>\n"
        )

    return "".join(placemark(*feature) for feature in features)


def folder(name, body):
    return f"<Folder><name>{name}</name>{body}</Folder>\n"


def kml(body):
    body = body if isinstance(body, str) else placemarks(body)
    return f'<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n{body}</Document></kml>'


def zipped(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def _headings(features):
    return list(dict.fromkeys(name for fields, _ in features for name in fields))


def _layers(features):
    points = [feature for feature in features if feature[1]["type"] == "Point"]
    lines = [feature for feature in features if feature[1]["type"] != "Point"]
    return {name: own for name, own in (("routes", lines), ("sites", points)) if own}


def wkt_table(features, delimiter=","):
    writer = csv.DictWriter(text := io.StringIO(), ["WKT", *_headings(features)], delimiter=delimiter)
    writer.writeheader()
    writer.writerows({"WKT": shape(geometry).wkt, **fields} for fields, geometry in features)
    return text.getvalue()


def shapefiles(features, encoding="utf-8"):
    """The files by name, without a projection."""
    files = {}
    for layer, own in _layers(features).items():
        parts = {suffix: io.BytesIO() for suffix in ("shp", "shx", "dbf")}
        headings = _headings(own) or ["note"]
        with shapefile.Writer(**parts, encoding=encoding) as writer:
            for heading in headings:
                writer.field(heading, "C", 40)
            for fields, geometry in own:
                writer.shape(geometry)
                writer.record(*(str(fields.get(heading, "")) for heading in headings))
        files |= {f"{layer}.{suffix}": data.getvalue() for suffix, data in parts.items()}
    return files


def geopackage(features, envelope=0, script=""):
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(
            "CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);"
            "INSERT INTO gpkg_spatial_ref_sys VALUES (4326, 'EPSG', 4326, '');"
            "CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);"
        )
        head = b"GP\0" + bytes([envelope << 1 | 1]) + struct.pack("<i", 4326) + bytes((0, 32, 48, 48, 64)[envelope])
        for layer, own in _layers(features).items():
            headings = _headings(own)
            columns = "".join(f', "{heading}"' for heading in headings)
            database.execute(f"CREATE TABLE {layer} (fid INTEGER PRIMARY KEY, geom{columns})")
            database.execute("INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', 4326)", (layer,))
            rows = ((head + shapely.to_wkb(shape(geometry)), *map(fields.get, headings)) for fields, geometry in own)
            database.executemany(f"INSERT INTO {layer} VALUES (NULL, ?{', ?' * len(headings)})", rows)
        database.executescript(script)
        return database.serialize()


FORMATS = {
    "map.geojson": geojson,
    "map.kml": kml,
    "map.kmz": lambda features: zipped({"doc.kml": kml(features)}),
    "map.csv": wkt_table,
    "map.zip": lambda features: zipped(shapefiles(features)),
    "map.gpkg": geopackage,
}


def ends(scenario):
    return sorted(tuple(sorted((link.source, link.target))) for link in scenario.network.links)
