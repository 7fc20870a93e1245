"""What every section of a report provides."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import ClassVar

from core.data.events import Observer
from core.report.findings import Findings
from core.report.tables import Table


class Section(ABC):
    """Some tables on one subject. Where the findings lack its data, it gives no table, or one without items."""

    id: ClassVar[str]
    computes: ClassVar[str] = ""  # What `compute` works out, as in "the load on each link". Without it, it is not run.

    def __init__(self, found: Findings) -> None:
        self.found, self.scenario = found, found.scenario

    def title(self) -> str:
        """Its heading on the page. Without one, it has that of its first table."""
        return ""

    def is_due(self) -> bool:
        """Whether these findings call for `compute`."""
        return bool(self.computes)

    def compute(self, observer: Observer) -> object:
        """Slow work, which the observer may stop. It is done once, and its answer is kept in `found.computed[id]`."""
        return None

    @abstractmethod
    def tables(self) -> Iterator[Table]:
        """It must be quick: the app calls it between two frames, and a notebook to show a value."""
