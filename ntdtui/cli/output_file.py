"""The file that --output names. It is checked before any work is spent, and is never one of the inputs."""

import shlex
from collections.abc import Iterable, Sequence
from pathlib import Path

from core import Analysis, InputError, Scenario
from ntdtui.cli import streams
from ntdtui.cli.outcome import Answered, Outcome
from ntdtui.cli.printer import Printer

_RECORD_SUFFIXES = (".json", ".csv")


class OutputFile:
    """The file that --output names.

    One design or front is exported in any format. Many scenarios or an analysis give what --json or --csv do.
    """

    def __init__(self, name: str, sources: Sequence[str], printer: Printer) -> None:
        self.path, self._printer = Path(name).expanduser(), printer
        self._records = printer.many or printer.sheet is not None
        self._inputs: list[Path] = []
        self._outcomes: list[Outcome] = []
        if self._records and self.path.suffix.lower() not in _RECORD_SUFFIXES:
            what = "many scenarios" if printer.many else "an analysis"
            raise InputError(f"{name}: --output takes a .json or .csv file for {what}")
        self.protect(Path(source) for source in sources)

    def protect(self, inputs: Iterable[Path]) -> None:
        from core.frontend.files import check_target

        inputs = list(inputs)
        self._inputs += inputs
        check_target(self.path, inputs)

    def check(self, scenario: Scenario) -> None:
        from core.frontend.files import check_export

        check_export(self.path, scenario)

    def add(self, outcome: Outcome) -> None:
        self._outcomes.append(outcome)

    def write(self) -> None:
        """A run that failed leaves an earlier file as it was."""
        if not self._written():
            streams.say("note", f"{self.path} was not written, as there is no design")
        elif not self._printer.quiet:
            streams.say("note", f"wrote {self.path}")

    def _written(self) -> bool:
        from core.frontend.files import export, write_file

        answered = [outcome for outcome in self._outcomes if isinstance(outcome, Answered)]
        if not answered:
            return False
        first, suffix = answered[0], self.path.suffix.lower()
        json = suffix == ".json"
        if (
            self._records
            or json
            or (self._printer.downtimes and suffix == ".csv")
            or isinstance(first.answer, Analysis)
        ):
            texts = (
                self._printer.text(each, "json" if json else "csv", not i) for i, each in enumerate(self._outcomes)
            )
            text = "".join(texts)
            # Excel takes a file for UTF-8 only after a byte-order mark. JSON is always ASCII.
            write_file(self.path, text if text.isascii() else "\ufeff" + text, self._inputs)
        elif first.design:
            self._printer.notes(first.scenario.name, export(self.path, first.scenario, first.answer))
        else:
            return False
        return True


def refuse_to_replace(path: Path, force: bool) -> None:
    """Raise if the file exists, since people go on to edit these by hand."""
    if not force and path.is_file():
        raise InputError(f"{path}: it exists already; choose another name, or add --force to replace it")


def announce_scenario(path: Path) -> None:
    next_step = f"; edit it, then run `ntd solve {shlex.quote(str(path))}`" if path.suffix.lower() == ".toml" else ""
    streams.say("note", f"wrote {path}{next_step}")
