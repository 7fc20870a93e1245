"""Compile every kernel into the cache, or load it from there. `cache.compiling` runs this as a child process."""

import os
import threading
from functools import cache
from importlib import import_module
from pickle import UnpicklingError
from pkgutil import iter_modules

from filelock import FileLock

from core import kernels
from core.kernels.cache import built_marker, folder
from core.kernels.jit import KERNELS


@cache
def load_all() -> None:
    for module in iter_modules(kernels.__path__):
        import_module(f"{kernels.__name__}.{module.name}")
    for dispatcher, signature in KERNELS:
        try:
            dispatcher.compile(signature)
        except (EOFError, UnpicklingError):  # A power cut can leave a cached file short.
            dispatcher.recompile()  # This drops what is cached.
            dispatcher.compile(signature)


def _end_with_parent() -> None:
    os.read(0, 1)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with FileLock(folder() / "lock"):
        if not built_marker().exists():
            load_all()
            built_marker().touch()
    os._exit(0)
