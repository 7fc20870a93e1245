import os
import shutil
from pathlib import Path

import pytest

import core
from core import Link, Network, Node, Problem, Risk, Scenario
from core.report.gather import gather

HOSTILE = (
    "<script>window.hacked=1</script>",
    '"><img src=x.png onerror=hacked=1>',
    "=1+1",
    "</svg>{{ 7*7 }}&amp;",
    "bell\x07\u202eevil",
    "_x0041_ #N/A 東京",
)


@pytest.fixture(scope="session")
def styria():
    """A planner's workbook with ids, a column of suppliers and a currency."""
    return core.load(Path(__file__).parents[1] / "io/traps/three-sheets.xlsx", {"max_cost": 2_500_000})


@pytest.fixture(scope="session")
def plan(styria):
    result = core.solve(styria.network, styria.problem, styria.settings)
    return gather(styria, result, "ntd solve three-sheets.xlsx --max-cost 2500000")


@pytest.fixture(scope="session")
def hostile():
    """The findings of a line of sites that one new link closes to a ring, with markup or a formula in every text."""
    nodes = [Node(name, 10 * (i % 3), 10 * (i // 3) + i % 2) for i, name in enumerate(HOSTILE)]
    links = [Link(a, b, 1, 0.99, existing=True, id=f"@{a}") for a, b in zip(HOSTILE, HOSTILE[1:], strict=False)]
    links += [Link(HOSTILE[0], HOSTILE[-1], 5, 0.99, id="=SUM(A1)"), Link(HOSTILE[0], HOSTILE[3], 9, 0.99, id="#N/A")]
    scenario = Scenario(
        name="</title>" + HOSTILE[0],
        description=HOSTILE[1],
        network=Network(links, nodes, risks=[Risk(HOSTILE[1], 0.999, links=[links[0].id])]),
        problem=Problem(max_cost=5),
        currency='<b>"',
        assumptions=(HOSTILE[0],),
        details={"=SUM(A1)": {f"={name}": name * 3 for name in HOSTILE}},
    )
    return gather(scenario, core.solve(scenario.network, scenario.problem), f"ntd solve '</pre>{HOSTILE[0]}'")


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        (pytest.fail if os.environ.get("NTD_REQUIRE_BROWSER") else pytest.skip)("Chromium is not on the path")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)
