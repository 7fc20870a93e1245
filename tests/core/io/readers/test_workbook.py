from datetime import time

from tests.core.io.helpers import TRIANGLE, column, noted, rows, workbook

HEADER = ["Node A", "Node Z", "Cost", "Availability"]


def test_titles_and_a_sheet_of_sites(files):
    sites = [["Sites"], [], ["City", "Latitude", "Longitude"], ["Köln", 0, 0], ["Liège", 0, 1], ["Metz", 1, 0]]
    scenario = files.load("a.xlsx", workbook(Places=sites, Plan=[["Title"], [], HEADER, *TRIANGLE], Notes=[["Hi"]]))
    assert rows(scenario) == TRIANGLE and column(scenario, "length") == [111.2, 157.2, 111.2]
    assert noted(scenario, "not 'Notes'")


def test_cells_mean_what_they_show(files):
    header = ["from", "to", "Unavailability (%)", "MTBF", "MTTR"]
    data = workbook(s=[header, [(7, "000"), 8.0, (0.001, "0.0%")], [8, "NA", None, 148.5, (time(1, 30), "h:mm")]])
    assert rows(files.load("a.xlsx", data)) == [("007", "8", 1, 0.999), ("8", "NA", 1, 0.99)]


def test_two_sheets_of_links_need_a_choice(files):
    data = workbook(Old=[HEADER, TRIANGLE[0]], New=[HEADER, *TRIANGLE])
    assert "--sheet" in files.faults("a.xlsx", data)
    assert rows(files.load("a.xlsx", data, sheet="new")) == TRIANGLE
    assert "choose from Old, New" in files.faults("a.xlsx", data, sheet="Newer")


def test_a_formula_without_a_value_is_not_an_empty_cell(files):
    data = workbook(s=[["from", "to", "km", "cost"], ["A", "B", 5, "=C2*90"]])
    assert "row 2: cost is '=C2*90 (never computed" in files.faults("a.xlsx", data)


def test_a_matrix_in_a_workbook(files):
    data = workbook(s=[[None, "A", "B", "C"], ["A", 0, 5, 2], ["B", 5, 0], ["C", 2, None, 0]])
    assert column(files.load("a.xlsx", data), "cost") == [5, 2]


def test_a_formatted_cell_says_nothing_of_the_marks_in_text(files):
    assert noted(files.load("a.xlsx", workbook(s=[HEADER, ["A", "B", "1.200", (0.9995, "0.0%")]])), "--decimal")
