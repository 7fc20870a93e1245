"""Which search has lately done the most for the answer, so that it can be given more of the work."""

import math
from collections import defaultdict

from core.runtime.ledger import Ledger

_LEAST_WEIGHT, _MOST_WEIGHT = 0.2, 1.8
_MEMORY = 0.7  # What is left of each earlier gain when a new one comes.


class Progress:
    def __init__(self, ledger: Ledger) -> None:
        self._lock = ledger.lock
        self._gains: dict[type, float] = defaultdict(float)

    def record(self, engine: type, before: float, after: float) -> None:
        """An engine has lowered the first ranked figure."""
        with self._lock:
            for other in self._gains:
                self._gains[other] *= _MEMORY
            gain = (before - after) / abs(before) if 0 < abs(before) < math.inf else 1.0
            self._gains[engine] += min(1.0, gain)

    def weight(self, engine: type) -> float:
        gains = self._gains.copy()
        if not (total := sum(gains.values())):
            return 1.0
        return _LEAST_WEIGHT + (_MOST_WEIGHT - _LEAST_WEIGHT) * gains[engine] / total
