"""A section is one class and one line of `SECTIONS`, and then every output shows it."""

import pytest
from openpyxl import load_workbook

import core
from core.report import cells
from core.report.contents import SECTIONS
from core.report.sections.section import Section
from core.report.tables import Column, Parts, Table
from ntdtui.cli import main
from tests.ntdtui.tui.driving import LARGE, in_loop, opened


class Frail(Section):
    id = "frail"

    def tables(self):
        links = [link for link in self.found.design.links if link.reliability < 0.99] if self.found.design else []
        columns = [
            Column("Link", lambda link: link.id),
            Column("Out a year", lambda link: cells.time_down(link.unreliability), "time"),
            Column("Crew", lambda link: f"[/crew] <{link.source}>"),
        ]
        yield Table("Frail links", links, columns, parts=lambda link: Parts([link]))


class Counted(Section):
    id, computes = "counted", "the count of the links"

    def compute(self, observer):
        return [1000 + len(self.found.design.links)]

    def tables(self):
        yield Table("Slowly counted", self.found.computed.get(self.id) or [], [Column("Count", str)])


@pytest.fixture(autouse=True)
def registered():
    SECTIONS.extend([Frail, Counted])
    yield
    del SECTIONS[-2:]


@pytest.mark.parametrize("command", ["solve", "evaluate", "analyze", "pareto"])
def test_in_the_terminal_the_page_and_the_workbook(command, folder, capsys):
    assert main([command, "chain.toml", "-o", "a.html", "-o", "a.xlsx"]) == 0
    terminal, page = " ".join(capsys.readouterr().out.split()), (folder / "a.html").read_text("utf-8")
    assert "Frail links" in terminal and "2 7.31 days [/crew] <B>" in terminal and "Slowly counted" in terminal
    assert "<h2>Frail links</h2>" in page and "[/crew] &lt;B&gt;" in page and "<h2>Slowly counted</h2>" in page
    book = load_workbook(folder / "a.xlsx")
    assert ("2", 10_520, "[/crew] <B>") in book["Frail links"].values  # 2% of a year in minutes, rounded up.
    assert "Slowly counted" in book.sheetnames


def test_in_a_notebook_which_computes_nothing():
    scenario = core.load("chain.toml")
    for answer in (core.solve(scenario), core.evaluate(scenario), core.analyze(scenario)):
        shown = answer._repr_html_()
        assert "Frail links" in shown and "<td>7.31 days</td><td>[/crew] &lt;B&gt;</td>" in shown
        assert "Slowly counted" not in shown


@in_loop
async def test_in_the_app():
    async with opened("chain.toml", size=LARGE) as user:
        await user.press("a", "z")
        await user.sees("Frail links", "#2 B - C 7.31 days crew [/crew] <B>", "Slowly counted", "1002")


def test_without_its_data_it_is_left_out(folder, capsys):
    assert main(["solve", "chain.toml", "--link-reliability", "0.999", "-o", "a.html"]) == 0
    assert "Frail" not in capsys.readouterr().out + (folder / "a.html").read_text("utf-8")
