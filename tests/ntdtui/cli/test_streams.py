import errno
import io
import sys
from types import SimpleNamespace

import pytest

from core import InputError
from ntdtui.cli import streams


class ClosedWindowsPipe(io.RawIOBase):
    def write(self, _):
        raise OSError(errno.EINVAL, "Invalid argument")


@pytest.mark.parametrize(("platform", "raised"), [("win32", streams.ReaderLeft), ("linux", InputError)])
def test_einval_is_a_closed_pipe_only_on_windows(platform, raised, monkeypatch):
    stdout = SimpleNamespace(buffer=(pipe := ClosedWindowsPipe()), fileno=pipe.fileno)
    monkeypatch.setattr(streams, "sys", SimpleNamespace(platform=platform, stdout=stdout, stderr=sys.stderr))
    with pytest.raises(raised):
        streams.emit("a row\n")
