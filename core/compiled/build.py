"""The child that compiles kernels for `builder`. Run as a module, it has every kernel compiled now."""

import gc
import os
import pickle
import threading
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from typing import BinaryIO

from core.compiled import cache
from core.compiled.child import take_pipes
from core.compiled.jit import KERNELS, signature_of
from core.compiled.loading import compile_missing, order_for, pickled
from core.compiled.lock import heartbeat
from core.compiled.order import Order
from core.compiled.sources import compiled_modules
from core.data.errors import NtdError

_SLOWEST = ("loss", "descend", "evaluate_demands", "anneal", "hazard_loss")  # First, so that the cores end together.


def compile_all() -> None:
    for module in compiled_modules():
        import_module(module)
    compile_missing(sorted(KERNELS, key=lambda kernel: kernel.__name__ not in _SLOWEST))


def serve() -> None:
    gc.disable()  # numba makes many objects and drops few, and looking for garbage would take a good part of the time.
    orders: SimpleQueue[tuple[Order, list[Path]]] = SimpleQueue()
    requests, replies = take_pipes()
    threading.Thread(target=_listen, args=(requests, orders), daemon=True).start()
    while True:
        pickle.dump(_carry_out(*orders.get()), replies)
        replies.flush()


def _listen(requests: BinaryIO, orders: SimpleQueue[tuple[Order, list[Path]]]) -> None:
    try:
        while True:
            orders.put(pickle.load(requests))
    finally:
        os._exit(0)


def _carry_out(order: Order, folders: list[Path]) -> Exception | None:
    try:
        with heartbeat(order.file, folders):
            kernel = getattr(import_module(order.module), order.function)
            if order_for(kernel) != order:
                raise NtdError("ntd was changed or upgraded while it ran; start it again")
            kernel.compile(signature_of(kernel.py_func))
            cache.write(order.file, pickled(kernel), folders)
    except NtdError as error:
        return error
    except Exception as error:  # noqa: BLE001 - the parent raises it, and numba's own errors cannot all be pickled
        return RuntimeError(f"{order.function} does not compile: {error}")
    return None


if __name__ == "__main__":
    compile_all()
