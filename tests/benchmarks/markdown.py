"""What the benchmarks print: Markdown for docs/benchmarks.md, a row at a time."""

import os
import platform
import re
import sys
from importlib import metadata
from pathlib import Path

from core.studies.executors import cores


def heading(*cells):
    """The first column is set to the left, and the figures to the right."""
    print()
    row(*cells)
    row("---", *["---:"] * (len(cells) - 1))


def row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def machine():
    cpuinfo = Path("/proc/cpuinfo")
    named = cpuinfo.exists() and re.search(r"model name\s*: (.*)", cpuinfo.read_text())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (
        f"{named[1] if named else platform.machine()}, {cores()} cores, {memory:.0f} GiB, {platform.system()}, "
        f"load {os.getloadavg()[0]:.1f} at the start. Python {platform.python_version()}, "
        f"{versions('ntd', 'numba', 'numpy')}."
    )


def versions(*packages):
    try:
        return ", ".join(f"{package} {metadata.version(package)}" for package in packages)
    except metadata.PackageNotFoundError as error:
        sys.exit(f"{error.name} is not installed; run pip install -e '.[bench]'")
