import csv
import io
import json
import locale
import os
import re
import sys
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import pytest

import core
from core.report import budgets
from core.studies import runs
from ntdtui.cli import main
from ntdtui.cli.progress import Progress
from tests.ntdtui.cli.files import ENDLESS, FILES

GOLDEN = Path(__file__).parent / "golden"
_FRACTION = re.compile(r"(\d+\.\d+(?:e-\d+)?)")


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def records(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out)))

    @property
    def words(self):
        return " ".join(self.out.split())


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """A current folder with a few scenarios, and 80 plain columns whatever runs the tests."""
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, "utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr(locale, "getencoding", lambda: "UTF-8")
    for name in ("FORCE_COLOR", "TTY_COMPATIBLE", "TTY_INTERACTIVE", "NO_COLOR", "NTD_DEBUG"):
        monkeypatch.delenv(name, raising=False)
    return tmp_path


@pytest.fixture
def ntd(capsys, monkeypatch):
    """Runs a command line in this process."""

    def run(line, *more, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        code = main([*line.split(), *more])
        return Ran(code, *capsys.readouterr())

    return run


@pytest.fixture
def endless(folder):
    """The name of a scenario whose solve ends only when it is stopped."""
    (folder / "endless.toml").write_text(ENDLESS)
    return "endless.toml"


@pytest.fixture
def unhurried_advice(monkeypatch):
    """The search for other budgets does its usual work, but no clock cuts it short."""
    monkeypatch.setattr(budgets, "_SHARE_OF_TIME_LIMIT", budgets._SHARE_OF_TIME_LIMIT * 100)
    monkeypatch.setattr(budgets, "_EVALUATIONS_A_SECOND", budgets._EVALUATIONS_A_SECOND / 100)


@pytest.fixture
def golden(monkeypatch, unhurried_advice):
    """Compares output, just as it is printed, to a file. NTD_UPDATE_GOLDEN=1 rewrites the files: read their diff.

    Times and counts of work are fixed where they arise, so that nothing has to be edited out of the text.
    """
    solve = core.solve
    for module in (core, runs):
        monkeypatch.setattr(
            module, "solve", lambda *given, **named: replace(solve(*given, **named), seconds=0.5, evaluations=100)
        )
    monkeypatch.setattr(Progress, "seconds", 0.5)

    def check(name, text):
        if os.environ.get("NTD_UPDATE_GOLDEN"):
            (GOLDEN / name).write_text(text, "utf-8")
        expected = (GOLDEN / name).read_text("utf-8")
        if name.endswith(".txt"):
            assert text == expected
            return
        # JSON and CSV have every digit, and the last ones of a sum depend on its order.
        parts, expected_parts = _FRACTION.split(text), _FRACTION.split(expected)
        assert parts[::2] == expected_parts[::2]
        numbers = [float(part) for part in expected_parts[1::2]]
        assert [float(part) for part in parts[1::2]] == pytest.approx(numbers, rel=1e-12, abs=0)

    return check
