"""Records a release in a new folder, which the tests then hold every later version to.

Run it with the Python of an environment where that release is installed:
`python -P tests/release/record.py tests/release/VERSION-COMMIT`.
"""

import json
import shutil
import sys
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

HERE = Path(__file__).resolve().parent


def record(folder):
    from ntdtui.cli.exits import ExitCode
    from tests.release import cases, surface

    (folder / "files").mkdir(parents=True)
    for name, line in cases.FILES.items():
        surface.ntd(f"{line} {name}")
        shutil.move(name, folder / "files")
    for name, line in cases.SWEEPS.items():
        surface.ntd(f"{line} -o {name}")
        whole = Path(name).read_bytes()
        (folder / "files" / name).write_bytes(whole[: whole.index(b"\n", len(whole) * 2 // 3) - 20])
    readable = [*map(Path, cases.READABLE_INPUTS), *(folder / "files" / name for name in cases.READABLE)]
    parts = {
        "library": surface.library(),
        "commands": surface.commands(),
        "exit_codes": {code.name: code.value for code in ExitCode},
        "schema": surface.schema(),
        "outputs": {line: surface.output(line) for line in cases.COMMANDS},
        "readings": {path.name: surface.reading(path) for path in readable},
    }
    for name, part in parts.items():
        entries = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in part.items())
        (folder / f"{name}.json").write_text(f"{{\n{entries}\n}}\n")


if __name__ == "__main__":
    sys.path.append(str(HERE.parents[1]))  # Last, so that `core` is the release's.
    target = Path(sys.argv[1]).resolve()
    with TemporaryDirectory() as scratch, chdir(shutil.copytree(HERE / "inputs", Path(scratch, "inputs"))):
        record(target)
