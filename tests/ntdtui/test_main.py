import subprocess
import sys


def run(*arguments):
    command = [sys.executable, "-m", "ntdtui", *arguments]
    return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)


def test_the_package_runs_as_the_ntd_command():
    valid, missing = run("validate", "thesis-rc"), run("validate", "no-such-scenario")
    assert (valid.returncode, "thesis-rc" in valid.stdout) == (0, True), valid.stderr
    assert (missing.returncode, "no such file or bundled scenario" in missing.stderr) == (2, True)
