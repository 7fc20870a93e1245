"""Runs in local processes.

The standard library's pool loses every run when one worker dies, and its workers outlive a parent that is killed.
"""

import os
import pickle
import subprocess
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue

from core.compiled.child import start_detached
from core.compiled.cores import cores
from core.data.errors import Interrupted
from core.data.events import Observer
from core.runtime.control import Control
from core.studies.executors.base import RunLost
from core.studies.executors.remote import Remote, Reply

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Processes(Remote):
    def __init__(self, jobs: int) -> None:
        self.threads = max(1, cores() // jobs)
        self._workers = [_Worker() for _ in range(jobs)]
        self._idle: SimpleQueue[_Worker] = SimpleQueue()
        for worker in self._workers:
            self._idle.put(worker)
        self._senders = ThreadPoolExecutor(jobs, "ntd-sender")
        self._stopped = threading.Event()

    @property
    def slots(self) -> int:
        return len(self._workers)

    def _begin(self, observer: Observer) -> None:
        """The kernels are compiled before there are workers, which then only load them."""
        self._stopped = threading.Event()
        with suppress(Interrupted):
            Control(observer).run(_compile_all)

    def _send(self, payload: bytes, reply: Callable[[Reply], None]) -> None:
        self._senders.submit(self._deliver, payload, reply, self._stopped)

    def _deliver(self, payload: bytes, reply: Callable[[Reply], None], stopped: threading.Event) -> None:
        worker = self._idle.get()
        reply(worker.carry_out(payload, stopped))
        self._idle.put(worker)

    def _stop(self) -> None:
        self._stopped.set()
        for worker in self._workers:
            worker.stop()

    def close(self) -> None:
        self._stopped.set()
        for worker in self._workers:
            worker.kill()
        self._senders.shutdown(cancel_futures=True)
        for worker in self._workers:
            worker.reap()


class _Worker:
    """A process that is started when it is first needed, and again after it dies. See worker.py for its side."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._starting, self._writing = threading.Lock(), threading.Lock()

    def carry_out(self, payload: bytes, stopped: threading.Event) -> Reply:
        try:
            with self._writing:
                with self._starting:
                    if stopped.is_set():
                        return None
                    if self._process is None or self._process.poll() is not None:
                        self.reap()
                        self._process = _started()
                self._write(payload)
            assert self._process.stdout
            return pickle.load(self._process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError) as error:
            if (code := self.reap()) is None:
                return RunLost(f"no process could be started for this run ({error}); try fewer jobs")
            return RunLost(f"its process {f'was killed by signal {-code}' if code < 0 else f'ended with code {code}'}")

    def stop(self) -> None:
        with self._writing, suppress(OSError, ValueError):  # It may have died, and its pipes be closed.
            self._write(None)

    def kill(self) -> None:
        with self._starting:
            if process := self._process:
                process.kill()

    def reap(self) -> int | None:
        """Close the pipes and wait for the end of the process, if there is one. Returns its exit code."""
        process, self._process = self._process, None
        if process is None:
            return None
        with suppress(OSError), process:
            pass
        return process.wait()

    def _write(self, message: bytes | None) -> None:
        if (process := self._process) and process.stdin:
            pickle.dump(message, process.stdin)
            process.stdin.flush()


def _compile_all() -> None:
    from core.compiled.build import compile_all

    compile_all()


def _started() -> subprocess.Popen[bytes]:
    return start_detached("core.studies.executors.worker", os.environ | _ONE_THREAD)
