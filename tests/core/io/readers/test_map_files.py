import random
import subprocess
import sys

import pyproj
import pytest

from core import InputError, load
from core.io import limits
from tests.core.io.helpers import column, noted, workbook
from tests.core.io.maps.drawing import (
    FORMATS,
    ends,
    folder,
    geojson,
    geopackage,
    kml,
    line,
    placemarks,
    shapefiles,
    site,
    wkt_table,
    zipped,
)

TOWNS = [site("Köln", 0, 0), site("Metz", 10, 0), site("Łódź", 10, 8)]
CABLES = [line((0, 0), (10, 0), (10, 8), name="Main", cost=36), line((10, 8), (0, 0), name="Back", cost=7)]
MAP = TOWNS + CABLES
RING = [("Köln", "Metz"), ("Köln", "Łódź"), ("Metz", "Łódź")]


def path_of(coordinates, more=""):
    return kml(f"<Placemark>{more}<LineString><coordinates>{coordinates}</coordinates></LineString></Placemark>")


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_gives_the_same_network_whatever_the_file_is_called(files, name):
    scenario = files.load("map", FORMATS[name](MAP))
    assert ends(scenario) == RING and column(scenario, "cost") == pytest.approx([20, 16, 7])
    assert scenario.details["2"] == {"name": "Back"}


@pytest.mark.parametrize("name", FORMATS)
def test_the_sites_may_be_in_another_file(files, name):
    sites = files.write(f"sites-{name}", FORMATS[name](TOWNS))
    assert ends(files.load("a.kml", kml(CABLES), nodes_file=sites)) == RING


@pytest.mark.parametrize("name", [*FORMATS, "routes.shp", "routes.dbf"])
def test_damage_gives_a_message_or_a_network(files, name):
    rng, parts = random.Random(name), shapefiles(MAP)
    content = FORMATS[name](MAP) if name in FORMATS else parts[name]
    content = content if isinstance(content, bytes) else content.encode()
    used = [i for i, byte in enumerate(content) if byte or name not in FORMATS]
    refused = 0
    for _ in range(40):
        data, at = bytearray(content), rng.choice(used)
        data[at : at + rng.choice([1, 1, 1, 8, len(data)])] = rng.choice([b"", b"\xff", b"9", b"-", rng.randbytes(1)])
        path = files.write(name, bytes(data)) if name in FORMATS else None
        try:
            load(path or files.write("a.zip", zipped(parts | {name: bytes(data)})))
        except InputError:
            refused += 1
    assert refused


@pytest.mark.parametrize(
    "text",
    [
        path_of("\n\t0,0,5\n\t0.1,0 "),
        path_of("0,0 0.1,0").replace("<Document", '<Document xsi:schemaLocation="undeclared"'),
        path_of("0, 0 0.1 ,0,  12"),
        path_of("0,0 0.1,0").replace("<kml ", "<k:kml xmlns:k='u' ").replace("</kml", "</k:kml"),
        kml("<Placemark><x:Track xmlns:x='u'><x:coord>0 0 9</x:coord><x:coord>0.1 0 9</x:coord></x:Track></Placemark>"),
        path_of("0,0 0.1,0")
        .replace("<LineString>", "<MultiGeometry><Point><coordinates>1,1</coordinates></Point><LineString>")
        .replace("</LineString>", "</LineString></MultiGeometry>"),
    ],
)
def test_the_ways_to_write_a_line_in_kml(files, text):
    scenario = files.load("a.kml", text)
    assert column(scenario, "length") == [11.12] and len(scenario.network.nodes) == 2


@pytest.mark.parametrize(
    "fields",
    [
        '<ExtendedData><SchemaData schemaUrl="#s"><SimpleData name="Cost">7</SimpleData></SchemaData></ExtendedData>',
        "<description><![CDATA[<table><tr><td>Main</td></tr><tr><td><table><tr bgcolor='#eee'>\n<td>Cost</td>\n"
        "<td><b>7</b></td></tr><tr><td>MTTR</td><td>&lt;Null&gt;</td></tr></table></td></tr></table>]]></description>",
    ],
)
def test_kml_fields_are_in_a_schema_or_in_the_description(files, fields):
    assert column(files.load("a.kml", path_of("0,0 0.1,0", fields)), "cost") == [7]


def test_a_long_path_on_the_ground_follows_the_great_circle(files):
    text = path_of("0,60 10,60").replace("<coordinates>", "<tessellate>1</tessellate><coordinates>")
    (link,) = files.load("a.kml", text).network.links
    assert max(latitude for _, latitude in link.route) == pytest.approx(60.0945, abs=0.001)


def test_what_is_no_point_or_line_is_counted(files):
    area = "<Polygon><outerBoundaryIs><LinearRing><coordinates>0,0 1,0 1,1 0,0</coordinates></LinearRing>"
    text = kml(placemarks(MAP) + f"<Placemark>{area}</outerBoundaryIs></Polygon></Placemark>")
    assert noted(files.load("a.kml", text), "left out 1 feature")


FOLDERS = kml(
    folder("Towns", placemarks(TOWNS))
    + folder("Fibre", folder("Phase 1", placemarks(CABLES[:1])) + folder("Proposed", placemarks(CABLES[1:])))
)


@pytest.mark.parametrize(
    ("keys", "built"),
    [
        ({}, [False, False, False]),
        ({"existing": True}, [True, True, False]),
        ({"statuses": "phase 1=built"}, [True, True, False]),
        ({"statuses": "Fibre=built,Phase 1=planned"}, [False, False, True]),
        ({"statuses": "Phase 1=gone"}, [False]),
        ({"sheet": "Phase 1"}, [False, False]),
    ],
)
def test_folders_say_what_is_built(files, keys, built):
    scenario = files.load("a.kml", FOLDERS, **keys)
    assert column(scenario, "existing") == built and len(scenario.network.nodes) == 3


def test_an_unknown_folder_is_refused(files):
    assert "did you mean 'Phase 1'" in files.faults("a.kml", FOLDERS, sheet="Phase1x")


def test_nothing_outside_the_file_is_read(files):
    other = files.write("other.kml", kml(MAP))
    link = f"<NetworkLink><Link><href>{other}</href></Link></NetworkLink>"
    assert "fetches nothing" in files.faults("a.kml", kml(link))
    assert "fetches nothing" in files.faults("a.kmz", zipped({"doc.kml": kml(link)}))
    assert noted(files.load("a.kml", kml(link + placemarks(CABLES))), "fetches nothing")
    entity = f'<!DOCTYPE kml [<!ENTITY other SYSTEM "{other.as_uri()}">]>\n<kml><Document>&other;</Document></kml>'
    assert "entities" in files.faults("a.kml", entity)


def test_a_kmz_may_link_to_its_own_files(files):
    link = "<NetworkLink><Link><href>files/ring.kml</href></Link></NetworkLink>"
    scenario = files.load("a.kmz", zipped({"doc.kml": kml(link), "files/ring.kml": kml(MAP)}))
    assert ends(scenario) == RING and not noted(scenario, "fetches")


def test_an_archive_with_several_formats_may_hold_copies(files):
    assert noted(files.load("a.zip", zipped({"a.kml": kml(MAP), "a.geojson": geojson(MAP)})), "if they are copies")


def test_an_archive_keeps_to_the_limit_when_unpacked(files, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_MAP_BYTES", limits.Limit(1000, "bytes when unpacked"))
    assert "1,000 bytes when unpacked" in files.faults("a.kmz", zipped({"doc.kml": kml(MAP)}))


def test_a_shapefile_is_read_with_the_files_beside_it(files):
    for name, data in shapefiles(MAP, "cp1250").items():
        files.write(name, data)
    files.write("sites.cpg", "1250")
    scenario = load(files.folder / "routes.shp", {"nodes_file": files.folder / "sites.shp"})
    assert ends(scenario) == RING and noted(scenario, "took routes to be in degrees")


def test_a_name_keeps_a_last_byte_that_looks_like_a_space(files):
    features = site("Città", 0, 0), site("Å", 9, 0), line((0, 0), (9, 0))
    assert ends(files.load("a.zip", zipped(shapefiles(features)))) == [("Città", "Å")]


def test_a_deleted_row_takes_its_own_shape_with_it(files):
    parts = shapefiles(CABLES)
    table = bytearray(parts["routes.dbf"])
    table[int.from_bytes(table[8:10], "little")] = ord("*")
    scenario = files.load("a.zip", zipped(parts | {"routes.dbf": bytes(table)}))
    assert (column(scenario, "cost"), column(scenario, "length")) == ([7], [12.81])


@pytest.mark.parametrize("envelope", range(5))
def test_a_geopackage_s_geometry_may_have_any_envelope(files, envelope):
    assert ends(files.load("a.gpkg", geopackage(MAP, envelope))) == RING


def test_a_view_that_never_ends_is_given_up(files, monkeypatch):
    monkeypatch.setattr("core.io.readers.geopackage._MOST_STEPS", 5)
    script = (
        "CREATE VIEW endless AS WITH RECURSIVE n(geom) AS (SELECT 1 UNION ALL SELECT 1 FROM n) SELECT * FROM n "
        "WHERE geom = 2; INSERT INTO gpkg_geometry_columns VALUES ('endless', 'geom', 4326);"
    )
    assert "not a readable GeoPackage" in files.faults("a.gpkg", geopackage(MAP, script=script))


# On the central meridian of zone 33, from the equator, at its scale of 0.9996.
UTM = [({}, {"type": "LineString", "coordinates": [[500_000, 0], [500_000, 11_053]]})]


@pytest.mark.parametrize(
    ("content", "keys"),
    [
        (wkt_table(UTM), {"crs": "EPSG:32633"}),
        (wkt_table(UTM).replace('"LINE', '"SRID=32633;LINE'), {}),
        (zipped(shapefiles(UTM) | {"ROUTES.PRJ": pyproj.CRS(32633).to_wkt("WKT1_ESRI")}), {}),
        *(
            (geojson(UTM).replace("{", f'{{"crs": {{"properties": {{"name": "{name}"}}}}, ', 1), {})
            for name in ("urn:ogc:def:crs:EPSG:6.3:32633", "http://www.opengis.net/def/crs/EPSG/0/32633")
        ),
    ],
    ids=range(5),
)
def test_the_ways_to_name_a_projection(files, content, keys):
    (link,) = files.load("a", content, **keys).network.links
    assert [*link.route[0], *link.route[1]] == pytest.approx([15, 0, 15, 0.1], abs=1e-5)


def test_projected_coordinates_are_never_taken_for_degrees(files):
    assert "--crs" in files.faults("a.csv", wkt_table(UTM))


def test_proj_is_offline_while_it_works(files, monkeypatch):
    """The setting is a stand-in, so that no run of this test could fetch anything."""
    settings, make = [True], pyproj.Transformer.from_crs
    monkeypatch.setattr(pyproj.network, "is_network_enabled", lambda: settings[-1])
    monkeypatch.setattr(pyproj.network, "set_network_enabled", settings.append)
    seen = []
    monkeypatch.setattr(pyproj.Transformer, "from_crs", lambda *a, **k: seen.append(settings[-1]) or make(*a, **k))
    files.load("a.csv", wkt_table(UTM), crs="EPSG:32612")
    assert seen == [False] and settings[-1] is True


def test_a_table_s_geometry_may_be_long_and_its_decimals_commas(files):
    cable = line(*((i / 1000, i % 2 / 1e6) for i in range(5001)), cost="1234,5")
    scenario = files.load("a.csv", "Exported today\n" + wkt_table([cable], ";"))
    assert (column(scenario, "cost"), column(scenario, "length")) == ([1234.5], [5])


def test_a_workbook_may_hold_lines_and_points(files):
    routes = [["Cable", "Geometry"], ["Main", "LINESTRING (0 0, 2 0)"]]
    towns = [["Town", "Geometry"], *([name, f"POINT ({x} 0)"] for x, name in enumerate("ABC"))]
    assert ends(files.load("a.xlsx", workbook(Towns=towns, Fibre=routes))) == [("A", "B"), ("B", "C")]


def test_a_network_without_a_map_loads_no_library_for_maps(files):
    path = files.write("a.json", '{"links": [{"source": "A", "target": "B"}]}')
    code = (
        f"import core, sys; core.load({str(path)!r}); core.load('abilene'); "
        "print([name for name in sys.modules if name.startswith(('shapely', 'pyproj', 'shapefile', 'core.io.maps'))])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"


@pytest.mark.parametrize(("header", "keys"), [("u,v,cost", {}), ("p,q,r", {"columns": "from,to,cost"})])
def test_a_table_of_links_keeps_its_ends_beside_a_geometry(files, header, keys):
    scenario = files.load("a.csv", f'{header},geometry\nA,B,5,"LINESTRING (0 0, 1 0)"\nB,C,6,\n', **keys)
    assert ends(scenario) == [("A", "B"), ("B", "C")] and column(scenario, "cost") == [5, 6]


def test_a_point_beside_a_link_is_one_of_its_details(files):
    assert ends(files.load("a.csv", "from,to,splice\nA,B,POINT (1 2)\n")) == [("A", "B")]


@pytest.mark.parametrize(
    "text", ["name,X,Y\nA,500000,0\nB,500000,11053\n", "name,WKT\nA,POINT (15 0)\nB,POINT (15 0.1)\n"]
)
def test_the_sites_of_a_projected_map_may_be_in_its_projection_or_in_degrees(files, text):
    scenario = files.load("a.csv", wkt_table(UTM), crs="32633", nodes_file=files.write("sites.csv", text))
    assert ends(scenario) == [("A", "B")]
