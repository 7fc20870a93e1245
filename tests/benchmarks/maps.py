"""CPU time and peak memory to read route maps of growing size, in each format.

    python -m tests.benchmarks.maps [LINES...]

Each line winds through 100 vertices, with all their digits. The lines form a grid of 10 km whose ends miss each other
by up to 40 m. One in ten ends part-way along another, one in twenty shares 2 km of another's trench, and a town lies
along one in five. Each file is read by a new process, whose figures include starting Python.
"""

import math
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.markdown import heading, row
from tests.core.io.maps.drawing import FORMATS, line, site

SIZES = (1_000, 3_000, 10_000)
READ = """
import sys, time, core
network = core.load(sys.argv[1]).network
peak = next(row.split()[1] for row in open("/proc/self/status") if row.startswith("VmHWM"))
print(len(network.links), len(network.risks), time.process_time(), int(peak) / 1024)
"""


def winding(start, end, rng, count=100):
    sway = rng.uniform(0.01, 0.03)
    (x, y), across, up = start, end[0] - start[0], end[1] - start[1]
    shares = (i / (count - 1) for i in range(count))
    waves = ((share, sway * math.sin(6 * math.pi * share)) for share in shares)
    return [(x + share * across - wave * up, y + share * up + wave * across) for share, wave in waves]


def grid(lines):
    rng, side, routes, towns = random.Random(lines), math.ceil(math.sqrt(lines / 2)), [], []

    def near(x, y):
        return x + rng.uniform(-0.014, 0.014), y + rng.uniform(-0.014, 0.014)

    for cell in range(lines):
        x, y = 10 * (cell % side), 10 * (cell // side)
        east = winding(near(x, y), near(x + 10, y), rng)
        north = winding(near(x, y), near(x, y + 10), rng)
        if cell % 10 == 0:
            north = east[:20] + winding(east[20], north[-1], rng, 80)
        elif cell % 5 == 1:
            north = winding(near(*east[50]), north[-1], rng)
        if cell % 5 < 2:
            towns.append(site(f"Town {cell}", *near(*east[70])))
        routes += [line(*east, name=f"East {cell}"), line(*north, name=f"North {cell}")]
        if len(routes) >= lines:
            return routes[:lines] + towns
    raise ValueError("there must be a line")


def main(sizes):
    heading("Lines", "Format", "File, MB", "Links", "Trenches", "CPU, s", "Peak, MiB")
    with tempfile.TemporaryDirectory() as folder:
        for lines in sizes:
            features = grid(lines)
            for name, write in FORMATS.items():
                content, path = write(features), Path(folder, name)
                path.write_bytes(content if isinstance(content, bytes) else content.encode())
                links, risks, seconds, peak = map(
                    float, subprocess.check_output([sys.executable, "-c", READ, path]).split()
                )
                size = f"{len(content) / 1e6:.1f}"
                row(f"{lines:,}", path.suffix, size, f"{links:,.0f}", f"{risks:,.0f}", f"{seconds:.1f}", f"{peak:.0f}")


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or SIZES)
