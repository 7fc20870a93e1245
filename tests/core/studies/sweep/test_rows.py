from core.io.records.sweep import sweep_columns
from core.io.writers.csv import csv_line
from core.studies.sweep.plan import Sweep
from core.studies.sweep.rows import cells_of


def test_cells_are_read_as_they_were_written_however_long():
    sweep = Sweep(["thesis-rc"], [])
    odd = {"source": 'a "b", c', "scenario": '"', "links": "1,2," * 100_000, "message": ",", "status": "東京"}
    cells = dict.fromkeys(sweep_columns(sweep.keys), "") | odd
    assert cells_of(sweep, csv_line(cells.values())) == cells
