"""A kernel to compile."""

from typing import NamedTuple


class Order(NamedTuple):
    module: str
    function: str
    file: str  # Its name in the cache.
