"""Writing and then reading changes nothing, and damaged files give a network or our own error."""

import json
import random
import unicodedata
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import InputError, Link, Network, Node, Problem, Scenario, Settings, load
from core.io.output import export
from core.io.scenario.starter import STARTER
from tests.core.io.helpers import (
    DIMACS,
    GEOJSON,
    N2P,
    OFDS,
    RELNET,
    REPETITA,
    SNDLIB,
    SNDLIB_XML,
    STEINLIB,
    TEXTS,
    TRIANGLE,
    workbook,
    write,
)

TRICKY = [
    "NA",
    "007",
    "1.0",
    "none",
    "true",
    "from",
    "Total",
    "a,b",
    "a;b",
    'say "x"',
    "#1",
    "=1",
    "'=1",
    "&amp;",
    "\\n",
]
names = (
    st.sampled_from(TRICKY) | st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=6)
).filter(lambda name: name == unicodedata.normalize("NFC", name) and name.strip('-‐‑‒–—―−－─"”“„〃'))
amounts = st.floats(0, 1e100) | st.integers(0, 10**7).map(float) | st.integers(0, 10**6).map(lambda n: n / 1000)


@st.composite
def networks(draw):
    sites, geographic = draw(st.lists(names, min_size=2, max_size=5, unique=True)), draw(st.booleans())
    links = []
    for id in draw(st.lists(names, min_size=1, max_size=6, unique=True)):
        ends, cost = draw(st.permutations(sites))[:2], draw(amounts)
        reliability, failure = draw(st.tuples(st.floats(0, 1), st.none()) | st.just((1.0, 3e-25)))
        bandwidth, length = draw(st.none() | amounts), draw(st.none() | amounts)
        links.append(Link(*ends, cost, reliability, bandwidth, draw(st.booleans()), id, length, failure))
    nodes = [Node(site, draw(st.floats(-180, 180)), draw(st.floats(-90, 90))) for site in sites]
    return Network(links, nodes, geographic)


def facts(network):
    """Lengths are left out, since reading measures those that are missing."""
    return [
        (link.id, {link.source, link.target}, link.cost, link.reliability, link.bandwidth, link.existing)
        + (pytest.approx(link.unreliability, rel=1e-9, abs=0),)
        for link in network.links
    ]


@pytest.mark.parametrize("suffix", [".toml", ".graphml", ".json", ".csv"])
@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(network=networks())
def test_what_is_written_reads_back_the_same(tmp_path_factory, suffix, network):
    problem = Problem("max-reliability", [node.name for node in network.nodes[:2]], 7.5, require=[network.links[0].id])
    scenario = Scenario(name='a "name"', network=network, problem=problem, settings=Settings(seed=3, time_limit=0.5))
    export(path := tmp_path_factory.getbasetemp() / f"round{suffix}", scenario)
    back = load(path)
    assert facts(back.network) == facts(network)
    assert all(old.length in (None, new.length) for old, new in zip(network.links, back.network.links, strict=True))
    if suffix != ".csv":
        assert (back.network.nodes, back.network.geographic) == (network.nodes, network.geographic)
    if suffix == ".toml":
        assert (back.name, back.problem, back.settings) == (scenario.name, problem, scenario.settings)


INTACT = {name: text.encode() for name, text in TEXTS.items()} | {
    "starter.toml": STARTER.encode(),
    "shapes.toml": b"[network]\nnodes = [{name=1, lat=2, lon=3}, 2]\nmatrix = [[0, 1], [1, 0]]\ncandidates = 1",
    "sndlib.txt": SNDLIB.encode(),
    "sndlib.xml": SNDLIB_XML.encode(),
    "matrix.csv": b";A;B;C\nA;0;1,5;2\nB;1,5;0;-\nC;2;-;0\n",
    "bare.txt": b"# nodes and links\n3 3\n1 2 10\n2 3 20\n3 1 30\n",
    "networkx.txt": b"1 2 {'weight': 3}\n2 3 {}\n",
    "a.col": DIMACS.encode(),
    "relnet.txt": RELNET.encode(),
    "a.stp": STEINLIB.encode(),
    "a.graph": REPETITA.encode(),
    "a.net": b'*Vertices 3\n1 "A"\n2 "B" 0.1 0.2\n*Edges\n1 2 5\n2 3 7\n',
    "a.mtx": b"%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 5\n3 2 7\n",
    "a.tgf": b"1 A\n2 B\n3 C\n#\n1 2\n2 3\n",
    "pairs.csv": b"From-To,Cost,Planned\nA - B,5,no\nB - C,'1,200.5',yes\nC - TBD,1,no\nTotal,6\n",
    "a.n2p": N2P.encode(),
    "a.geojson": GEOJSON.encode(),
    "ofds.json": OFDS.encode(),
    "plan.csv": "Ref,Site,,Cost,Downtime,Status\n,A,B,k€,h/yr\n#1,X,Y,5,2,built\n#2,Y,Z,4,3,new\nTotal,,,9".encode(),
    "a.xlsx": workbook(links=[["from", "to", "cost", "reliability"], *TRIANGLE]),
}
DEBRIS = [bytes([byte]) for byte in b"[]{}()<>\"',;\t\n #=-.%&\\\0\xff"]
DEBRIS += [b"1e999", b"nan", b"9" * 400, b"true", b"null", b"[]", b'""', b'"none"', b"0", "²".encode(), b"\\u0000"]


def damaged(data, rng):
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(data) + 1)
        end = start + rng.choice([0, 0, 1, 3, 6, 30, len(data)])
        data = data[:start] + rng.choice([b"", rng.choice(DEBRIS), data[rng.randrange(start + 1) :][:20]]) + data[end:]
    return data


@pytest.mark.parametrize("name", INTACT)
def test_damage_gives_a_network_or_our_own_error(tmp_path, name):
    rng, refused = random.Random(name), 0
    for _ in range(40 if name == "a.xlsx" else 250):
        try:
            assert load(write(tmp_path, name, damaged(INTACT[name], rng))).network.links
        except InputError as error:
            assert error.faults and all(name in fault for fault in error.faults)
            refused += 1
    assert refused


STRANGE = [None, True, 0, -1e300, "", "x", "NaN", [], [[]], [1], [[1, 2]], [[[1, 2]]], {}, {"id": []}, {"type": []}]


def containers(value):
    if isinstance(value, dict | list) and value:
        yield value
        for child in value.values() if isinstance(value, dict) else value:
            yield from containers(child)


@pytest.mark.parametrize("name", ["a.geojson", "ofds.json", "a.json"])
def test_valid_json_of_the_wrong_shape_gives_a_network_or_our_own_error(tmp_path, name):
    """Damaged bytes seldom get past the JSON parser, so here whole values are swapped."""
    rng, refused = random.Random(name), 0
    for _ in range(250):
        document = json.loads(INTACT[name])
        parent = rng.choice(list(containers(document)))
        parent[rng.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))] = rng.choice(STRANGE)
        try:
            assert load(write(tmp_path, name, json.dumps(document))).network.links
        except InputError as error:
            assert error.faults and all(name in fault for fault in error.faults)
            refused += 1
    assert refused


@pytest.mark.parametrize("name", ["a.col", "a.stp", "a.n2p", "a.geojson", "ofds.json"])
def test_a_file_cut_short_never_reads_as_fewer_links(tmp_path, name):
    data = INTACT[name]
    whole = len(load(write(tmp_path, name, data)).network.links)
    for end in range(1, len(data), 3):
        with suppress(InputError):
            assert len(load(write(tmp_path, name, data[:end])).network.links) == whole
