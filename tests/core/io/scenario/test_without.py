import pytest

import core
from tests.core.io.helpers import column

RING = """[problem]
demands = [{ from = "A", to = "B" }, { from = "A", to = "3" }]
[network]
links = [
  { from = "A", to = "B", reliability = 0.9, existing = true, monthly_cost = 70 },
  { from = "B", to = "3", reliability = 0.9, existing = true },
  { from = "3", to = "A", reliability = 0.9, existing = true },
]
risks = [{ name = "duct", reliability = 0.5, links = [1, 3] }]
"""


@pytest.mark.parametrize(
    ("words", "ids", "reliability"),
    [
        ("duct", "123", 0.972),
        ("A-B", "23", 0.405),
        ("link:3,duct", "12", 0.81),
        ("site:3", "1", 0.45),
    ],
)
def test_links_sites_and_risks_are_taken_out(files, words, ids, reliability):
    scenario = files.load("a.toml", RING, without=words)
    assert "".join(column(scenario, "id")) == ids
    assert core.evaluate(scenario).reliability == pytest.approx(reliability)
    assert any("also today's, are without" in note for note in scenario.assumptions)


@pytest.mark.parametrize(
    ("words", "fault"),
    [("3", "write link:3 or site:3"), ("ducts", "did you mean 'duct'"), ("A", "none of the demands is left")],
)
def test_an_unclear_name_is_refused(files, words, fault):
    assert fault in files.faults("a.toml", RING, without=words)
