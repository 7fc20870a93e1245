"""A local worker. It reads pickles from standard input: a parcel is a run, and None stops the last one.

The pipe closes however the parent ends, and the worker then ends at once, also in the middle of a run.
"""

import os
import pickle
import sys
import threading
from queue import SimpleQueue

from core.data.events import Observer
from core.studies.executors.remote import carry_out


class _Switch(Observer):
    stopped = False

    def should_stop(self) -> bool:
        return self.stopped


def serve() -> None:
    runs: SimpleQueue[tuple[bytes, _Switch]] = SimpleQueue()
    threading.Thread(target=_listen, args=(runs,), daemon=True).start()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a run prints must not mix with the replies.
    try:
        while True:
            pickle.dump(carry_out(*runs.get()), replies)
            replies.flush()
    finally:
        os._exit(1)


def _listen(runs: SimpleQueue[tuple[bytes, _Switch]]) -> None:
    switch = _Switch()
    try:
        while True:
            if (parcel := pickle.load(sys.stdin.buffer)) is None:
                switch.stopped = True
            else:
                runs.put((parcel, switch := _Switch()))
    finally:
        os._exit(0)
