"""Commands and the executor on a real Dask scheduler. One cluster serves them all, since it is slow to start."""

import gc
import itertools
import os
import signal
import socket
import sys
import threading
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

import cloudpickle
import pytest

from core import NtdError
from core.studies.executors import cluster as module
from core.studies.executors import open_executor, remote, roster
from tests.core.studies.cluster import DaskCluster
from tests.core.studies.works import Until, eventually, obey, wait_for
from tests.ntdtui.cli.files import BRIDGE

# A worker that loads this is killed just as it begins its first run.
DOOM = """
import os, signal
from distributed import WorkerPlugin

class Doom(WorkerPlugin):
    def transition(self, key, start, finish, **_):
        if finish == "executing":
            os.kill(os.getpid(), signal.SIGKILL)

async def dask_setup(worker):
    await worker.plugin_add(Doom())
"""


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with DaskCluster(tmp_path_factory.mktemp("cluster")) as cluster:
        cluster.start_scheduler()
        cluster.worker = cluster.start_worker()
        cluster.wait_for_workers(1)
        yield cluster


@pytest.fixture(autouse=True)
def brisk_but_patient(monkeypatch):
    """Changes are seen at once, and a slow machine is never taken for a silent one."""
    monkeypatch.setattr(roster, "RECOUNT", 0.05)
    monkeypatch.setattr(roster, "ROLL_CALL", 120)
    monkeypatch.setattr(roster, "SILENCE", 120)


def timeless(ran):
    return [row | {"seconds": None} for row in ran.rows]


def test_a_sweep_that_loses_one_of_two_workers_gives_the_rows_of_a_serial_run(cluster, ntd, folder):
    (folder / "named.toml").write_text('[network]\nfile = "bare.csv"\n')
    (folder / "doom.py").write_text(DOOM)
    doomed = cluster.start_worker("--preload", folder / "doom.py")
    cluster.wait_for_workers(2)
    line = "sweep k7-m1 named.toml - --vary min_reliability=0.5:0.9:0.1 --vary seed=1,2 --max-cost none --csv"
    line += " --objective min-cost --method search --max-evaluations 2000"
    spread = ntd(line, "--scheduler", cluster.address, stdin=BRIDGE)
    serial = ntd(line, stdin=BRIDGE)
    assert doomed.wait(120) == -signal.SIGKILL
    assert [row["run"] for row in spread.rows if row["links"]] == [str(number) for number in range(1, 31)]
    assert (spread.code, timeless(spread), spread.err) == (0, timeless(serial), serial.err)


@pytest.mark.parametrize("line", ["solve bridge.toml broken.toml chain.toml", "compare bridge.toml --method dp,exact"])
def test_solve_and_compare(line, cluster, ntd):
    spread, serial = ntd(f"{line} --csv --scheduler {cluster.address}"), ntd(f"{line} --csv --threads 1")
    assert len(spread.rows) > 2
    assert (spread.code, timeless(spread), spread.err) == (serial.code, timeless(serial), serial.err)


def test_a_stop_reaches_the_run_and_the_next_batch_is_unharmed(cluster, folder, monkeypatch):
    monkeypatch.setattr(remote, "_GRACE", 120)
    with open_executor(scheduler=cluster.address) as executor:
        observer = Until((folder / "never.begun").exists)
        assert list(executor.map(wait_for, [folder / "never"], observer)) == ["stopped"]
        square, refusal = executor.map(obey, [3, "refuse"])
    assert (square, refusal.faults) == (9, ("first fault", "second fault"))


def test_a_run_ends_when_its_client_has_gone(cluster, folder, monkeypatch):
    monkeypatch.setattr(module.Cluster, "_stop", lambda _: None)  # A client that is killed says nothing.
    monkeypatch.setattr(remote, "_GRACE", 0)
    with open_executor(scheduler=cluster.address) as executor:
        assert list(executor.map(wait_for, [folder / "never"], Until((folder / "never.begun").exists))) == []
    eventually((folder / "never.ended").exists)


def test_no_bytecode_is_sent(cluster, monkeypatch):
    """The scheduler cannot import ntd, so this shows too that it need not."""
    sent = []
    monkeypatch.setattr(cloudpickle, "dumps", partial(recorded, cloudpickle.dumps, sent))
    with open_executor(scheduler=cluster.address) as executor:
        assert list(executor.map(obey, [3])) == [9]
    assert not [data for data in sent if b"CodeType" in data]


def recorded(function, answers, *given, **named):
    answers.append(function(*given, **named))
    return answers[-1]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("platform.python_version = lambda: '3.99.1'", "has Python 3.99; it needs Python 3."),
        ("sources.source_hash = lambda: 'other'", "has other ntd code than this machine"),
        ("del sources.source_hash", "has other ntd code than this machine"),
        (
            "hidden = {name: sys.modules.pop(name) for name in list(sys.modules) if name.startswith('core.')}\n"
            "hidden['core'], sys.modules['core'] = sys.modules['core'], None\n"
            "sys.undo.append(lambda hidden=hidden: sys.modules.update(hidden))",
            "has other ntd code than this machine, or none",
        ),
    ],
    ids=["python", "commit", "release", "nothing"],
)
def test_a_worker_that_differs_is_refused_before_any_run(change, said, cluster, folder):
    with (
        changed_workers(cluster, change),
        open_executor(scheduler=cluster.address) as executor,
        pytest.raises(NtdError, match=said),
    ):
        list(executor.map(wait_for, [folder]))
    assert not Path(f"{folder}.begun").exists()


@contextmanager
def changed_workers(cluster, change):
    keep = """
import platform, sys
from core.studies.executors import sources
sys.undo = [lambda m=m, kept=dict(vars(m)): vars(m).update(kept) for m in (platform, sources)]
"""
    cluster.client.run(exec, keep + change, {})
    try:
        yield
    finally:
        cluster.client.run(exec, "import sys; [undo() for undo in sys.undo]", {})


@contextmanager
def frozen(process):
    process.send_signal(signal.SIGSTOP)
    os.waitpid(process.pid, os.WUNTRACED)
    try:
        yield
    finally:
        process.send_signal(signal.SIGCONT)


def ends(work):
    """The answer of `work`. It has a thread of its own, so that a hang fails the test."""
    answers = []
    threading.Thread(target=lambda: answers.append(work()), daemon=True).start()
    return eventually(lambda: answers)[0]


def test_a_worker_that_is_frozen_from_the_start_holds_up_neither_a_stop_nor_the_end(cluster):
    def stop_while_it_is_awaited():
        with open_executor(scheduler=cluster.address) as executor:
            polls = itertools.count()
            return list(executor.map(obey, [3], Until(lambda: next(polls) > 10)))

    with frozen(cluster.worker):
        assert ends(stop_while_it_is_awaited) == []


def test_a_worker_that_freezes_in_a_run_holds_up_neither_a_stop_nor_the_end(cluster, folder, monkeypatch, caplog):
    def freeze_and_stop():
        if is_under_way := (folder / "never.begun").exists():
            thaw.enter_context(frozen(cluster.worker))
        return is_under_way

    def run():
        with open_executor(scheduler=cluster.address) as executor:
            return list(executor.map(wait_for, [folder / "never"], Until(freeze_and_stop)))

    monkeypatch.setattr(remote, "_GRACE", 0.1)
    with ExitStack() as thaw:
        assert ends(run) == []
    eventually((folder / "never.ended").exists)
    gc.collect()  # That is when asyncio prints the traceback of a wait that was abandoned.
    assert not [record for record in caplog.records if record.name == "asyncio"]


def test_a_frozen_scheduler_ends_the_runs(cluster, monkeypatch):
    monkeypatch.setattr(roster, "SILENCE", 0.1)
    executor = open_executor(scheduler=cluster.address)
    with frozen(cluster.scheduler), executor, pytest.raises(NtdError, match="has stopped answering"):
        list(executor.map(obey, [3]))


def test_workers_that_freeze_leave_and_join_and_then_the_scheduler_dies(cluster, folder, monkeypatch):
    """It comes last among the tests of the cluster, which it takes apart."""
    monkeypatch.setattr(roster, "ROLL_CALL", 0.1)
    with open_executor(scheduler=cluster.address) as executor:
        second = cluster.start_worker()
        cluster.wait_for_workers(2)
        eventually(lambda: executor.slots == 2)
    with frozen(second), open_executor(scheduler=cluster.address) as executor:
        assert ends(lambda: list(executor.map(obey, range(4)))) == [0, 1, 4, 9]

        def replace_the_worker():
            if (folder / "run.begun").exists() and cluster.worker.poll() is None:
                cluster.worker.kill()
                cluster.worker.wait()
                (folder / "run").touch()
                second.send_signal(signal.SIGCONT)

        assert list(executor.map(wait_for, [folder / "run"], Until(replace_the_worker))) == ["released"]
        second.kill()
        eventually(lambda: executor.stalled)
        assert executor.stalled.endswith("has no workers")
        with pytest.raises(NtdError, match="has stopped answering"):
            list(executor.map(obey, range(100), Until(cluster.scheduler.kill)))


@pytest.mark.parametrize("listening", [False, True])
def test_a_scheduler_that_does_not_answer(listening, ntd, monkeypatch):
    monkeypatch.setattr(module, "PATIENCE", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listening:
            silent.listen()
        ran = ntd(f"sweep bridge.toml -o rows.csv --scheduler 127.0.0.1:{silent.getsockname()[1]}")
    assert (ran.code, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert "no Dask scheduler answers at 127.0.0.1" in ran.err


@pytest.mark.parametrize(
    "address", ["", "127.0.0.1", "127.0.0.1:port", ":8786", "127.0.0.1:99999", "ftp://127.0.0.1:1"]
)
def test_what_is_no_address(address, ntd):
    ran = ntd("solve bridge.toml --scheduler", address)
    assert (ran.code, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert "write it as tcp://HOST:PORT" in ran.err


def test_without_distributed(ntd, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    ran = ntd("compare bridge.toml --scheduler tcp://127.0.0.1:8786")
    assert ran == (2, "", "error: a cluster needs Dask, which is not installed; run `pip install distributed`\n")
