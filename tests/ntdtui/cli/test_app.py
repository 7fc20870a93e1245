import re
import shlex
import sys
import types
from importlib.metadata import version

import pytest
import typer

import core
from core.io.scenario.keys import KEYS
from ntdtui.cli import main_app
from ntdtui.cli.app import COMMANDS, build
from ntdtui.cli.usual_flags import USUAL_FLAGS

NAMES = [name for panel in COMMANDS.values() for name in panel]


@pytest.mark.parametrize("name", ["", *NAMES])
def test_help_fits_and_its_examples_parse(name, ntd):
    ran = ntd(f"{name} --help")
    assert (ran.code, ran.err) == (0, "")
    assert max(map(len, ran.out.splitlines())) <= 80
    examples = re.findall(r"│ ntd (\w[^#│|>]*)", ran.out.partition("─ Examples")[2])
    assert examples
    for example in examples:
        command, *arguments = shlex.split(example)
        typer.main.get_command(build([command])).commands[command].make_context(command, arguments)


def test_every_key_has_a_flag_in_the_help(ntd):
    shown = ntd("solve -h").out
    assert [key.flag for key in KEYS.values() if f" {key.flag} " not in shown] == []


def test_the_first_screen_of_the_help_has_a_planners_dozen(ntd):
    shown = re.findall(r"^│ (?:-\w, )?(--[\w-]+)", "\n".join(ntd("solve --help").out.splitlines()[:24]), re.MULTILINE)
    assert len(shown) == 12 and {"--budget", "--existing", "--candidates", "--output"} <= set(shown)


@pytest.mark.parametrize("name", USUAL_FLAGS)
def test_on_a_terminal_the_help_is_one_screen_until_all_is_asked_for(name, ntd, monkeypatch):
    whole = ntd(f"{name} --help").out
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("TTY_COMPATIBLE", "0")
    brief = ntd(f"{name} --help").out
    assert len(brief.splitlines()) <= 24 and "--help-all" in brief and "--crs" not in brief
    assert [flag for flag in USUAL_FLAGS[name] if f" {flag} " not in brief] == []
    assert ntd(f"{name} --help-all").out == whole


def test_version(ntd):
    assert ntd("--version") == (0, f"ntd {version('ntd')}\n", "")


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("slove", "Did you mean 'solve'?"),
        ("bridge.toml", "try `ntd solve bridge.toml`"),
        ("solve", "See `ntd solve --help`"),
        ("solve bridge.toml --max-cots 3", "--max-cost"),
        ("solve bridge.toml --max-cost", "requires an argument"),
        ("solve bridge.toml --max-cost lots", "it must be a number"),
        ("solve bridge.toml --method fast", "'fast' is unknown"),
        ("solve bridge.toml --json --csv", "choose one"),
        ("pareto bridge.toml chain.toml", "chain.toml"),
        ("solve \x1b[31m", r"\x1b[31m"),
        ("tui --max-cost lots", "it must be a number"),
    ],
)
def test_misuse_is_exit_2_with_one_line(line, said, ntd):
    ran = ntd(line)
    assert (ran.code, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert said in ran.err


def fail(*_, **__):
    raise ZeroDivisionError("by nought")


@pytest.mark.parametrize("line", ["solve bridge.toml", "evaluate bridge.toml", "schema"])
def test_a_bug_is_exit_1_with_details_on_request(line, ntd, monkeypatch):
    for name in ("core.solve", "core.evaluate", "core.io.scenario.schema.json_schema"):
        monkeypatch.setattr(name, fail)
    ran = ntd(line)
    assert (ran.code, ran.out, ran.err.count("\n")) == (1, "", 1)
    assert "ZeroDivisionError: by nought" in ran.err
    monkeypatch.setenv("NTD_DEBUG", "1")
    assert "Traceback" in ntd(line).err


def test_a_bug_in_one_scenario_does_not_stop_the_next(ntd, monkeypatch):
    solve = core.solve
    monkeypatch.setattr(
        core, "solve", lambda network, *rest: (fail if len(network.links) == 5 else solve)(network, *rest)
    )
    ran = ntd("solve bridge.toml chain.toml --json")
    assert (ran.code, [record["status"] for record in ran.records]) == (1, ["error", "optimal"])


def test_the_app_gets_its_paths_and_flags_and_gives_the_exit_code(ntd, monkeypatch):
    calls = []
    monkeypatch.setitem(sys.modules, "ntdtui.tui", types.SimpleNamespace(run=lambda *given: calls.append(given) or 7))
    monkeypatch.setattr(sys, "argv", ["ntdtui", "c.gml"])
    assert [ntd("").code, ntd("tui a b --existing --max-cost 5").code, main_app()] == [7, 7, 7]
    assert calls == [([], {}), (["a", "b"], {"max_cost": "5", "existing": True}), (["c.gml"], {})]


def test_without_a_terminal_the_app_points_to_the_commands(ntd):
    ran = ntd("")
    assert (ran.code, ran.out) == (2, "")
    assert "ntd solve" in ran.err


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("ntd par", ["pareto"]),
        ("ntd solve thesis-rc", ["thesis-rc", "thesis-rc2"]),
        ("ntd solve x --evaluator s", ["sdp"]),
        ("ntd solve x --min-r", ["--min-reliability"]),
        ("ntd list gr", ["grids"]),
        ("ntd solve some/pa", []),
    ],
)
def test_completion(typed, offered, ntd, monkeypatch, capsys):
    assert complete(typed, ntd, monkeypatch, capsys) == offered


def test_completion_offers_files_beside_bundled_names(ntd, monkeypatch, capsys):
    assert {"chain.toml", "costly.toml", "cn4-5"} <= set(complete("ntd solve c", ntd, monkeypatch, capsys))


def complete(typed, ntd, monkeypatch, capsys):
    monkeypatch.setenv("_NTD_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", typed)
    monkeypatch.setenv("COMP_CWORD", str(typed.count(" ")))
    with pytest.raises(SystemExit):
        ntd("")
    return capsys.readouterr().out.split()
