"""What a report adds to an answer. Import it in the function that needs it."""

from core.report.findings import Findings, gather

__all__ = ["Findings", "gather"]
