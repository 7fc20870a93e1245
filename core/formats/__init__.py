"""Files: scenarios, the network formats that people have, and exports. Readers and writers load when first used."""

from collections.abc import Mapping
from pathlib import Path

from core.formats.catalog import Bundled, bundled, in_folder, locate
from core.scenario import Scenario

__all__ = ["Bundled", "bundled", "in_folder", "load", "locate"]


def load(source: str | Path, overrides: Mapping[str, object] | None = None, *, to_solve: bool = True) -> Scenario:
    """Read a scenario or network file, a bundled scenario by its name, or standard input for "-".

    `overrides` replaces keys of `[problem]`, `[solver]` and `[network]` by their bare names, with text or
    typed values; None unsets a key. Without `to_solve` the network need not suit the objective.
    Raises InputError with all the faults found.

    >>> load("thesis-rc", {"max_cost": 17}).problem.max_cost
    17.0
    """
    from core.formats.loading import load_scenario

    return load_scenario(source, overrides or {}, to_solve)
