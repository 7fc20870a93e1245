import pytest

import core
from core import InputError, Observer
from core.frontend.files import SUFFIXES, export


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
