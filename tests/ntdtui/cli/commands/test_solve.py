import json
import locale
import os
import signal

import pytest

import core
from core import Objective, Result, Status
from tests.ntdtui.cli.files import BRIDGE


def ids(design):
    return [link["id"] for link in design["links"]]


def test_the_thesis_example(ntd):
    ran = ntd("solve bridge.toml --json")
    (record,) = ran.records
    assert (ran.code, ran.err, record["status"], ids(record["design"])) == (0, "", "optimal", ["1", "2", "4", "5"])
    assert record["design"]["reliability"] == pytest.approx(0.8748, rel=1e-12)


@pytest.mark.parametrize(
    ("flags", "objective", "links"),
    [
        ("--max-cost 11", "max-reliability", "134"),
        ("--max-cost none --min-reliability 82%", "min-cost", "1345"),
        ("--objective B/C --terminals A,D --max-cost 9", "max-bandwidth", "14"),
        ("--forbid 2", "max-reliability", "1345"),
        ("--require 2 --max-cost 11", "max-reliability", "234"),
    ],
)
def test_flags_override_the_file(flags, objective, links, ntd):
    (record,) = ntd(f"solve bridge.toml --json {flags}").records
    assert (record["objective"], set(ids(record["design"]))) == (objective, set(links))


def test_standard_input(ntd):
    assert ntd("solve - --json", stdin=BRIDGE).records[0]["design"]["cost"] == 18


def test_every_scenario_is_tried_in_order_and_the_highest_code_wins(ntd):
    ran = ntd("solve broken.toml costly.toml bridge.toml --json")
    assert (ran.code, [record["status"] for record in ran.records]) == (3, ["error", "infeasible", "optimal"])
    assert [row["status"] for row in ntd("solve broken.toml bridge.toml --csv").rows] == ["error", "optimal"]


def test_a_bad_file_gets_all_of_its_faults_on_standard_error(ntd):
    ran = ntd("solve broken.toml")
    assert (ran.code, ran.out) == (2, "")
    assert all(line.startswith("error: broken.toml: ") for line in ran.err.splitlines())
    assert "max_cost" in ran.err
    assert "1.6" in ran.err


def test_none_found_is_exit_4(ntd, monkeypatch):
    unknown = Result(status=Status.UNKNOWN, objective=Objective.MIN_COST, method="auto", reason="time ran out")
    monkeypatch.setattr(core, "solve", lambda *_: unknown)
    ran = ntd("solve bridge.toml")
    assert (ran.code, ran.out.splitlines()[0]) == (4, "Unknown: time ran out.")


def test_notes_come_once_on_standard_error_and_in_the_json(ntd):
    ran = ntd("solve bare.csv --json")
    notes = ran.records[0]["notes"]
    assert notes
    assert ran.err.splitlines() == [f"note: {note}" for note in notes]
    assert ntd("solve bare.csv --quiet").err == ""


def test_the_report_says_what_was_gained_on_the_dp(ntd):
    assert "The DP found" in ntd("solve bridge.toml --full").out


def test_a_trace_keeps_out_of_the_json(ntd):
    ran = ntd("solve bridge.toml --method dp --trace --json")
    assert ran.records[0]["method"] == "dp"
    assert "DPR/C" in ran.err and "estimates" not in ran.err
    assert "estimates" in ntd("solve bridge.toml --method dp --evaluator mc --trace --json").err
    assert "no table" in ntd("solve bridge.toml --method exact --trace").err


@pytest.mark.parametrize("command", ["solve --map", "pareto", "evaluate --full", "analyze", "validate"])
def test_names_are_never_markup_or_control_codes(command, ntd):
    ran = ntd(f"{command} odd.toml")
    assert ran.code == 0
    assert "\x1b" not in ran.out + ran.err
    assert command == "validate" or ("[/x] 東京" in ran.out and "[bold]:smile:" in ran.out)


@pytest.mark.parametrize("command", ["solve --map --trace", "pareto", "analyze", "solve --help", "solve costly.toml"])
def test_drawings_are_ascii_in_a_locale_without_unicode(command, ntd, monkeypatch):
    monkeypatch.setattr(locale, "getencoding", lambda: "ANSI_X3.4-1968")
    ran = ntd(f"{command} bridge.toml")
    assert ran.out
    assert ran.out.isascii()


def test_ctrl_c_prints_the_best_so_far_and_starts_no_more(ntd, monkeypatch, folder, endless):
    solve, handler = core.solve, signal.getsignal(signal.SIGINT)

    class PressAtFirstDesign(core.Observer):
        def __init__(self, progress):
            self.should_stop, self.pressed = progress.should_stop, False

        def notify(self, event):
            if isinstance(event, core.Improved) and not self.pressed:
                self.pressed = True
                os.kill(os.getpid(), signal.SIGINT)

    monkeypatch.setattr(core, "solve", lambda *given: solve(*given[:3], PressAtFirstDesign(given[3])))
    ran = ntd(f"solve {endless} bridge.toml --json -o all.json")
    (record,) = ran.records
    assert (ran.code, record["status"], record["interrupted"]) == (130, "feasible", True)
    assert "1 scenario left" in ran.err
    assert json.loads((folder / "all.json").read_text()) == record
    assert signal.getsignal(signal.SIGINT) is handler


def test_advice_is_for_one_report(ntd, monkeypatch, unhurried_advice):
    assert "A little more buys far more: a design for 20 (11.2% more)" in ntd("solve bridge.toml").words
    monkeypatch.setattr("core.report.gather.other_budgets", lambda *_: pytest.fail("it searched other budgets"))
    for flags in ("--json", "--csv", "--quiet", "chain.toml"):
        assert "A little more" not in ntd(f"solve bridge.toml {flags}").out


def test_solver_talk_comes_on_request(ntd):
    talk = ("DP", "Method", "Nines", "oc2")
    assert not any(word in ntd("solve bridge.toml").out for word in talk)
    for flags in ("--full", "--trace", "--method dp", "--order cost"):
        out = ntd(f"solve bridge.toml {flags}").out
        assert all(word in out for word in talk[:3])
