"""Rents: their unit and period, what a link that has only one kind of price pays, and which leases can go."""

from collections.abc import Sequence
from decimal import ROUND_FLOOR, Context
from math import isclose

from core.data.fields import RENTS
from core.data.quantities import as_written, rounded, total
from core.data.units import MONTHS_A_YEAR
from core.io.draft import Draft, DraftLink, Options, Report, counted, some
from core.io.money import MoneyUnit, money_unit

_DOWN = Context(prec=14, rounding=ROUND_FLOOR)  # So that twelve twelfths still fit a budget of the whole.


def settle_rents(draft: Draft, options: Options, report: Report) -> None:
    """Leave each link with a `monthly_cost` or none, unless rents are the file's only prices."""
    rented = [link for link in draft.links if link.monthly_cost is not None or link.yearly_cost is not None]
    _match_units(rented, options, report)
    if rented and _are_the_only_prices(rented, draft, options):
        _take_for_costs(rented, draft, report)
        return
    _make_monthly(rented, report)
    _fill_other_price([link for link in draft.links if not link.existing], options, report)
    _mark_cancellable(draft.links, options, report)


def _match_units(links: Sequence[DraftLink], options: Options, report: Report) -> None:
    """Prices in k€ often stand beside rents in €. Another currency is left for `settle_currency` to refuse."""
    named = next(iter(report.currencies), options.currency)
    wanted = (money_unit(named) or MoneyUnit(named)) if named else None
    for link in links:
        for name, (heading, unit, _) in link.rent_columns.items():
            if unit is None:
                continue
            wanted = wanted or unit
            if unit.currency in ("", wanted.currency) or not wanted.currency:
                if unit.multiple != wanted.multiple:
                    setattr(link, name, rounded(getattr(link, name) * unit.multiple / wanted.multiple))
                unit = wanted
            report.currencies.setdefault(str(unit), f"under {heading!r}")


def _are_the_only_prices(rented: Sequence[DraftLink], draft: Draft, options: Options) -> bool:
    """Whether nothing in the files or the keys is paid once, or asks to count the years."""
    is_asked = draft.counts_years or options.cancellable or any(link.cancellable for link in draft.links)
    is_stated = any(
        not link.rent_columns or any(column.is_stated for column in link.rent_columns.values()) for link in rented
    )
    has_keys = options.has_price or "cost" in options.link_defaults or "cost" in options.site_defaults
    has_costs = any(part.cost is not None for part in (*draft.links, *draft.nodes))
    has_rates = any(link.cost_per_km is not None for link in draft.links)
    return not (is_asked or is_stated or has_keys or has_costs or has_rates)


def _take_for_costs(rented: Sequence[DraftLink], draft: Draft, report: Report) -> None:
    is_yearly = all(link.monthly_cost is None for link in rented)
    if not is_yearly:
        _make_monthly(rented, report)
    for link in rented:
        link.cost = link.yearly_cost if is_yearly else link.monthly_cost
        link.monthly_cost = link.yearly_cost = None
    draft.price_period = "year" if is_yearly else "month"
    headings = dict.fromkeys(repr(column.heading) for link in rented for column in link.rent_columns.values())
    report.assume(
        f"read {some(headings)} as cost, as nothing is paid once: each cost is for a {draft.price_period}, and so is "
        "a budget (--years counts rents over the years)"
    )


def _make_monthly(links: Sequence[DraftLink], report: Report) -> None:
    """Two rents of a link may be one amount given twice, or a lease and its upkeep."""
    added = []
    for link in (link for link in links if link.yearly_cost is not None):
        share = float(_DOWN.divide(as_written(link.yearly_cost), MONTHS_A_YEAR))
        if link.monthly_cost is None:
            link.monthly_cost = share
        elif share and not isclose(link.monthly_cost, share, rel_tol=0.01):
            link.monthly_cost = total([link.monthly_cost, share])
            added.append(link.ends)
    if added:
        report.assume(
            f"added up the monthly and the yearly price of {counted(len(added), 'link')}, as they differ: "
            f"{some(added, 3)} (--columns {' or '.join(f'{name}=' for name in RENTS)} leaves one out)"
        )


def _fill_other_price(new: Sequence[DraftLink], options: Options, report: Report) -> None:
    """A lease is not dug, so a price for each km does not apply to it."""
    rented = [link for link in new if link.monthly_cost is not None]
    has_costs = any(link.cost is not None for link in new)
    bare = [link for link in rented if link.cost is None and link.cost_per_km is None]
    if "cost" not in options.link_defaults:
        for link in bare:
            link.cost = 0.0
        if bare and has_costs:
            names = some([link.ends for link in bare], 3)
            report.assume(f"one-off price of {counted(len(bare), 'link')} with a rent: none is given, so 0 ({names})")
    free = [link.ends for link in new if link.monthly_cost is None]
    if free and any(not column.is_stated for link in rented for column in link.rent_columns.values()):
        report.assume(f"rent of {counted(len(free), 'new link')}: none is given, so 0 ({some(free, 3)})")


def _mark_cancellable(links: Sequence[DraftLink], options: Options, report: Report) -> None:
    """A link's own "no" wins over the key."""
    leases = [link for link in links if link.existing and link.monthly_cost]
    for link in leases if options.cancellable else ():
        link.cancellable = link.cancellable is not False
    for link in links:
        link.cancellable = link.cancellable if link.existing else None
    if options.cancellable and not leases:
        report.warn("cancellable has no effect, as no existing link has a rent")
    if count := sum(bool(link.cancellable) for link in leases):
        report.warn(f"{counted(count, 'lease')} can be cancelled: at once, and with no penalty")
