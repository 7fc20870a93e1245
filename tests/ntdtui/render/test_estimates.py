"""An estimate that saw no failure must never read as a network that cannot fail."""

import re

import pytest

from core import Addition, Analysis, DpSummary, Importance, Link, Objective, Service, draw
from core.io.figures import downtime_of
from core.report.findings import Findings
from core.report.page import page
from tests.ntdtui.render.printing import SCENARIO, design, report_of, result, words

LINK = SCENARIO.network.links[0]
LUCKY = design(failure=0.0, links=[LINK], interval=(0.0, 1e-6))
BEFORE = design(cost=0, failure=0.01)
CERTAINTY = re.compile(r"Never|(?<![\d.])0 s\b|100%|\binf\b|[Rr]eliability ~?1\b")
DP = DpSummary(design=BEFORE, order="oc1", items=1, item_kind="path", finished=True)
ONE = result(objective=Objective.MAX_RELIABILITY, design=LUCKY, before=BEFORE, dp=DP, seconds=1)
FRONT = result(objective=Objective.COST_RELIABILITY, design=LUCKY, front=(BEFORE, LUCKY), seconds=1)
ANALYSIS = Analysis(
    design=LUCKY,
    importance=(Importance(LINK, 1e-9, True),),
    additions=(Addition(Link("A", "B", 1, 0.9, id="2"), 1e-9, 0.0, True),),
)


@pytest.mark.parametrize(
    "report",
    [
        lambda: report_of(ONE, full=True),
        lambda: report_of(FRONT, full=True),
        lambda: report_of(LUCKY, before=BEFORE, full=True),
        lambda: report_of(ANALYSIS, full=True),
    ],
    ids=["result", "front", "evaluation", "analysis"],
)
def test_a_report_gives_the_most_that_it_can_be(report):
    shown = words(report(), width=200)
    assert "~ up to 31.6 s" in shown and "~ at least 99.9999%" in shown
    assert not CERTAINTY.search(shown)


def test_so_do_a_picture_and_a_sites_row():
    assert "is ~ up to 31.6 s a year" in draw(SCENARIO, LUCKY)
    assert downtime_of(Service("A", "B", 1, 0.0, (0.0, 1e-6))) == "~ up to 31.6 s"


def test_a_rough_estimate_reads_the_same_in_every_output():
    rough = design(failure=1e-6, links=[LINK], interval=(1e-8, 1e-4))
    found = Findings.of(SCENARIO, rough)
    for shown in (words(report_of(rough)), page(found), draw(SCENARIO, rough), rough._repr_html_(), repr(rough)):
        assert "~ up to 52.6 min" in shown and "31.6" not in shown


def test_only_an_exact_figure_is_never_down():
    assert words(report_of(Analysis(design=design(failure=0.0)))).startswith("Never down")
