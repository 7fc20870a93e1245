import json

import pytest

import core
from core import InputError, Link, Network, Observer, Problem, Scenario
from core.io.output import SUFFIXES
from core.report.saving import save as export


class Stopped(Observer):
    def should_stop(self):
        return True


@pytest.mark.parametrize("kind", ["result", "design", "analysis"])
def test_every_answer_saves_in_every_format(kind, plan, tmp_path):
    answer = {"result": plan.answer, "design": plan.design, "analysis": plan.analysis}[kind]
    for suffix in SUFFIXES:
        notes = export(tmp_path / f"plan{suffix}", plan.scenario, answer, observer=Stopped())
        assert any("was interrupted" in note for note in notes) == (suffix in (".html", ".xlsx"))
    assert sorted(path.suffix for path in tmp_path.iterdir() if path.stat().st_size) == sorted(SUFFIXES)


def test_a_network_without_an_answer_is_analysed(styria, tmp_path):
    assert core.save(tmp_path / "net.html", styria) == []
    assert "<b>Network analysis</b>" in (tmp_path / "net.html").read_text("utf-8")


def test_a_wrong_type_and_an_input_are_refused(plan, tmp_path):
    with pytest.raises(InputError, match="must be a Scenario"):
        core.save(tmp_path / "plan.html", plan.scenario.network)
    with pytest.raises(InputError, match="must be a Result"):
        core.save(tmp_path / "plan.html", plan.scenario, plan.others)
    source = tmp_path / "links.xlsx"
    source.write_bytes(plan.scenario.sources[0].read_bytes())
    with pytest.raises(InputError, match="never overwritten"):
        core.save(source, core.load(source), plan.answer)


def test_a_result_is_saved_with_the_problem_that_it_solved(styria, tmp_path):
    result = core.solve(styria, Problem(max_cost=3_000_000))
    for name in ("plan.html", "plan.json"):
        core.save(tmp_path / name, styria, result, observer=Stopped())
    assert "The budget is 3,000,000 €." in (tmp_path / "plan.html").read_text("utf-8")
    assert json.loads((tmp_path / "plan.json").read_text())["problem"]["max_cost"] == 3_000_000


def test_an_answer_is_not_saved_with_another_network(plan, tmp_path):
    with pytest.raises(InputError, match="the network that it was found for"):
        core.save(tmp_path / "plan.json", core.load("thesis-rc"), plan.answer)


@pytest.mark.parametrize(
    ("link", "name", "words"),
    [
        (Link("A", "B", 1, 1.0, failure=2e-20), "a.svg", "Downtime is 6.4e-13 s a year"),
        (Link("A", "B", 1, 1.0, failure=2e-20), "a.toml", "reliability 1 - 2e-20"),
        (Link("A", "B", 1, 0.0), "a.svg", "down all year.<"),
    ],
)
def test_the_ends_of_the_scale_are_worded_truly(link, name, words, tmp_path):
    scenario = Scenario(name="One link", network=Network([link]), problem=Problem(terminals=["A", "B"]))
    core.save(tmp_path / name, scenario, core.evaluate(scenario))
    assert words in (tmp_path / name).read_text("utf-8")
