"""What a problem takes to fail."""

from core.data.failures import can_terminals_fail, constant_factor_note, failing_sites, failure_model

__all__ = ["can_terminals_fail", "constant_factor_note", "failing_sites", "failure_model"]
