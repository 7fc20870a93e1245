import shlex
import sys

import pytest

from core.io.scenario.keys import KEYS, parse_overrides
from core.report.reproduction import evaluate_command
from ntdtui.render.command_line import argument, command_line, command_text


@pytest.mark.parametrize(
    "overrides",
    [
        {"terminals": ("New York, NY", "it's $HOME", 'a "b"')},
        {"terminals": (), "require": ("none",), "forbid": ("-3", "7")},
        {"max_cost": None, "min_reliability": 0.99999999999, "min_bandwidth": 1e-07, "time_limit": 1.234},
        {"max_cost": 1e20, "candidates": "all", "seed": 4},
    ],
)
def test_the_flags_read_back_as_the_values(overrides):
    program, verb, source, *words = shlex.split(command_line("solve", "my net.csv", overrides))
    assert (program, verb, source) == ("ntd", "solve", "my net.csv")
    pairs = [part for word in words for part in (word.split("=", 1) if word.startswith("--") else [word])]
    assert parse_overrides(dict(zip(pairs[::2], pairs[1::2], strict=True))) == overrides


def test_a_switch_has_no_value():
    assert command_line("pareto", "a.gml", {"existing": True, "max_cost": 50.0}) == (
        "ntd pareto a.gml --max-cost 50 --existing"
    )


def test_a_switch_that_is_turned_off_is_quoted_so():
    assert command_text("solve", ["a.toml"], {"existing": False}) == "ntd solve a.toml --no-existing"


def test_on_windows_commands_have_its_quotes(monkeypatch):
    source, overrides = r"C:\R&D\my net.csv", {"max_cost": 5.0}
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        quoted, in_the_app = command_text("solve", [source], overrides), command_line("solve", source, overrides)
        again = evaluate_command(quoted, ["1", "2"])
    assert quoted == in_the_app == r'ntd solve "C:\R&D\my net.csv" --max-cost 5'
    assert again == r'ntd evaluate "C:\R&D\my net.csv" --max-cost 5 --links "1,2"'


@pytest.mark.parametrize("name", [name for name, key in KEYS.items() if key.kind != "switch"])
def test_a_key_that_is_unset_stays_so_in_the_command(name):
    assert KEYS[name].parse(argument(name, None)) is None
