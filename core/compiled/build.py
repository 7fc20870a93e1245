"""Compile every kernel into the cache, or load it from there. `cache.compiling` runs this as a child process."""

import os
import sys
import threading
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pickle import UnpicklingError

from filelock import FileLock

from core.compiled.cache import built_marker, compiled_modules, folder
from core.compiled.jit import KERNELS

_SHARED, _LARGEST = ("loss", "flow"), "descend"


def _load(wanted: Callable[[str], bool]) -> None:
    for module in compiled_modules():
        import_module(module)
    for dispatcher, signature in KERNELS:
        if wanted(dispatcher.__name__):
            try:
                dispatcher.compile(signature)
            except (EOFError, UnpicklingError):  # A power cut can leave a cached file short.
                dispatcher.recompile()  # This drops what is cached.
                dispatcher.compile(signature)


@cache
def load_all() -> None:
    _load(lambda name: True)


def _compile_on_two_cores() -> None:
    """First what the others call, and then the largest beside all the rest."""
    _load(lambda name: name in _SHARED)
    if os.fork() == 0:
        try:
            _end_with_parent()
            _load(lambda name: name == _LARGEST)
        finally:
            os._exit(0)
    _load(lambda name: name != _LARGEST)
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
