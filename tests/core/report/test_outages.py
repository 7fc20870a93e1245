"""Outages, loads and how sure the plan is reach every output, and only where their data is."""

from dataclasses import replace

import openpyxl
import pytest

from core import Demand, Link, Network, Problem, Scenario, analyze, save, solve
from core.report.contents import chapters
from core.report.findings import Findings
from core.studies.sensitivity import vary_rates

LINKS = [
    Link("A", "B", 0, 0.999, 10, existing=True, mttr=6),
    Link("B", "<C>", 0, 0.999, 10, existing=True, mttr=6),
    Link("A", "<C>", 5, 0.999, 4, mttr=6),
]
PROBLEM = Problem(demands=[Demand("A", "B", 6), Demand("B", "<C>", 2)], min_reliability=0.9999)
SCENARIO = Scenario(name="ring", network=Network(LINKS), problem=PROBLEM)


@pytest.fixture(scope="module")
def result():
    return vary_rates(SCENARIO, solve(SCENARIO), 2, draws=2)


def rows(scenario, answer):
    tables = (table for chapter in chapters(Findings.of(scenario, answer)) for table in chapter.tables)
    return {table.title: [[cell.text for cell in row.cells] for row in table.brief().rows] for table in tables}


def test_the_words(result):
    assert rows(SCENARIO, result)["How often"] == [
        ["Before", "2.9 times a year, for 6 h", "~92%"],
        ["After", "once in 110 years, for 3 h", "~0.65%"],
    ]
    losses = rows(SCENARIO, analyze(SCENARIO, links=[3]))["Failures that lose most traffic"]
    assert losses == [["link 1", "A - B", "25%", "does not fit"]]
    losses = rows(SCENARIO, analyze(SCENARIO))["Failures that lose most traffic"]
    assert losses[1] == ["link 2", "B - <C>", "25%", "cut off; the rest fits"]


def test_the_page_the_workbook_and_the_notebook(result, tmp_path):
    titles = ["How often", "Outages by demand", "How sure is the plan", "Load on each link"]
    save(tmp_path / "plan.html", SCENARIO, result)
    save(tmp_path / "plan.xlsx", SCENARIO, result)
    notebook = result._repr_html_() + analyze(SCENARIO)._repr_html_()
    for text in ((tmp_path / "plan.html").read_text("utf-8"), notebook):
        assert [title for title in titles if title not in text] == []
        assert "<C>" not in text
    assert set(titles) <= set(openpyxl.load_workbook(tmp_path / "plan.xlsx").sheetnames)


def test_nothing_is_shown_without_the_data():
    bare = Scenario(name="ring", network=Network(replace(link, mttr=None, bandwidth=None) for link in LINKS))
    assert {"outages", "loads", "sure"}.isdisjoint(each.id for each in chapters(Findings.of(bare, analyze(bare))))
