"""What other budgets buy, and the advice that follows from it."""

from core.report.advice import advice
from core.report.budgets import other_budgets

__all__ = ["advice", "other_budgets"]
