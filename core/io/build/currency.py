"""The one currency of a scenario, from its files, its keys and the amounts that were typed with one."""

from collections.abc import Mapping

from core.data.fields import RENTS
from core.io.draft import Draft, Options, Report
from core.io.money import Money, money_unit, typed_fault


def settle_currency(draft: Draft, values: Mapping[str, object], options: Options, report: Report) -> str:
    """The currency, or "" if none is named. `values` holds the scenario's flat keys."""
    named = dict(report.currencies)
    if options.currency:
        named.setdefault(str(money_unit(options.currency) or options.currency), "the key currency")
    if len(named) > 1:
        found = " and ".join(f"{currency} ({where})" for currency, where in list(named.items())[:3])
        report.faults.append(f"the costs mix {found}; use one currency, and one unit of it")
    typed = {name: value for name, value in values.items() if isinstance(value, Money)}
    for link in draft.links:
        for name in ("cost", "cost_per_km", "fixed_cost", *RENTS):
            if isinstance(value := getattr(link, name), Money):
                typed[f"{link.place}: {name}"] = value
    typed |= {f"{site.where}: cost": site.cost for site in draft.nodes if isinstance(site.cost, Money)}
    currency = next(iter(named), "") or next((money.currency for money in typed.values() if money.currency), "")
    report.faults += filter(None, (typed_fault(name, money, currency) for name, money in typed.items()))
    if (unit := money_unit(currency)) and unit.multiple != 1:
        size = unit._replace(currency="")
        report.warn(f"costs are in {size}{f' ({unit})' if unit.currency else ''}, and so are a budget and any rates")
    return currency
