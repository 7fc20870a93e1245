import io
import zipfile

import pytest

from core.io import limits

LINKS, NODES = limits.LINKS.most + 1, limits.NODES.most + 1


def packed(size):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(size))
    return data.getvalue()


PAST_A_LIMIT = {
    "big.csv": lambda: bytes(limits.FILE_BYTES.most + 1),
    "packed.xlsx": lambda: packed(limits.WORKBOOK_BYTES.most + 1),
    "rows.csv": lambda: "from,to\n" + "A,B\n" * (limits.ROWS.most + 1),
    "columns.csv": lambda: "from,to" + ",x" * limits.COLUMNS.most,
    "line.txt": lambda: "a " * limits.LINE.most,
    "links.gml": lambda: "graph [" + "edge [ ]" * LINKS,
    "nodes.graphml": lambda: "<graphml>" + "<node />" * NODES,
    "links.json": lambda: '{"source":' * LINKS,
    "links.col": lambda: "p edge 2 1\n" + "e 1 2\n" * LINKS,
    "nodes.col": lambda: "p edge 999999999999 1\ne 1 2\n",
    "nodes.stp": lambda: "SECTION Graph\nNodes 999999999\nEND\n",
    "line.col": lambda: "p edge 2 1\ne" + " 1" * limits.LINE.most,
    "links.n2p": lambda: "<network><layer>" + "<link />" * LINKS,
    "nodes.n2p": lambda: "<network>" + "<node />" * NODES,
    "deep.n2p": lambda: "<network>" * 100,
    "features.geojson": lambda: '{"type": "FeatureCollection", "features": [' + "{}," * (LINKS + NODES) + "{}]}",
    "positions.geojson": lambda: '{"type": "LineString", "coordinates": [' + "[0,0]," * limits.VALUES.most,
    "deep.geojson": lambda: '{"type": "LineString", "coordinates": ' + "[" * 100 + "]" * 100 + "}",
    "spans.json": lambda: '{"spans": [' + "{}," * LINKS + "{}]}",
    "nodes.json": lambda: '{"spans": [], "nodes": [' + "{}," * NODES + "{}]}",
    "links.toml": lambda: "from = 1\n" * LINKS,
    "grid.toml": lambda: "[network]\ngrid = [1000000, 1000000]",
    "candidates.toml": lambda: "[network]\ngrid = [30, 30]\ncandidates = 'all'",
    "deep.gml": lambda: "graph [ " * 100,
    "deep.graphml": lambda: "<graphml>" * 100,
    "deep.json": lambda: "[" * 100 + "]" * 100,
    "deeper.json": lambda: "[" * 100_000,
    "deep.toml": lambda: "a = " + "[" * 100_000,
    "tables.toml": lambda: "a = " + "{a = " * 5000,
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_input_past_a_limit_is_refused(files, name):
    assert "which is the limit" in files.faults(name, PAST_A_LIMIT[name]())


@pytest.mark.parametrize("value", ['"expanded"', 'SYSTEM "other.txt"'])
def test_xml_entities_are_never_expanded(files, value):
    files.write("other.txt", "expanded")
    text = f'<!DOCTYPE graphml [<!ENTITY e {value}>]><graphml><graph><node id="A">&e;</node></graph></graphml>'
    assert "entities" in files.faults("a.graphml", text)


def test_a_wrong_column_does_not_fill_the_screen(files):
    faults = files.faults("a.csv", "from,to,cost\n" + "A,B,x\n" * 100).split("\n")
    assert len(faults) == limits.MOST_FAULTS + 1 and faults[-1].endswith("and 70 more faults")
