"""The cost model: a link with no cost gets a fixed part and a price for each km."""

import math

from core.data.parts import LARGEST_AMOUNT
from core.data.quantities import rounded
from core.io.build.defaults import fill_rest, given
from core.io.build.lengths import Lengths
from core.io.draft import DraftLink, Options, Report, counted, some

FIXED_COST, COST_PER_KM = 0.0, 1.0
_LEASE_MONTHS = 60  # A one-off price below so many rents is a fee for connecting, and says nothing of building.
COST = 1.0  # For a file that gives nothing to go by.


def fill_costs(links: list[DraftLink], lengths: Lengths, options: Options, report: Report) -> None:
    _fill_from_own_rates(links, lengths, options, report)
    if marked := sum(bool(link.cost_estimated) and not link.existing for link in links):
        report.assume(f"cost of {counted(marked, 'link')}: marked as estimated in the file, and shown with ~")
    priced = [link for link in links if link.cost and not link.cost_estimated]
    for link in links:
        if link.existing and link.cost is None:
            link.cost = 0.0
    new = [link for link in links if not link.existing]
    if priced and (free := [link.ends for link in new if link.cost == 0 and not link.monthly_cost]):
        report.warn(
            f"cost of {counted(len(free), 'new link')}: 0, so free ({some(free, 3)}); leave an unknown one empty"
        )
    bare = [link for link in new if link.cost is None]
    default = options.link_defaults.get("cost")
    by_length, rest = lengths.split(bare, default, options.has_price)
    if by_length and priced and options.cost_per_km is None:
        _estimate(by_length, priced, lengths, options, report)
    elif by_length:
        _fill_from_rates(by_length, lengths, options, report)
    elif options.has_price and (options.cost_per_km is not None or not rest or default is not None):
        unused = "fixed cost" if options.cost_per_km is None else "price per km"
        report.warn(f"no cost comes from a length, so the {unused} is not used")
    default = given(default, options.fixed_cost if options.cost_per_km is None else None)
    fill_rest("cost", rest, new, default, COST, report)


def _rounded(cost: float, digits: int = 14) -> float:
    return min(rounded(cost, digits), LARGEST_AMOUNT)


def _fill_from_own_rates(links: list[DraftLink], lengths: Lengths, options: Options, report: Report) -> None:
    """A link's own price for each km, and its own fixed part. A cost beside them wins."""
    unequal = []
    for link in links:
        if link.cost_per_km is None and link.fixed_cost is None:
            continue
        rate = given(link.cost_per_km, options.cost_per_km)
        fixed = given(link.fixed_cost, options.fixed_cost) or 0.0
        if link.cost is not None:
            if rate and link.length and not math.isclose(link.cost, fixed + rate * link.length, rel_tol=0.01):
                unequal.append(link.ends)
        elif link.existing and link.length is None:
            continue
        elif rate is None or (link.length is None and not lengths.is_stated):
            lacking = "price per km" if rate is None else "length for its price per km"
            flag = "--cost-per-km" if rate is None else "--default-length"
            report.faults.append(f"{link.place} ({link.ends}): it has no {lacking}; add it, or set {flag}")
            link.cost = COST
        else:
            link.cost = _rounded(fixed + rate * lengths.of(link))
    if unequal:
        report.assume(
            f"took the cost where the price per km gives another: {some(unequal, 3)} (--columns cost_per_km=, or cost=)"
        )


def _fill_from_rates(links: list[DraftLink], lengths: Lengths, options: Options, report: Report) -> None:
    fixed = FIXED_COST if options.fixed_cost is None else options.fixed_cost
    per_km = COST_PER_KM if options.cost_per_km is None else options.cost_per_km
    for link in links:
        link.cost = _rounded(fixed + per_km * lengths.of(link))
    lead = f"cost of {counted(len(links), 'link')}"
    if options.cost_per_km is not None:
        report.notes.append(f"{lead}: {fixed:,.14g} + {per_km:,.14g} per km")
    elif options.has_price:
        report.assume(f"{lead}: {fixed:,.14g} + 1 per km (--cost-per-km)")
    else:
        report.assume(f"{lead}: 1 per km, so a budget is in km (--fixed-cost, --cost-per-km)")


def _estimate(
    links: list[DraftLink], priced: list[DraftLink], lengths: Lengths, options: Options, report: Report
) -> None:
    """Beside real prices, 1 per km would make a link all but free. Today's quotes tell more than what is built."""
    quotes = [link for link in priced if not link.existing]
    dug = [link for link in priced if link.length and link.cost > _LEASE_MONTHS * (link.monthly_cost or 0)]
    measured = [link for link in dug if not link.existing] or dug
    if not measured and quotes:
        report.faults.append(
            f"{some([link.ends for link in links], 3)}: no cost, and no link with a cost has a length to estimate it "
            "from; add it, or set --cost-per-km or --default-cost"
        )
    if not measured or (options.fixed_cost is not None and not quotes):
        _fill_from_rates(links, lengths, options, report)
        return
    fixed = options.fixed_cost or 0.0
    rate = max(sum(link.cost - fixed for link in measured) / sum(link.length for link in measured), 0.0)
    rate = min(rate, LARGEST_AMOUNT)
    for link in links:
        link.cost, link.cost_estimated = _rounded(fixed + rate * lengths.of(link), 6), True
    report.assume(
        f"cost of {counted(len(links), 'link')} ({some([link.ends for link in links], 3)}): estimated, and shown with "
        f"~, at {f'{fixed:,.14g} + ' if fixed else ''}{rate:,.6g} per km, the rate of "
        f"{counted(len(measured), 'priced link')} (--cost-per-km)"
    )
