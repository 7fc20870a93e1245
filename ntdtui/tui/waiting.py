"""Waiting for a job without holding up the keys. It is apart from `jobs`, so that the solver loads no asyncio."""

import asyncio
from collections.abc import Callable

_POLL_SECONDS = 0.02


async def wait_while(condition: Callable[[], bool]) -> None:
    while condition():
        await asyncio.sleep(_POLL_SECONDS)
