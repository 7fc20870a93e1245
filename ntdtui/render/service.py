"""The limits on delay, hops and throughput, survival and the demands' own floors, and the failures that break them."""

from collections.abc import Iterator, Sequence

from rich.console import RenderableType
from rich.text import Text

from core import Design, Problem
from core.data.demand import Breach
from core.data.quantities import total
from core.io import figures
from core.report.service import failure_count, is_violation
from ntdtui.render.text import bullets, count, lines, paragraphs, plain

_TOP = 10


def service_limits(problem: Problem) -> dict[str, str]:
    """Each limit that is set, by the name that a breach has for it."""
    named = {}
    if problem.max_delay is not None:
        named["max_delay"] = f"delay limit {figures.exact(problem.max_delay)} ms"
    if own := sum(demand.max_delay is not None for demand in problem.demands):
        others = f", else {figures.exact(problem.max_delay)} ms" if problem.max_delay is not None else ""
        named["max_delay"] = f"{count(own, 'own delay limit')}{others}"
    if problem.max_hops:
        named["max_hops"] = f"at most {count(problem.max_hops, 'hop')}"
    if problem.min_throughput:
        named["min_throughput"] = f"throughput floor {figures.exact(problem.min_throughput)}"
    if floors := sum(bool(demand.min_reliability) for demand in problem.demands):
        named["demands"] = count(floors, "demand floor")
    if problem.survive:
        named["survive"] = f"survive {count(problem.survive, 'failure')}"
    return named


def service_figures(design: Design, problem: Problem) -> dict[str, str]:
    """The figures of service that the problem limits, with nothing down."""
    found = {}
    if problem.uses_delay:
        found["Delay"] = "no path" if design.delay is None else f"{figures.number(design.delay, 4, figures.UP)} ms"
    if problem.max_hops:
        found["Hops"] = "no path" if design.hops is None else str(design.hops)
    if problem.min_throughput:
        found["Throughput"] = "-" if design.throughput is None else figures.number(design.throughput, 4, figures.DOWN)
    return found


def service_remarks(design: Design, problem: Problem, breaches: Sequence[Breach]) -> Iterator[tuple[str, Text]]:
    """The limit beside each of `service_figures`, and the margin on it."""
    named = service_limits(problem)
    broken = {breach.limit for breach in breaches if not failure_count(breach)}
    has_own_limits = any(demand.max_delay is not None for demand in problem.demands)
    for label, key, figure, limit, sign in (
        ("Delay", "max_delay", design.delay, None if has_own_limits else problem.max_delay, 1),
        ("Hops", "max_hops", design.hops, problem.max_hops, 1),
        ("Throughput", "min_throughput", design.throughput, problem.min_throughput, -1),
    ):
        if key not in named:
            continue
        name = named[key].removeprefix(f"{label.lower()} ")
        if "survive" in broken:  # Paths are not measured in a design that is split.
            yield label, Text(f"{name}: not connected", "bold red")
        elif figure is None or limit is None:
            yield label, Text(f"{name}: not met", "bold red") if key in broken else Text(f"{name}: met", "dim")
        elif key in broken:
            excess = figures.number(abs(total([limit, -figure])), 4, figures.UP)
            yield label, Text(f"{name}: {excess} {'over' if sign > 0 else 'short'}", "bold red")
        else:
            left = sign * total([limit, -figure])
            spare = figures.number(left, 4, figures.DOWN) if left > 0 else "none"
            yield label, Text(f"{name}: {spare} to spare", "dim")


def rule_lines(design: Design, problem: Problem, breaches: Sequence[Breach]) -> Iterator[Text]:
    """The limits that have no figure."""
    if "demands" in service_limits(problem):
        basis = ", by estimate" if design.interval or any(demand.interval for demand in design.demands) else ""
        if missed := sum(breach.limit == "demands" for breach in breaches):
            yield Text(f"It misses the floor of {count(missed, 'demand')}{basis}.", "bold red")
        else:
            yield Text(f"It meets every demand's own floor{basis}.")
    if problem.survive:
        failures = "single failure" if problem.survive == 1 else f"{problem.survive} failures"
        if any(is_violation(breach, problem) and breach.limit != "demands" for breach in breaches):
            yield Text(f"It fails the rule to survive any {failures}.", "bold red")
        else:
            yield Text(f"It survives any {failures}.")


def breach_view(problem: Problem, breaches: Sequence[Breach], full: bool = False) -> RenderableType | None:
    """What breaks the problem's limits, and the single failures that it does not ask to survive but that would."""
    if not problem.limits_service or (problem.survive and not breaches):
        return None
    if not breaches:
        return Text("No single failure cuts a terminal off or breaks a limit.")
    violations = [breach for breach in breaches if is_violation(breach, problem)]
    others = [breach for breach in breaches if not is_violation(breach, problem)]
    return paragraphs(
        _listed(Text("Broken limits", "bold red"), violations, full),
        _listed(Text.assemble(("After a single failure", "bold"), (": survive is not set", "dim")), others, full),
    )


def _listed(title: Text, breaches: Sequence[Breach], full: bool) -> RenderableType | None:
    if not breaches:
        return None
    shown = breaches if full else breaches[:_TOP]
    grid = bullets(map(plain, shown))
    left_out = len(breaches) - len(shown)
    return lines(title, grid, Text(f"and {left_out:,} more; --full prints all", "dim") if left_out else None)
