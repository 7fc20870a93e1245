"""How long the commands keep people waiting, beside an empty Python and a one-command Typer program.

python -m tests.benchmarks.commands
"""

import signal
import statistics
import subprocess
import sys
import time

NTD = [sys.executable, "-m", "ntdtui.cli"]
COMMANDS = {
    "python, doing nothing": [sys.executable, "-c", "pass"],
    "a one-command Typer program's --help": [sys.executable, "-c", "import typer; typer.run(lambda: None)", "--help"],
    **{f"ntd {line}": [*NTD, *line.split()] for line in ("--help", "solve --help", "list", "solve thesis-rc")},
}
RUNS = 7


def wall_time(command):
    started = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - started


def time_to_stop(scenario, after):
    """From Ctrl+C until the best design is printed and the process has gone."""
    with subprocess.Popen([*NTD, "solve", scenario, "--time-limit", "60"], stdout=subprocess.PIPE) as process:
        time.sleep(after)
        process.send_signal(signal.SIGINT)
        started = time.perf_counter()
        report, _ = process.communicate()
    assert process.returncode == 130 and report.startswith(b"Interrupted")
    return time.perf_counter() - started


def main():
    wall_time(COMMANDS["ntd solve thesis-rc"])  # Compiles the kernels if need be.
    for name, command in COMMANDS.items():
        print(f"{name:40}{statistics.median(wall_time(command) for _ in range(RUNS)):6.2f} s, median of {RUNS}")
    worst = max(time_to_stop("grid2x100", after) for after in (2.5, 3, 4))
    print(f"{'Ctrl+C during ntd solve grid2x100':40}{worst:6.2f} s, worst of 3")


if __name__ == "__main__":
    main()
