"""Small files in every format, and ways to look at what was read."""

import io

import openpyxl
import pytest

from core import InputError, load

TRIANGLE = [("Köln", "Liège", 1200.5, 0.999), ("Liège", "Metz", 800, 0.995), ("Metz", "Köln", 12950.25, 0.9995)]
_IDS = {"Köln": 0, "Liège": 1, "Metz": 2}


def _each(template, items=TRIANGLE):
    return "".join(template.format(*item, *(_IDS.get(name) for name in item[:2])) for item in items)


def _sites(template):
    return "".join(template.format(name, id) for name, id in _IDS.items())


# The triangle in each format that holds both costs and reliabilities.
TEXTS = {
    "a.toml": "[network]\nlinks = [\n" + _each('{{ from = "{}", to = "{}", cost = {}, reliability = {} }},\n') + "]\n",
    "a.csv": "from,to,cost,reliability\n" + _each("{},{},{},{}\n"),
    "a.tsv": "from\tto\tcost\treliability\n" + _each("{}\t{}\t{}\t{}\n"),
    "a.txt": "from to cost reliability\n" + _each("{} {} {} {}\n"),
    "a.gml": "graph [\n"
    + _sites('node [ id {1} label "{0}" ]\n')
    + _each("edge [ source {4} target {5} cost {2} reliability {3} ]\n")
    + "]\n",
    "a.graphml": '<?xml version="1.0" encoding="UTF-8"?>\n<graphml>\n<key id="c" for="edge" attr.name="cost"/>\n'
    '<key id="r" for="edge" attr.name="reliability"/>\n<graph>\n'
    + _sites('<node id="{0}"/>\n')
    + _each('<edge source="{}" target="{}"><data key="c">{}</data><data key="r">{}</data></edge>\n')
    + "</graph></graphml>\n",
    "a.json": '{"nodes": [\n'
    + _sites('{{"id": {1}, "name": "{0}"}},\n')[:-2]
    + '], "links": [\n'
    + _each('{{"source": {4}, "target": {5}, "cost": {2}, "reliability": {3}}},\n')[:-2]
    + "]}\n",
}
SNDLIB = """?SNDlib native format; type: network; version: 1.0
# a comment
NODES (
  A ( 18.60 54.20 )
  B ( 17.90 53.10 )
  C ( 16.10 54.20 )
)
LINKS (
  L1 ( A B ) 0.00 0.00 0.00 150.00 ( 155.00 160.00 622.00 468.00 )
  L2 ( B C ) 0.00 0.00 0.00 0.00 ( 622.00 816.00 155.00 272.00 )
  L3 ( C A ) 2480.00 0.00 0.00 0.00 ( 40000.00 591.00 )
)
DEMANDS (
  D1 ( A B ) 1 195.00 UNLIMITED
)
"""
SNDLIB_XML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network"><networkStructure>
<nodes coordinatesType="geographical">
<node id="A"><coordinates><x>18.6</x><y>54.2</y></coordinates></node>
<node id="B"><coordinates><x>17.9</x><y>53.1</y></coordinates></node>
<node id="C"><coordinates><x>16.1</x><y>54.2</y></coordinates></node>
</nodes><links>
<link id="L1"><source>A</source><target>B</target><setupCost>150</setupCost>
<additionalModules><addModule><capacity>155</capacity><cost>160</cost></addModule></additionalModules></link>
<link id="L2"><source>B</source><target>C</target><additionalModules>
<addModule><capacity>622</capacity><cost>816</cost></addModule>
<addModule><capacity>155</capacity><cost>272</cost></addModule></additionalModules></link>
<link id="L3"><source>C</source><target>A</target>
<preInstalledModule><capacity>2480</capacity><cost>0</cost></preInstalledModule>
<additionalModules><addModule><capacity>40000</capacity><cost>591</cost></addModule></additionalModules></link>
</links></networkStructure></network>
"""
DIMACS = "c a path\np edge 4 2\ne 1 2\ne 2 3\n"
RELNET = "c a square\np g\nT 1 4\ne 1 2 0.9\ne 1 3 0.8\ne 2 4 0.7\ne 3 4 0.6\n"
STEINLIB = """33D32945 STP File, STP Format Version 1.0
SECTION Comment
Name "e 1 2"
END
SECTION Graph
Nodes 3
Edges 2
E 1 2 5
E 2 3 7
END
SECTION Terminals
Terminals 2
T 1
T 3
END
SECTION Coordinates
DD 1 0 0
DD 2 10 0
DD 3 10 10
END
EOF
"""
REPETITA = """NODES 4
label x y
Alder 10.0 50.0
Birch 11.0 50.0
Cedar 11.0 51.0
Dale 10.0 51.0

EDGES 6
label src dest weight bw delay
edge_0 0 1 10 1000000 357
edge_1 1 0 10 1000000 357
edge_2 1 2 20 2500000 556
edge_3 2 1 20 2500000 556
edge_4 2 3 10 1000000 350
edge_5 3 2 10 1000000 350
"""
N2P = """<?xml version='1.0' encoding='UTF-8'?>
<network name="" version="5" nextElementId="20">
<node id="2" xCoord="0" yCoord="0" name="A"/><node id="3" xCoord="1" yCoord="0" name="B"/>
<node id="4" xCoord="1" yCoord="1" name="C"/>
<layer id="1" name="Fibre" linkCapacityUnitsName="Gbps">
<link id="5" originNodeId="2" destinationNodeId="3" capacity="40" lengthInKm="120"/>
<link id="6" originNodeId="3" destinationNodeId="2" capacity="10" lengthInKm="120"/>
<link id="7" originNodeId="3" destinationNodeId="4" capacity="40" lengthInKm="130">
<attribute key="cost" value="9"/></link>
<demand id="8" ingressNodeId="2" egressNodeId="4" offeredTraffic="3.5"/>
</layer>
<srg id="9" meanTimeToFailInHours="8748" meanTimeToRepairInHours="12" nodes="4" links="5 6"/>
</network>
"""
GEOJSON = """{"type": "FeatureCollection", "features": [
{"type": "Feature", "geometry": {"type": "Point", "coordinates": [0, 0]}, "properties": {"name": "A"}},
{"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 0]}, "properties": {"name": "B"}},
{"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 1, 250]}, "properties": {"name": "C"}},
{"type": "Feature", "geometry": {"type": "LineString", "coordinates": [[0, 0], [0, 1], [1, 1]]},
 "properties": {"cost": 5, "source": "a survey"}},
{"type": "Feature", "properties": {"from": "A", "to": "B", "km": 150, "cost": 7},
 "geometry": {"type": "MultiLineString", "coordinates": [[[0, 0], [0.5, 0]], [[1, 0], [0.5, 0]]]}}
]}"""
OFDS = """{"networks": [{"id": "n1", "name": "North", "nodes": [
{"id": "1", "name": "A", "location": {"type": "Point", "coordinates": [0, 0]}},
{"id": "2", "name": "B", "location": {"type": "Point", "coordinates": [1, 0]}}, {"id": "3", "name": "C"}],
"spans": [
{"id": "s1", "start": "1", "end": "2", "status": "operational", "capacity": 10, "supplier": {"id": "9", "name": "Acme"},
 "route": {"type": "LineString", "coordinates": [[0, 0], [0, 1], [1, 0]]}},
{"id": "s2", "start": "2", "end": "3", "status": "proposed", "fibreLength": 80},
{"id": "s3", "start": "1", "end": "3", "status": "decommissioned"}]}]}"""


def write(folder, name, content):
    path = folder / name
    path.unlink(missing_ok=True)  # Some file systems are far slower to overwrite a file.
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def workbook(**sheets):
    """A cell given as a pair is its value and its number format."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for i, row in enumerate(rows, 1):
            for j, cell in enumerate(row, 1):
                value, style = cell if isinstance(cell, tuple) else (cell, "General")
                sheet.cell(i, j, value).number_format = style
    book.save(data := io.BytesIO())
    return data.getvalue()


class Files:
    """Writes a file and loads it."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, name, content):
        return write(self.folder, name, content)

    def load(self, name, content, **overrides):
        return load(self.write(name, content), overrides)

    def faults(self, name, content, **overrides):
        with pytest.raises(InputError) as caught:
            self.load(name, content, **overrides)
        assert all(name in fault for fault in caught.value.faults)
        return str(caught.value)


def rows(scenario):
    return [(link.source, link.target, link.cost, link.reliability) for link in scenario.network.links]


def column(scenario, name):
    return [getattr(link, name) for link in scenario.network.links]


def noted(scenario, words):
    return sum(words in note for note in scenario.notes) == 1
