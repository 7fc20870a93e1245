"""Driving the app by keys and reading its screen. Every wait is for a condition, never for a time.

`press` lets the app finish its work before and after each key, so a test sees each state whole.
"""

import asyncio
import functools
import re
import threading
import time
from contextlib import asynccontextmanager
from pathlib import Path

from textual import events
from textual.keys import _character_to_key

import core
from core.io.scenario.keys import KEYS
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


def app_on(*paths, recovery=None, **overrides):
    return NtdApp(Library(paths or ["metro.toml"], overrides), recovery=recovery)


@asynccontextmanager
async def opened(*paths, size=SMALL, toasts=False, recovery=None, **overrides):
    async with app_on(*paths, recovery=recovery, **overrides).run_test(size=size, notifications=toasts) as pilot:
        user = User(pilot)
        await user.settle()
        yield user


class User:
    def __init__(self, pilot):
        self.pilot, self.app, self.bench = pilot, pilot.app, pilot.app.bench
        self.messages = []  # Those since the last keys. Toasts would hide the screen, and go by the clock.
        notify = self.app.notify

        def record(message, **options):
            self.messages.append(message)
            notify(message, **options)

        self.app.notify = record

    @property
    def lines(self):
        return [strip.text for strip in self.app.screen._compositor.render_strips()]

    @property
    def screen(self):
        """The lines and the messages, with each run of spaces as one, so that a row of a table reads as words."""
        return "\n".join(re.sub(" +", " ", line) for line in (*self.lines, *self.messages))

    @property
    def session(self):
        return self.bench.loader.session

    async def until(self, condition, what="the condition"):
        deadline, pause = time.monotonic() + PATIENCE, 0.003
        while not condition():
            assert time.monotonic() < deadline, f"{what} never came:\n" + self.screen
            await asyncio.sleep(pause)
            pause = min(1.5 * pause, 0.1)  # Looking takes time from the app.

    async def sees(self, *texts):
        await self.until(lambda: all(map(self.screen.__contains__, texts)), repr(texts))

    async def sees_no(self, text):
        await self.until(lambda: text not in self.screen, f"the end of {text!r}")

    async def drain(self, rounds=2):
        """Let a key bubble up, and the messages that it causes."""
        for _ in range(rounds):
            await self._unless_it_quits(self.pilot._wait_for_screen(PATIENCE))

    async def _unless_it_quits(self, waiting):
        """An app that has quit handles no more keys or messages."""
        task = asyncio.create_task(waiting)
        while not task.done() and self.app.return_code is None:
            await asyncio.wait([task], timeout=0.05)
        if not task.cancel():
            task.result()

    @property
    def _is_working(self):
        loader = self.bench.loader
        is_held = isinstance(core.solve, HeldSolver) and not core.solve.release.is_set()
        is_busy = loader.jobs.is_running("read", "reach", "places", "baseline") if is_held else loader.jobs.busy
        return loader.reading is None or is_busy

    async def settle(self):
        """Until no job runs but a held solve, and the screen shows their answers."""
        while self.app.return_code is None:
            await self.until(lambda: not self._is_working or self.app.return_code is not None, "the end of the jobs")
            started = self._jobs()
            self.bench.update()
            await self.drain(1)
            if self._jobs() == started and not (self._is_working or self.bench.loader.is_reading):
                return

    def _jobs(self):
        return set(self.bench.loader.jobs._latest.values())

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
        for key in keys:
            await self.burst(key)
            await self.settle()

    async def burst(self, *keys):
        """All at once, as over a slow line, and without waiting for the work that they start."""
        self.messages.clear()
        for key in keys:
            letter = key if len(key) == 1 else " " if key == "space" else None
            event = events.Key(_character_to_key(key) if len(key) == 1 else key, letter)
            event.set_sender(self.app)
            await self.app.on_event(event)
        await self._unless_it_quits(self.app.waiting_keys.join())
        await self.drain(1)

    async def enter(self, text):
        await self.burst(*text, "enter")
        await self.settle()

    async def rewrite(self, name, text):
        """Change a file, and have the app read it at once."""
        Path(name).write_text(text, "utf-8")
        self.bench.watch_disk()
        await self.settle()

    async def set_in_network(self, key, text=None):
        """In the open dialog of the network's keys."""
        await self.sees("The network")
        table = self.app.screen.query_one("GroupedTable")
        table.select(KEYS[key])
        await self.press("enter")
        if text is not None:
            await self.sees("enter done")
            await self.enter(["end", "ctrl+u", *text])

    async def pick(self, key, word):
        await self.press(key)
        await self.sees("enter done")
        await self.press("/")
        await self.burst(*word)
        await self.press("enter")
        await self.sees_no("enter done")

    async def click_on(self, text, times=1):
        await self.until_still()
        await self.sees(text)
        row = next(y for y, line in enumerate(self.lines) if text in line)
        await self.pilot.click(offset=(self.lines[row].index(text), row), times=times)
        await self.settle()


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
