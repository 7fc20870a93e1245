"""HiGHS, on one thread and with every status read. What it answers is still for the caller to verify."""

from collections.abc import Mapping
from typing import Any

from core.data.errors import SolverRefused

_OPTIONS = {
    "output_flag": False,
    "presolve": "off",  # It would discard the basis.
    "threads": 1,  # Or else each of our threads would start a pool for all the cores.
}


class Highs:
    """A program that is solved again from its last basis. `solver` is for reading the answers."""

    def __init__(self, options: Mapping[str, bool | float | int | str]) -> None:
        import highspy  # Most problems are solved without it.

        self.solver: Any = highspy.Highs()  # Its stubs lack some methods.
        self.statuses, self._error = highspy.HighsModelStatus, highspy.HighsStatus.kError
        for name, value in {**_OPTIONS, **options}.items():
            self.change("setOptionValue", name, value)

    def change(self, method: str, *arguments: object) -> None:
        """Call one of the solver's methods. It refuses numbers from 1e15, for one, and says so only by its status."""
        if getattr(self.solver, method)(*arguments) == self._error:
            raise SolverRefused(
                "the linear solver refused the problem, as its numbers differ by too many orders of size"
            )

    def run(self) -> tuple[Any, int]:
        """The program's status, and the iterations that it took."""
        has_failed = self.solver.run() == self._error
        if has_failed and self.solver.getOptionValue("threads")[1] == 1:
            # A caller that uses HiGHS itself may have given this thread a pool of another size already.
            self.change("setOptionValue", "threads", 0)
            has_failed = self.solver.run() == self._error
            self.change("setOptionValue", "threads", 1)
        status = self.statuses.kSolveError if has_failed else self.solver.getModelStatus()
        return status, max(0, int(self.solver.getInfoValue("simplex_iteration_count")[1]))
