"""OOXML's _xHHHH_ escapes, and names that are wrapped over several lines."""

import io
import re
import zipfile

import pytest

from tests.core.io.helpers import column, rows, workbook

_SHARED = (
    '<Override PartName="/xl/strings.xml" '
    'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"/></Types>'
)


def with_shared_strings(data):
    """The workbook as Excel saves it, with its texts in one table."""
    strings = []

    def shared(found):
        strings.append(f"<si>{found[1]}</si>")
        return f't="s"><v>{len(strings) - 1}</v>'

    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(saved := io.BytesIO(), "w") as target:
        for name in source.namelist():
            text = re.sub('(?s)t="inlineStr"><is>(.*?)</is>', shared, source.read(name).decode())
            target.writestr(name, text.replace("</Types>", _SHARED))
        namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
        target.writestr("xl/strings.xml", f'<sst xmlns="{namespace}">{"".join(strings)}</sst>')
    assert strings
    return saved.getvalue()


@pytest.mark.parametrize("saved", [bytes, with_shared_strings])
@pytest.mark.parametrize(
    ("cell", "name"),
    [
        ("Ulm_x000D_\n", "Ulm"),
        ("New_x000D_\nYork", "New York"),
        ("New \n_x000a_ York_x0009_", "New York"),
        ("K_x00F6_ln", "Köln"),
        ("A_x005F_x000D_", "A_x000D_"),
        ("A_x005F_x005F_B", "A_x005F_B"),
        ("_xD83D__xDCE1_", "📡"),
        ("A_xD83D_", "A\ufffd"),
        ("rack_x12_", "rack_x12_"),
    ],
)
def test_a_cell_is_what_the_user_sees(files, saved, cell, name):
    assert rows(files.load("a.xlsx", saved(workbook(s=[("from", "to"), (cell, "B")]))))[0][0] == name


def test_headings_and_names_of_sheets_too(files):
    header = ("From_x000D_\n", "To", "Length_x000D_\n_x0028_mi_x0029_")
    book = workbook(**{"As_x0020_is": [header, ("A", "B", 10)], "Other": [header, ("B", "C", 1)]})
    assert column(files.load("a.xlsx", book, sheet="As is"), "length") == [16.09344]


def test_text_that_came_from_a_workbook(files):
    text = 'from,to\nA,"New_x000D_\nYork"\n"New \nYork",B\nB,New York\n'
    assert [node.name for node in files.load("a.csv", text).network.nodes] == ["A", "New York", "B"]
