import itertools
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from core import InputError, Settings
from core.studies.executors import RunLost, Serial, cores, in_order, open_executor, processes, remote
from tests.core.studies.works import Until, eventually, ignore_the_observer, obey, wait_for


@pytest.fixture(scope="module")
def pool():
    with open_executor(2) as executor:
        yield executor


@pytest.fixture(params=["serial", "processes"])
def executor(request, pool):
    return Serial() if request.param == "serial" else pool


def test_outcomes_keep_their_order_and_an_error_is_one_of_them(executor):
    outcomes = list(executor.map(obey, [*range(20), "refuse", "print", 7]))
    assert outcomes.pop(20).faults == ("first fault", "second fault")
    assert outcomes == [*(i * i for i in range(20)), "printed", 49]


def test_items_are_drawn_only_as_needed(executor):
    drawn = itertools.count()
    outcomes = executor.finished(obey, drawn)
    assert all(position * position == square for position, square in itertools.islice(outcomes, 5))
    outcomes.close()
    assert next(drawn) <= 9


def test_a_stop_gives_what_is_under_way_and_the_executor_works_again(executor, tmp_path, monkeypatch):
    monkeypatch.setattr(remote, "_GRACE", 120)
    paths = [tmp_path / str(i) for i in range(10)]
    at_once = 1 if isinstance(executor, Serial) else 2
    observer = Until(lambda: len(list(tmp_path.glob("*.begun"))) == at_once)
    assert [outcome for _, outcome in executor.finished(wait_for, paths, observer)] == ["stopped"] * at_once
    assert list(executor.map(obey, [2, 3])) == [4, 9]


def test_a_slow_run_holds_back_no_other(pool, tmp_path):
    (tmp_path / "quick").touch()
    outcomes = pool.finished(wait_for, [tmp_path / "slow", *[tmp_path / "quick"] * 9])
    assert sorted(position for position, _ in itertools.islice(outcomes, 9)) == list(range(1, 10))
    (tmp_path / "slow").touch()
    assert list(outcomes) == [(0, "released")]


def test_a_worker_that_dies_loses_only_its_run(pool):
    outcomes = list(pool.map(obey, ["die", 2, "die", "die", 3]))
    assert [type(each) if isinstance(each, Exception) else each for each in outcomes] == [
        RunLost,
        4,
        RunLost,
        RunLost,
        9,
    ]
    assert "signal 9" in str(outcomes[0])


def test_a_signal_to_every_process_of_a_job_leaves_the_workers_to_their_parent(pool):
    assert list(pool.map(obey, [signal.SIGTERM, signal.SIGHUP])) == ["alive", "alive"]


def test_a_worker_blocks_no_library_that_looks_at_standard_input_as_it_loads(pool):
    assert list(pool.map(obey, ["read standard input"])) == [b""]


def test_a_worker_loads_numpy_before_it_starts_to_listen():
    program = """
import os, sys, threading
threading.Thread.start = lambda _: os._exit(7 if "numpy" in sys.modules else 8)
from core.studies.executors.worker import serve
serve()
"""
    assert subprocess.run([sys.executable, "-c", program], stdin=subprocess.DEVNULL, timeout=120).returncode == 7


def test_on_windows_a_worker_gets_a_process_group_of_its_own(monkeypatch):
    monkeypatch.setattr("core.compiled.child._DETACHED", {"creationflags": 0x200})
    monkeypatch.setattr(subprocess, "Popen", lambda _, **options: options)
    options = processes._started()
    assert (options.get("creationflags"), options.get("start_new_session")) == (0x200, None)


def test_what_does_not_pickle_is_an_error_of_its_run(pool):
    raised, returned = pool.map(obey, ["raise what does not pickle", "return what does not pickle"])
    assert str(raised) == "Unpicklable: this and that"
    assert "pickle" in str(returned)


def test_a_run_that_will_not_stop_is_ended_with_the_executor(tmp_path):
    begun = tmp_path / "never.begun"
    with open_executor(2) as executor:
        observer = Until(lambda: begun.exists() and begun.read_text())
        assert list(executor.map(ignore_the_observer, [tmp_path / "never"], observer)) == []
    with pytest.raises(ProcessLookupError):
        os.kill(int(begun.read_text()), 0)


def test_busy_workers_end_when_their_parent_is_killed(tmp_path):
    program = """
import sys
from core.studies.executors import open_executor
from tests.core.studies.works import wait_for
list(open_executor(2).map(wait_for, sys.argv[1:]))
"""
    command = [sys.executable, "-c", program, tmp_path / "a", tmp_path / "b"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, cwd=Path(__file__).parents[4]) as parent:
        eventually(lambda: len(list(tmp_path.glob("*.begun"))) == 2)
        parent.kill()
        # Workers share the pipe, so it ends only when the last of them does.
        assert parent.communicate(timeout=120) == (None, b"")


@pytest.mark.parametrize(("jobs", "threads"), [(2, 4), (3, 2), (8, 1), (20, 1)])
def test_jobs_share_the_cores_unless_told_otherwise(jobs, threads, monkeypatch):
    monkeypatch.setattr(processes, "cores", lambda: 8)
    with open_executor(jobs) as executor:
        assert executor.fit(Settings()).threads == threads
        assert executor.fit(Settings(threads=5)).threads == 5


def test_one_job_keeps_every_core():
    assert open_executor(1).fit(Settings()) == Settings()
    assert 1 <= cores() <= os.cpu_count()
    with pytest.raises(InputError, match="from 1 to"):
        open_executor(0)


def test_in_order_waits_for_a_gap_but_loses_nothing_behind_it():
    seen = []
    arrivals = (seen.append(position) or (position, None) for position in (2, 1, 5, 4))
    assert [(position, len(seen)) for position, _ in in_order(arrivals, first=1)] == [(1, 2), (2, 2), (4, 4), (5, 4)]
