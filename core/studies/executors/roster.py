"""The workers of a Dask cluster that may take runs: those that have this machine's Python and ntd."""

import asyncio
import pickle
import platform
from collections.abc import Callable
from typing import Any

from core.studies.executors.calls import packed_call
from core.studies.executors.sources import source_hash

SILENCE = 30.0  # Seconds after which a scheduler or a worker that does not answer is given up.
ROLL_CALL = 5.0  # Seconds for which the first run waits until every worker has been checked.
RECOUNT = 1.0  # Seconds between counts of the workers, which may come and go.


class Roster:
    """Follows the workers as they join and leave, and checks each before it gets a run.

    `watch` runs on the client's event loop. Other threads only read the attributes, and so never wait.
    """

    def __init__(self, client: Any) -> None:
        self._client, self._hash = client, source_hash()
        self.usable: dict[str, int] = {}  # The threads of each worker. It is replaced, never changed.
        self.refusal: str | None = None  # What is wrong with a worker.
        self.lack: str | None = None  # What the scheduler lacks, while no worker is usable or about to be.
        self.is_settled = False  # Whether the first workers have all been checked, or have had their time.
        self.is_lost = False  # Whether the scheduler has stopped answering.
        self._threads: dict[str, int] = {}
        self._checks: dict[str, asyncio.Task[None]] = {}
        self._silent: set[str] = set()

    async def watch(self) -> None:
        try:
            await self._count()
            if self._checks:
                await asyncio.wait(self._checks.values(), timeout=ROLL_CALL)
            self.is_settled = True
            while True:
                await asyncio.sleep(RECOUNT)
                await self._count()
        finally:
            self.is_lost = True

    async def _count(self) -> None:
        self._threads = await asyncio.wait_for(self._client.nthreads(), SILENCE)
        for worker in self._checks.keys() - self._threads.keys():
            self._checks.pop(worker).cancel()
        for worker in self._threads.keys() - self._checks.keys():
            self._checks[worker] = asyncio.create_task(self._check(worker))
        self._silent &= self._threads.keys()
        self.usable = {worker: threads for worker, threads in self.usable.items() if worker in self._threads}
        if not self._threads:
            self.lack = "no workers"
        else:
            self.lack = "no worker that answers" if self._silent == self._threads.keys() else None

    async def _check(self, worker: str) -> None:
        """Each worker is asked on its own, so that a frozen one holds up no other."""
        while True:
            try:
                fault = await self._fault_of(worker)
                break
            except OSError:  # It is frozen, or has just died.
                self._silent.add(worker)
                await asyncio.sleep(RECOUNT)
        self._silent.discard(worker)
        if fault:
            self.refusal = f"the worker at {worker} {fault}"
        else:
            self.usable = self.usable | {worker: self._threads[worker]}

    async def _fault_of(self, worker: str) -> str | None:
        """Another Python or other code would fail obscurely, or give other answers without a word."""
        theirs, ours = await self._ask(worker, platform.python_version), _minor(platform.python_version())
        if theirs is None:
            return f"cannot say which Python it has; it needs Python {ours} and the Dask of this machine"
        if _minor(theirs) != ours:
            return f"has Python {_minor(theirs)}; it needs Python {ours}, as on this machine"
        if await self._ask(worker, source_hash) != self._hash:
            return "has other ntd code than this machine, or none; install the same on every worker, and restart them"
        return None

    async def _ask(self, worker: str, function: Callable[[], str]) -> str | None:
        """The answer of a function on a worker, or None if it fails there. Raises OSError if no answer comes."""
        question = self._client.run(pickle.loads, packed_call(function), workers=[worker])
        try:
            return (await asyncio.wait_for(question, SILENCE))[worker]
        except OSError:
            raise
        except Exception:  # noqa: BLE001 - other code can raise anything
            return None


def _minor(version: str) -> str:
    return ".".join(version.split(".")[:2])
