import unicodedata

import pytest

from ntdtui.render.text import listed, plain, safe, table
from tests.ntdtui.render.printing import printed


def test_no_control_code_or_reordering_mark_survives():
    shown = safe("".join(map(chr, range(0xE100))))
    assert not [letter for letter in shown if unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp")]
    assert not {unicodedata.bidirectional(letter) for letter in shown} & {"RLO", "LRO", "RLE", "LRE", "RLI", "LRI"}
    assert safe("a\x1b[31m\n") == r"a\x1b[31m\n"


@pytest.mark.parametrize("name", ["[/x]", "[bold]", ":smile:", "Zürich", "東京", "007", "C:\\new"])
def test_names_are_shown_as_typed(name):
    assert printed(plain(name)) == name + "\n"
    assert printed(table([name], [[name]])).count(name) == 2


@pytest.mark.parametrize("width", [12, 40, 80])
def test_a_table_that_is_too_wide_folds_and_loses_nothing(width):
    shown = printed(table(["A", "B"], [["x" * 150, "9" * 14]], figures=["B"]), width, "ascii")
    assert (shown.count("x"), shown.count("9")) == (150, 14)
    assert max(map(len, shown.splitlines())) <= width
    assert "9" * 14 in shown or width == 12


def test_a_long_list_of_names_says_how_many_are_left_out():
    assert listed("abc", 3) == "a, b, c"
    assert listed("abcd", 3) == "a, b and 2 more"
