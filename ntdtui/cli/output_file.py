"""The files that --output names. Each is checked before any work is spent, and is never one of the inputs."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from core import InputError, Scenario
from core.io.shell import join_command
from ntdtui.cli import streams
from ntdtui.cli.outcome import Answered, Outcome
from ntdtui.cli.printer import Printer
from ntdtui.cli.report_progress import ReportProgress

_RECORD_SUFFIXES = (".json", ".csv")


class OutputFiles:
    """The files that --output names. A report quotes the `command`.

    One design or front is exported in any format. Many scenarios give what --json or --csv do, and an analysis
    gives those or a report.
    """

    def __init__(self, names: Sequence[str], sources: Sequence[str], printer: Printer, command: str = "") -> None:
        from core.io.output import REPORT_SUFFIXES

        self._paths, self._printer, self._command = paths_of(names), printer, command
        self.reports = [path for path in self._paths if path.suffix.lower() in REPORT_SUFFIXES]
        self._records = printer.many or printer.sheet is not None
        self._inputs: list[Path] = []
        self._outcomes: list[Outcome] = []
        for path in self._paths:
            is_record = path.suffix.lower() in _RECORD_SUFFIXES
            if printer.many and not is_record:
                raise InputError(f"{path}: --output takes a .json or .csv file for many scenarios")
            if self._records and not is_record and path not in self.reports:
                raise InputError(f"{path}: --output takes a .html, .xlsx, .json or .csv file for an analysis")
        self.protect(Path(source) for source in sources)

    def protect(self, inputs: Iterable[Path]) -> None:
        from core.io.output import check_target

        inputs = list(inputs)
        self._inputs += inputs
        for path in self._paths:
            check_target(path, inputs)

    def check(self, scenario: Scenario) -> None:
        from core.io.output import check_export

        for path in self._paths:
            check_export(path, scenario)

    def add(self, outcome: Outcome) -> None:
        self._outcomes.append(outcome)

    def write(self) -> bool:
        """Returns whether Ctrl+C cut a report short. A run that failed leaves earlier files as they were."""
        first = next((outcome for outcome in self._outcomes if isinstance(outcome, Answered)), None)
        for path in self._paths:
            if first is None or path not in self.reports:
                self._announce(path, first is not None and self._written(path, first))
        # Reports come last, since only they take time.
        return self._write_reports(first) if first and self.reports else False

    def _announce(self, path: Path, is_written: bool) -> None:
        if not is_written:
            streams.say("note", f"{path} was not written, as there is no design")
        elif not self._printer.quiet:
            streams.say("note", f"wrote {path}")

    def _write_reports(self, outcome: Answered) -> bool:
        from core.report.gather import gather
        from core.report.saving import write_report

        progress = ReportProgress(self._printer.quiet)
        with progress.catching_interrupts():
            findings = gather(
                outcome.scenario, outcome.answer, self._command, progress, progress.begin, outcome.found.proposals
            )
            progress.erase()
            with suppress(streams.ReaderLeft):  # The files are still wanted.
                self._printer.advice(findings.advice)
            for path in self.reports:
                self._printer.notes(outcome.scenario.name, write_report(path, findings))
                self._announce(path, is_written=True)
        return progress.interrupted

    def _written(self, path: Path, first: Answered) -> bool:
        from core.io.output import write_file
        from core.io.writers.csv import marked_for_excel
        from core.report.saving import save as export

        suffix = path.suffix.lower()
        json = suffix == ".json"
        if self._records or json or (self._printer.downtimes and suffix == ".csv"):
            texts = (
                self._printer.text(each, "json" if json else "csv", not i) for i, each in enumerate(self._outcomes)
            )
            write_file(path, marked_for_excel("".join(texts)), self._inputs)  # JSON is ASCII, and gets no mark.
        elif first.design:
            self._printer.notes(first.scenario.name, export(path, first.scenario, first.answer))
        else:
            return False
        return True


def paths_of(names: Iterable[str] | None) -> list[Path]:
    """A file that is named twice is written once."""
    return list(dict.fromkeys(Path(name).expanduser() for name in names or ()))


def refuse_to_replace(path: Path, force: bool) -> None:
    """Raise if the file exists, since people go on to edit these by hand."""
    if not force and path.is_file():
        raise InputError(f"{path}: it exists already; choose another name, or add --force to replace it")


def announce_scenario(path: Path) -> None:
    command = join_command(["ntd", "solve", str(path)])
    next_step = f"; edit it, then run `{command}`" if path.suffix.lower() == ".toml" else ""
    streams.say("note", f"wrote {path}{next_step}")
