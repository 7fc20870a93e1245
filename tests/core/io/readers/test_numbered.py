import pytest

from tests.core.io.helpers import column, rows

LINKS = "1 2 10\n2 3 20\n"
MATRIX = "%%MatrixMarket matrix coordinate real "


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("*Vertices 4\n*Edges\n" + LINKS, ["1", "2", "3", "4"]),
        ('*Network a\n*vertices 4\n1 "Old Ash" 0.1 0.2\n2 Elm\n*Arcs\n*Edges\n' + LINKS, ["Old Ash", "Elm", "3", "4"]),
        ("*Vertices 4\n*Arcs\n" + LINKS + "2 1 10\n", ["1", "2", "3", "4"]),
        (MATRIX + "symmetric\n% a path\n4 4 2\n" + LINKS, ["1", "2", "3", "4"]),
        (MATRIX + "general\n4 4 3\n" + LINKS + "3 2 20\n", ["1", "2", "3", "4"]),
        ("DL n=4\nformat = edgelist1\ndata:\n" + LINKS, ["1", "2", "3", "4"]),
        ("1 Old Ash\n2 Elm\n3\n4 Elm\n#\n" + LINKS, ["Old Ash", "Elm", "3", "Elm (2)"]),
    ],
)
def test_a_plain_list_under_a_preamble_keeps_every_site(files, text, names):
    scenario = files.load("a.txt", text)
    assert [node.name for node in scenario.network.nodes] == names
    assert [row[:3] for row in rows(scenario)] == [(names[0], names[1], 10), (names[1], names[2], 20)]
    assert any("from, to, km" in note for note in scenario.assumptions)


def test_columns_say_what_the_number_is(files):
    text = "*Vertices 3\n*Edges\n1 2 0.9\n2 3 0.8\n"
    assert "--columns from,to,reliability" in files.faults("a.net", text)
    assert column(files.load("a.net", text, columns="from,to,reliability"), "reliability") == [0.9, 0.8]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("*Vertices 3\n*Edgeslist\n1 2 3\n", "Pajek with more than a plain list"),
        ("*Vertices 3 1\n*Edges\n1 2\n", "Pajek with more than a plain list"),
        ("*Vertices 2\n*Edges\n" + LINKS, "line 4: in Pajek a link starts with"),
        (MATRIX + "symmetric\n4 4 3\n" + LINKS, "line 2: it counts 3 entries, and lists 2"),
        (MATRIX + "general\n3 4 2\n" + LINKS, "Matrix Market with more"),
        ("dl n=3 format=nodelist1\ndata:\n1 2 3\n", "DL with more"),
    ],
)
def test_anything_more_is_refused_by_name(files, text, words):
    assert words in files.faults("a.txt", text)
