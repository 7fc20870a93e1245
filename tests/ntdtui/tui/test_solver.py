"""The solver's process gives what the same call gives in this one."""

import os
from dataclasses import replace

import pytest

from core import InputError, NtdError, Observer, TableRow, load
from ntdtui.tui import tasks
from ntdtui.tui.solver import ChildSolver, Solver


class Rows(Observer):
    wants_table = True

    def __init__(self, stops=False):
        self.rows, self.stops = [], stops

    def notify(self, event):
        self.rows += [event] if isinstance(event, TableRow) else []

    def should_stop(self):
        return self.stops and bool(self.rows)


def die(observer):
    os._exit(9)


def refuse(observer):
    raise InputError("one", "two")


def changed_cells(rows):
    return [
        [a is not b for a, b in zip(above.cells, row.cells, strict=True)]
        for above, row in zip(rows, rows[1:], strict=False)
        if row.number > 1
    ]


def test_answers_tables_stops_and_errors_cross_over_and_a_dead_child_is_replaced():
    solver, scenario = ChildSolver(), load("metro.toml", {"method": "dp", "order": "all"})
    try:
        with pytest.raises(NtdError, match="process ended"):
            solver.call(die, (), Observer())
        with pytest.raises(InputError) as refusal:
            solver.call(refuse, (), Observer())
        assert refusal.value.faults == ("one", "two")
        here, there = Rows(), Rows()
        expected, found = (
            Solver().call(tasks.solve, (scenario, ()), here),
            solver.call(tasks.solve, (scenario, ()), there),
        )
        assert replace(found, seconds=0) == replace(expected, seconds=0)
        assert there.rows == here.rows and changed_cells(there.rows) == changed_cells(here.rows)
        endless = load("grid6x6", {"time_limit": 600})
        assert solver.call(tasks.solve, (endless, ()), Rows(stops=True)).interrupted
    finally:
        solver.close()
