"""Runs on a Dask cluster. A run travels whole, so workers need ntd but none of the user's files."""

import asyncio
import logging
import pickle
import re
import time
import uuid
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from importlib import metadata
from typing import Any

from core.data.errors import InputError, NtdError
from core.data.events import Observer
from core.studies.executors.base import RunLost
from core.studies.executors.remote import Remote, Reply, carry_out

PATIENCE = 5.0  # Seconds for the scheduler to answer.
_ADDRESS = re.compile(r"((tcp|tls|wss?)://)?([\w.-]+|\[[\w:.%]+\]):(?P<port>[0-9]{1,5})")
_RECOUNT = 1.0  # Seconds between counts of the workers, which may come and go.
_ASK = 0.2  # Seconds between a run's questions to the scheduler about stopping.


class Cluster(Remote):
    """An executor on a Dask cluster.

    Each thread of a worker takes one run. Dask gives the runs of a worker that dies to another.
    """

    threads = 1

    def __init__(self, address: str) -> None:
        self._address = address
        self._client = _connect(address)
        self._slots, self._counted = 0, -_RECOUNT
        self._vetted: set[str] = set()
        self._futures: set[Any] = set()
        self._batch = ""
        self._stops: list[Any] = []
        self._silent = False

    @property
    def slots(self) -> int:
        return max(1, self._slots)

    @property
    def stalled(self) -> str | None:
        return None if self._slots or self._counted < 0 else f"the scheduler at {self._address} has no workers"

    @property
    def _connected(self) -> bool:
        return self._client.status == "running" and not self._silent

    def _begin(self, observer: Observer) -> None:
        self._batch = f"ntd-{uuid.uuid4().hex}"
        self._check()

    def _send(self, parcel: bytes, reply: Callable[[Reply], None]) -> None:
        # A local function is pickled with its code, so the scheduler itself needs no ntd.
        def ntd(task: bytes) -> Any:
            return pickle.loads(task)()

        def done(future: Any) -> None:
            reply(_reply_of(future))
            self._futures.discard(future)

        future = self._client.submit(ntd, pickle.dumps(partial(_on_worker, parcel, self._batch)), pure=False)
        self._futures.add(future)
        future.add_done_callback(done)

    def _stop(self) -> None:
        from distributed import Event

        if self._connected:
            self._stops.append(Event(self._batch, self._client))
            with suppress(OSError):
                self._stops[-1].set()

    def _check(self) -> None:
        if self._connected and time.monotonic() < self._counted + _RECOUNT:
            return
        try:
            if not self._connected:
                raise ConnectionError
            threads = self._client.nthreads(callback_timeout=6 * PATIENCE)
            self._vet(threads.keys() - self._vetted)
        except OSError:
            self._silent = True
            raise NtdError(f"the scheduler at {self._address} has stopped answering") from None
        self._slots, self._counted = sum(threads.values()), time.monotonic()

    def _vet(self, workers: set[str]) -> None:
        """Another version would give other answers without a word."""
        if not workers:
            return
        ours = _version()
        versions = self._client.run(metadata.version, "ntd", workers=list(workers), on_error="return")
        for worker, theirs in versions.items():
            if theirs != ours and not isinstance(theirs, OSError):  # That one has just died.
                has = f"ntd {theirs}" if isinstance(theirs, str) else "no ntd"
                raise NtdError(f"the worker at {worker} has {has}; install ntd {ours} on every worker")
        self._vetted |= workers

    def close(self) -> None:
        with suppress(OSError):
            if self._connected:
                for event in self._stops:  # The scheduler would keep it for ever.
                    event.clear()
            self._client.close(timeout=PATIENCE)


def _version() -> str:
    return metadata.version("ntd")


def _connect(address: str) -> Any:
    # Dask takes an empty address as a wish for a cluster of its own, and answers other faults obscurely.
    if not (found := _ADDRESS.fullmatch(address)) or not 0 < int(found["port"]) < 2**16:
        raise InputError(f"the scheduler's address is {address!r}; write it as tcp://HOST:PORT")
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a cluster needs Dask, which is not installed; run `pip install distributed`") from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # It logs tracebacks of what is reported here.
    try:
        with ThreadPoolExecutor(1) as aside:  # The caller's thread may have an event loop already.
            aside.submit(asyncio.run, _greet(address)).result()
        return Client(address, timeout=PATIENCE, set_as_default=False, name="ntd")
    except Exception:  # noqa: BLE001 - another service at that port can make Dask raise anything
        raise InputError(
            f"no Dask scheduler answers at {address}; check the address, or start one with `dask scheduler`"
        ) from None


async def _greet(address: str) -> None:
    """A client would wait for ever at a port that accepts it and then says nothing, as the dashboard's does."""
    from distributed import Security, rpc

    async with rpc(address, timeout=PATIENCE, connection_args=Security().get_connection_args("client")) as other:
        if (await asyncio.wait_for(other.identity(), PATIENCE))["type"] != "Scheduler":
            raise ConnectionError


def _reply_of(future: Any) -> Reply:
    from distributed import KilledWorker

    try:
        return future.result()
    except KilledWorker:
        return RunLost("every worker that took this run died")
    except Exception as error:  # noqa: BLE001 - a run's own errors are in its reply, so this is the cluster's
        return RunLost(f"the cluster lost this run ({type(error).__name__}: {error})")


def _on_worker(parcel: bytes, batch: str) -> bytes | None:
    return carry_out(parcel, _Recall(batch))


class _Recall(Observer):
    """Stops a run when its batch is stopped, or when Dask has cancelled it because the client is gone."""

    def __init__(self, batch: str) -> None:
        from distributed import Event, get_worker

        self._worker = get_worker()
        self._task = self._worker.state.tasks.get(self._worker.get_current_task())
        self._event = partial(Event, batch)
        self._due, self._stopped = time.monotonic() + _ASK, False

    def should_stop(self) -> bool:
        if not self._stopped and time.monotonic() > self._due:
            self._stopped = self._task is None or self._task.state == "cancelled" or self._event().is_set()
            self._due = time.monotonic() + _ASK
        return self._stopped
