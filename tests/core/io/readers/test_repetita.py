import pytest

from tests.core.io.helpers import REPETITA, column, rows

DEMANDS = "DEMANDS 2\nlabel src dest bw\ndemand_0 0 2 400\ndemand_1 3 1 70\n"
PATH = [("Alder", "Birch", 10), ("Birch", "Cedar", 20), ("Cedar", "Dale", 10)]


@pytest.mark.parametrize(
    "text",
    [
        REPETITA,
        "# made by hand\n" + REPETITA.replace(" ", "\t").replace("\n", "\r\n"),
        REPETITA.replace("NODES 4", "NODES").replace("EDGES 6", "EDGES"),
        REPETITA.replace("EDGES 6", "EDGES 3"),
    ],
)
def test_both_directions_are_one_link_between_labelled_sites(files, text):
    scenario = files.load("a.graph", text)
    assert [row[:3] for row in rows(scenario)] == PATH and column(scenario, "id") == ["1", "2", "3"]
    assert column(scenario, "bandwidth") == [1e6, 2.5e6, 1e6] and column(scenario, "delay") == [0.357, 0.556, 0.35]


def test_the_unit_of_delay_is_said_where_it_counts(files):
    assert not any("microseconds" in note for note in files.load("a.graph", REPETITA).notes)
    assert any("microseconds" in note for note in files.load("a.graph", REPETITA, max_delay=5).assumptions)
    assert column(files.load("a.graph", REPETITA.replace("delay", "delay_ms")), "delay") == [357, 556, 350]


def test_demands_and_terminals_go_by_position(files):
    path = str(files.write("a.demands", DEMANDS))
    for scenario in (
        files.load("a.graph", REPETITA, demands_file=path),
        files.load("a.graph", REPETITA + "\n" + DEMANDS, measure="traffic"),
    ):
        found = [(demand.source, demand.target, demand.traffic) for demand in scenario.problem.demands]
        assert found == [("Alder", "Cedar", 400), ("Dale", "Birch", 70)]
    assert files.load("a.graph", REPETITA, terminals=["0", "Dale"]).problem.terminals == ("Alder", "Dale")


def test_traffic_in_another_unit_is_converted_to_kilobits(files):
    path = files.write("d.csv", "from,to,Traffic (Mbps)\nAlder,Dale,2\n")
    assert files.load("a.graph", REPETITA, demands_file=str(path)).problem.demands[0].traffic == 2000


def test_labels_that_are_other_positions_give_way(files):
    scenario = files.load("a.graph", REPETITA.replace("Alder", "2"), demands_file=str(files.write("d", DEMANDS)))
    assert rows(scenario)[0][:2] == ("0", "1") and scenario.problem.demands[0].target == "2"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (REPETITA[: REPETITA.index("edge_4")], "line 8: it counts 6 edges, and lists 4"),
        (REPETITA.replace("NODES 4", "NODES 3"), "counts 3 nodes"),
        (REPETITA.replace("edge_4 2 3", "edge_4 2 4"), "line 14: the link's target '4' is not a node"),
        (REPETITA.replace("Alder", "Old Alder"), "line 3: it has 4 values"),
        (DEMANDS, "--demands-file"),
    ],
)
def test_faults_name_their_line(files, text, words):
    assert words in files.faults("a.graph", text)
