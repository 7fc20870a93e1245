import random
import subprocess
from types import SimpleNamespace

import pytest

from core.io import shell
from core.io.shell import join_command, split_command


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(shell, "sys", SimpleNamespace(platform="win32"))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('"a b c" d e', ["a b c", "d", "e"]),
        (r'"ab\"c" "\\" d', ['ab"c', "\\", "d"]),
        (r'a\\\b d"e f"g h', [r"a\\\b", "de fg", "h"]),
        (r"a\\\"b c d", [r"a\"b", "c", "d"]),
        (r'a\\\\"b c" d e', [r"a\\b c", "d", "e"]),
        ('a"b"" c d', ['ab" c d']),
        ('a "#b" # c', ["a", "#b"]),
    ],
)
def test_windows_splits_by_the_rules_of_its_c_library(line, words, windows):
    assert split_command(line, comments=True) == words


def test_any_words_read_back_on_windows(windows):
    rng = random.Random(0)
    for _ in range(2000):
        words = ["".join(rng.choices("a \\\"'&é", k=rng.randrange(6))) for _ in range(3)]
        assert split_command(join_command(words)) == split_command(subprocess.list2cmdline(words)) == words
