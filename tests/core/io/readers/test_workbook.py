import io
from datetime import time

import openpyxl
import pytest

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


def edited(data, change):
    book = openpyxl.load_workbook(io.BytesIO(data))
    change(book)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize(
    ("header", "merged"),
    [
        ([["From", "To", "Length", "Cost"], [None, None, "miles", "k€"]], "A1:A2 B1:B2"),
        ([["Site", None, "Length", "Cost"], ["A", "B", "(mi)", "kEUR"]], "A1:B1"),
        ([["Route", None, None, "Cost (k€)"], ["From", "To", "miles"]], "A1:C1 D1:D2"),
        ([["A-End", "B-End", "Route", "Price"], ["Site", "Site", "miles", "T€"]], ""),
    ],
)
def test_a_header_of_two_rows(files, header, merged):
    data = workbook(s=[*header, ["X", "Y", 10, 400]])
    scenario = files.load("a.xlsx", edited(data, lambda book: [book["s"].merge_cells(r) for r in merged.split()]))
    assert (rows(scenario)[0][:3], column(scenario, "length"), scenario.currency) == (("X", "Y", 400), [16.09344], "k€")


@pytest.mark.parametrize(
    ("style", "currency"),
    [(r'_-* #,##0.00\ "€"_-;\-* #,##0.00\ "€"_-;_-* "-"??', "€"), ("[$£-809]#,##0", "£"), ('#,##0,"k€"', "€")],
)
def test_a_format_gives_the_currency_and_leaves_the_price(files, style, currency):
    scenario = files.load("a.xlsx", workbook(s=[HEADER, ["A", "B", (450000, style), (99.9, '0.0"%"')]]))
    assert (rows(scenario), scenario.currency) == ([("A", "B", 450000, 0.999)], currency)


def test_a_failed_lookup_is_not_a_missing_price(files):
    assert "row 2: Cost is '#N/A'" in files.faults("a.xlsx", workbook(s=[HEADER, ["A", "B", "#N/A", 0.9]]))


def test_sheets_combine_by_their_names(files):
    built, quotes = [["From", "To"], ["A", "B"]], [["Ref", "From", "To", "Price"], ["Q1", "B", "A", 5]]
    data = workbook(**{"Network": built, "Quotes 2026": quotes, "Demands": built})
    scenario = files.load("a.xlsx", data)
    assert (column(scenario, "id"), column(scenario, "existing")) == (["1", "Q1"], [True, False])
    assert column(files.load("a.xlsx", data, existing=True), "existing") == [True, False]
    data = workbook(**{"Built": built, "Quotes": quotes, "Quotes (old)": quotes})
    assert "--sheet" in files.faults("a.xlsx", data)
    assert column(files.load("a.xlsx", data, sheet="Built,Quotes"), "existing") == [True, False]


def test_a_hidden_sheet_is_left_out_and_named(files):
    data = workbook(Built=[HEADER, TRIANGLE[0]], Quotes=[HEADER, TRIANGLE[1]])
    scenario = files.load("a.xlsx", edited(data, lambda book: setattr(book["Quotes"], "sheet_state", "hidden")))
    assert rows(scenario) == TRIANGLE[:1] and "'Quotes' (hidden)" in scenario.assumptions[0]
