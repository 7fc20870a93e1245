import pytest

from core import load
from core.io.output import export
from tests.core.io.helpers import column, workbook

SPELLINGS = [("True", "False"), ("t", "f"), ("yes", "no"), ("1", "0"), ("1.0", "0.0"), ("x", ""), ("Y", "-")]


def ring(heading, last, others):
    return f"from,to,km,{heading}\nA,B,20,{others}\nB,C,30,{others}\nC,A,40,{last}\n"


@pytest.mark.parametrize(("yes", "no"), SPELLINGS)
@pytest.mark.parametrize("heading", ["under_construction", "Planned?", "isProposed", "Not built (y/n)"])
def test_a_link_that_is_not_built_yet_stays_so(files, heading, yes, no):
    assert column(files.load("a.csv", ring(heading, yes, no), existing=True), "existing") == [True, True, False]
    scenario = files.load("a.csv", ring(heading, yes, no))
    assert column(scenario, "existing") == [False] * 3
    assert any("1 link as not built: C - A" in note for note in scenario.assumptions)


@pytest.mark.parametrize("existing", [True, False])
@pytest.mark.parametrize(("yes", "no"), SPELLINGS)
def test_a_link_that_is_gone_is_left_out(files, existing, yes, no):
    assert column(files.load("a.csv", ring("Decommissioned", yes, no), existing=existing), "existing") == [existing] * 2


@pytest.mark.parametrize("heading", ["active", "in_service", "Is operational"])
def test_a_link_that_is_not_in_use_is_not_built(files, heading):
    assert column(files.load("a.csv", ring(heading, "f", "t"), existing=True), "existing") == [True, True, False]


def test_a_flag_wins_over_a_status_in_any_format(files):
    table = [("from", "to", "km", "Status", "Planned", "Retired")]
    table += [("A", "B", 1, "active", False, False), ("B", "C", 1, "active", True), ("C", "A", 1, "new", True, True)]
    assert column(files.load("a.xlsx", workbook(Links=table)), "existing") == [True, False]
    graph = '[{"source": "A", "target": "B", "planned": true}, {"source": "B", "target": "C", "planned": false}]'
    assert column(files.load("a.json", graph, existing=True), "existing") == [False, True]


def test_other_values_or_the_user_set_the_column_aside(files):
    dated = files.load("a.csv", ring("Decommissioned", "2021-03-01", ""))
    assert len(dated.network.links) == 3 and any("'Decommissioned'" in note for note in dated.assumptions)
    assert len(files.load("a.csv", ring("Decommissioned", "yes", "no"), columns="existing=").network.links) == 3


def test_named_as_the_status_it_is_not_read_backwards(files):
    scenario = files.load("a.csv", ring("under_construction", "t", "f"), columns="existing=under_construction")
    assert column(scenario, "existing") == [True, True, False]


@pytest.mark.parametrize("word", ["TBD", "?", "n/a"])
def test_named_as_the_status_a_placeholder_in_it_is_not_taken_for_built(files, word):
    text, keys = ring("under_construction", word, "-"), {"columns": "existing=under_construction"}
    assert f"line 4: under_construction is {word!r}" in files.faults("a.csv", text, **keys)
    assert column(files.load("a.csv", text, statuses=f"{word}=planned", **keys), "existing") == [True, True, False]


def test_a_heading_that_only_resembles_one_is_pointed_out(files):
    scenario = files.load("a.csv", ring("To be decommissioned", "yes", "no"))
    assert len(scenario.network.links) == 3 and any("'To be decommissioned'" in note for note in scenario.assumptions)


def test_an_export_keeps_what_is_built(files):
    scenario = files.load("a.csv", ring("Planned", "yes", "no"), existing=True, columns="existing=")
    export(path := files.folder / "out.csv", scenario)
    assert column(load(path), "existing") == [True] * 3
