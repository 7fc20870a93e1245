"""Calls that travel to a Dask worker as names and data, never as bytecode, which crashes another Python."""

import pickle
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class _Call:
    function: Callable[..., object]
    arguments: tuple[object, ...]

    def __reduce__(self) -> tuple[Callable[..., object], tuple[object, ...]]:
        return self.function, self.arguments


def packed_call(function: Callable[..., object], *arguments: object) -> bytes:
    """Bytes for which `pickle.loads` calls the function and returns its answer.

    The scheduler sees only `pickle.loads` and these bytes, so it needs no ntd.
    """
    return pickle.dumps(_Call(function, arguments))
