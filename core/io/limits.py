"""How much input is accepted. Each limit is far above real use, and is checked before the memory is spent."""

import re
from dataclasses import dataclass
from itertools import islice

from core.data.errors import InputError
from core.data.service_checks import MOST_DEMANDS


@dataclass(frozen=True)
class Limit:
    most: int
    unit: str

    def error(self) -> InputError:
        return InputError(f"it has more than {self.most:,} {self.unit}, which is the limit; use a part of it")

    def check(self, count: int) -> None:
        if count > self.most:
            raise self.error()

    def check_matches(self, pattern: str, text: str) -> None:
        """Count by a pattern, which takes a small share of the time that parsing would."""
        if len(text) > self.most and next(islice(re.finditer(pattern, text), self.most, None), None):
            raise self.error()


FILE_BYTES = Limit(32 * 2**20, "bytes")
WORKBOOK_BYTES = Limit(64 * 2**20, "bytes when unpacked")
MAP_BYTES = Limit(128 * 2**20, "bytes")
UNPACKED_MAP_BYTES = Limit(MAP_BYTES.most, "bytes when unpacked")
VERTICES = Limit(2_000_000, "vertices")
NESTING = Limit(64, "levels of nesting")
NODES = Limit(100_000, "sites")
LINKS = Limit(250_000, "links")
RISKS = Limit(100_000, "risks")
MEMBERS = Limit(1_000_000, "members of risks")
DEMANDS = Limit(MOST_DEMANDS, "demands")
RISK_COLUMNS = Limit(32, "columns of risks")
ROWS = Limit(300_000, "rows")
COLUMNS = Limit(1_000, "columns")
LINE = Limit(100_000, "characters in a line")
VALUES = Limit(3_000_000, "values")
MOST_FAULTS = 30  # A wrong column is one mistake, and should not fill the screen.


def abridged(faults: list[str]) -> list[str]:
    faults = [fault if len(fault) <= 600 else f"{fault[:300]} ... {fault[-290:]}" for fault in faults]
    if len(faults) <= MOST_FAULTS + 1:
        return faults
    return [*faults[:MOST_FAULTS], f"and {len(faults) - MOST_FAULTS:,} more faults"]
