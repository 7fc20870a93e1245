import pytest

from core import load
from core.io.scenario.saving import save
from tests.core.io.helpers import DIMACS, RELNET, STEINLIB, column, rows


def test_every_counted_site_is_kept(files):
    assert [node.name for node in files.load("a.col", DIMACS).network.nodes] == ["1", "2", "3", "4"]


def test_relnet_gives_reliabilities_and_terminals(files, tmp_path):
    scenario = files.load("a.txt", RELNET)
    assert column(scenario, "reliability") == [0.9, 0.8, 0.7, 0.6] and scenario.problem.terminals == ("1", "4")
    assert files.load("a.txt", RELNET, terminals="2,3").problem.terminals == ("2", "3")
    save(tmp_path / "a.txt", {"terminals": "all"}, tmp_path / "all.toml")
    assert load(tmp_path / "all.toml").problem.terminals == ()


def test_steinlib_gives_costs_terminals_and_a_drawing(files):
    scenario = files.load("a.stp", STEINLIB)
    assert column(scenario, "cost") == [5, 7] and scenario.problem.terminals == ("1", "3")
    assert scenario.network.nodes[2].x == 10 and not scenario.network.geographic


def test_arcs_are_directed_and_a_flow_has_capacities(files):
    scenario = files.load("a.max", "p max 3 3\nn 1 s\nn 3 t\na 1 2 4\na 2 1 6\na 2 3 5\n")
    assert column(scenario, "bandwidth") == [4, 5] and scenario.problem.terminals == ("1", "3")


def test_pace_leaves_out_the_letter(files):
    assert len(rows(files.load("a.gr", "p tw 3 2\n1 2\n2 3\n"))) == 2


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (DIMACS + "e 3 4\n", "line 2: it counts 2 links, and lists 3"),
        (DIMACS.replace("e 2 3", "e 2 9"), "line 4: the link's target '9'"),
        (DIMACS + "q 1\n", "line 5: 'q 1'"),
        (RELNET.replace("T 1 4", "T 1 5"), "line 3: the terminal 5"),
        (RELNET.replace(" 0.6", ""), "line 7: it has 2 values"),
        (STEINLIB.replace("T 3\n", ""), "counts 2 terminals"),
    ],
)
def test_a_fault_names_its_line(files, text, words):
    assert words in files.faults("a.txt", text)


@pytest.mark.parametrize("mark", [" # ", "#", " % ", " // "])
def test_a_comment_may_follow_any_value(files, mark):
    lines = [
        "SECTION Graph",
        "Nodes 3",
        "Edges 2",
        "E 1 2 5",
        "E 2 3 7",
        "END",
        "SECTION Terminals",
        "T 1",
        "T 3",
        "END",
    ]
    text = "33D32945 STP File\n" + "".join(f"{line}{mark}note 2\n" for line in lines)
    scenario = files.load("a.stp", text)
    assert ([link.cost for link in scenario.network.links], scenario.problem.terminals) == ([5, 7], ("1", "3"))
