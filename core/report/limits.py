"""The limits in words, and how far a design stays inside each. Whether it does is for `judging.py` to find out."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from core.data.demand import Breach
from core.data.problem import Problem
from core.data.quantities import complement, rounded, total
from core.data.result import Design
from core.data.scenario import Scenario
from core.data.units import SECONDS_A_YEAR
from core.io import figures
from core.io.draft import counted
from core.model.tolerances import NEGLIGIBLE
from core.report import cells, money
from core.report.judging import Verdicts, failure_count
from core.report.tables import Cell, Tone
from core.report.words import with_unit

_FLOOR_PRECISION = 3e-16 * SECONDS_A_YEAR  # The seconds that a float near 1 can tell apart.


class Limit(NamedTuple):
    """A limit as a phrase, such as "budget 18 €", and as a sentence for a document."""

    name: str
    sentence: str


class Margin(NamedTuple):
    """A limit as it is named beside its figure, the verdict on it, and "2 to spare" or "3 over"."""

    limit: str
    is_met: bool | None
    text: str

    @property
    def tone(self) -> Tone:
        return "quiet" if self.is_met else "bad"

    def __str__(self) -> str:
        return f"{self.limit}: {self.text}"


def limits(scenario: Scenario) -> dict[str, Limit]:
    """Each limit that is set, by the name that a verdict or a breach has for it."""
    named = {key: Limit(name, sentence) for key, name, sentence in _limits(scenario)}
    if sites := len(scenario.problem.sites_with_floors(scenario.network)):
        sentence = f"Each site that has an SLA ({sites:,} of them) must reach a hub as reliably as that says."
        named["demands"] = Limit(counted(sites, "site SLA"), sentence)
    return named


def _limits(scenario: Scenario) -> Iterator[tuple[str, str, str]]:
    problem, currency = scenario.problem, scenario.cost_unit
    if problem.max_cost is not None:
        budget = figures.with_currency(figures.exact(problem.max_cost), currency)
        yield "cost", f"budget {budget}", f"The budget is {budget}."
    if problem.max_upfront is not None:
        most = figures.with_currency(figures.exact(problem.max_upfront), currency)
        yield "upfront", f"one-off limit {most}", f"One-off prices may add up to at most {most}."
    if problem.budgets:
        amounts = figures.with_currency(" + ".join(map(figures.exact, problem.budgets)), currency)
        yield "budgets", f"yearly budgets {amounts}", f"The years' budgets for one-off prices are {amounts}."
    if (floor := problem.min_reliability) is not None and (time := as_downtime(floor)):
        yield "reliability", f"downtime limit {time}", f"Downtime must be at most {time} a year."
    elif floor is not None:
        share, allowed = figures.floor_percent(floor), figures.duration(complement(floor) * SECONDS_A_YEAR)
        sentence = f"Availability must be at least {share}, which allows {allowed} of downtime a year."
        yield "reliability", f"availability floor {share}", sentence
    if problem.min_bandwidth is not None:
        width = with_unit(figures.exact(problem.min_bandwidth), scenario.bandwidth_unit)
        yield "bandwidth", f"bandwidth floor {width}", f"Bandwidth must be at least {width}."
    if problem.uses_delay:
        yield "max_delay", *_delay_limit(problem)
    if problem.max_hops:
        sentence = f"No traffic may have to cross more than {counted(problem.max_hops, 'link')}."
        yield "max_hops", f"at most {counted(problem.max_hops, 'hop')}", sentence
    if problem.min_throughput:
        times = figures.exact(problem.min_throughput)
        yield "min_throughput", f"throughput floor {times}", f"The links must carry {times} times all traffic at once."
    if floors := sum(bool(demand.min_reliability) for demand in problem.demands):
        yield (
            "demands",
            counted(floors, "demand floor"),
            f"Each demand that has its own floor ({floors:,} of them) must meet it.",
        )
    if problem.survive:
        sentence = f"The network must survive any {failures(problem.survive)}."
        yield "survive", f"survive {counted(problem.survive, 'failure')}", sentence


def _delay_limit(problem: Problem) -> tuple[str, str]:
    common = "" if problem.max_delay is None else f"{figures.exact(problem.max_delay)} ms"
    if not (own := sum(demand.max_delay is not None for demand in problem.demands)):
        return f"delay limit {common}", f"Delay must be at most {common}, one way."
    name, sentence = counted(own, "own delay limit"), f"Limits on delay of their own apply to {counted(own, 'demand')}"
    return (f"{name}, else {common}", f"{sentence}, and {common} to the rest.") if common else (name, f"{sentence}.")


def failures(count: int) -> str:
    return "single failure" if count == 1 else f"{count} failures"


def as_downtime(floor: float) -> str | None:
    """The round downtime a year that a floor with endless digits stands for, if there is one."""
    seconds = complement(floor) * SECONDS_A_YEAR
    if len(figures.exact(floor)) <= 14 or seconds < 0.01:
        return None
    for unit, size in figures.TIME_UNITS.items():
        amount = rounded(seconds / size, 4)
        if amount >= 1 and abs(amount * size - seconds) <= _FLOOR_PRECISION:
            return f"{amount:g} {'day' if (amount, unit) == (1, 'days') else unit}"
    return None


def slack(scenario: Scenario, design: Design, met: Verdicts) -> dict[str, Margin]:
    """The margin on the budget and on each floor that is set."""
    problem, texts = scenario.problem, {}
    if problem.max_cost is not None:
        texts["cost"] = _amount_left(met["cost"], total([problem.max_cost, -design.cost]), "over", scenario.cost_unit)
    if problem.max_upfront is not None:
        left = total([problem.max_upfront, -money.one_off(design)])
        texts["upfront"] = _amount_left(met["upfront"], left, "over", scenario.cost_unit)
    if problem.min_reliability is not None:
        texts["reliability"] = _downtime_left(met["reliability"], problem.min_reliability, design)
    if problem.min_bandwidth is not None and design.bandwidth is not None:
        texts["bandwidth"] = _amount_left(met["bandwidth"], total([design.bandwidth, -problem.min_bandwidth]), "short")
    named = limits(scenario)
    return {
        key: Margin(named[key].name.removeprefix("availability ").removeprefix("bandwidth "), met[key], text)
        for key, text in texts.items()
    }


def _amount_left(is_met: bool | None, left: float, beyond: str, currency: str = "") -> str:
    if not is_met:
        return f"{figures.with_currency(figures.amount(-left, figures.UP), currency)} {beyond}"
    spare = figures.with_currency(figures.amount(left, figures.DOWN), currency) if left > 0 else "none"
    return f"{spare} to spare"


def _downtime_left(is_met: bool | None, floor: float, design: Design) -> str:
    """An estimate's margin is that of the worse end of its interval."""
    if is_met is None:
        return "too close to tell"
    if design.interval is None and floor < 0.5:
        left, scale = design.reliability - floor, floor
    else:
        scale = complement(floor)
        left = scale - figures.most_unreliability(design)
    if not is_met:
        return f"{figures.duration(abs(left) * SECONDS_A_YEAR, figures.UP)} a year short"
    if left <= NEGLIGIBLE * scale:
        return "none to spare"
    return f"{figures.duration(left * SECONDS_A_YEAR, figures.DOWN)} a year to spare"


def service_figures(design: Design, problem: Problem) -> dict[str, Cell]:
    """The figures of service that the problem limits, with nothing down."""
    found = {}
    if problem.uses_delay and design.delay is not None:
        delay = cells.number(figures.number(design.delay, 4, figures.UP))
        found["Delay"] = Cell(f"{delay.text} ms", delay.value, f'{delay.format}" ms"')
    elif problem.uses_delay:
        found["Delay"] = Cell("no path")
    if problem.max_hops:
        found["Hops"] = Cell("no path") if design.hops is None else cells.amount(design.hops)
    if problem.min_throughput:
        fits = design.throughput
        found["Throughput"] = Cell("-") if fits is None else cells.number(figures.number(fits, 4, figures.DOWN))
        if fits == 0 and (not design.reliability or any(demand.unreliability == 1 for demand in design.demands)):
            found["Throughput"] = Cell("some has no path")
    return found


def service_slack(scenario: Scenario, design: Design, breaches: Sequence[Breach]) -> dict[str, Margin]:
    """The margin on each of the `service_figures`."""
    problem, named, margins = scenario.problem, limits(scenario), {}
    broken = {breach.limit for breach in breaches if not failure_count(breach)}
    has_own_limits = any(demand.max_delay is not None for demand in problem.demands)
    for label, key, figure, limit, beyond in (
        ("Delay", "max_delay", design.delay, None if has_own_limits else problem.max_delay, "over"),
        ("Hops", "max_hops", design.hops, problem.max_hops, "over"),
        ("Throughput", "min_throughput", design.throughput, problem.min_throughput, "short"),
    ):
        if key not in named:
            continue
        if "survive" in broken:  # Paths are not measured in a design that is split.
            text = "not connected"
        elif figure is None or limit is None:
            text = "not met" if key in broken else "met"
        elif key in broken:
            text = f"{figures.number(abs(total([limit, -figure])), 4, figures.UP)} {beyond}"
        else:
            left = total([limit, -figure] if beyond == "over" else [figure, -limit])
            text = f"{figures.number(left, 4, figures.DOWN) if left > 0 else 'none'} to spare"
        is_met = broken.isdisjoint({key, "survive"})
        margins[label] = Margin(named[key].name.removeprefix(f"{label.lower()} "), is_met, text)
    return margins
