import networkx as nx
import pytest

from tests.core.io.helpers import TRIANGLE, column, noted, rows

SAVED = {
    "german": "Angebote;;;\n;;;\nVon;Nach;Preis;Verfügbarkeit\nKöln;Liège;1.200,50 €;99,9 %\n;;;\n"
    "Liège ; Metz;800,- €;99,5%\nMetz;Köln;12.950,25 €;99,95%\nSumme;;14.950,75 €;\n",
    "american": 'Links, from Ann to Bob\nNODE A,NODE Z,Price (USD),Availability (%)\nKöln,Liège,"$1,200.50",99.9\n'
    'Liège,Metz,$800,99.5\nMetz,Köln,"$12,950.25",99.95\nPrices exclude tax\n',
    "french": "sep=;\nsource;target;cost;failure probability\nKöln;Liège;1\u202f200,5;0,001\nLiège;Metz;800;5E-3\n"
    "Metz;Köln;12 950,25;0,05 %\n",
    "swiss": "linkCost\tsrc\tdst\tuptime\nCHF 1'200.50\tKöln\tLiège\t99.9\nCHF 800.-\tLiège\tMetz\t99.5\n"
    "CHF 12'950.25\tMetz\tKöln\t99.95\n",
    "units row": "from,to,cost,availability\n,,EUR,%\nKöln,Liège,1200.5,99.9\nLiège,Metz,800,99.5\n"
    "from,to,cost,availability\nMetz,Köln,12950.25,99.95\n",
    "aligned": "Site A   Site B   Total cost   Reliability\n------   ------\nKöln     Liège    1 200.5   0.999\n"
    "Liège    Metz     800   0.995\nMetz     Köln     12950.25   0.9995\n",
    "markdown": "| From | To | Cost | Reliability |\n|---|---|--:|--:|\n| Köln | Liège | 1200.5 | 0.999 |\n"
    "| Liège | Metz | 800 | 0.995 |\n| Metz | Köln | 12950.25 | 0.9995 |\n",
    "commented": "# links from here to there\n# from to cost reliability\nKöln Liège 1200,5 0,999\n"
    "Liège Metz 800 0,995\nMetz Köln 12950,25 0,9995\n",
    "unknown ends": "Desde,Hasta,Cost,Reliability\nKöln,Liège,1200.5,0.999\nLiège,Metz,800,0.995\n"
    "Metz,Köln,12950.25,0.9995",
}


@pytest.mark.parametrize("style", SAVED)
def test_a_list_reads_the_same_however_it_is_typed(files, style):
    assert rows(files.load("a.txt", SAVED[style])) == TRIANGLE


def test_names_stay_as_typed(files):
    scenario = files.load("a.csv", 'from,to\nNA,007\ntrue,1e3\n"Washington, DC",New York\n')
    assert [node.name for node in scenario.network.nodes] == ["NA", "007", "true", "1e3", "Washington, DC", "New York"]


@pytest.mark.parametrize(
    ("text", "costs"),
    [
        ("from;to;cost\nA;B;1.200\nB;C;3,5", [1200, 3.5]),
        ("from;to;cost\nA;B;1,200\nB;C;3,5", [1.2, 3.5]),
        ("from;to;cost\nA;B;1.200\nB;C;1.200.000", [1200, 1200000]),
        ("from;to;cost;reliability\nA;B;1.200;0,9", [1200]),
        ('from,to,cost,reliability\nA,B,"1,200",0.9', [1200]),
        ('from,to,cost\nA,B,"12,34,567"', [1234567]),
        ("from,to,cost\nA,B,1.200", [1.2]),
    ],
)
def test_other_numbers_settle_a_mark_that_could_be_either(files, text, costs):
    assert column(files.load("a.csv", text), "cost") == costs


@pytest.mark.parametrize(("cell", "point", "comma"), [("1.200", 1.2, 1200), ("1,200", 1200, 1.2)])
def test_a_truly_ambiguous_mark_is_settled_by_a_flag(files, cell, point, comma):
    text = f"from;to;cost\nA;B;{cell}\nB;C;800"
    assert f"line 2: cost is '{cell}'; that may be thousands or decimals; set --decimal" in files.faults("a.csv", text)
    assert column(files.load("a.csv", text, decimal="point"), "cost") == [point, 800]
    assert column(files.load("a.csv", text, decimal="comma"), "cost") == [comma, 800]


@pytest.mark.parametrize(
    ("heading", "cells", "name", "values"),
    [
        ("Length (miles)", ["10", "5 km"], "length", [16.09344, 5]),
        ("length_m", ["1500", "20"], "length", [1.5, 0.02]),
        ("Capacity", ["100 Mbps", "10G"], "bandwidth", [0.1, 10]),
        ("Capacity (Mbit/s)", ["100", "40 Mbps"], "bandwidth", [100, 40]),
        ("Availability (%)", ["0.999", "1"], "reliability", [0.999, 1]),
        ("Unavailability %", ["0.1", "2"], "reliability", [0.999, 0.98]),
        ("Status", ["Built", "planned"], "existing", [True, False]),
        ("Cost", ["1.2k", "€2M"], "cost", [1200, 2e6]),
    ],
)
def test_headings_and_cells_carry_units(files, heading, cells, name, values):
    assert column(files.load("a.csv", "from,to,{}\nA,B,{}\nB,C,{}".format(heading, *cells)), name) == values


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("from,to,cost\nA,B,1,5", "line 2: it has 4 cells for 3 columns"),
        ("from,to,cost\nA,,1\nA,B,2", "line 2: 'to' is empty"),
        ("from,to,cost\nA,B,1.2q", "line 2: cost is '1.2q'"),
        ("from,to,cost\nA,B,1.2.2024", "must be a number"),
        ("from,to,cost\nA,B,(5)", "must be a number"),
        ("from,to,cost\nA,B,-5", "0 or more"),
        ("from,to,cost\nA,B,$5\nB,C,5 €", "one currency"),
        ("from,to,availability\nA,B,0.9\nB,C,99.9", "line 3: availability is '99.9'"),
        ("from,to,reliability,failure\nA,B,0.9,0.5", "do not add up"),
        ("from,to,existing\nA,B,soon", "write yes or no"),
        ("from,to,cost,price\nA,B,1,2", '--columns "cost=cost"'),
        ('from,to\n"A,B\nB,C\n', "line 2: a quote is never closed"),
        ("from to cost km\nA B 1 2\nB C 3\nC D 1 2", "line 3: it has 3 values for 4 columns"),
        ("A,B,5,0.9\nB,C,4,0.8", "--columns from,to,cost,reliability"),
        ("A,B,0.9\nB,C,0.8", "--columns from,to,reliability"),
    ],
)
def test_what_would_be_misread_is_refused(files, text, words):
    assert words in files.faults("a.csv", text)


def test_columns_settle_what_headings_do_not(files):
    text = "Hier,Dort,Q1,Q2,Cost\nA,B,5,0.9,77"
    for columns in ("from=Hier,to=dort,cost=Q1,reliability=4", "from,to,cost,reliability"):
        scenario = files.load("a.csv", text, columns=columns)
        assert rows(scenario) == [("A", "B", 5, 0.9)] and noted(scenario, "outside the figures: 'Cost'")
    assert rows(files.load("a.csv", "7,A,B,0.9\n8,B,C,0.8", columns="-,from,to,reliability"))[1] == ("B", "C", 1, 0.8)
    assert "'cost=Quote'" in files.faults("a.csv", "from,to\nA,B", columns="cost=Quote")


@pytest.mark.parametrize(
    ("text", "lengths"),
    [
        ("# comment\n3\n2\n1 2 1050\n2 3 600", [1050, 600]),
        ("3 2\n1 2 1050\n2 3 600", [1050, 600]),
        ("A,B,5\nB,C,6", [5, 6]),
        ("A,B,5 km\nC,D,6 km", [5, 6]),
        ("A B\nC D", [None, None]),
        ("3 2\n1 2\n2 3", [None, None]),
        ("New York,Los Angeles\nLos Angeles,San Diego", [None, None]),
        ("0 1 5\n2 0 3\n1 2 0", [5, 3, 0]),
    ],
)
def test_a_list_needs_no_header(files, text, lengths):
    scenario = files.load("a.txt", text)
    assert column(scenario, "length") == lengths and noted(scenario, "no header")


def test_networkx_edge_lists(files):
    graph = nx.Graph([(1, 2, {"weight": 3, "reliability": 0.9}), (2, 3, {"weight": 0.5, "reliability": 0.8})])
    assert rows(files.load("a.txt", "\n".join(nx.generate_edgelist(graph)))) == [
        ("1", "2", 3, 0.9),
        ("2", "3", 0.5, 0.8),
    ]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (",A,B,C\nA,0,5,2.5\nB,5,0,-\nC,2.5,-,0", "ABC"),
        ("Costs\nkm;a;b;c\nC;2,5\nA\nB;5", "ABC"),
        ("  A B C\nA 0 5 2.5\nB 5 0 inf\nC 2.5 inf 0", "ABC"),
        ("A,B,C\n0,5,2.5\n5,0,0\n2.5,0,0", "ABC"),
        (",1,2,3\n1,,5,2.5\n2,,,\n3,,,", "123"),
        ("3\n0 5 2.5\n5 0 0\n2.5 0 0", "123"),
    ],
)
def test_cost_matrices(files, text, names):
    a, b, c = names
    assert [row[:3] for row in rows(files.load("a.csv", text))] == [(a, b, 5), (a, c, 2.5)]


def test_a_matrix_with_a_misspelt_name_is_refused(files):
    assert "row 'X' and its column 'C'" in files.faults("a.csv", ",A,B,C\nA,0,5,2\nB,5,0,1\nX,2,1,0")


def test_a_matrix_of_numbers_alone_keeps_its_first_row(files):
    assert column(files.load("a.csv", "0,1,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0"), "cost") == [1, 2, 3, 4, 5, 6]
    coded = ",101,205,330\n101,,4,5\n205,4,,6\n330,5,6,"
    assert "names or costs" in files.faults("a.csv", coded)
    assert rows(files.load("a.csv", "site" + coded))[0][:3] == ("101", "205", 4)


def test_a_hash_starts_a_comment_unless_every_row_has_one(files):
    assert column(files.load("a.csv", "id,from,to\n#1,A,B\n#2,B,C"), "id") == ["#1", "#2"]
    scenario = files.load("a.csv", "from,to\n#A,B\nB,C")
    assert len(rows(scenario)) == 1 and noted(scenario, "skipped line 2")


def test_a_guessed_column_can_be_left_out(files):
    assert "--columns reliability=" in files.faults("a.csv", "from,to,r\nA,B,5")
    assert noted(files.load("a.csv", "from,to,r\nA,B,5", columns="reliability="), "outside the figures: 'r'")


def test_a_markdown_fence_is_no_site(files):
    sites = files.write("sites.csv", "```csv\nTown,Customers\nA,5\nB,7\n```\n")
    assert [node.name for node in files.load("a.csv", "from,to\nA,B", nodes_file=str(sites)).network.nodes] == [
        "A",
        "B",
    ]


def test_a_row_of_units_may_start_with_one(files):
    demands = files.write("d.csv", "Traffic,To,From\nMbps,,\n500,B,A\n")
    scenario = files.load("a.csv", "from,to,Capacity (Gbps)\nA,B,1", demands_file=str(demands))
    assert [demand.traffic for demand in scenario.problem.demands] == [0.5]
