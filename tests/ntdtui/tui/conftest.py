import pytest

from core.io.scenario.catalog import bundled
from ntdtui.tui import library, terminal
from tests.ntdtui.tui.driving import CHAIN, METRO


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """A working folder with two scenarios, a home of its own, a full-colour terminal, and three bundled scenarios."""
    work = tmp_path / "work"
    work.mkdir()
    (work / "metro.toml").write_text(METRO)
    (work / "chain.toml").write_text(CHAIN)
    monkeypatch.chdir(work)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    monkeypatch.setenv("COLORTERM", "truecolor")
    monkeypatch.setenv("TERM", "xterm-256color")
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setattr(terminal, "_encodings", lambda: ["utf-8"])
    few = [entry for entry in bundled() if entry.name in ("thesis-cr", "thesis-rc", "cn6-8")]
    monkeypatch.setattr(library, "bundled", lambda: few)
    return work
