import io
import sys
import threading

import pytest

from core.io.scenario import loading
from core.studies.executors import Executor, Serial
from ntdtui.cli import status
from tests.core.studies.works import eventually
from tests.ntdtui.cli.files import BRIDGE


class Terminal(io.StringIO):
    def isatty(self):
        return True


class SimpleExecutor(Executor):
    finished = Serial.finished


def on_a_terminal(monkeypatch, while_reading):
    """Progress shows at once on the terminal that is returned."""
    terminal, load = Terminal(), loading.load_scenario
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(status, "_TERMINAL_PACE", (0, 0.01))
    monkeypatch.setattr(loading, "load_scenario", lambda *given, **named: (while_reading(), load(*given, **named))[1])
    return terminal


@pytest.mark.parametrize(
    "command", ["solve", "solve -j 2 missing", "validate", "import", "list", "sweep", "compare --method exact"]
)
def test_long_reading_shows_a_line_that_is_then_erased(command, ntd, monkeypatch):
    def wait_for_the_line():
        start = len(terminal.getvalue())
        eventually(lambda: "reading " in terminal.getvalue()[start:])

    if "-j" in command:  # The loop for many processes, without the wait for them.
        monkeypatch.setattr("ntdtui.cli.parallel.open_executor", lambda *_: SimpleExecutor())
    terminal = on_a_terminal(monkeypatch, wait_for_the_line)
    assert ntd(f"{command} bridge.toml").out
    line, erased, _ = terminal.getvalue().rpartition("reading bridge.toml, ")[2].partition("\r\x1b[2K")
    assert "reading bridge.toml, " in terminal.getvalue()
    assert erased and "\n" not in line


def test_quiet_reading_shows_nothing(ntd, monkeypatch):
    threads = []
    terminal = on_a_terminal(monkeypatch, lambda: threads.extend(each.name for each in threading.enumerate()))
    assert ntd("validate - --quiet", stdin=BRIDGE).code == 0
    assert (terminal.getvalue(), "MainThread" in threads, "ntd-reading" in threads) == ("", True, False)
