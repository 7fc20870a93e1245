"""Runs on a Dask cluster. A run travels whole, so workers need ntd but none of the user's files.

Dask's blocking calls wait for ever on a frozen worker. So all talk with the cluster is done by coroutines on the
client's event loop, whose thread holds up neither Ctrl+C nor the end of the process.
"""

import asyncio
import logging
import pickle
import re
import time
import uuid
from collections.abc import Callable, Coroutine
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any

from core.data.errors import InputError, NtdError
from core.data.events import Observer
from core.studies.executors.base import RunLost
from core.studies.executors.calls import packed_call
from core.studies.executors.cluster_worker import run_on_worker
from core.studies.executors.remote import Remote, Reply
from core.studies.executors.roster import Roster

PATIENCE = 5.0  # Seconds for the scheduler to answer at the start and at the end.
_ADDRESS = re.compile(r"((tcp|tls|wss?)://)?([\w.-]+|\[[\w:.%]+\]):(?P<port>[0-9]{1,5})")
_POLL = 0.1
_TRIES = 3  # A run may itself be what kills its workers.
_ALL_DIED = "every worker that took this run died"


class Cluster(Remote):
    """An executor on a Dask cluster.

    Each thread of a worker takes one run. The runs of a worker that dies go to another.
    """

    threads = 1

    def __init__(self, address: str) -> None:
        self._address = address
        self._client = _connect(address)
        self._roster = Roster(self._client)
        self._batch = ""
        self._stops: dict[str, Future[None]] = {}  # By batch.
        self._under_way: set[Future[None]] = set()
        self._start(self._roster.watch())

    @property
    def slots(self) -> int:
        return max(1, sum(self._roster.usable.values()))

    @property
    def stalled(self) -> str | None:
        return self._roster.lack and f"the scheduler at {self._address} has {self._roster.lack}"

    @property
    def _connected(self) -> bool:
        return self._client.status == "running" and not self._roster.is_lost

    def _start(self, coroutine: Coroutine[Any, Any, None]) -> Future[None]:
        future = asyncio.run_coroutine_threadsafe(coroutine, self._client.loop.asyncio_loop)
        self._under_way.add(future)  # The loop keeps only weak references.
        future.add_done_callback(self._under_way.discard)
        return future

    def _begin(self, observer: Observer) -> None:
        self._batch = f"ntd-{uuid.uuid4().hex}"
        while self._connected and not self._roster.is_settled and not observer.should_stop():
            time.sleep(_POLL / 10)
        self._check()

    def _check(self) -> None:
        if not self._connected:
            raise NtdError(f"the scheduler at {self._address} has stopped answering")
        if self._roster.refusal:
            raise NtdError(self._roster.refusal)

    def _send(self, payload: bytes, reply: Callable[[Reply], None]) -> None:
        self._start(self._deliver(packed_call(run_on_worker, payload, self._batch), self._batch, reply))

    async def _deliver(self, call: bytes, batch: str, reply: Callable[[Reply], None]) -> None:
        from distributed import KilledWorker

        try:
            reply(await self._reply_to(call, batch))
        except KilledWorker:
            reply(RunLost(_ALL_DIED))
        except Exception as error:  # noqa: BLE001 - a run's own errors are in its reply, so this is the cluster's
            if self._connected:  # Otherwise `_check` reports it, once for all runs.
                reply(RunLost(f"the cluster lost this run ({type(error).__name__}: {error})"))

    async def _reply_to(self, call: bytes, batch: str) -> Reply:
        """Dask may give the run only to workers that have been checked. If they all leave, it is sent again."""
        for _ in range(_TRIES):
            while not self._roster.usable and batch not in self._stops:
                await asyncio.sleep(_POLL)
            if batch in self._stops:
                return None
            workers = list(self._roster.usable)
            future = self._client.submit(pickle.loads, call, key=f"ntd-{uuid.uuid4().hex}", workers=workers)
            result = asyncio.ensure_future(future)
            result.add_done_callback(_mark_as_seen)
            while not result.done() and any(worker in self._roster.usable for worker in workers):
                await asyncio.wait([result], timeout=_POLL)
            if result.done():
                return result.result()
            # Dask fetches many results in one request, so cancelling `result` itself could cancel the others'.
            await asyncio.wait_for(future.cancel(), PATIENCE)
        return RunLost(_ALL_DIED)

    def _stop(self) -> None:
        if self._connected and self._batch not in self._stops:
            self._stops[self._batch] = self._start(self._announce_stop(self._batch))

    async def _announce_stop(self, batch: str) -> None:
        from distributed import Event

        await asyncio.wait_for(Event(batch, self._client).set(), PATIENCE)

    async def _forget_stops(self) -> None:
        """The scheduler would keep them for ever."""
        from distributed import Event

        for batch, announcement in self._stops.items():
            await asyncio.wrap_future(announcement)
            await Event(batch, self._client).clear()

    def close(self) -> None:
        if self._connected:
            wait([self._start(self._forget_stops())], PATIENCE)
        for future in self._under_way.copy():
            future.cancel()
        with suppress(OSError):
            self._client.close(timeout=PATIENCE)


def _mark_as_seen(task: asyncio.Future[Any]) -> None:
    """asyncio would print the traceback of a task that fails after it was abandoned."""
    if not task.cancelled():
        task.exception()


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
