import pytest

from tests.core.io.helpers import DIMACS, GEOJSON, N2P, OFDS, SNDLIB, STEINLIB, TEXTS, rows


@pytest.mark.parametrize(
    "text", [*TEXTS.values(), DIMACS, GEOJSON, N2P, OFDS, SNDLIB, STEINLIB], ids=lambda text: text[:12]
)
def test_the_content_tells_the_format_whatever_the_extension(files, text):
    assert rows(files.load("a.csv", text)) == rows(files.load("a", text))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("// made by hand\ndigraph {\ngraph [rankdir=LR]\na -> b\n}", "DOT"),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n5\n5\n0\n", "Matrix Market"),
        ("1 A\n2 B\n#\n1 2 fibre\n", "Trivial Graph Format"),
        ("NODES 2\nlabel x y\nA 0 0\nB 1 1\n", "REPETITA"),
        ('<?xml version="1.0"?>\n<gexf version="1.2"></gexf>', "GEXF"),
        ('{"elements": [], "connections": []}', "GNPy"),
        ("p cnf 3 2\n1 2 0\n2 3 0\n", "no DIMACS graph"),
        ("% bip unweighted\n1 1\n1 2\n", "bipartite"),
        ("1 2 3\n2 3 4\n3 4 5\n4 5\n5\n", "adjacency"),
        ("1 2 3\n2 1 4\n3 1 4\n4 2 3\n5 1 2\n", "adjacency"),
        ("1: 2\n2: 3\n3: 1\n", "adjacency"),
        ("1 10 20\n2 30 45\n3 50 15\n4 70 60\n", "coordinates"),
        ("5 5 4\n1 2 10\n2 3 10\n3 4 10\n4 5 10\n", "counts"),
        ("5 9\n1 2 10\n2 3 10\n3 4 10\n", "counts"),
        ("1 2\n2 3 10\n3 4 10\n4 1 10\n", "line 1 (1, 2)"),
        ("1 2 10\n2 3 10\n3 4 10\n4 1 10\n1 3\n", "terminals"),
        ("nodes 3\nedges 3\n1 2\n2 3\n3 1\n", "line 1 (nodes, 3)"),
        ("1 2\n2 3\n3 1\n0 0\n", "end mark"),
        ("A B\nB C\nC A\nA 10\nB 20\n", "line 4 (A, 10)"),
        ("link 1 2\nlink 2 3\nlink 3 4\nlink 4 1\n", "tag"),
        ("Quelle,Ziel\nA,B\nB,C\nC,A\n", '"from=Quelle,to=Ziel"'),
        ("New York Boston {}\nBoston Albany {}\n", "spaces"),
        ("(0, 0) (1, 0)\n(0, 0) (0, 1)\n", "spaces"),
        ("from,to\nA,B\nB,C\n\nSite,Customers\nA,400\n", "several tables"),
        ("name,lat,lon\nA,0,0\nB,1,1\nDucts\nD1,A\n\nfrom,to\nA,B\n", "several tables"),
        ("from,to,cost\nA,B,5\nDemands\nfrom,to,cost\nA,B,70\n", "several tables"),
        ("from,to\nA,B\n#N/A,B\n", "which is no site"),
    ],
)
def test_what_is_no_list_of_links_is_refused_as_what_it_is(files, text, words):
    assert words in files.faults("a.txt", text)


@pytest.mark.parametrize(
    "text",
    [
        "% sym\n% 2 3 3\nA B\nB C\n",
        "// a path\nA B\nB C\n",
        "3 2\nA B\nB C\n",
        "from,to,cost\nA,B,1\nB,C,1\nGrand total:,2,2\n",
        "from,to,cost\nA,B,1\nSubtotal,North,1\nB,C,1\n",
        "id,from,to\n#1,A,B\n# 2,A,C\n#3,B,C\n",
        "from,to\nA,B\n#A,C\nB,C\n",
    ],
)
def test_comments_counts_and_totals_never_become_links(files, text):
    assert [row[:2] for row in rows(files.load("a.txt", text))] == [("A", "B"), ("B", "C")]


@pytest.mark.parametrize(
    ("text", "links"),
    [
        ("1 5 10\n2 5 20\n3 5 30\n4 5 15\n", 4),  # Its first line is no count.
        ("1 2 5\n2 3 4\n3 4 2\n4 5 3\n5 1 1\n", 5),  # Its lengths are no sites.
        ("1,2,10\n2,3,\n3,1,30\n3,4,5\n", 4),
        ("from,to\nA,B\nB,C\nNode,B\n", 3),
        ("from,to,cost\nA,B,1\nFlow control is off on these\nB,C,2\n", 2),
        ("NAME : ring\nDIMENSION : 3\nfrom to cost\nA B 1\nB C 2\nC A 3\n", 3),
    ],
)
def test_a_list_that_only_resembles_something_else_is_read(files, text, links):
    assert len(rows(files.load("a.txt", text))) == links


@pytest.mark.parametrize(
    "text",
    [
        "name,lat,lon\nA,0,0\nB,0,1\nC,1,1\n\nfrom,to,cost\nA,B,5\n",
        "NODES\nname lat lon\nA 0 0\nB 0 1\nC 1 1\n\nEDGES 1\nfrom to cost\nA B 5\n",
    ],
)
def test_a_table_of_sites_may_stand_above_the_links(files, text):
    scenario = files.load("a.txt", text)
    assert [node.name for node in scenario.network.nodes] == ["A", "B", "C"]
    assert [(link.cost, link.length) for link in scenario.network.links] == [(5, 111.2)]


def test_the_flag_that_a_refusal_names_works(files):
    assert len(rows(files.load("a.txt", "6 5\n1 2\n2 3\n3 4\n4 5\n5 1\n", columns="from,to"))) == 6
    assert len(rows(files.load("a.txt", "Quelle,Ziel\nA,B\nB,C\nC,A\n", columns="from=Quelle,to=Ziel"))) == 3
    matrix = ",A,B,C\nA,1,0.9,0\nB,0.9,1,0.8\nC,0,0.8,1\n"
    assert "--file-format reliability-matrix" in files.faults("a.csv", matrix)
    assert [row[3] for row in rows(files.load("a.csv", matrix, file_format="reliability-matrix"))] == [0.9, 0.8]
    assert [row[3] for row in rows(files.load("a.csv", "Availability" + matrix))] == [0.9, 0.8]


def test_spaces_around_a_matrixs_names_are_no_separator(files):
    assert len(rows(files.load("a.csv", " , A , B , C \nA,0,1,2\nB,1,0,7\nC,2,7,0\n"))) == 3
