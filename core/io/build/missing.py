"""The costs, reliabilities and bandwidths that a file leaves out. Each one assumed is noted.

What the user sets wins over what ntd would assume: `default_cost` wins over the built-in price per km,
and a price that the user sets wins over `default_cost` wherever there is a length. Likewise reliability.
"""

from statistics import median_low

from core.data.network import LARGEST_AMOUNT
from core.data.result import SECONDS_A_YEAR
from core.io.draft import DraftLink, Options, Report, counted, some

FIXED_COST, COST_PER_KM = 0.0, 1.0
CUTS_PER_1000KM, REPAIR_HOURS = 2.73, 12.0
COST, RELIABILITY = 1.0, 0.99  # For a file that gives nothing to go by.
_HOURS_A_YEAR = SECONDS_A_YEAR / 3600


def fill_in(links: list[DraftLink], unplaced: list[str], options: Options, report: Report) -> None:
    """`unplaced` names the sites that a map leaves out."""
    lengths = _Lengths(links, options)
    _fill_costs(links, lengths, options, report)
    _fill_from_mtbf(links, options, report)
    _fill_reliabilities(links, lengths, options, report)
    if options.default_bandwidth is not None:
        bare = [link for link in links if link.bandwidth is None]
        for link in bare:
            link.bandwidth = options.default_bandwidth
        _note_default("bandwidth", options.default_bandwidth, bare, links, report)
    if lengths.guessed:
        why = f"no coordinates for {some(unplaced)}" if unplaced else some(lengths.guessed.values(), 3)
        how = "default_length" if options.default_length is not None else "the median; set --default-length"
        report.notes.append(
            f"length of {counted(len(lengths.guessed), 'link')} unknown ({why}): assumed {lengths.usual:g} km, {how}"
        )


def depends_on_length(link: DraftLink, options: Options) -> bool:
    """Whether its cost or reliability would come from its length, if it had one."""
    needs_cost = link.cost is None and not link.existing
    needs_reliability = link.reliability is None and link.mtbf is None
    return (needs_cost and (options.default_cost is None or options.has_price)) or (
        needs_reliability and (options.default_reliability is None or options.has_failure_rates)
    )


class _Lengths:
    """The links' lengths, with a stand-in for those unknown; `usual` is None in a file with no lengths at all."""

    def __init__(self, links: list[DraftLink], options: Options) -> None:
        known = [link.length for link in links if link.length]
        known = known or [link.length for link in links if link.length is not None]
        self.usual = _given(options.default_length, median_low(known) if known else None)
        self.guessed: dict[str, str] = {}
        self._is_stated = options.default_length is not None

    def of(self, link: DraftLink) -> float:
        if link.length is None:
            self.guessed[link.id] = link.ends
        return _given(link.length, self.usual) or 0.0

    def split(
        self, links: list[DraftLink], default: float | None, has_rates: bool
    ) -> tuple[list[DraftLink], list[DraftLink]]:
        """The links whose value comes from their length, and the rest."""
        if self.usual is None or (default is not None and not has_rates):
            return [], links
        if default is None or self._is_stated:
            return links, []
        return [link for link in links if link.length is not None], [link for link in links if link.length is None]


def _fill_costs(links: list[DraftLink], lengths: _Lengths, options: Options, report: Report) -> None:
    fixed = FIXED_COST if options.fixed_cost is None else options.fixed_cost
    per_km = COST_PER_KM if options.cost_per_km is None else options.cost_per_km
    has_rates = options.has_price
    for link in links:
        if link.existing and link.cost is None:
            link.cost = 0.0
    new = [link for link in links if not link.existing]
    bare = [link for link in new if link.cost is None]
    by_length, rest = lengths.split(bare, options.default_cost, has_rates)
    for link in by_length:
        link.cost = min(float(f"{fixed + per_km * lengths.of(link):.14g}"), LARGEST_AMOUNT)
    if by_length:
        rule = f"{fixed:,.14g} + {per_km:,.14g} per km" if has_rates else "1 per km, so a budget is in km"
        if not has_rates and len(bare) < len(new):
            rule = "1 per km, which may not be the unit of the other links' costs"
        remedy = "" if has_rates else " (--fixed-cost, --cost-per-km)"
        report.notes.append(f"cost of {counted(len(by_length), 'link')}: {rule}{remedy}")
    elif has_rates and (options.cost_per_km is not None or not rest or options.default_cost is not None):
        report.notes.append(
            f"no cost comes from a length, so {_names(options, 'fixed_cost', 'cost_per_km')} is not used"
        )
    default = _given(options.default_cost, options.fixed_cost if options.cost_per_km is None else None)
    _fill_rest("cost", rest, new, default, COST, report)


def _fill_from_mtbf(links: list[DraftLink], options: Options, report: Report) -> None:
    repair = REPAIR_HOURS if options.repair_hours is None else options.repair_hours
    timed = [link for link in links if link.reliability is None and link.mtbf is not None]
    for link in timed:
        up, down = link.mtbf or 0.0, repair if link.mttr is None else link.mttr
        if not up:
            report.faults.append(f"{link.place} ({link.ends}): mtbf is 0; it must be more, or left out")
        link.set_failure(down / (up + down) if up else 1.0)
    if timed:
        report.notes.append(f"reliability of {counted(len(timed), 'link')}: MTBF / (MTBF + MTTR)")
    if unrepaired := sum(link.mttr is None for link in timed):
        report.notes.append(f"MTTR of {counted(unrepaired, 'link')}: {repair:g} h (--repair-hours)")


def _fill_reliabilities(links: list[DraftLink], lengths: _Lengths, options: Options, report: Report) -> None:
    cuts = CUTS_PER_1000KM if options.cuts_per_1000km is None else options.cuts_per_1000km
    repair = REPAIR_HOURS if options.repair_hours is None else options.repair_hours
    has_rates = options.has_failure_rates
    bare = [link for link in links if link.reliability is None]
    by_length, rest = lengths.split(bare, options.default_reliability, has_rates)
    for link in by_length:
        down_per_up = cuts * lengths.of(link) / 1000 * (repair if link.mttr is None else link.mttr) / _HOURS_A_YEAR
        link.set_failure(down_per_up / (1 + down_per_up))
    if by_length:
        own = " unless a link has its own MTTR" if any(link.mttr is not None for link in by_length) else ""
        report.notes.append(
            f"reliability of {counted(len(by_length), 'link')}: {cuts:g} cuts a year per 1000 km and {repair:g} h "
            f"to repair{own} (--cuts-per-1000km, --repair-hours)"
        )
    elif has_rates and (options.cuts_per_1000km is not None or all(link.mtbf is None for link in links)):
        unused = _names(options, "cuts_per_1000km", "repair_hours")
        report.notes.append(f"no reliability comes from a length, so {unused} is not used")
    _fill_rest("reliability", rest, links, options.default_reliability, RELIABILITY, report)


def _fill_rest(
    name: str, bare: list[DraftLink], links: list[DraftLink], default: float | None, last_resort: float, report: Report
) -> None:
    """With no default, a value is assumed only if no link has one: beside real figures it would skew the design."""
    for link in bare:
        setattr(link, name, _given(default, last_resort))
    if default is not None:
        _note_default(name, default, bare, links, report)
    elif len(bare) < len(links):
        remedy = f"add it, or set default_{name} (--default-{name})"
        report.faults += [f"{link.place} ({link.ends}): it has no {name} and no length; {remedy}" for link in bare]
    elif bare:
        report.notes.append(
            f"{name} of {counted(len(bare), 'link')}: assumed {last_resort:g}, as the file gives no {name} "
            f"and no lengths (--default-{name})"
        )


def _note_default(name: str, value: float, bare: list[DraftLink], links: list[DraftLink], report: Report) -> None:
    """A default that covers every link is plainly the user's own figure, and needs no note."""
    if 0 < len(bare) < len(links):
        ends = some([link.ends for link in bare], 3)
        report.notes.append(f"{name} of {counted(len(bare), 'link')}: the default, {value:.15g} ({ends})")


def _given(value: float | None, otherwise: float | None) -> float | None:
    return otherwise if value is None else value


def _names(options: Options, *keys: str) -> str:
    return " or ".join(key for key in keys if getattr(options, key) is not None)
