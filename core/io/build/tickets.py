"""Failure rates from outage tickets.

A few years give a link few tickets or none, so its own count says little. All tickets together give a rate for each
km. Each link's rate is taken to vary around that by a gamma distribution, whose width is fitted to the counts, and is
then updated with its own tickets (empirical Bayes, or Bühlmann's credibility).
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta
from statistics import fmean

from core.data.quantities import rounded
from core.data.sensitivity import Tickets
from core.data.units import HOURS_A_YEAR, SECONDS_A_YEAR
from core.io.build.lengths import Lengths, lacks_figure
from core.io.draft import Draft, DraftLink, Options, Report, Ticket, counted, pair_of, some
from core.io.names import end_pairs

# Few tickets fit the width badly. Within these shapes no link counts for nothing, nor as quite like all others.
_LEAST_SHAPE, _MOST_SHAPE = 1.0, 20.0
_LEAST_KM = 1.0  # Even the shortest link has equipment that fails.
_ENOUGH_FOR_A_PERIOD = 5


def fill_from_tickets(draft: Draft, lengths: Lengths, options: Options, report: Report) -> None:
    """Give the links that have no figure of their own a rate and a time to repair."""
    if not draft.tickets:
        if options.ticket_years is not None:
            report.warn("there are no tickets, so the years that they cover are not used")
        return
    bare = [link for link in draft.links if lacks_figure(link)]
    if not bare:
        report.warn("not used in the figures: the tickets, as every link has a figure of its own")
        return
    outages = _outages(draft, report)
    if not outages or (years := _years(draft, options, report)) is None:
        return
    counts: dict[str, float] = defaultdict(float)
    for _, links in outages:
        for link in links:
            counts[link.id] += 1 / len(links)

    def size(link: DraftLink) -> float:
        return 1.0 if lengths.usual is None else max(lengths.of(link), _LEAST_KM)

    sizes = {link.id: size(link) for link in _in_service(draft.links, counts)}
    pooled = len(outages) / math.fsum(sizes.values())  # For each km, in the whole period.
    shape = _shape([(counts.get(id, 0.0), pooled * km) for id, km in sizes.items()])
    durations = [ticket.hours for ticket, _ in outages if ticket.hours is not None]
    shapes = {link.id: shape + counts.get(link.id, 0.0) for link in bare}
    for link in bare:
        own = shapes[link.id] / (shape + pooled * sizes.get(link.id, 0.0))
        link.outage_rate, link.fails_by_length = own * pooled * size(link) / years, True
        if link.mttr is None and durations:
            link.mttr = rounded(fmean(durations), 6)
    draft.evidence = Tickets(len(outages), shapes)
    if lengths.usual is None:
        rate = f"{pooled / years:.3g} outages a year for each of {counted(len(sizes), 'link')}, as none has a length"
    else:
        rate = f"{1000 * pooled / years:.3g} outages a year per 1000 km on {math.fsum(sizes.values()):,.0f} km"
    repair = f", {fmean(durations):.3g} h each" if durations else ""
    if durations and (untimed := len(outages) - len(durations)):
        report.warn(f"took {counted(untimed, 'ticket')} without a duration to have lasted as long as the others")
    weights = [pooled * km / (shape + pooled * km) for km in sizes.values()]
    report.warn(
        f"reliability of {counted(len(bare), 'link')}: from {counted(len(outages), 'ticket')}, which give {rate}"
        f"{repair}; a link's own tickets adjust its rate, with a weight of up to {max(weights):.0%} (--no-tickets)"
    )
    shared = "; any that a shared risk caused count twice" if draft.risks else ""
    report.warn(
        f"each ticket is taken as a full outage of its link, and all built links as in service throughout{shared}"
    )


def _in_service(links: Sequence[DraftLink], ticketed: dict[str, float]) -> list[DraftLink]:
    """The links that could have had a ticket. In a file that marks none as built, those are all that it lists."""
    has_built = any(link.existing for link in links)
    return [
        link
        for link in links
        if link.existing or link.id in ticketed or not (has_built or link.is_candidate or link.is_offer)
    ]


def _shape(counts: Sequence[tuple[float, float]]) -> float:
    """From each link's tickets and those expected of its length. The variance beyond chance is mean² / shape."""
    excess = math.fsum((count - mean) ** 2 - count for count, mean in counts)
    shape = math.fsum(mean**2 for _, mean in counts) / excess if excess > 0 else math.inf
    return min(max(shape, _LEAST_SHAPE), _MOST_SHAPE)


def _outages(draft: Draft, report: Report) -> list[tuple[Ticket, list[DraftLink]]]:
    """Each outage once, with its link. One that names only the ends of parallel links has all of those."""
    by_name, by_ends, sites = defaultdict(list), defaultdict(list), draft.names_by_alias()
    for link in draft.links:
        for name in {link.id, link.twin_id, link.line_name} - {""}:
            by_name[name.casefold()].append(link)
    for link in _in_service(draft.links, {}):
        by_ends[pair_of(link)].append(link)
    by_links: dict[tuple[str, ...], list[Ticket]] = defaultdict(list)
    unknown, empty = [], 0
    for ticket in draft.tickets:
        ends = frozenset(sites.get(end, end) for end in (ticket.source, ticket.target))
        links = by_name.get(ticket.link.casefold()) or by_ends.get(ends) or _by_written_ends(ticket.link, by_ends)
        if not links:
            unknown.append(ticket.link or " - ".join(filter(None, (ticket.source, ticket.target))) or ticket.place)
        elif ticket.hours == 0:
            empty += 1
        else:
            by_links[tuple(link.id for link in links)].append(ticket)
    if unknown:
        names = some(dict.fromkeys(unknown), 3)
        report.warn(f"left out {counted(len(unknown), 'ticket')} on no link of the network: {names}")
    if empty:
        report.warn(f"left out {counted(empty, 'ticket')} that lasted no time")
    by_id = {link.id: link for link in draft.links}
    outages = [(ticket, [by_id[id] for id in ids]) for ids, own in by_links.items() for ticket in _merged(own)]
    if repeats := sum(map(len, by_links.values())) - len(outages):
        report.warn(f"merged {counted(repeats, 'ticket')} into another of the same link and time")
    if shared := sum(len(links) > 1 for _, links in outages):
        report.warn(f"shared {counted(shared, 'ticket')} evenly among the links that they could mean")
    return outages


def _by_written_ends(text: str, by_ends: dict[frozenset[str], list[DraftLink]]) -> list[DraftLink]:
    return next((by_ends[pair] for pair in end_pairs(text) if pair in by_ends), [])


def _merged(tickets: Sequence[Ticket]) -> list[Ticket]:
    """One link's tickets, with those that share a number or overlap in time made one."""
    distinct = {ticket.id or ticket.place: ticket for ticket in tickets}.values()
    merged: list[Ticket] = []
    for ticket in sorted(distinct, key=lambda ticket: ticket.start or datetime.max):
        last = merged[-1] if merged else None
        if last and last.start and ticket.start and last.hours and ticket.hours:
            later = (ticket.start - last.start) / timedelta(hours=1)
            if later < last.hours:
                merged[-1] = last._replace(hours=max(last.hours, later + ticket.hours))
                continue
        merged.append(ticket)
    return merged


def _years(draft: Draft, options: Options, report: Report) -> float | None:
    """The period observed. That from the first ticket to the last is too short by one gap at each end."""
    starts = sorted({ticket.start for ticket in draft.tickets if ticket.start})
    span = (starts[-1] - starts[0]).total_seconds() / SECONDS_A_YEAR if starts else 0.0
    dates = f"{starts[0]:%Y-%m-%d} to {starts[-1]:%Y-%m-%d}" if starts else ""
    if (years := options.ticket_years) is not None:
        if years * HOURS_A_YEAR < 1 or years < 0.99 * span:
            why = f"the tickets run from {dates}" if span else "it must be more"
            report.faults.append(f"ticket_years is {years:g}, but {why}")
            return None
        report.notes.append(f"the tickets cover {years:g} years")
        return years
    if not starts:
        report.warn(
            "not used in the figures: the tickets, as no dates tell how long a time they cover (--ticket-years)"
        )
        return None
    if len(starts) >= _ENOUGH_FOR_A_PERIOD and span:
        years, how = (
            span * (len(starts) + 1) / (len(starts) - 1),
            "extended at each end by the usual time between tickets",
        )
    else:
        years, how = max(1.0, math.ceil(span)), "in whole years, as they are too few to tell"
    report.assume(f"the tickets are taken to cover {years:.3g} years: {dates}, {how} (--ticket-years)")
    return years
