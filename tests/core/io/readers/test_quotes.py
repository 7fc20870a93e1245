import pytest

from core import load
from core.io.output import export
from tests.core.io.helpers import column, rows, workbook

GRID = """line_id,bus0,bus1,length,under_construction,tags,geometry
1,7,8,71470,f,'"MW"=>"None", "text_"=>"L''Aquila, 2"','LINESTRING(10 50,10.5 50,11 50)'
2,8,9,111200,t,,'LINESTRING(11 50,11 51)'
"""
BUSES = """bus_id,tags,x,y,geometry
7,'"a"=>"1", "b"=>"2"',10,50,POINT(10 50)
8,,11,50,'POINT(11 50)'
9,,11,51,POINT(11 51)
"""


@pytest.mark.parametrize("has_buses", [False, True])
def test_gridkits_lengths_are_metres_by_its_geometry(files, has_buses):
    keys = {"nodes_file": str(files.write("buses.csv", BUSES))} if has_buses else {}
    scenario = files.load("a.csv", GRID, existing=True, **keys)
    assert [row[:2] for row in rows(scenario)] == [("7", "8"), ("8", "9")]
    assert column(scenario, "length") == [71.47, 111.2] and column(scenario, "existing") == [True, False]
    assert scenario.details["1"]["tags"] == '"MW"=>"None", "text_"=>"L\'Aquila, 2"'
    assert any("for metres" in note for note in scenario.assumptions)


def test_lines_that_a_spreadsheet_cut_at_their_commas_are_whole_again(files):
    text = "bus0,bus1,geometry,\n7,8,'LINESTRING(10 50,11 50)'\n8,9,'LINESTRING(11 50,11 51)'\n"
    cells = [line.split(",") for line in text.splitlines()]
    for name, content in (
        ("a.csv", text),
        ("a.csv", text.replace(",\n", "\n").replace(",", ";")),
        ("a.csv", "\n".join(",".join(f'"{cell}"' for cell in row) for row in cells)),
        ("a.xlsx", workbook(s=cells)),
    ):
        assert column(files.load(name, content), "length") == [71.47, 111.2]


def test_a_first_row_without_a_line_is_no_header(files):
    text = "bus0,bus1,km,geometry\n7,8,70,NULL\n8,9,112,'LINESTRING(11 50,11 51)'\n"
    assert column(files.load("a.csv", text), "length") == [70, 112]
    assert "line 2: 'lost' is not" in files.faults("a.csv", text.replace("NULL", "lost"))


def test_names_that_differ_in_their_apostrophe_are_pointed_out(files):
    scenario = files.load("a.csv", "from,to\nRome,L'Aquila\nL’Aquila,Rieti\n")
    assert any("nearly the same" in note for note in scenario.assumptions)


def test_without_a_map_lengths_beyond_the_earth_are_doubted(files):
    text = "bus0,bus1,length\n7,8,71470\n8,9,900\n"
    assert any("round the Earth" in note for note in files.load("a.csv", text).assumptions)
    assert not any("Earth" in note for note in files.load("a.csv", text, length_unit="m").notes)


@pytest.mark.parametrize("separator", [",", ";", "\t", ", "])
@pytest.mark.parametrize(
    ("cells", "names"),
    [
        (("'Washington, DC'", "'Rome; IT'"), ("Washington, DC", "Rome; IT")),
        (("'s-Hertogenbosch", "L'Aquila"), None),
        (("'s-Hertogenbosch", "'t Zand"), None),
        (("'s-Hertogenbosch", "Forli'"), None),
        (("'s-Hertogenbosch", "'Rome, IT'"), ("'s-Hertogenbosch", "Rome, IT")),
        (("'''s-Hertogenbosch'", "'L''Aquila'"), ("'s-Hertogenbosch", "L'Aquila")),
        (("''s-Hertogenbosch'", "'L'Aquila, IT'"), ("'s-Hertogenbosch", "L'Aquila, IT")),
        (("\"a,'b',c\"", "\"'d'\""), ("a,'b',c", "'d'")),
    ],
)
def test_quotes_go_and_apostrophes_stay(files, separator, cells, names):
    lines = [("from", "to", "cost"), (*cells, "5"), ("A", "B", "7")]
    scenario = files.load("a.csv", "\n".join(map(separator.join, lines)))
    assert rows(scenario)[0][:3] == (*(names or cells), 5)
    export(path := files.folder / "out.csv", scenario)
    assert rows(load(path)) == rows(scenario)


def test_quotes_keep_names_whole_between_spaces(files):
    assert rows(files.load("a.txt", "'New York' Boston 300\nBoston 'Cape Cod' 90\n"))[1][:3] == (
        "Boston",
        "Cape Cod",
        90,
    )
