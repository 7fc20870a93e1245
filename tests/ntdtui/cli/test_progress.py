import io
import signal
import sys
import time
from dataclasses import replace

import pytest

from core import Bounded, Improved, Problem, Settings, Stage
from ntdtui.cli.progress import COMPILING, Progress
from tests.ntdtui.render.printing import SCENARIO, design

CHEAPEST = replace(SCENARIO, problem=Problem("min-cost"), settings=Settings(time_limit=60))


class Terminal(io.StringIO):
    def isatty(self):
        return True


def watch(monkeypatch, stream, seconds, **options):
    """What is written during a solve that lasts so long."""
    clock = [0.0]
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(time, "perf_counter", lambda: clock[0])
    progress = Progress(CHEAPEST, **options)
    with progress.catching_interrupts():
        for event in (Stage("search"), Improved(0, design(cost=42)), Bounded(0, 40, 0.05)):
            progress.notify(event)
        for tick in range(int(seconds * 100) + 1):
            clock[0] = tick / 100
            assert not progress.should_stop()
    return stream.getvalue()


def test_a_terminal_gets_one_line_that_is_erased_at_the_end(monkeypatch):
    written = watch(monkeypatch, Terminal(), 2)
    assert "searching 0.3 of 60 s, best cost 42, at best 40" in written
    assert 10 < written.count("best cost") < 20
    assert "\n" not in written
    assert written.endswith("\r\x1b[2K")


def test_a_log_gets_a_plain_line_now_and_then(monkeypatch):
    written = watch(monkeypatch, io.StringIO(), 20, label="2/3 Metro")
    assert written == "note: 2/3 Metro: searching 15.0 of 60 s, best cost 42, at best 40\n"


def test_short_or_quiet_work_writes_nothing(monkeypatch):
    assert watch(monkeypatch, Terminal(), 0.2) == watch(monkeypatch, Terminal(), 20, quiet=True) == ""


def test_the_compilation_is_announced_without_a_terminal_too(capsys):
    Progress(CHEAPEST).notify(Stage("compile"))
    assert capsys.readouterr() == ("", f"note: {COMPILING}\n")


def test_a_second_ctrl_c_does_not_wait():
    progress = Progress(CHEAPEST)
    with progress.catching_interrupts():
        signal.raise_signal(signal.SIGINT)
        assert progress.should_stop()
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
