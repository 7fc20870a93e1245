"""Rents, the worth of downtime and plans year by year, in fractions and by brute force.

A case gets its money from `with_rents`, which changes what designs cost but not which there are.
"""

import math
from dataclasses import replace
from fractions import Fraction

from core import Network
from tests.full_model import cost_of
from tests.support import exactly

TERMS = ({}, {"years": 3}, {"years": 10, "discount_rate": 0.08}, {"years": 3, "discount_rate": 0.05})


def with_rents(rng, network):
    """Most links get a rent, and some candidates become leases that can be cancelled."""
    links, taken = [], {link.choice for link in network.links if link.existing and link.choice}
    dearest = max(link.cost for link in network.links) or 1
    for link in network.links:
        is_lease = not link.existing and link.choice not in taken and rng.random() < 0.3
        if is_lease and link.choice:
            taken.add(link.choice)
        rent = rng.choice((None, *(float(f"{dearest * rng.uniform(0.001, 0.03):.2g}") for _ in range(4))))
        links.append(replace(link, monthly_cost=rent, existing=link.existing or is_lease, cancellable=is_lease))
    return Network(links, network.nodes, risks=network.risks)


def worth_of(problem, yearly):
    years = 5 if problem.years is None else problem.years
    return sum(yearly / (1 + exactly(problem.discount_rate)) ** year for year in range(years))


def upfront_of(network, ids):
    return cost_of(network, [link for link in network.links if link.id in ids])


def repriced(network, problem, designs):
    """The designs with what they cost more than today's network."""
    month = worth_of(problem, 12)
    rents = {link.id: exactly(link.monthly_cost) * month for link in network.links if link.monthly_cost}
    today = {link.id for link in network.links if link.existing}

    def cost(ids):
        rent = sum(rents.get(id, 0) for id in ids - today) - sum(rents.get(id, 0) for id in today - ids)
        return upfront_of(network, ids) + rent

    return {ids: figures._replace(cost=cost(ids)) for ids, figures in designs.items()}


def within_upfront(network, limit, designs):
    return {ids: each for ids, each in designs.items() if limit is None or float(upfront_of(network, ids)) <= limit}


def total_of(problem, figures):
    return figures.cost + worth_of(problem, exactly(problem.downtime_cost) * 8766) * Fraction(figures.failure)


def telling_price(problem, designs, factor=1):
    """A price of an hour at which the cheapest and the most reliable design are about equally good."""
    cheapest, surest = min(designs.values()), min(designs.values(), key=lambda each: (each.failure, each.cost))
    saved = (cheapest.failure - surest.failure) * worth_of(problem, 8766)
    return float(f"{factor * float((surest.cost - cheapest.cost) / saved):.3g}") if saved > 1e-30 else 1.0


def best_plan(network, budgets, early_designs, last_designs):
    """The least sum of the years' failures, over designs that keep each other's purchases. Infinite if none do."""
    new = {link.id for link in network.links if not link.existing}
    sums, money = {frozenset(): 0}, 0
    for year, budget in enumerate(budgets, 1):
        money += exactly(budget)
        designs, following = last_designs if year == len(budgets) else early_designs, {}
        for ids, figures in within_upfront(network, float(money), designs).items():
            before = min((total for bought, total in sums.items() if bought <= ids), default=math.inf)
            following[ids & new] = min(following.get(ids & new, math.inf), before + figures.failure)
        sums = following
    return min(sums.values(), default=math.inf)
