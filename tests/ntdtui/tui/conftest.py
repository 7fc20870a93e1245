import gc

import pytest
from textual.screen import Screen

from core.io.scenario.catalog import bundled
from ntdtui.tui import keyboard, library, recovery, terminal
from tests.ntdtui.tui.driving import CHAIN, METRO, PATIENCE


@pytest.fixture(autouse=True)
def drawn_on_demand(monkeypatch):
    """The app is drawn only when a test reads it, since frames that nobody sees would take half of the time."""
    monkeypatch.setattr(Screen, "_compositor_refresh", lambda screen: screen._dirty_widgets.clear())


@pytest.fixture(autouse=True)
def rare_collections():
    """An app makes many objects, and a full collection goes through all that the suite has made."""
    thresholds = gc.get_threshold()
    gc.set_threshold(100_000, 5, 1000)
    yield
    gc.set_threshold(*thresholds)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """A working folder with two scenarios, a home of its own, a full-colour terminal, and three bundled scenarios."""
    work = tmp_path / "work"
    work.mkdir()
    (work / "metro.toml").write_text(METRO)
    (work / "chain.toml").write_text(CHAIN)
    monkeypatch.chdir(work)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    monkeypatch.setattr(recovery, "user_state_path", lambda name: tmp_path / "state" / name)
    monkeypatch.setenv("COLORTERM", "truecolor")
    monkeypatch.setenv("TERM", "xterm-256color")
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setattr(terminal, "_encodings", lambda: ["utf-8"])
    monkeypatch.setattr(keyboard, "_PATIENCE", PATIENCE)
    few = [entry for entry in bundled() if entry.name in ("thesis-cr", "thesis-rc", "cn6-8")]
    monkeypatch.setattr(library, "bundled", lambda: few)
    return work
