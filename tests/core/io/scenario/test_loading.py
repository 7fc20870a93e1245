import io
import json
from pathlib import Path

import pytest

from core import InputError, Objective, evaluate, load
from tests.core.io.helpers import SNDLIB, SNDLIB_XML, TEXTS, TRIANGLE, column, noted, rows, workbook

AWKWARD = Path(__file__).parents[1] / "awkward"
SCENARIO = """
format = 1
name = "Metro"
[problem]
objective = "C/R"
terminals = [1, "F"]
min_reliability = "99.9%"
require = ["spur"]
[solver]
time_limit = 2
[network]
links = [
  { from = 1, to = "B", cost = 5, reliability = 0.999, bandwidth = 8 },
  { from = "B ", to = "F", cost = 3.5, failure = 0.0005, existing = true, id = "spur" },
  { from = "F", to = "B", cost = 0, mtbf = 990, mttr = 10 },
]
"""


def test_a_scenario_is_read_in_whole(files):
    scenario = files.load("s.toml", SCENARIO)
    assert rows(scenario) == [("1", "B", 5, 0.999), ("B", "F", 3.5, 0.9995), ("F", "B", 0, 0.99)]
    assert column(scenario, "id") == ["1", "spur", "3"]
    assert column(scenario, "existing") == [False, True, False]
    problem = scenario.problem
    assert (problem.goal, problem.terminals, problem.min_reliability) == (Objective.MIN_COST, ("1", "F"), 0.999)
    assert (scenario.name, scenario.settings.time_limit) == ("Metro", 2)


def test_overrides_replace_and_unset(files):
    scenario = files.load("s.toml", SCENARIO, min_reliability=None, terminals="all", seed="4", link_reliability=0.5)
    assert (scenario.problem.min_reliability, scenario.problem.terminals, scenario.settings.seed) == (None, (), 4)
    assert column(scenario, "reliability") == [0.5] * 3


def test_all_faults_come_at_once(files):
    text = """
    titel = "x"
    [problem]
    objective = "min-kost"
    terminals = ["A", "Cc"]
    seed = 1
    [solver]
    method = "fast"
    [network]
    links = [
      { from = "A", to = "B", cost = -1, reliability = 1.5 },
      { from = "A", to = "C", price = 1, reliability = nan },
      { from = "A", cost = 1 },
      { from = "B", to = "C", cost = 1 },
    ]
    """
    faults = files.faults("s.toml", text).split("\n")
    expected = ["'titel'", "belongs under [solver]", "'min-cost'", "'fast'", "link 1 (A - B): cost is -1", "is 1.5"]
    expected += ["did you mean 'cost'", "is nan", "no 'to'", "link 4 (B - C): it has no reliability", "'Cc'"]
    assert [sum(words in fault for fault in faults) for words in expected] == [1] * len(faults)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[problem]\nmax_cost = 1", "no network"),
        ("format = 2\n[network]\ngrid = [2, 2]", "format is 2"),
        ("problem = 3\n[network]\ngrid = [2, 2]", "must be a table"),
        ("[network]\ngrid = [2, 2]\nlinks = []", "links and grid"),
        ("[network]\nlinks = []", "no links"),
        ("[network]\nlinks = [[1, 2]]", "link 1: it must be a table"),
        ("[network]\ngrid = 4", "such as [3, 12]"),
        ("[network]\nmatrix = [[0, 1], [1]]", "square"),
        ("[network]\nmatrix = [[0, 1], [2, 0]]", "costs 1 one way and 2 the other"),
        ("[network]\nlinks = [{from=1, to=2, id=2}, {from=2, to=3}]", "id '2' is also that of link 1"),
        ("[network]\ngrid = [2, 2]\nnodes = [{name=1, lat=3}]", "both lat and lon"),
        ("[network]\ngrid = [2, 2]\nnodes = [1, 1]", "listed twice"),
        ("[network]\nfile = 'gone.csv'", "gone.csv: cannot read it"),
        ("[network]\nfile = 's.toml'", "it is a scenario"),
        ("[problem]\nmax_cost = 1,5", "line 2, column 13"),
        ("[problem]\nobjective = “min-cost”", "straight quotes"),
        ("[problem]\nforbid = [9]\n[network]\ngrid = [2, 2]", "no link has the id '9'"),
    ],
)
def test_a_fault_names_its_cause(files, text, words):
    assert words in files.faults("s.toml", text)


def test_evaluating_needs_no_fitting_objective(files):
    path = files.write("s.toml", '[problem]\nobjective = "max-bandwidth"\n[network]\ngrid = [2, 2]')
    assert len(load(path, to_solve=False).network.links) == 4
    with pytest.raises(InputError, match="two terminals"):
        load(path)
    with pytest.raises(InputError, match="no site is named 'x'"):
        load(path, {"terminals": "1,x"}, to_solve=False)


def test_a_matrix_takes_its_names_from_nodes(files):
    text = '[network]\nnodes = ["A", "B", "C"]\nmatrix = [[0, 5, "-"], [0, 0, 2.5], [0, 0, 0]]\ndefault_reliability = 1'
    assert rows(files.load("s.toml", text)) == [("A", "B", 5, 1), ("B", "C", 2.5, 1)]


def test_a_loop_is_dropped_and_the_other_links_keep_their_ids(files):
    scenario = files.load("s.toml", "[network]\nlinks = [{from=1, to=2}, {from=3, to=3}, {from=2, to=1}]")
    assert column(scenario, "id") == ["1", "3"]
    assert len(scenario.network.nodes) == 3 and noted(scenario, "1 self loop")


def test_more_nines_than_a_float_holds_are_kept(files):
    nines = "0." + "9" * 20
    for name, text in (
        ("s.toml", f"[network]\nlinks = [{{from=1, to=2, reliability={nines}}}]"),
        ("s.csv", f"from,to,reliability\n1,2,{nines}"),
    ):
        assert column(files.load(name, text), "unreliability") == [1e-20]


def test_a_named_file_is_relative_to_its_scenario(files, monkeypatch):
    (files.folder / "data").mkdir()
    data = files.write("data/a.csv", TEXTS["a.csv"])
    path = files.write("s.toml", "[network]\nfile = 'data\\a.csv'")
    monkeypatch.chdir(files.folder / "data")
    assert (rows(load(path)), load(path).sources) == (TRIANGLE, (path, data))


@pytest.mark.parametrize("name", [*TEXTS, "a.xlsx"])
def test_standard_input_is_recognised_and_can_be_loaded_twice(name, monkeypatch):
    data = TEXTS[name].encode() if name in TEXTS else workbook(s=[["from", "to", "cost", "reliability"], *TRIANGLE])
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert rows(load("-")) == rows(load("-")) == TRIANGLE


@pytest.mark.parametrize("text", [SNDLIB, SNDLIB_XML])
def test_content_tells_the_format_when_the_name_does_not(files, text):
    assert column(files.load("network.dat", text), "id") == ["L1", "L2", "L3"]


def test_a_missing_source_suggests_the_nearest(files):
    with pytest.raises(InputError, match="did you mean 'abilene'"):
        load("abiline")
    with pytest.raises(InputError, match="it is a folder"):
        load(files.folder)


@pytest.mark.parametrize(("name", "reading"), json.loads((AWKWARD / "readings.json").read_text("utf-8")).items())
def test_awkward_files(name, reading):
    if "refused" in reading:
        with pytest.raises(InputError, match=reading["refused"]):
            load(AWKWARD / name)
        return
    network = load(AWKWARD / name).network
    design = evaluate(network)
    assert (len(network.nodes), len(network.links)) == (reading["nodes"], reading["links"])
    assert design.unreliability == pytest.approx(reading["unreliability"], rel=1e-8, abs=0)
    assert design.cost == reading.get("cost", len(network.links))
    if "names" in reading:
        assert {node.name for node in network.nodes} == set(reading["names"])
