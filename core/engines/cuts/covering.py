"""The covers that a program's solution misses, as rows for it."""

from random import Random

import numpy as np

from core.compiled.jit import Floats, Ints
from core.compiled.records import i4
from core.criteria.service import ServiceLimits
from core.engines.cuts.parameters import PARAMETERS
from core.engines.cuts.program import LEAST_COEFFICIENT, Row
from core.model.covers import CoverArrays, sums_of
from core.model.model import LinkSet

_CALL_WORK, _ROW_WORK = 2000, 800


class Covering:
    """Column j of the program is the link `links[j]`, and every design has the `given` ones."""

    def __init__(self, service: ServiceLimits, links: Ints, given: LinkSet, random: Random) -> None:
        self._service, self._links, self._given = service, links, service.model.flags(given).astype(float)
        self._columns = np.full(len(self._given), -1, i4)
        self._columns[links] = np.arange(len(links))
        self._random = np.random.default_rng(random.getrandbits(63))

    def missed_rows(self, x: Floats, tries: int, is_thorough: bool = True) -> tuple[list[Row], int]:
        """The rows that x misses, and the work done. While it misses none, new covers are sought `tries` times."""
        amounts, evaluator = self._given.copy(), self._service.evaluator
        amounts[self._links], before = np.clip(x, 0, 1), evaluator.work
        for left in range(tries, -1, -1):
            covers = self._service.covers.arrays
            sums = sums_of(covers, amounts)
            missed = np.flatnonzero(sums < 1 - 1e-4)
            distances = (1 - sums[missed]) / np.sqrt(np.diff(covers.first)[missed] + 1)
            missed = missed[np.argsort(-distances, kind="stable")[: PARAMETERS.covers_a_round]]
            if len(missed) or not left:
                break
            self._service.separate(amounts, self._random, is_thorough and left == 1)
        work = _CALL_WORK + _ROW_WORK * len(missed) + len(covers.links) // 16 + max(0, evaluator.work - before)
        return [self._row(covers, cover) for cover in missed.tolist()], work

    def rows_against(self, links: LinkSet, is_built: np.ndarray) -> tuple[list[Row], int]:
        """Check a whole design. Returns the rows that it misses, and the work done."""
        before = self._service.evaluator.work
        breaks_service = self._service.figure(links) > 0
        checking = max(0, self._service.evaluator.work - before)
        rows, work = self.missed_rows(is_built.astype(float), 0) if breaks_service else ([], 0)
        return rows, checking + work

    def _row(self, covers: CoverArrays, cover: int) -> Row:
        entries = slice(covers.first[cover], covers.first[cover + 1])
        links, shares = covers.links[entries], covers.shares[entries]
        needed, is_column = 1 - float(shares @ self._given[links]) - 1e-12, self._columns[links] >= 0
        values = np.clip(shares[is_column] / needed, LEAST_COEFFICIENT, 1.0)
        return Row(self._columns[links[is_column]], values, 1.0)
