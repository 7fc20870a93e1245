import pytest

import core
from tests.core.io.helpers import column, noted, workbook

LEASES = """Id,From,To,Status,Availability,NRC (€),MRC (€)
L1,A,B,leased,0.99,,700
L2,B,C,built,0.99,,
Q1,A,C,quoted,0.99,50,9
"""


def quote(files, headings, cells, **overrides):
    return files.load("a.csv", f"From,To,Availability,{headings}\nA,B,0.99,{cells}\n", **overrides)


def prices(scenario):
    return column(scenario, "cost")[0], column(scenario, "monthly_cost")[0]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("NRC,MRC", "5000,900"),
        ("Capex (EUR),Opex per month (EUR)", "5000,900"),
        ("Installation (EUR),Monthly cost (EUR)", "5000,900"),
        ("One-off price (€),Monthly price (€)", "5000,900"),
        ("Non-recurring charge,Monthly recurring charge", "5000,900"),
        ("Setup fee,Rent (€/month)", "5000,900"),
        ("Price,Annual rent", "5000,10800"),
        ("Price,Opex p.a.", "5000,10800"),
        ("Price,Rent per quarter", "5000,2700"),
        ("Price,Monthly rent", "5k,10800 €/yr"),
        ("Price,Monthly rent,Yearly rent", "5000,900,10800"),
        ("Price (€),Monthly rent (k€)", "5000,0.9"),
        ("cost,yearly_cost", "5000,10800"),
    ],
)
def test_usual_headings_need_no_assumption(files, headings, cells):
    scenario = quote(files, headings, cells)
    assert (prices(scenario), scenario.assumptions) == ((5000, pytest.approx(900)), ())


@pytest.mark.parametrize(
    ("headings", "cells", "expected", "words"),
    [
        ("Price,Rent", "5,9", (5, 9), "a rent for a month"),
        ("Price,Opex", "5,120", (5, 10), "a rent for a year"),
        ("Price,MRC,Annual maintenance", "5,9,120", (5, 19), "added up"),
        ("Capex (k€),Rent (€/month)", "5,900", (5, 0.9), "thousands"),
        ("Price,Exit fee", "5,9", (5, None), "not used in the figures: 'Exit fee'"),
        ("Price,Deposit", "5,9 €", (5, None), "not used in the figures: 'Deposit'"),
        ("Price,Revenue per month (EUR)", "5,9", (5, None), "not used in the figures"),
        ("Price,Installation (EUR)", "5,9", (5, None), "not used in the figures"),
    ],
)
def test_a_guess_or_an_unused_sum_is_said_beside_the_verdict(files, headings, cells, expected, words):
    scenario = quote(files, headings, cells)
    assert prices(scenario) == expected
    assert any(words in note for note in scenario.assumptions)


def test_a_sites_rent_is_said_to_be_unused(files):
    sites = files.write("sites.csv", "Site,Monthly rent\nA,5\nB,6\n")
    assert noted(quote(files, "Price", "5", nodes_file=sites), "the sites' 'Monthly rent'")


def test_rents_in_another_currency_are_refused(files):
    assert "mix" in files.faults("a.csv", "From,To,Price (EUR),Rent per month (USD)\nA,B,5,9\n")


@pytest.mark.parametrize(("heading", "period"), [("Monthly cost", "month"), ("MRC", "month"), ("Annual cost", "year")])
def test_an_only_price_is_the_cost_until_the_years_count(files, heading, period):
    scenario = quote(files, heading, "120")
    assert (prices(scenario), scenario.price_period) == ((120, None), period)
    assert prices(quote(files, heading, "120", years=3)) == (0, 120 if period == "month" else 10)


def test_a_fee_for_connecting_is_no_guide_to_the_price_of_digging(files):
    text = "From,To,km,Price,MRC\nA,B,10,90000,10\nB,C,10,500,900\nA,C,20,,\n"
    assert column(files.load("a.csv", text), "cost")[2] == 180000


def test_leases_are_cancellable_by_flag_unless_their_own_cell_says_no(files):
    assert column(files.load("a.csv", LEASES), "cancellable") == [False, False, False]
    assert column(files.load("a.csv", LEASES, cancellable=True), "cancellable") == [True, False, False]
    text = "From,To,Status,MRC,Can cancel\nA,B,leased,5,no\nB,C,leased,5,yes\nA,C,leased,5,\n"
    assert column(files.load("a.csv", text), "cancellable") == [False, True, False]
    assert column(files.load("a.csv", text, cancellable=True), "cancellable") == [False, True, True]


@pytest.mark.parametrize("suffix", ["toml", "csv", "json", "graphml"])
def test_rents_survive_export(files, suffix):
    scenario = files.load("a.csv", LEASES, cancellable=True)
    core.save(path := files.folder / f"out.{suffix}", scenario)
    assert set(core.load(path).network.links) == set(scenario.network.links)


@pytest.mark.parametrize(("name", "first"), [("Outages", "Id"), ("Log", "Ticket"), ("Survey", "Id")])
def test_another_sheet_with_ends_does_not_cost_the_quotes(files, name, first):
    book = workbook(
        Links=[["From", "To", "Status"], ["A", "B", "built"]],
        Quotes=[["From", "To", "Price"], ["A", "B", 5]],
        **{name: [[first, "A end", "B end", "Duration (h)"], ["I1", "A", "B", 24]]},
    )
    scenario = files.load("a.xlsx", book)
    assert column(scenario, "existing") == [True, False]
    # A sheet that says by its name what it is needs no warning.
    assert any(repr(name) in note for note in (scenario.notes if name == "Outages" else scenario.assumptions))
