"""The dynamic programs of Elshqeirat's thesis: one table, with a small rule for each problem."""

from core.engines.dp.driver import run_dp

__all__ = ["run_dp"]
