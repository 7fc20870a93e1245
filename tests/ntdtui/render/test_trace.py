from core import Cell, TableRow, TableStarted
from ntdtui.render.trace import Trace
from tests.ntdtui.render.printing import printed


def cell(*items, reliability=0.5):
    return Cell(items, (), 1, reliability, 1 - reliability, None)


def trace(rows, full=False):
    table = Trace(TableStarted("DPR/C-2", "oc2", "tree", "cost", "reliability", tuple(range(len(rows[0])))), (), full)
    for number, cells in enumerate(rows, 1):
        table.add(TableRow(number, ("2", "4"), tuple(cells)))
    return table


def test_only_columns_that_are_equal_in_every_row_are_merged():
    one, both = cell(1), cell(1, 2, reliability=0.75)
    shown = printed(trace([[None, one, one, one, one, one], [None, one, one, one, both, both]]), encoding="ascii")
    assert [line.split() for line in shown.splitlines()[-6:]] == [
        ["Tree", "1..3", "4..5"],
        ["-" * 18],
        ["1", "(1)", "(1)"],
        ["{2,4}", "0.5*", "0.5*"],
        ["2", "(1)", "(1,2)"],
        ["{2,4}", "0.5", "0.75*"],
    ]


def test_a_wide_table_keeps_its_last_columns_and_full_keeps_them_all():
    rows = [[cell(column, reliability=0.500001) for column in range(100)]]
    short, full = printed(trace(rows)), printed(trace(rows, full=True))
    assert "(99)" in short
    assert f"the first {100 - short.count('0.500001*')} columns" in short
    assert full.count("0.500001*") == 100
    assert max(map(len, full.splitlines())) <= 80


def test_a_long_table_leaves_out_the_rows_that_change_nothing():
    shown = printed(trace([[cell(1)]] * 60 + [(cell(61),)] * 40))
    assert shown.count("{2,4}") == 2
    assert "(61)" in shown
    assert "rows with no change" in shown


def test_a_wide_table_of_deletions_keeps_its_first_columns():
    trace = Trace(TableStarted("DPR/C-delete", "oc2", "link", "cost", "reliability", tuple(range(100, 160))))
    trace.add(TableRow(1, ("7",), tuple(Cell((1,), (), cost, 0.5, 0.5, None) for cost in range(100, 160))))
    headings = [line.split()[1:] for line in printed(trace).splitlines() if line.startswith("Row")]
    assert sum(headings, []) == [str(budget) for budget in range(100, 100 + sum(map(len, headings)))]
    assert "Left out: the last" in printed(trace)
