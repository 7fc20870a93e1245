"""Taking a kernel's machine code from the cache, where it is put first if need be. This uses private parts of numba."""

import pickle
from collections.abc import Iterable
from concurrent.futures import Future
from functools import cache as remembered
from pathlib import Path
from typing import Any

from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.serialize import dumps

from core.compiled import cache
from core.compiled.order import Order
from core.compiled.sources import fingerprint
from core.compiled.waiting import current, wait_for
from core.data.errors import NtdError


@remembered
def order_for(kernel: Any) -> Order:
    module, function = kernel.__module__, kernel.__name__
    return Order(module, function, f"{module}.{function}-{fingerprint(Path(kernel.py_func.__code__.co_filename))}")


def pickled(kernel: Any) -> bytes:
    (compiled,) = kernel.overloads.values()
    if compiled.library.has_dynamic_globals:
        raise TypeError(f"{kernel.__name__} holds an address of this process, so it cannot be kept")
    return dumps(compiled._reduce())


def load(kernel: Any) -> None:
    """Make a kernel ready to call. Raises Interrupted if this thread's waiter gives up on its compilation."""
    if kernel.overloads:
        return
    with current.waiter.off_the_clock():
        code = _code_of(order_for(kernel))
        with global_compiler_lock:
            if not kernel.overloads:
                kernel.add_overload(CompileResult._rebuild(kernel.targetctx, *pickle.loads(code)))


def _code_of(order: Order) -> bytes:
    if (code := cache.read(order.file)) is None:
        wait_for([_submit(order, is_urgent=True)])
        code = cache.read(order.file)
    if code is None:
        raise NtdError("the compiled solver was lost as soon as it was written; set NTD_CACHE_DIR to another disk")
    return code


def compile_ahead(kernels: Iterable[Any]) -> list[Future[None]]:
    """Start compiling the missing kernels side by side, and not each when it is called."""
    orders = [order_for(kernel) for kernel in kernels if not kernel.overloads]
    return [_submit(order) for order in orders if not cache.holds(order.file)]


def compile_missing(kernels: Iterable[Any]) -> None:
    with current.waiter.off_the_clock():
        wait_for(compile_ahead(kernels))


def _submit(order: Order, is_urgent: bool = False) -> Future[None]:
    from core.compiled.builder import BUILDER  # Most runs compile nothing.

    return BUILDER.submit(order, is_urgent)
