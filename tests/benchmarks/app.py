"""How quickly the installed app answers, in a pseudo-terminal: `python -m tests.benchmarks.app`.

Each figure runs from the key, or from the start of the process, to the bytes that show the answer.
The peer is an empty Textual app, which is the least that any app built on it can take.
"""

import statistics
import sys
import tempfile
from collections import defaultdict
from contextlib import chdir

from core.compiled.build import compile_all
from tests.benchmarks.markdown import heading, row
from tests.ntdtui.tui.pseudo_terminal import NTD, Terminal

EMPTY_APP = """
from textual.app import App
from textual.widgets import Static
class Empty(App):
    BINDINGS = [("q", "quit"), ("f", "fill")]
    def compose(self): yield Static("ready")
    def action_fill(self): self.query_one(Static).update("text " * (self.size.area // 5))
Empty().run()
"""
LEFT, RIGHT = "\x1b[D", "\x1b[C"
MARK_FRAMES, FRAME = "\x1b[?2026;2$y", b"\x1b[?2026h"  # The terminal says that it has synchronised output.
RUNS = 5
LONG_SOLVES = {
    "search and proof": ["grid6x6", "--max-cost", "46", "--time-limit", "600"],
    "a large upgrade": ["geant-ducts", "--candidates", "12", "--max-cost", "15000", "--time-limit", "600"],
    "the DP": ["grid6x6", "--time-limit", "600", "--method", "dp", "--patience", "1000000"],
}


def starting_and_quitting(size, times):
    for _ in range(RUNS):
        with Terminal([sys.executable, "-c", EMPTY_APP], size) as terminal:
            times["first screen of an empty Textual app"].append(terminal.expect("ready"))
            terminal.watch(0.5)
            terminal.send("f")
            times["a key that fills an empty Textual app with text"].append(terminal.expect("text text"))
        with Terminal([NTD], size) as terminal:
            times["first screen (target 1000)"].append(terminal.expect("quit"))
            times["quit at once (1000)"].append(terminal.quit())
        with Terminal([NTD, "tui", "thesis-rc"], size) as terminal:
            times["first result"].append(terminal.expect("Optimal"))
            times["quit when idle (1000)"].append(terminal.quit())
        with tempfile.TemporaryDirectory() as cache, Terminal([NTD], size, NTD_CACHE_DIR=cache) as terminal:
            times["first screen, compiling (1000)"].append(terminal.expect("quit"))
            terminal.expect("compiling")
            terminal.watch(1)
            times["quit while compiling (1000)"].append(terminal.quit())


def slider_steps(size, times):
    for name in ("thesis-rc2", "cn9-14", "cn13-22"):
        with Terminal([NTD, "tui", name], size) as terminal:
            terminal.expect("Optimal")
            terminal.watch(3)
            for key in [RIGHT] * 5 + [LEFT] * 5:
                terminal.send(key)
                times[f"slider step on {name} (150)"].append(terminal.expect("Optimal"))
                terminal.watch(0.2)
            idle = len(terminal.watch(2))
    print(f"  bytes drawn in 2 s when idle: {idle}")


def keys_while_solving(size, times):
    for name, arguments in LONG_SOLVES.items():
        with Terminal([NTD, "tui", *arguments], size) as terminal:
            terminal.expect("Best so far")
            terminal.watch(2)
            for key, text in [("l", "In design"), ("d", "by budget"), ("g", "seconds"), ("m", "to build")] * RUNS:
                terminal.send(key)
                times[f"another view during {name} (100)"].append(terminal.expect(text))
                terminal.watch(0.3)
            for key, text in [("r", " reach "), ("b", "Designs cost")] * RUNS:
                terminal.send(key)
                times[f"another slider during {name} (100)"].append(terminal.expect(text))
                terminal.watch(0.3)
            terminal.send(f"d{MARK_FRAMES}")
            terminal.watch(0.5)
            frames = terminal.watch(3).count(FRAME)
            print(f"  frames a second in the DP table during {name}: {frames / 3:.1f}")
            assert b"Optimal" not in terminal.output and b"Feasible" not in terminal.output, f"{name} ended too soon"
            times["quit while solving (1000)"].append(terminal.quit())


def main():
    compile_all()
    sizes = {(80, 24): defaultdict(list), (140, 40): defaultdict(list)}
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for size, times in sizes.items():
            for measure in (keys_while_solving, starting_and_quitting, slider_steps):
                measure(size, times)
    heading("Milliseconds, median / worst (target)", *(f"{width}x{height}" for width, height in sizes))
    for name in sizes[80, 24]:
        cells = (
            f"{1000 * statistics.median(times[name]):.0f} / {1000 * max(times[name]):.0f}" for times in sizes.values()
        )
        row(name[0].upper() + name[1:], *cells)


if __name__ == "__main__":
    main()
