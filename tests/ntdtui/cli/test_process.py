"""What only a process of its own shows: imports, pipes, encodings and a real terminal."""

import os
import pty
import re
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

NTD = [sys.executable, "-m", "ntdtui.cli"]


@pytest.mark.parametrize("arguments", [["--help"], ["solve", "--help"], ["--version"]])
def test_help_loads_nothing_heavy(arguments):
    ran = subprocess.run([sys.executable, "-X", "importtime", *NTD[1:], *arguments], capture_output=True, text=True)
    loaded = {line.split("|")[-1].strip() for line in ran.stderr.splitlines()}
    assert (ran.returncode, "typer" in loaded) == (0, True)
    assert not loaded & {"numba", "numpy", "textual", "networkx", "pydantic", "markdown_it"}


def test_text_and_switches_reach_a_command_without_pydantic():
    arguments = ["solve", "bridge.toml", "--budget", "14", "--no-existing", "-o", "a.json", "-o", "b.csv", "--quiet"]
    ran = subprocess.run([sys.executable, "-X", "importtime", *NTD[1:], *arguments], capture_output=True, text=True)
    assert "budget 14" in ran.stdout
    assert Path("a.json").exists() and Path("b.csv").exists() and "pydantic" not in ran.stderr


def test_a_number_is_still_checked(ntd):
    ran = ntd("solve bridge.toml --vary-rates 2 --draws many")
    assert ran.code == 2 and "--draws" in ran.err


@pytest.mark.parametrize("arguments", [["--help"], ["schema"]])
def test_a_reader_that_leaves_is_no_error(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    ran = subprocess.run([*NTD, *arguments], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (ran.returncode, ran.stderr) == (0, b"")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_is_an_error():
    with Path("/dev/full").open("w") as full:
        ran = subprocess.run([*NTD, "new"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (ran.returncode, ran.stderr) == (2, "error: cannot write to standard output: No space left on device\n")


def test_latin_1_spells_out_other_letters_but_a_scenario_stays_utf_8():
    latin = os.environ | {"PYTHONIOENCODING": "latin-1"}
    assert rb"\u6771\u4eac" in subprocess.check_output([*NTD, "list", "odd.toml"], env=latin)
    assert "東京".encode() in subprocess.check_output([*NTD, "import", "odd.toml"], env=latin)


def test_progress_and_ctrl_c_in_a_terminal_without_colour(endless):
    screen, terminal = pty.openpty()
    command = [*NTD, "solve", endless]
    environment = os.environ | {"TERM": "xterm-256color", "NO_COLOR": "1"}
    with subprocess.Popen(command, stdout=terminal, stderr=terminal, env=environment) as process:
        os.close(terminal)
        shown, pressed = b"", False
        with suppress(OSError):  # How Linux says that the other end has closed.
            while chunk := os.read(screen, 4096):
                shown += chunk
                if b"best availability" in shown and not pressed:
                    process.send_signal(signal.SIGINT)
                    pressed = True
    os.close(screen)
    assert process.returncode == 130
    assert b"the best design so far" in shown
    assert not re.search(rb"\x1b\[(\d+;)*[39]\d", shown)
