"""The errors that ntd raises on purpose. Their messages are written for the user."""

from collections.abc import Iterable
from difflib import get_close_matches


class NtdError(Exception):
    """The base of every error with a readable message."""


class InputError(NtdError, ValueError):
    """Bad input. Each of `faults` names a place, a cause and, where there is one, a remedy."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(self.faults)

    def within(self, place: object) -> "InputError":
        """The same faults, each led by the file or other place that holds them."""
        return InputError(*(f"{place}: {fault}" for fault in self.faults))


class Interrupted(NtdError):
    """The work was stopped before it had an answer."""

    def __str__(self) -> str:
        return "stopped before there was an answer"


def refuse(faults: Iterable[str]) -> None:
    """Raise all of the faults at once, if there are any."""
    if found := list(faults):
        raise InputError(*found)


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or the choices if they are few."""
    choices = {choice.casefold(): choice for choice in known}
    if nearest := get_close_matches(word.casefold(), choices, n=1):
        return f"; did you mean {choices[nearest[0]]!r}?"
    return f"; choose from {', '.join(choices.values())}" if 0 < len(choices) <= 16 else ""


class SolverRefused(NtdError):
    """HiGHS did not take a change to a linear program, so its program is no longer ours."""
