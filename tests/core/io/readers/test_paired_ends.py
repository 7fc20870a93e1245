import pytest

from tests.core.io.helpers import column, rows, workbook

PATH = [("Alder", "Birch", 5), ("Birch", "Cedar", 7)]


def links(scenario):
    return [row[:3] for row in rows(scenario)]


@pytest.mark.parametrize("joiner", [" - ", "-", " – ", "->", " <-> ", " → ", " to ", "/"])
@pytest.mark.parametrize("heading", ["From-To", "From - To", "A-Z", "Site A / Site B", "Endpoints", "Route", "Link"])
def test_one_column_may_hold_both_ends(files, heading, joiner):
    text = f"Quotes\n{heading},Cost\nAlder{joiner}Birch,5\nBirch{joiner}Cedar,7\nTotal,12\n"
    assert links(files.load("a.csv", text)) == PATH


@pytest.mark.parametrize(
    "text",
    [
        "Trasse,Kosten\nAlder - Birch,5\nBirch - Cedar,7\n",
        "ID,Description,Cost\n1,Alder - Birch,5\n2,Birch - Cedar,7\n",
        "A - Z\tCost\nAlder - Birch\t5\nBirch - Cedar\t7\n",
        "A-End - Z-End,Cost\nAlder-Birch,5\nBirch-Cedar,7\n",
    ],
)
def test_clear_pairs_are_read_under_any_heading(files, text):
    assert links(files.load("a.csv", text)) == PATH


def test_a_figure_is_never_taken_for_the_second_end(files):
    assert "line 2: 'From-To' holds both ends, but 'AB'" in files.faults("a.csv", "From-To,Cost\nAB,5\nBC,7\n")
    assert "no column for each end" in files.faults("a.csv", "Trasse,Kosten\nNord,5\nWest,7\n")


def test_other_columns_keep_their_place_and_meaning(files):
    text = "Circuit;Route;Q;Length\n;;;(mi)\nC-1;Alder - Birch;5;10\nC-2;Birch - Cedar;7\n"
    scenario = files.load("a.csv", text, columns="cost=3")
    assert links(scenario) == PATH and column(scenario, "id") == ["C-1", "C-2"]
    assert column(scenario, "length")[0] == 16.09344


@pytest.mark.parametrize(
    "text", ["From-To\nA - B\nB - C\n", "A - B,5\nB - C,7\n", "A -- B 5\nB -- C 7\n", "A -> B\nB -> C\n"]
)
def test_a_bare_list_of_pairs(files, text):
    assert [row[:2] for row in rows(files.load("a.txt", text))] == [("A", "B"), ("B", "C")]


def test_hyphens_in_names_stay_where_the_ends_are_clear(files):
    spaced = files.load("a.csv", "From-To,Cost\nBaden-Baden - Ulm,5\nUlm - Frankfurt/Oder,7\n")
    assert links(spaced) == [("Baden-Baden", "Ulm", 5), ("Ulm", "Frankfurt/Oder", 7)]


@pytest.mark.parametrize(
    "cells",
    [
        ("Ulm-Bonn", "Baden-Baden-Ulm"),
        ("Ulm - Bonn", "Ulm - Bonn - Kiel"),
        ("Ulm - Bonn", "Baden-Baden"),
        ("Ulm - Bonn", "Kiel"),
    ],
)
def test_a_cell_with_no_one_reading_is_refused_for_that(files, cells):
    fault = files.faults("a.csv", "From-To,Cost\n{},5\n{},7\n".format(*cells))
    assert f"line 3: 'From-To' holds both ends, but {cells[1]!r}" in fault and "columns From and To" in fault


def test_a_column_that_may_hold_names_needs_the_flag_that_the_refusal_gives(files):
    text = "Link,Cost\nHub-Alder,5\nHub-Birch,7\n"
    assert '--columns "from=Link,to=Link"' in files.faults("a.csv", text)
    assert links(files.load("a.csv", text, columns="from=Link,to=Link")) == [("Hub", "Alder", 5), ("Hub", "Birch", 7)]


def test_columns_for_each_end_and_matrices_come_first(files):
    assert links(files.load("a.csv", "Link (id),from,to,cost\nX - Y,Alder,Birch,5\nY - Z,Birch,Cedar,7\n")) == PATH
    matrix = [("From/To", "DC-1", "DC-2", "DC-3"), ("DC-1", 0, 5), ("DC-2", 5, 0), ("DC-3", 0, 0, 0)]
    assert links(files.load("a.xlsx", workbook(Links=matrix))) == [("DC-1", "DC-2", 5)]


def test_workbooks_demands_and_tickets(files):
    book = workbook(
        Built=[("From", "To", "km"), ("Alder", "Birch", 10)],
        Quotes=[("Route", "Cost", "km"), ("Birch - Cedar", 7, 10)],
        Diary=[("Route", "Walked by"), ("Alder - Dale", "Ann")],
        Traffic=[("From-To", "Traffic", "Max latency (ms)"), ("Alder - Cedar", 3, 9)],
        Outages=[("A-Z", "Duration (h)"), ("Alder - Birch", 4)],
    )
    scenario = files.load("a.xlsx", book, measure="traffic", ticket_years=1)
    assert [row[:2] for row in rows(scenario)] == [("Alder", "Birch"), ("Birch", "Cedar")]
    assert [(each.source, each.target, each.max_delay) for each in scenario.problem.demands] == [("Alder", "Cedar", 9)]
    assert column(scenario, "mttr") == [4, 4]
