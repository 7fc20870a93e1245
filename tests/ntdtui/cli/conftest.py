import csv
import io
import json
import locale
import os
import re
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from ntdtui.cli import main
from tests.ntdtui.cli.files import FILES

GOLDEN = Path(__file__).parent / "golden"
_TIMES = (
    (r"(Method \w+,) \S+ \w+", r"\1 TIME"),
    (r'"seconds": [\d.e-]+', '"seconds": 0'),
    (r'"evaluations": \d+', '"evaluations": 0'),
)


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
def golden():
    """Compares text, without its timings, to a file. NTD_UPDATE_GOLDEN=1 rewrites the files: read their diff."""

    def check(name, text):
        for pattern, stand_in in _TIMES:
            text = re.sub(pattern, stand_in, text)
        if os.environ.get("NTD_UPDATE_GOLDEN"):
            (GOLDEN / name).write_text(text, "utf-8")
        assert text == (GOLDEN / name).read_text("utf-8")

    return check
