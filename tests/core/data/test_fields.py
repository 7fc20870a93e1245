"""The table of fields. To show that an attribute and a row are all that a field needs, some are added to a copy."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

import core
from core import Link, Node
from core.data.fields import LINK_ATTRIBUTES, SITE_ATTRIBUTES
from tests.core.io.helpers import workbook
from tests.release import cases
from tests.release.promises import RELEASES

LINK_ATTRIBUTES_ADDED = """
    jitter: float | None = None
    vendor: str | None = None
    poles: tuple[str, ...] = ()
"""
LINK_ROWS = """
LINK_VALUES += (
    Field("jitter", "amount", "In ms.", headings="wobble", unit=Unit("ms", {"ms": 1, "us": 0.001}), worse=max,
          default_help="The jitter of a link that has none."),
    Field("vendor", "name", "Who sells it."),
    Field("poles", "names", "What it hangs from."),
)
"""
SITE_ATTRIBUTES_ADDED = """
    jitter: float | None = None
"""
SITE_ROWS = """
SITE_VALUES += (Field("jitter", "amount", "In ms.", headings="wobble", default_help="That of a site without."),)
"""

SCENARIO = """
[network]
nodes = [{ name = "A", jitter = 7 }, "B"]
links = [{ from = "A", to = "B", cost = 1, reliability = 0.9, jitter = 2.5, vendor = "Acme", poles = ["x", "y, z"] }]
"""
LINK, SITES = [2.5, "Acme", ["x", "y, z"]], [7, None]
SHOW = """
import json, sys, core
from ntdtui.cli import main
commands, files = json.loads(sys.argv[1])
for command in commands:
    assert main(command.split()) == 0
found = []
for name, overrides in files.items():
    network = core.load(name, overrides).network
    links = [[link.jitter, link.vendor, link.poles] for link in network.links]
    found.append([links, [node.jitter for node in network.nodes]])
print(json.dumps(found))
"""


def test_the_table_has_a_row_for_each_attribute():
    links = {field.name for field in fields(Link)} - {"route", "source", "target", "id"}
    sites = {field.name for field in fields(Node)} - {"name", "x", "y"}
    assert (links, sites) == ({row.name for row in LINK_ATTRIBUTES}, {row.name for row in SITE_ATTRIBUTES})


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """A folder with a copy of `core` that has the new fields."""
    folder = tmp_path_factory.mktemp("extended")
    data = shutil.copytree(Path(core.__file__).parent, folder / "core") / "data"
    mark = "\n    def __post_init__"
    node, link, rest = (data / "parts.py").read_text().split(mark, 2)
    (data / "parts.py").write_text(node + SITE_ATTRIBUTES_ADDED + mark + link + LINK_ATTRIBUTES_ADDED + mark + rest)
    table = (data / "fields.py").read_text("utf-8")
    (data / "fields.py").write_text(table.replace("\nLINK_FIELDS =", f"{LINK_ROWS}{SITE_ROWS}\nLINK_FIELDS ="), "utf-8")
    return folder


@pytest.fixture
def python(extended, tmp_path):
    def run(*arguments):
        environment = os.environ | {"PYTHONPATH": str(extended)}
        done = subprocess.run([sys.executable, *arguments], cwd=tmp_path, env=environment, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()
        return done.stdout.decode()

    (tmp_path / "a.toml").write_text(SCENARIO)
    return run


@pytest.fixture
def read(python):
    """Runs commands, and then loads files with their overrides. One process does it all, as each is slow to start."""
    return lambda files, after=(): json.loads(python("-c", SHOW, json.dumps([after, files])).splitlines()[-1])


def test_a_new_field_is_written_and_read_back(read, tmp_path):
    suffixes = ("toml", "json", "graphml", "csv")
    commands = [f"import a.toml -o b.{suffix}" for suffix in (*suffixes, "dot")]
    found = read({f"b.{suffix}": {} for suffix in suffixes}, after=commands)
    assert found == [[[LINK], SITES]] * 3 + [[[LINK], [None, None]]]  # CSV lists only links.
    graphviz = (tmp_path / "b.dot").read_text()
    assert 'jitter="2.5", vendor="Acme"' in graphviz and 'jitter="7"' in graphviz


def test_a_new_field_is_read_from_the_formats_that_are_not_written(read, tmp_path):
    nodes = 'node [ id 0 wobble 7 graphics [ x 1 y 2 ] ] node [ id 1 ] edge [ source 0 target 1 vendor "Acme"'
    (tmp_path / "a.gml").write_text(f"graph [ {nodes} wobble 2.5 ] ]")
    links = [["From", "To", "Wobble (us)", "Vendor", "Poles"], ["A", "B", 2500, "Acme", 'x,"y, z"']]
    (tmp_path / "a.xlsx").write_bytes(workbook(links=links))
    (tmp_path / "sites.csv").write_text("name,wobble\nA,7\nB,\n")
    found = read({"a.gml": {}, "a.xlsx": {"nodes_file": "sites.csv"}})
    assert found == [[[[2.5, "Acme", []]], SITES], [[LINK], SITES]]


def test_a_new_field_takes_the_worse_direction_and_has_a_flag_for_its_default(read, tmp_path):
    (tmp_path / "a.csv").write_text("from,to,jitter\nA,B,1\nB,A,3\nB,C,\nC,B,\n")
    found = read({"b.toml": {}}, after=["import a.csv --default-jitter 9 --site-jitter 4 -o b.toml"])
    assert found == [[[[3, None, []], [9, None, []]], [4, 4, 4]]]


def test_a_new_field_is_in_the_schema(python):
    network = json.loads(python("-m", "ntdtui.cli", "schema"))["properties"]["network"]["properties"]
    link, site = network["links"]["items"]["properties"], network["nodes"]["items"]["anyOf"][1]["properties"]
    assert link["jitter"] == site["jitter"] == {"description": "In ms.", "type": "number", "minimum": 0}
    assert link["poles"]["type"] == "array" and {"default_jitter", "site_jitter"} <= network.keys()


def test_a_new_field_comes_from_networkx_and_is_checked(python):
    program = """
import networkx, pytest
from core import InputError, Link, Network, Node
graph = networkx.Graph([("A", "B", {"cost": 1, "reliability": 0.9, "jitter": 2.5, "poles": ["x"]})])
graph.add_node("A", jitter=7)
network = Network.from_networkx(graph)
print(network.links[0].jitter, network.links[0].poles, network.nodes[0].jitter)
print(pytest.raises(InputError, Link, "A", "B", 1, 0.9, jitter=-1).value)
print(pytest.raises(InputError, Node, "A", jitter="low").value)
"""
    assert python("-c", program).splitlines() == [
        "2.5 ('x',) 7",
        "link A - B: jitter is -1; it must be from 0 to 1e+100",
        "site A: jitter is 'low'; it must be a number",
    ]


def test_new_fields_leave_old_sweeps_resumable(python, tmp_path):
    shutil.copytree(RELEASES[0].parent / "inputs", tmp_path, dirs_exist_ok=True)
    shutil.copy(RELEASES[0] / "files" / "budgets.csv", tmp_path)
    # Without runs to carry out, the command only reads the old rows back, and refuses any whose stamp differs.
    program = """
import sys
from core.studies.sweep.plan import Sweep
from ntdtui.cli import main
Sweep.carry_out = lambda *_: iter(())
print(int(main(sys.argv[1:])))
"""
    shown = python("-c", program, *cases.SWEEPS["budgets.csv"].split(), "-o", "budgets.csv", "--resume", "--csv")
    assert shown.splitlines()[-1] == "130" and "upgrade.toml" in shown
