"""The installed program, in a real terminal and without one."""

import re
import shlex
import subprocess
import sys

from tests.ntdtui.tui.pseudo_terminal import NTD, Terminal

RIGHT = "\x1b[C"


def test_it_solves_follows_keys_runs_the_editor_and_gives_the_terminal_back():
    with Terminal([NTD, "tui", "metro.toml"], EDITOR="sed -i s/Metro/Edited/") as terminal:
        terminal.expect("Availability 83.3202%")
        terminal.expect("Designs cost")  # Until then the slider has no stops to move to.
        terminal.send(f"24\r{RIGHT}")
        terminal.expect("Availability 88.6078%")
        terminal.send("e")
        terminal.expect("Edited")
        terminal.expect("Optimal")
        terminal.quit()
        assert terminal.process.returncode == 0
        after_the_app = terminal.output.rpartition(b"\x1b[?1049l")[2]
        assert b"ntd solve metro.toml --max-cost 25\r\n" in after_the_app


def test_ctrl_c_in_an_editor_that_blocks_ends_only_the_editor():
    editor = shlex.join([sys.executable, "-c", "import time; print('editing'); time.sleep(600)"])
    with Terminal([NTD, "tui", "metro.toml"], EDITOR=editor) as terminal:
        terminal.expect("Optimal")
        terminal.send("e")
        terminal.expect("editing")
        terminal.send("\x03")
        terminal.expect("Budget")
        terminal.send("25\r")
        terminal.expect("Availability 88.6078%")


def test_a_plain_terminal_gets_ascii_and_no_colours_and_is_given_back_on_sigterm():
    with Terminal([NTD, "tui", "metro.toml"], LC_ALL="C", NO_COLOR="1", TERM="xterm") as terminal:
        terminal.expect("### chosen")
        terminal.send("é".encode("latin-1") + b"p")
        terminal.expect("proven complete")
        terminal.process.terminate()
        terminal.wait()
        assert terminal.process.returncode == 143
        assert b"ntd pareto metro.toml" in terminal.output.partition(b"\x1b[?1049l")[2]
        assert terminal.output.isascii()
        codes = {code for codes in re.findall(rb"\x1b\[([0-9;]*)m", terminal.output) for code in codes.split(b";")}
        assert codes <= {b"", b"0", b"1", b"2", b"3", b"4", b"7", b"39", b"49"}


def test_the_first_screen_needs_no_heavy_library():
    heavy = "{'numba', 'numpy', 'networkx', 'pydantic', 'tomlkit'}"
    code = f"import sys, ntdtui.tui.app; print({heavy} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
