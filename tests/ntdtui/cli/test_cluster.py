"""Commands and the executor on a real Dask scheduler. One cluster serves them all, since it is slow to start."""

import signal
import socket
import sys
from importlib import metadata

import pytest

from core import NtdError
from core.studies.executors import cluster as module
from core.studies.executors import open_executor, remote
from tests.core.studies.cluster import DaskCluster
from tests.core.studies.works import Until, eventually, obey, wait_for
from tests.ntdtui.cli.files import BRIDGE

# A worker that loads this is killed just as it begins its second run.
DOOM = """
import os, signal
from distributed import WorkerPlugin

class Doom(WorkerPlugin):
    runs = 0

    def transition(self, key, start, finish, **_):
        self.runs += finish == "executing"
        if self.runs == 2:
            os.kill(os.getpid(), signal.SIGKILL)

async def dask_setup(worker):
    await worker.plugin_add(Doom())
"""


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with DaskCluster(tmp_path_factory.mktemp("cluster")) as cluster:
        cluster.start_scheduler()
        cluster.start_worker()
        yield cluster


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


def test_a_worker_with_another_version_is_refused(cluster, ntd, monkeypatch):
    cluster.wait_for_workers(1)
    monkeypatch.setattr(module, "_version", lambda: "0.0.0")
    ran = ntd(f"solve bridge.toml --scheduler {cluster.address}")
    assert (ran.code, ran.out) == (2, "")
    assert f"has ntd {metadata.version('ntd')}; install ntd 0.0.0 on every worker" in ran.err


def test_a_scheduler_with_no_workers_is_waited_for_until_it_dies(tmp_path):
    with DaskCluster(tmp_path) as cluster:
        cluster.start_scheduler()
        with open_executor(scheduler=cluster.address) as executor:
            observer = Until(lambda: executor.stalled and cluster.scheduler.kill())
            with pytest.raises(NtdError, match="has stopped answering"):
                list(executor.map(obey, range(100), observer))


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
