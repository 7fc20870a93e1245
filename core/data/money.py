"""Money over the years: one-off prices, rents and the worth of downtime.

Prices are added as they were written, and rounded once. A design's `cost` is what it costs more than today's network.
"""

from collections.abc import Collection, Iterable
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from core.data.network import Network
from core.data.parts import Link
from core.data.problem import Problem
from core.data.quantities import as_fraction
from core.data.result import Design
from core.data.units import HOURS_A_YEAR, MONTHS_A_YEAR


@lru_cache(maxsize=16)
def _annuity(years: int, rate: float) -> Fraction:
    return sum((1 / (1 + as_fraction(rate)) ** year for year in range(years)), Fraction(0))


def annuity(problem: Problem) -> Fraction:
    """What 1 a year is worth today, if it is paid at the start of each of the problem's years."""
    return _annuity(problem.horizon, problem.discount_rate)


def rent_worth(problem: Problem, monthly: float | Fraction) -> Fraction:
    """What a monthly amount is worth today."""
    return as_fraction(monthly) * MONTHS_A_YEAR * annuity(problem)


def downtime_worth(problem: Problem, unreliability: float) -> float:
    """What the downtime of all the years is worth today, or 0 if it has no price."""
    return (problem.downtime_cost or 0) * HOURS_A_YEAR * float(annuity(problem)) * unreliability


def link_cost(problem: Problem, link: Link) -> float:
    """What having a link costs over the years: its one-off price unless it exists, and its rent."""
    return float(as_fraction(link.price) + rent_worth(problem, link.monthly_cost or 0))


def rent_of(links: Iterable[Link]) -> Fraction:
    """For a month."""
    return sum((as_fraction(link.monthly_cost) for link in links if link.monthly_cost), Fraction(0))


def upfront(network: Network, links: Collection[Link]) -> float:
    """The one-off prices of a design's new links, and of the sites that it opens."""
    return float(_upfront(network, links))


def rent_change(network: Network, links: Iterable[Link]) -> float:
    """How much more a design pays each month than today's network. It is below 0 if it saves."""
    return float(_rent_change(network, links))


def given_up(network: Network, links: Iterable[Link]) -> tuple[Link, ...]:
    """The existing links that a design lacks, because it cancels or replaces them."""
    kept = {link.id for link in links}
    return tuple(link for link in network.links if link.existing and link.id not in kept)


def yearly_limits(problem: Problem) -> list[float]:
    """For each year of `budgets`, all the money that there has been until then."""
    amounts = [as_fraction(budget) for budget in problem.budgets]
    return [float(sum(amounts[: year + 1])) for year in range(len(amounts))]


def uses_money(network: Network, problem: Problem) -> bool:
    """Whether there is more to the money than one-off prices and a budget."""
    return bool(network.has_rents or problem.budgets) or (problem.max_upfront, problem.downtime_cost) != (None, None)


def priced(network: Network, problem: Problem, design: Design) -> Design:
    """The design with its `cost`, and with `upfront` and `total_cost` where they are used."""
    one_off = _upfront(network, design.links)
    cost = float(one_off + rent_worth(problem, _rent_change(network, design.links)))
    uses_upfront = network.has_rents or problem.max_upfront is not None or problem.budgets
    total_cost = None if problem.downtime_cost is None else cost + downtime_worth(problem, design.unreliability)
    return replace(design, cost=cost, upfront=float(one_off) if uses_upfront else None, total_cost=total_cost)


def _upfront(network: Network, links: Collection[Link]) -> Fraction:
    prices, ends = network.site_prices, {end for link in links for end in (link.source, link.target)}
    amounts = [link.price for link in links] + [prices[end] for end in ends if end in prices]
    return sum(map(as_fraction, amounts), Fraction(0))


def _rent_change(network: Network, links: Iterable[Link]) -> Fraction:
    return rent_of(links) - rent_of(link for link in network.links if link.existing)
