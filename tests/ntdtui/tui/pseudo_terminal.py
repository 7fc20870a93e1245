"""A program in a real pseudo-terminal, for the tests and the benchmark."""

import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import sys
import tempfile
import termios
import time
from pathlib import Path

NTD = str(Path(sys.executable).with_name("ntd"))
_ESCAPES = re.compile(rb"\x1b\[[0-9;?<>=$ ]*[A-Za-z]|\x1b\][^\a]*\a")
_PATIENCE = 120


def _take_the_terminal():
    os.setsid()
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)


class Terminal:
    """The program's controlling terminal. `output` holds all bytes written."""

    def __init__(self, command, size=(80, 24), **environment):
        self._master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", size[1], size[0], 0, 0))
        inherited = {key: value for key, value in os.environ.items() if key not in ("COLUMNS", "LINES", "NO_COLOR")}
        self._state = tempfile.TemporaryDirectory()  # Work that it leaves unsaved is not offered to the user.
        usual = {"TERM": "xterm-256color", "LC_ALL": "C.UTF-8", "XDG_STATE_HOME": self._state.name}
        environment = inherited | usual | environment
        self.output, self._mark = b"", 0
        self._since = time.perf_counter()
        self.process = subprocess.Popen(
            command, stdin=slave, stdout=slave, stderr=slave, env=environment, preexec_fn=_take_the_terminal
        )
        os.close(slave)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.process.kill()
        self.process.wait()
        self.hang_up()
        self._state.cleanup()

    def hang_up(self):
        """As when an SSH connection drops."""
        if self._master is not None:
            os.close(self._master)
            self._master = None

    def _read(self, timeout):
        """False once the program has closed the terminal."""
        if select.select([self._master], [], [], timeout)[0]:
            try:
                self.output += os.read(self._master, 1 << 16)
            except OSError:
                return False
        return True

    def send(self, keys):
        self._mark, self._since = len(self.output), time.perf_counter()
        os.write(self._master, keys if isinstance(keys, bytes) else keys.encode())

    @property
    def text(self):
        """What was written since the last keys, without escape codes."""
        return _ESCAPES.sub(b"", self.output[self._mark :]).decode(errors="replace")

    def expect(self, text):
        """The seconds from the last keys, or from the start, until the text appears."""
        while text not in self.text:
            assert self._read(1) and time.perf_counter() < self._since + _PATIENCE, f"no {text!r} in:\n{self.text}"
        return time.perf_counter() - self._since

    def watch(self, seconds):
        """The bytes written in this time."""
        start, end = len(self.output), time.perf_counter() + seconds
        while (left := end - time.perf_counter()) > 0 and self._read(left):
            pass
        return self.output[start:]

    def quit(self):
        """The seconds from `q` until the process has ended."""
        self.send("qq")  # The second answers the question about unsaved changes.
        return self.wait()

    def wait(self):
        """The seconds from the last keys until the process has ended."""
        while self._read(1):
            assert time.perf_counter() < self._since + _PATIENCE, "it did not quit"
        self.process.wait()
        return time.perf_counter() - self._since
