"""What --jobs gains on about a minute of single-threaded runs, beside the same work split by hand between processes.

Every run does a fixed amount of work. Runs that end at a time limit would halve the time even on one core.

python -m tests.benchmarks.jobs [--quick]
"""

import csv
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

from tests.benchmarks.markdown import heading, row

SWEEP = [sys.executable, "-m", "ntdtui.cli", "sweep", "k10-m1", "--method", "search", "--threads", "1", "--csv", "-q"]
WORK = ["--max-evaluations", "100000"]


def sweep(seeds, jobs=1):
    flags = [*WORK, "--vary", f"seed={','.join(map(str, seeds))}", "--jobs", str(jobs)]
    return list(csv.DictReader(subprocess.check_output([*SWEEP, *flags], text=True).splitlines()))


def by_hand(seeds):
    half = len(seeds) // 2
    with ThreadPoolExecutor(2) as both:
        return [each for rows in both.map(sweep, (seeds[:half], seeds[half:])) for each in rows]


def main():
    load = 5 if "--quick" in sys.argv else 60
    each = statistics.median(float(run["seconds"]) for run in sweep(range(5)))  # Compiles the kernels if need be.
    seeds = range(2 * max(1, round(load / each / 2)))
    ways = {
        "`--jobs 1`": sweep,
        "`--jobs 2`": lambda seeds: sweep(seeds, jobs=2),
        "two commands at once, each with half of the seeds": by_hand,
    }
    print(f"`ntd {' '.join([*SWEEP[3:], *WORK])}` with {len(seeds)} seeds, start-up included.")
    heading("How", "Seconds", "Speed-up")
    times, answers = [], []
    for name, way in ways.items():
        started = time.perf_counter()
        answers.append([(run["seed"], run["links"], run["unreliability"]) for run in way(seeds)])
        times.append(time.perf_counter() - started)
        assert answers[-1] == answers[0], f"{name} gave other designs"
        row(name, f"{times[-1]:.1f}", f"{times[0] / times[-1]:.2f}")


if __name__ == "__main__":
    main()
