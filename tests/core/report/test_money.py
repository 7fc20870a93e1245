import io
from dataclasses import replace

import openpyxl
import pytest

import core
from core import Link, Network, Problem, Scenario
from core.report import notebook
from core.report.contents import contents
from core.report.findings import Findings
from core.report.gather import gather, gather_for_screen
from core.report.money import BusinessCase
from core.report.workbook import workbook

# Two sites, so that a design is down for the product of its links' shares of 8766 h. Today that is 43.83 h.
LINKS = [
    Link("A", "B", 0, 0.99, existing=True, id="own"),
    Link("A", "B", 0, 0.5, existing=True, id="lease", monthly_cost=300, cancellable=True),
    Link("A", "B", 20_000, 0.9, id="dig", monthly_cost=100),
    Link("A", "B", 1000, 0.95, id="wave", monthly_cost=2000),
]


def scenario_of(**keys):
    return Scenario(name="pair", network=Network(LINKS), problem=Problem(**keys), currency="€")


def reported(**keys):
    scenario = scenario_of(**keys)
    return gather(scenario, core.solve(scenario), "ntd solve pair.toml")


def table_of(found, title):
    table = next(table for chapter in contents(found).chapters for table in chapter.tables if table.title == title)
    grid = table.document()
    return [[cell.text for cell in row.cells] for row in grid.rows], [note.text for note in grid.notes]


def test_the_price_the_rent_and_their_total():
    found = reported(min_reliability=0.999)
    report = contents(found)
    assert report.headline.startswith(
        "Build 1 link and cancel 1 lease. That costs 20,000 € once and saves 200 € a month: 8000 € over 5 years."
    )
    assert report.claims[1].text == "costs include rents for 5 years (assumed), not discounted"
    assert report.reproduction[-1].command == "ntd evaluate pair.toml --cancel=lease --links dig"
    book = openpyxl.load_workbook(io.BytesIO(workbook(found)))
    assert list(book["Links to build"].values)[1][:6] == ("dig", "A", "B", 20_000, 100, 26_000)
    assert list(book["Leases to cancel"].values)[1] == ("lease", "A", "B", 300, 18_000)
    assert "Leases to cancel" in notebook.html(found.result)


def test_the_price_of_an_hour_at_which_it_pays():
    # 8000 / (5 x (43.83 - 8.766)) = 45.63, and 18,000 / (5 x 43.83) = 82.14.
    assert "costs more than 45.70 €" in table_of(reported(min_reliability=0.999), "Whether it pays")[1][0]
    saving = reported(min_reliability=0.99)
    assert contents(saving).headline.startswith("Cancel 1 lease. That saves 300 € a month: a saving of 18,000 € over")
    assert "costs less than 82.10 €" in table_of(saving, "Whether it pays")[1][0]


@pytest.mark.parametrize(("rate", "payback"), [(0, 20_000 / 9412.8), (0.25, 2 + (20_000 / 9412.8 - 1.8) / 0.64)])
def test_the_benefit_and_the_payback(rate, payback):
    """A year brings 35.064 h x 200 and 12 x 200 of rent."""
    scenario = scenario_of(downtime_cost=200, discount_rate=rate, min_reliability=0.999)
    result = core.solve(scenario)
    case = BusinessCase(scenario, result.before, result.design)
    assert (case.yearly_benefit, case.payback) == pytest.approx((9412.8, payback))
    assert case.gain == pytest.approx(result.before.total_cost - result.design.total_cost)


def test_a_plan_that_costs_more_rent_than_it_saves_never_pays():
    found = reported(downtime_cost=1, require=["wave"])
    assert table_of(found, "Whether it pays")[1] == ["At 1 € an hour, it never pays for itself."]


def test_year_by_year_and_link_by_link():
    found = reported(budgets=[5000, 5000, 12_000])
    years, _ = table_of(found, "Year by year")
    assert [row[:4] for row in years] == [
        ["1", "wave", "1000", "4000"],
        ["2", "nothing", "0", "9000"],
        ["3", "dig", "20,000", "1000"],
    ]
    assert "Rents are not limited" in [claim.label for claim in contents(found).claims]
    steps, _ = table_of(found, "Order of building")
    assert [(row[1], row[3]) for row in steps] == [("wave", "2.2 h"), ("dig", "13.2 min")]


def test_far_more_money_for_half_a_minute_is_pointed_out():
    links = [
        replace(LINKS[0], reliability=0.999),
        Link("A", "B", 30_000, 0.999, id="cheap"),
        *(Link("A", "B", 120_750, 0.5) for _ in range(8)),
    ]
    scenario = Scenario(name="pair", network=Network(links), problem=Problem(max_cost=1e6))
    found = gather_for_screen(Findings.of(scenario, core.solve(scenario)), True, core.Observer())
    assert found.design.cost == 996_000
    assert found.advice[0].startswith("Much less buys nearly as much: a design for 30,000 ")


def test_a_design_alone_claims_no_horizon_in_a_notebook():
    design = core.evaluate(scenario_of(years=10), ["dig"])
    assert "5 years" not in notebook.html(design)
