"""How long the commands keep people waiting, beside the latest release, which is taken from the repository's history.

python -m tests.benchmarks.commands [--quick]
"""

import compileall
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.markdown import heading, row

ROOT = Path(__file__).parents[2]
RELEASE = "f85f34b"
NTD = [sys.executable, "-m", "ntdtui.cli"]
UNPROVABLE = ["grid6x6", "--max-cost", "46"]
RUNS, FIRST_RUNS = 9, 3


def wall_time(command, tree=ROOT, cache=None):
    """`python -m` takes the code from the folder that it runs in."""
    environment = os.environ | ({"NTD_CACHE_DIR": str(cache)} if cache else {})
    started = time.perf_counter()
    subprocess.run(command, cwd=tree, env=environment, check=True, capture_output=True)
    return time.perf_counter() - started


def unpack_release(folder):
    folder.mkdir()
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, capture_output=True).stdout
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    compileall.compile_dir(folder, quiet=1)
    return folder


def side_by_side(name, arguments, trees, caches):
    """The trees take turns, with each of the caches, so that a slow spell of the machine falls on both."""
    times = [[wall_time([*NTD, *arguments.split()], tree, cache / tree.name) for tree in trees] for cache in caches]
    row(name, *(f"{statistics.median(column):.2f}" for column in zip(*times, strict=True)))


def time_to_stop(arguments, after):
    """From Ctrl+C until the best design is printed and the process has gone."""
    with subprocess.Popen([*NTD, "solve", *arguments], stdout=subprocess.PIPE) as process:
        time.sleep(after)
        process.send_signal(signal.SIGINT)
        started = time.perf_counter()
        report, _ = process.communicate()
    assert process.returncode == 130 and report.startswith(b"Interrupted"), (process.returncode, report)
    return time.perf_counter() - started


def main():
    first_runs = 1 if "--quick" in sys.argv else FIRST_RUNS
    heading("Seconds, median", "ntd", f"Latest release ({RELEASE})")
    with tempfile.TemporaryDirectory() as folder:
        trees = ROOT, unpack_release(Path(folder, "release"))
        caches = [Path(folder, f"cache-{number}") for number in range(first_runs)]
        side_by_side("`ntd solve abilene` on an empty cache", "solve abilene", trees, caches)
        for line in ("solve abilene", "solve thesis-rc", "--help", "solve --help", "list"):
            side_by_side(f"`ntd {line}`", line, trees, caches[:1] * RUNS)
    typer = [sys.executable, "-c", "import typer; typer.run(lambda: None)", "--help"]
    least = statistics.median(wall_time(typer) for _ in range(RUNS))
    worst = max(time_to_stop(UNPROVABLE, after) for after in (4, 5, 6))
    print(f"\nThe help of a one-command Typer program takes {least:.2f} s.")
    print(f"From Ctrl+C until the best design is printed and the process has gone takes {worst:.2f} s at worst.")


if __name__ == "__main__":
    main()
