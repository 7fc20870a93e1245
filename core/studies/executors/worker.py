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
    # On Windows a library that looks at standard input as it loads hangs while a thread is reading there.
    # NumPy is known to, so it loads first. For the others, the pipe is moved out of their sight.
    import_module("numpy")
    requests = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    runs: SimpleQueue[tuple[bytes, _StopFlag]] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, runs), daemon=True).start()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a run prints must not mix with the replies.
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
