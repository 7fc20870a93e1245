"""Rents as costs of links that are never below 0, which is all that the engines know.

Each link costs its one-off price and its rent over the years, an existing one too. A design's cost is the sum of those,
less the *origin*: what today's links cost. Whatever every design pays is left out of both.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

from core.data.money import rent_of, rent_worth
from core.data.network import Network
from core.data.parts import Link
from core.data.problem import Problem
from core.data.quantities import as_fraction
from core.model.choices import Choices


def counts_rents(network: Network, problem: Problem) -> bool:
    return problem.horizon > 0 and any(link.monthly_cost for link in network.links)


def costs_and_origin(
    network: Network, problem: Problem, links: Sequence[Link], choices: Choices
) -> tuple[list[Fraction], Fraction]:
    """A link that must stay, or be replaced, is in every design in some form. So the cheapest form costs nothing."""
    month = rent_worth(problem, 1)
    costs = [as_fraction(link.price) + as_fraction(link.monthly_cost or 0) * month for link in links]
    origin = rent_of(link for link in network.links if link.existing) * month
    options_of = {place: options for options in choices.options for place in options}
    for place, link in enumerate(links):
        if link.must_stay:
            forms = options_of.get(place, [place])
            least = min(costs[form] for form in forms)
            origin -= least
            for form in forms:
                costs[form] -= least
    return costs, origin


def least_difference(network: Network, problem: Problem) -> Fraction:
    """Two designs cost the same, or differ by at least this.

    They differ by u a + r b, where a is the unit of the prices, b the worth of the unit of the rents, and u and r are
    whole. The remainders of Euclid's algorithm on a and b are the least such amounts for each limit on r.
    """
    prices = [link.price for link in network.links] + list(network.site_prices.values())
    rent_unit = _common_unit(link.monthly_cost or 0 for link in network.links)
    most_rents = rent_of(network.links) / rent_unit
    larger, smaller = _common_unit(prices), rent_worth(problem, rent_unit)
    least, rents_before, rents = larger or smaller, 0, 1
    while smaller and rents <= most_rents:
        least = min(least, smaller)
        times, remainder = divmod(larger, smaller)
        larger, smaller = smaller, remainder
        rents_before, rents = rents, rents_before + times * rents
    return least


def _common_unit(amounts: Iterable[float]) -> Fraction:
    exact = [as_fraction(amount) for amount in set(amounts)]
    return Fraction(math.gcd(*(each.numerator for each in exact)), math.lcm(*(each.denominator for each in exact)))
