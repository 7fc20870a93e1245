"""Keys that take effect in the order they were typed."""

import asyncio
import time
from contextlib import suppress

from textual import events
from textual.app import App
from textual.message_pump import MessagePump

_PATIENCE = 3.0  # A widget that hangs must not take the keys with it.
_POLL_SECONDS = 0.01


class OrderedKeysApp(App[None]):
    """An app in which each key waits for the one before.

    Textual hands a key to the focused widget before the last key has moved the focus. Over a slow line keys come in
    bursts, and "r0.99" would then set the budget.
    """

    def __init__(self, ansi_color: bool | None = None) -> None:
        super().__init__(ansi_color=ansi_color)
        self.waiting_keys: asyncio.Queue[events.Key] = asyncio.Queue()

    def on_mount(self) -> None:
        self.run_worker(self._deliver_keys(), name="keys")

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key) and not event.is_forwarded:
            self.waiting_keys.put_nowait(event)
        else:
            await super().on_event(event)

    async def _deliver_keys(self) -> None:
        while True:
            key = await self.waiting_keys.get()
            route = (self.focused or self.screen).ancestors_with_self
            await super().on_event(key)
            for node in route:
                await _caught_up(node)
            await _caught_up(self.screen)  # The key may have opened another.
            self.waiting_keys.task_done()


async def _caught_up(node: MessagePump) -> None:
    """Wait until it has handled its messages, or has closed and never will."""
    reached, deadline = asyncio.Event(), time.monotonic() + _PATIENCE
    if not node.call_later(reached.set):
        return
    while not reached.is_set() and time.monotonic() < deadline:
        with suppress(TimeoutError):
            async with asyncio.timeout(_POLL_SECONDS):
                await reached.wait()
        if not node.is_attached:
            return
