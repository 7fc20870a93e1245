"""The cost model: a link with no cost gets a fixed part and a price for each km."""

from core.data.network import LARGEST_AMOUNT
from core.io.build.defaults import fill_rest, given, keys_given
from core.io.build.lengths import Lengths
from core.io.draft import DraftLink, Options, Report, counted

FIXED_COST, COST_PER_KM = 0.0, 1.0
COST = 1.0  # For a file that gives nothing to go by.


def fill_costs(links: list[DraftLink], lengths: Lengths, options: Options, report: Report) -> None:
    fixed = FIXED_COST if options.fixed_cost is None else options.fixed_cost
    per_km = COST_PER_KM if options.cost_per_km is None else options.cost_per_km
    has_rates = options.has_price
    for link in links:
        if link.existing and link.cost is None:
            link.cost = 0.0
    new = [link for link in links if not link.existing]
    bare = [link for link in new if link.cost is None]
    by_length, rest = lengths.split(bare, options.link_defaults.get("cost"), has_rates)
    for link in by_length:
        link.cost = min(float(f"{fixed + per_km * lengths.of(link):.14g}"), LARGEST_AMOUNT)
    if by_length:
        rule = f"{fixed:,.14g} + {per_km:,.14g} per km" if has_rates else "1 per km, so a budget is in km"
        if not has_rates and len(bare) < len(new):
            rule = "1 per km, which may not be the unit of the other links' costs"
        remedy = "" if has_rates else " (--fixed-cost, --cost-per-km)"
        report.notes.append(f"cost of {counted(len(by_length), 'link')}: {rule}{remedy}")
    elif has_rates and (options.cost_per_km is not None or not rest or options.link_defaults.get("cost") is not None):
        report.notes.append(
            f"no cost comes from a length, so {keys_given(options, 'fixed_cost', 'cost_per_km')} is not used"
        )
    default = given(options.link_defaults.get("cost"), options.fixed_cost if options.cost_per_km is None else None)
    fill_rest("cost", rest, new, default, COST, report)
