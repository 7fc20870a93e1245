from tests.core.io.helpers import column, noted, rows

BOTH_WAYS = "from,to,cost,reliability\nA,B,5,0.9\nA,B,2,0.7\nB,A,2,0.7\nB,C,1,0.9\nB,A,5,0.9\nC,B,3,0.8\n"


def test_twins_merge_and_the_worse_value_counts(files):
    scenario = files.load("a.csv", BOTH_WAYS)
    assert rows(scenario) == [("A", "B", 5, 0.9), ("A", "B", 2, 0.7), ("B", "C", 3, 0.8)]
    assert noted(scenario, "merged into 3 links") and noted(scenario, "differ: B - C")


def test_twins_merge_when_most_links_have_one(files):
    scenario = files.load("a.csv", BOTH_WAYS + "C,D,1,0.9\n")
    assert len(rows(scenario)) == 4 and noted(scenario, "both ways: C - D")
    assert len(rows(files.load("a.csv", BOTH_WAYS, directions="keep"))) == 6


def test_a_few_twins_stay_unless_the_user_or_the_file_says_otherwise(files):
    text = "from,to\nA,B\nB,A\nB,C\nC,D\nD,A\n"
    scenario = files.load("a.csv", text)
    assert len(rows(scenario)) == 5 and "kept both directions of A - B" in scenario.assumptions[0]
    assert len(rows(files.load("a.csv", text, directions="merge"))) == 4
    assert len(rows(files.load("a.csv", "# Directed graph\n" + text))) == 4


def test_a_quote_is_no_twin_of_a_built_link(files):
    scenario = files.load("a.csv", "from,to,status,cost\nA,B,built,\nB,A,quoted,5\n")
    assert column(scenario, "existing") == [True, False]


def test_ids_are_the_files_only_if_each_link_has_its_own(files):
    assert column(files.load("a.csv", "id,from,to\nx,A,B\ny,B,C"), "id") == ["x", "y"]
    assert column(files.load("a.csv", "id,from,to\nx,A,B\nx,B,C"), "id") == ["1", "2"]
    assert column(files.load("a.csv", "id,from,to\n2,A,B\n,B,C"), "id") == ["1", "2"]


def test_a_repeated_label_never_takes_another_sites_name(files):
    labels = ["P", "P", "P (2)", "P"]
    nodes = "".join(f'node [ id {i} label "{label}" ]' for i, label in enumerate(labels))
    scenario = files.load("a.gml", f"graph [ {nodes} edge [ source 0 target 1 ] ]")
    assert [node.name for node in scenario.network.nodes] == ["P", "P (3)", "P (2)", "P (4)"]


def test_names_that_nearly_match_stay_apart_with_a_note(files):
    scenario = files.load("a.csv", "from,to\nMetz,2\nMETZ,2.0\n")
    assert len(scenario.network.nodes) == 4 and noted(scenario, "'Metz' and 'METZ', '2' and '2.0'")
