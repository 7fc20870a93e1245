import html
import json
import re
import shlex
import signal

import pytest

import core
from core.report import gather
from ntdtui.cli import streams


@pytest.mark.parametrize("suffix", [".toml", ".csv", ".graphml"])
def test_a_written_design_reads_back_with_its_figures(suffix, ntd):
    ran = ntd(f"solve bridge.toml -o design{suffix}")
    assert (ran.code, ran.err) == (0, f"note: wrote design{suffix}\n")
    design = ntd(f"evaluate design{suffix} --json").records[0]["design"]
    assert (design["cost"], design["reliability"]) == (18, pytest.approx(0.8748))


@pytest.mark.parametrize("style", ["json", "csv"])
def test_many_scenarios_give_a_file_of_what_is_printed(style, ntd, folder):
    ran = ntd(f"solve bridge.toml missing.toml chain.toml --{style} -o all.{style}")
    assert (folder / f"all.{style}").read_text("utf-8-sig") == ran.out


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("bridge.toml -o plan.pdf", ".svg"),
        ("bridge.toml -o nowhere/plan.svg", "does not exist"),
        ("bridge.toml -o ./bridge.toml", "never overwritten"),
        ("bridge.toml bare.csv -o bare.csv", "never overwritten"),
        ("bridge.toml --offers bare.csv --cost-per-km 1 -o bare.csv", "never overwritten"),
        ("bridge.toml chain.toml -o plan.svg", "many scenarios"),
        ("bridge.toml chain.toml -o plan.html", "many scenarios"),
        ("bridge.toml -o nowhere/plan.html -o plan.xlsx", "does not exist"),
        ("bridge.toml -o plan.html -o plan.geojson", "latitude"),
    ],
)
def test_a_bad_target_is_refused_before_any_work(arguments, said, ntd, monkeypatch):
    monkeypatch.setattr(core, "solve", lambda *_: pytest.fail("it began to solve"))
    ran = ntd(f"solve {arguments}")
    assert (ran.code, ran.out) == (2, "")
    assert said in ran.err


@pytest.mark.parametrize(("source", "code"), [("costly.toml", 3), ("broken.toml", 2)])
def test_without_a_design_an_earlier_file_stays(source, code, ntd, folder):
    (folder / "plan.svg").write_text("earlier")
    ran = ntd(f"solve {source} -o plan.svg")
    assert (ran.code, (folder / "plan.svg").read_text()) == (code, "earlier")
    assert "was not written" in ran.err


def test_the_file_and_the_exit_code_outlast_a_reader_that_leaves(ntd, folder, monkeypatch):
    def leave(*_):
        raise streams.ReaderLeft

    monkeypatch.setattr(streams, "emit", leave)
    assert ntd("solve costly.toml missing.toml --json").code == 3
    assert ntd("solve bridge.toml chain.toml --json -o all.json").code == 0
    assert len((folder / "all.json").read_text().splitlines()) == 2


@pytest.mark.parametrize(
    ("command", "names"),
    [
        ("solve bridge.toml", "a.html a.xlsx a.svg a.json"),
        ("pareto bridge.toml", "a.html a.csv"),
        ("analyze bridge.toml", "a.html a.xlsx a.csv"),
        ("evaluate bridge.toml", "a.html a.toml"),
        ("import bridge.toml", "a.toml a.graphml"),
        ("compare bridge.toml --method exact", "a.csv a.json"),
    ],
)
def test_every_output_is_written(command, names, ntd, folder):
    assert ntd(command, *(f"--output={name}" for name in names.split())).code == 0
    assert {path.name for path in folder.glob("a.*")} == set(names.split())


def test_a_sweep_refuses_a_second_output(ntd, folder):
    ran = ntd("sweep bridge.toml --vary max_cost=15,18 -o a.csv -o a.jsonl")
    assert (ran.code, "takes one --output" in ran.err, list(folder.glob("a.*"))) == (2, True, [])


def test_the_commands_in_a_report_give_its_design_again(ntd, folder):
    first = ntd("solve bridge.toml --budget 30 --max-downtime 50d --json -o plan.html").records[0]["design"]
    commands = re.findall("<pre>(.*)</pre>", (folder / "plan.html").read_text("utf-8"))
    assert [command.split()[1] for command in commands] == ["solve", "evaluate"]
    for command in commands:
        assert ntd("", *shlex.split(html.unescape(command))[1:], "--json").records[0]["design"] == first


def test_an_infeasible_result_gets_a_report_and_keeps_its_exit_code(ntd, folder):
    assert ntd("solve costly.toml -o plan.html").code == 3
    assert "No plan can meet" in (folder / "plan.html").read_text("utf-8")


def test_ctrl_c_during_the_further_tables_still_writes_the_report(ntd, folder, monkeypatch):
    monkeypatch.setattr(gather, "other_budgets", lambda *_: signal.raise_signal(signal.SIGINT))
    ran = ntd("solve bridge.toml -o plan.html")
    assert (ran.code, "plan.html leaves out what other budgets buy" in ran.err) == (130, True)
    text = (folder / "plan.html").read_text("utf-8")
    assert "leaves out what other budgets buy (it was interrupted)" in text and "Likeliest cuts" in text


@pytest.mark.parametrize("flags", ["", "--jobs 2"])
def test_the_terminal_and_the_report_give_one_advice_from_one_search(flags, ntd, folder, monkeypatch):
    searches, search = [], gather.other_budgets
    monkeypatch.setattr(gather, "other_budgets", lambda *given, **named: searches.append(1) or search(*given, **named))
    words = ntd(f"solve bridge.toml -o plan.html {flags}").words
    (advice,) = re.findall("Worth knowing</b> <span>(.*)</span>", (folder / "plan.html").read_text("utf-8"))
    assert words.endswith(" ".join(advice.split())) and words.count("A little more") == len(searches) == 1


def test_the_library_saves_the_json_that_the_command_prints(ntd, folder):
    printed = ntd("evaluate polska-survive --links none --json").records[0]
    scenario = core.load("polska-survive")
    core.save("saved.json", scenario, core.evaluate(scenario.network, [], problem=scenario.problem))
    saved = json.loads((folder / "saved.json").read_text())
    assert printed["breaches"] and printed["downtimes"]
    assert saved | {"seconds": 0} == printed | {"seconds": 0}
