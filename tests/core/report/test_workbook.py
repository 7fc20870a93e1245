import io
import zipfile

import pytest
from openpyxl import load_workbook

from core.report.contents import contents
from core.report.workbook import workbook


def test_it_has_the_tables_of_the_page_with_numbers_as_numbers(plan):
    book = load_workbook(io.BytesIO(workbook(plan)))
    tables = [table for chapter in contents(plan).chapters for table in chapter.tables]
    assert book.sheetnames == ["Summary", *(table.title for table in tables)]
    assert {book[table.title].freeze_panes for table in tables} == {"A2"}
    head, first, *_, total = book["Links to build"].values
    assert head == ("Link", "From", "To", "Cost (€)", "km", "Availability", "Supplier")
    assert first == ("Q-01", "Murau", "Schladming", 890_000, 62, 0.998, "Supplier 1")
    assert total[3] == plan.design.cost
    assert [book["Links to build"][cell].number_format for cell in ("D2", "F2")] == ["#,##0", "#,##0.0%"]
    head, _, after, _ = book["The network"].values
    minutes = after[head.index("Downtime a year (min)")]
    assert plan.design.downtime / 60 <= minutes == pytest.approx(plan.design.downtime / 60, rel=1e-3)


def test_no_name_is_a_formula_an_error_or_a_control_code(hostile):
    content = workbook(hostile)
    cells = [cell for sheet in load_workbook(io.BytesIO(content)) for row in sheet for cell in row if cell.value]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert {"=SUM(A1)", "#N/A", "=1+1", "bell\\x07\\u202eevil"} <= {cell.value for cell in cells}
    archive = zipfile.ZipFile(io.BytesIO(content))
    assert any(b"_x005F_x0041_" in archive.read(name) for name in archive.namelist())
