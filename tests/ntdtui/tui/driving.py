"""Driving the app by keys and reading its screen. Every wait is for a condition, never for a time."""

import asyncio
import functools
import re
import threading
import time
from contextlib import asynccontextmanager

from textual import events
from textual.keys import _character_to_key

import core
from core.frontend.scenarios import KEYS
from ntdtui.tui.app import NtdApp
from ntdtui.tui.library import Library

SMALL, LARGE = (80, 24), (140, 40)
PATIENCE = 120

# Fig. 2.2 of the thesis. Its optima between A and F, by enumeration: cost 9, 0.441; 12, 0.729; 16, 0.81279;
# 20, 0.833202; 25, 0.8860788; 29, 0.90243108.
METRO = """\
# Prices are from the spring tender.
name = "Metro"

[problem]
objective = "max-reliability"
terminals = ["A", "F"]
max_cost = 20  # agreed with finance

[network]
nodes = [
  { name = "A", x = 0, y = 1 },
  { name = "B", x = 1, y = 2 },
  { name = "C", x = 1, y = 0 },
  { name = "D", x = 2, y = 2 },
  { name = "E", x = 2, y = 0 },
  { name = "F", x = 3, y = 1 },
]
links = [
  { from = "A", to = "B", cost = 5, reliability = 0.9, bandwidth = 8 },
  { from = "A", to = "C", cost = 3, reliability = 0.6, bandwidth = 3 },
  { from = "B", to = "D", cost = 2, reliability = 0.7, bandwidth = 6 },
  { from = "B", to = "E", cost = 4, reliability = 0.9, bandwidth = 5 },
  { from = "C", to = "E", cost = 6, reliability = 0.9, bandwidth = 4 },
  { from = "D", to = "E", cost = 4, reliability = 0.6, bandwidth = 4 },
  { from = "D", to = "F", cost = 2, reliability = 0.7, bandwidth = 6 },
  { from = "E", to = "F", cost = 3, reliability = 0.9, bandwidth = 8 },
]
"""
# A chain with offers to close it: 0.99 x 0.98 = 0.9702 as it stands.
CHAIN = """\
[problem]
max_cost = 10

[network]
nodes = [{ name = "A", x = 0, y = 0 }, { name = "B", x = 1, y = 1 }, { name = "C", x = 2, y = 0 }]
links = [
  { from = "A", to = "B", cost = 1, reliability = 0.99, existing = true },
  { from = "B", to = "C", cost = 1, reliability = 0.98, existing = true },
  { from = "A", to = "C", cost = 10, reliability = 0.9 },
]
"""


def in_loop(test):
    @functools.wraps(test)
    def run(*args, **kwargs):
        asyncio.run(test(*args, **kwargs))

    return run


def app_on(*paths, **overrides):
    return NtdApp(Library(paths or ["metro.toml"], overrides))


@asynccontextmanager
async def opened(*paths, size=SMALL, settled=True, **overrides):
    async with app_on(*paths, **overrides).run_test(size=size, notifications=True) as pilot:
        user = User(pilot)
        if settled:
            await user.settle()
        yield user


class User:
    def __init__(self, pilot):
        self.pilot, self.app, self.bench = pilot, pilot.app, pilot.app.bench

    @property
    def lines(self):
        return [strip.text for strip in self.app.screen._compositor.render_strips()]

    @property
    def screen(self):
        """With each run of spaces as one, so that a row of a table reads as words."""
        return "\n".join(re.sub(" +", " ", line) for line in self.lines)

    @property
    def session(self):
        return self.bench.loader.session

    async def until(self, condition, what="the condition"):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, f"{what} never came:\n" + "\n".join(self.lines)
            await asyncio.sleep(0.01)

    async def sees(self, *texts):
        await self.until(lambda: all(text in self.screen for text in texts), repr(texts))

    async def sees_no(self, text):
        await self.until(lambda: text not in self.screen, f"the end of {text!r}")

    async def drain(self):
        """Let a key bubble up, and the messages that it causes."""
        for _ in range(2):
            await self.pilot._wait_for_screen()

    async def settle(self):
        """Until no job runs, and the screen shows their answers."""
        loader = self.bench.loader
        await self.drain()
        await self.until(lambda: loader.reading and not loader.jobs.busy)
        self.bench.update()
        if loader.jobs.busy or loader.is_reading:
            await self.settle()
        await self.drain()

    async def until_still(self):
        """Until laying out and drawing again change nothing."""
        before = None
        while before != self.lines:
            before, drawn = self.lines, asyncio.Event()
            self.bench.update()
            self.bench.call_after_refresh(drawn.set)
            await drawn.wait()
            await self.drain()

    async def press(self, *keys):
        """All at once, as over a slow line. The pilot's own waits for an idle processor between keys."""
        for key in keys:
            letter = key if len(key) == 1 else " " if key == "space" else None
            event = events.Key(_character_to_key(key) if len(key) == 1 else key, letter)
            event.set_sender(self.app)
            await self.app.on_event(event)
        await self.app.waiting_keys.join()
        await self.drain()

    async def enter(self, text):
        await self.press(*text, "enter")

    async def set_in_network(self, key, text=None):
        """In the open dialog of the network's keys."""
        await self.sees("The network")
        table = self.app.screen.query_one("GroupedTable")
        table.select(KEYS[key])
        await self.press("enter")
        if text is not None:
            await self.sees("enter done")
            await self.press("end", "ctrl+u")
            await self.enter(text)
        await self.settle()

    async def pick(self, key, word):
        await self.press(key)
        await self.sees("enter done")
        await self.press("/", *word, "enter")
        await self.sees_no("enter done")

    async def click_on(self, text, times=1):
        await self.sees(text)
        row = next(y for y, line in enumerate(self.lines) if text in line)
        await self.pilot.click(offset=(self.lines[row].index(text), row), times=times)


class HeldSolver:
    """Stands in for `core.solve`: reports the given events, then waits to be released or stopped."""

    def __init__(self, monkeypatch, *first_events):
        self.release, self.stopped, self.observer = threading.Event(), [], None
        self._solve, self._events = core.solve, first_events
        monkeypatch.setattr(core, "solve", self)

    def __call__(self, network, problem, settings, observer, start=()):
        for event in self._events:
            observer.notify(event)
        self.observer = observer
        while not self.release.wait(0.005):
            if observer.should_stop():
                self.stopped.append(problem)
                break
        return self._solve(network, problem, settings, start=start)
