"""The failure model: a missing reliability comes from downtime or MTBF, or else from cuts along the link."""

import sys
from collections.abc import Sequence

from core.data.repairs import REPAIR_HOURS
from core.data.units import HOURS_A_YEAR
from core.io.build.defaults import fill_rest
from core.io.build.lengths import Lengths
from core.io.draft import LEAST_FAILURE, DraftLink, DraftPart, Options, Report, counted, some

CUTS_PER_1000KM = 2.73
RELIABILITY = 0.99  # For a file that gives nothing to go by.


def fill_reliabilities(links: list[DraftLink], lengths: Lengths, options: Options, report: Report) -> None:
    _fill_rates_by_length(links, lengths, report)
    _fill_from_downtime(links, "link", report)
    _fill_from_mtbf(links, "link", options, report)
    _fill_from_length(links, lengths, options, report)


def fill_from_outages(parts: Sequence[DraftPart], noun: str, options: Options, report: Report) -> None:
    """The reliability of sites or risks, which have no length to fall back on."""
    _fill_from_downtime(parts, noun, report)
    _fill_from_mtbf(parts, noun, options, report)
    if idle := [part.label for part in parts if part.reliability is None and part.mttr is not None]:
        report.warn(f"MTTR of {counted(len(idle), noun)}: not used without an MTBF ({some(idle, 3)})")


def unavailability(up: float, down: float) -> float:
    """The share of the time that something is down, from its mean hours up and down."""
    return max(down / (up + down), LEAST_FAILURE) if down else 0.0


def failure_of_length(km: float, options: Options, mttr: float | None = None) -> float:
    """The share of the time that so much cable is cut."""
    cuts = CUTS_PER_1000KM if options.cuts_per_1000km is None else options.cuts_per_1000km
    repair = REPAIR_HOURS if options.repair_hours is None else options.repair_hours
    hours = repair if mttr is None else mttr
    down_per_up = max(cuts * km / 1000 * hours / HOURS_A_YEAR, LEAST_FAILURE) if cuts and km and hours else 0.0
    return unavailability(1, down_per_up)


def _fill_rates_by_length(links: Sequence[DraftLink], lengths: Lengths, report: Report) -> None:
    rated = [link for link in links if link.outages_per_km is not None and link.outage_rate is None]
    if lengths.usual is None:
        remedy = "add it, or set default_length (--default-length)"
        bare = [link for link in rated if link.reliability is None]
        report.faults += [f"{link.where}: it has a failure rate for each km, and no length; {remedy}" for link in bare]
        for link in bare:
            link.set_failure(0.5)  # So that it is not also reported as lacking a figure.
        return
    for link in rated:
        link.outage_rate = link.outages_per_km * lengths.of(link)
    if rated:
        report.notes.append(f"outages of {counted(len(rated), 'link')}: its rate for each km times its length")


def _fill_from_downtime(parts: Sequence[DraftPart], noun: str, report: Report) -> None:
    timed = [part for part in parts if part.reliability is None and part.downtime is not None]
    for part in timed:
        if part.downtime > HOURS_A_YEAR:
            report.faults.append(f"{part.where}: its downtime is more than a year; check its unit")
        part.set_failure(min(max(part.downtime / HOURS_A_YEAR, LEAST_FAILURE), 1.0) if part.downtime else 0.0)
    if timed:
        report.notes.append(f"reliability of {counted(len(timed), noun)}: from its downtime a year")


def _fill_from_mtbf(parts: Sequence[DraftPart], noun: str, options: Options, report: Report) -> None:
    repair = REPAIR_HOURS if options.repair_hours is None else options.repair_hours
    for part in parts:
        if part.reliability is None and part.mtbf is None and part.outage_rate is not None:
            if part.outage_rate:
                part.mtbf = min(HOURS_A_YEAR / part.outage_rate, sys.float_info.max)
            else:
                part.set_failure(0.0)
    timed = [part for part in parts if part.reliability is None and part.mtbf is not None]
    for part in timed:
        up, down = part.mtbf or 0.0, repair if part.mttr is None else part.mttr
        if not up:
            report.faults.append(f"{part.where}: mtbf is 0; it must be more, or left out")
        part.set_failure(unavailability(up, down) if up else 1.0)
    if timed:
        report.notes.append(f"reliability of {counted(len(timed), noun)}: MTBF / (MTBF + MTTR)")
    if unrepaired := sum(part.mttr is None for part in timed):
        note = report.assume if options.repair_hours is None else report.notes.append
        note(f"MTTR of {counted(unrepaired, noun)}: {repair:g} h (--repair-hours)")


def _fill_from_length(links: list[DraftLink], lengths: Lengths, options: Options, report: Report) -> None:
    cuts = CUTS_PER_1000KM if options.cuts_per_1000km is None else options.cuts_per_1000km
    repair = REPAIR_HOURS if options.repair_hours is None else options.repair_hours
    has_rates = options.has_failure_rates
    bare = [link for link in links if link.reliability is None]
    by_length, rest = lengths.split(bare, options.link_defaults.get("reliability"), has_rates)
    for link in by_length:
        link.set_failure(failure_of_length(lengths.of(link), options, link.mttr))
        link.fails_by_length = True
    if by_length:
        own = " unless a link has its own MTTR" if any(link.mttr is not None for link in by_length) else ""
        has_repair = options.repair_hours is not None or all(link.mttr is not None for link in by_length)
        note = report.notes.append if has_repair and options.cuts_per_1000km is not None else report.assume
        note(
            f"reliability of {counted(len(by_length), 'link')}: {cuts:g} cuts a year per 1000 km and {repair:g} h "
            f"to repair{own} (--cuts-per-1000km, --repair-hours)"
        )
    elif options.cuts_per_1000km is not None:
        report.warn("no reliability comes from a length, so the rate of cuts is not used")
    elif has_rates and all(link.mtbf is None for link in links):
        report.notes.append(
            "no reliability comes from a length, so the time to repair only says how often outages come"
        )
    fill_rest("reliability", rest, links, options.link_defaults.get("reliability"), RELIABILITY, report)
