"""SIGTERM and SIGHUP, raised in this process at chosen moments."""

import errno
import json
import os
import signal
import sys

import pytest

import core
from core import Improved
from core.studies import runs
from ntdtui.cli import streams
from ntdtui.cli.commands import solve
from ntdtui.cli.printer import Printer
from ntdtui.cli.progress import Progress
from ntdtui.cli.report_progress import ReportProgress


@pytest.fixture(autouse=True)
def handlers():
    """A signal that the command misses fails the test and not the whole run. The command must put these back."""

    def missed(number, _):
        pytest.fail(f"signal {number} would have killed the command")

    previous = {number: signal.signal(number, missed) for number in (signal.SIGTERM, signal.SIGHUP)}
    yield
    left = [signal.signal(number, handler) for number, handler in previous.items()]
    assert set(left) <= {missed, signal.SIG_IGN}


@pytest.fixture
def send(monkeypatch):
    """Has a signal come after each call of a function, or each call whose arguments suit."""

    def after(owner, name, number=signal.SIGTERM, when=lambda *_: True):
        function = getattr(owner, name)

        def signalling(*given, **named):
            answer = function(*given, **named)
            if when(*given):
                signal.raise_signal(number)
            return answer

        monkeypatch.setattr(owner, name, signalling)

    return after


def is_design(_, event):
    return isinstance(event, Improved)


def test_sigterm_keeps_the_best_design_however_often_it_comes(ntd, endless, folder, send):
    send(Progress, "notify", when=is_design)
    send(Progress, "erase")
    ran = ntd(f"solve {endless} bridge.toml -o best.json")
    record = json.loads((folder / "best.json").read_text())
    assert (ran.code, record["interrupted"], record["status"]) == (143, True, "feasible")
    assert "interrupted with 1 scenario left" in ran.err


def test_after_a_hangup_the_file_is_written_though_the_terminal_is_gone(ntd, endless, folder, send, monkeypatch):
    class Gone:
        def isatty(self):
            return False

        def write(self, *_):
            raise OSError(errno.EIO, os.strerror(errno.EIO))

        flush = fileno = write

    send(Progress, "notify", signal.SIGHUP, is_design)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", Gone())
        assert ntd(f"solve {endless} -o best.json").code == 129
    assert json.loads((folder / "best.json").read_text())["design"]["links"]


def test_under_nohup_a_hangup_changes_nothing(ntd, send):
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    send(Progress, "notify", signal.SIGHUP)
    assert ntd("solve bridge.toml chain.toml").code == 0


@pytest.mark.parametrize("command", ["sweep bridge.toml --vary seed=1:3:1", "compare bridge.toml --method exact,auto"])
def test_a_study_keeps_its_finished_runs(command, ntd, folder, send):
    send(runs, "solve")
    assert ntd(f"{command} -o rows.jsonl").code == 143
    assert json.loads((folder / "rows.jsonl").read_text())["status"] == "optimal"


@pytest.mark.parametrize("command", ["evaluate", "analyze"])
def test_other_commands_keep_what_is_done(command, ntd, folder, send):
    send(core, command)
    assert ntd(f"{command} bridge.toml chain.toml -o rows.json").code == 143
    assert json.loads((folder / "rows.json").read_text())["scenario"] == "Bridge"


def test_sigterm_while_reading_keeps_the_scenarios_before(ntd, folder, send):
    send(solve, "load", when=lambda source: source == "chain.toml")
    assert ntd("solve bridge.toml chain.toml -o rows.json").code == 143
    assert json.loads((folder / "rows.json").read_text())["status"] == "optimal"


@pytest.mark.parametrize(
    ("command", "last_output"), [("solve", (Printer, "finish")), ("compare --method exact", (streams, "show"))]
)
def test_sigterm_after_the_work_does_not_cost_the_file(command, last_output, ntd, folder, send):
    send(*last_output)
    assert ntd(f"{command} bridge.toml -o rows.json").code == 143
    assert json.loads((folder / "rows.json").read_text())["status"] == "optimal"


def test_after_sigterm_a_report_is_written_without_more_computing(ntd, folder, send, monkeypatch):
    answers = []
    monkeypatch.setattr(ReportProgress, "should_stop", lambda self: answers.append(self.interrupted) or answers[-1])
    send(core, "solve")
    assert ntd("solve bridge.toml -o plan.html").code == 143
    assert set(answers) == {True}
    assert "Bridge" in (folder / "plan.html").read_text("utf-8")
