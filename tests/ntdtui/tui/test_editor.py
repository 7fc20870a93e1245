import shutil
import sys

import pytest

from core import InputError
from ntdtui.tui.files import _editor

NOTEPAD, CODE, PLUS = r"C:\Windows\notepad.exe", r"C:\Code\code.cmd", r"C:\Program Files\Notepad++\notepad++.exe"
PROGRAMS = {"notepad": NOTEPAD, NOTEPAD: NOTEPAD, "code": CODE, PLUS: PLUS}


@pytest.fixture
def editor_on_windows(monkeypatch):
    def editor(named):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "platform", "win32")
            patch.setattr(shutil, "which", PROGRAMS.get)
            patch.setenv("EDITOR", named)
            patch.delenv("VISUAL", raising=False)
            return _editor()

    return editor


@pytest.mark.parametrize(
    ("named", "words"),
    [
        ("", [NOTEPAD]),
        (NOTEPAD, [NOTEPAD]),
        (PLUS, [PLUS]),
        (f'"{PLUS}" -multiInst', [PLUS, "-multiInst"]),
        ("code --wait", [CODE, "--wait"]),
    ],
)
def test_the_editor_on_windows(named, words, editor_on_windows):
    assert editor_on_windows(named) == words


@pytest.mark.parametrize("named", ["missing", " ", '"'])
def test_an_editor_that_is_not_there(named, editor_on_windows):
    with pytest.raises(InputError, match="was not found"):
        editor_on_windows(named)
