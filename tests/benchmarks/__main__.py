"""Run every benchmark in this folder, one after another, each in a process of its own.

python -m tests.benchmarks [--quick] [NAME...]
"""

import argparse
import subprocess
import sys
from pathlib import Path

from core.compiled.build import compile_all
from tests.benchmarks.markdown import machine

FOLDER = Path(__file__).parent


def main():
    sources = {path.stem: path.read_text("utf-8") for path in sorted(FOLDER.glob("[!_]*.py"))}
    runnable = [name for name, source in sources.items() if '__name__ == "__main__"' in source]
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(runnable)}; by default all")
    parser.add_argument("--quick", action="store_true", help="smaller cases, in the benchmarks that have them")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in runnable]:
        parser.error(f"no benchmark is named {', '.join(unknown)}; choose from {', '.join(runnable)}")

    compile_all()
    print(machine())
    failed = []
    for name in arguments.names or runnable:
        flags = ["--quick"] if arguments.quick and '"--quick"' in sources[name] else []
        command = ["-m", f"tests.benchmarks.{name}", *flags]
        print(f"\n## {name.capitalize()}\n\n`python {' '.join(command)}`\n", flush=True)
        if subprocess.run([sys.executable, *command], cwd=FOLDER.parents[1], check=False).returncode:
            failed.append(name)
    return f"failed: {', '.join(failed)}" if failed else 0


if __name__ == "__main__":
    sys.exit(main())
