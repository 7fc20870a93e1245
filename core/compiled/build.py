"""Compile every kernel into the cache. `cache.compiling` runs this as a child process."""

import mmap
import os
import sys
import threading
from collections.abc import Iterable
from importlib import import_module
from itertools import takewhile
from typing import Any

from filelock import FileLock

from core.compiled.cache import built_marker, compiled_modules, folder
from core.compiled.jit import KERNELS, load

# The first two are called by the others here, and together these take about as long to compile as all the rest.
_LARGEST = ("flow", "loss", "descend", "anneal", "draw")


def _kernels() -> list[Any]:
    for module in compiled_modules():
        import_module(module)
    places = {name: place for place, name in enumerate(_LARGEST)}
    return sorted(KERNELS, key=lambda kernel: places.get(kernel.__name__, len(places)))


def load_largest() -> None:
    """Of those imported so far. Loading them is slow, so it is done off the clock; the others load when called."""
    for kernel in KERNELS.copy():
        if kernel.__name__ in _LARGEST:
            load(kernel)


def load_all() -> None:
    for kernel in _kernels():
        load(kernel)


def _compile_on_two_cores() -> None:
    """Two processes go through the kernels from opposite ends, until they meet."""
    kernels = _kernels()
    is_taken = mmap.mmap(-1, len(kernels))

    def compile_in_order(places: Iterable[int]) -> None:
        for place in takewhile(lambda place: not is_taken[place], places):
            is_taken[place] = True
            load(kernels[place])

    if os.fork() == 0:
        try:
            _end_with_parent()
            compile_in_order(reversed(range(len(kernels))))
        finally:
            os._exit(0)
    compile_in_order(range(len(kernels)))
    os.wait()


def _end_with_parent() -> None:
    def wait() -> None:
        os.read(0, 1)
        os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


if __name__ == "__main__":
    _end_with_parent()
    with FileLock(folder() / "lock"):
        if not built_marker().exists():
            if sys.platform == "linux":  # Elsewhere forking is missing or unsafe.
                _compile_on_two_cores()
            load_all()
            built_marker().touch()
    os._exit(0)
