"""A local worker. It reads pickles from standard input: a payload is a run, and None stops the last one.

The pipe closes however the parent ends, and the worker then ends at once, also in the middle of a run.
"""

import os
import pickle
import signal
import threading
from importlib import import_module
from queue import SimpleQueue
from typing import BinaryIO

from core.compiled.child import take_pipes
from core.data.events import Observer
from core.studies.executors.remote import carry_out


class _StopFlag(Observer):
    stopped = False

    def should_stop(self) -> bool:
        return self.stopped


def serve() -> None:
    # A job scheduler signals every process of a job. The parent then collects the best designs, and ends us.
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_IGN)
    import_module("numpy")  # On Windows it is known to hang if it loads while a thread is reading standard input.
    requests, replies = take_pipes()
    runs: SimpleQueue[tuple[bytes, _StopFlag]] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, runs), daemon=True).start()
    try:
        while True:
            pickle.dump(carry_out(*runs.get()), replies)
            replies.flush()
    finally:
        os._exit(1)


def _listen(requests: BinaryIO, runs: SimpleQueue[tuple[bytes, _StopFlag]]) -> None:
    flag = _StopFlag()
    try:
        while True:
            if (payload := pickle.load(requests)) is None:
                flag.stopped = True
            else:
                runs.put((payload, flag := _StopFlag()))
    finally:
        os._exit(0)
