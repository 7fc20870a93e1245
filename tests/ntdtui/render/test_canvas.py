from hypothesis import given, settings
from hypothesis import strategies as st

from ntdtui.render.canvas import Canvas, Pen

DOTS = st.tuples(st.integers(0, 19), st.integers(0, 19))


def plain(canvas):
    return [row.plain for row in canvas.rows()]


def test_dots_follow_the_braille_numbering():
    canvas = Canvas(3, 1)
    canvas.line((0, 0), (0, 3), Pen())
    canvas.line((2, 3), (5, 0), Pen())
    assert plain(canvas) == [
        "\N{BRAILLE PATTERN DOTS-1237}\N{BRAILLE PATTERN DOTS-67}\N{BRAILLE PATTERN DOTS-24}",
    ]


@settings(derandomize=True, deadline=None, max_examples=60)
@given(DOTS, DOTS, st.integers(1, 4), st.booleans())
def test_no_line_drops_an_end(start, end, step, ascii_only):
    canvas = Canvas(10, 5, ascii_only)
    canvas.line(start, end, Pen(step=step))
    assert all(plain(canvas)[y // 4][x // 2] != " " for x, y in (start, end))


def test_ascii_strokes_follow_the_slope():
    canvas = Canvas(3, 3, ascii_only=True)
    canvas.line((0, 0), (5, 11), Pen())
    canvas.line((4, 0), (4, 4), Pen())
    canvas.write(0, 2, "é東")
    assert plain(canvas) == ["\\ |", " \\|", "e?\\"]


def test_text_keeps_every_row_at_its_width():
    canvas = Canvas(5, 2)
    canvas.write(0, 0, "東京都")
    canvas.write(-1, 1, "[b]e\u0301")
    assert plain(canvas) == ["東京 ", "b]e\u0301  "]
    assert [row.cell_len for row in canvas.rows()] == [5, 5]
