"""The failure model: a missing reliability comes from downtime or MTBF, or else from cuts along the link."""

import sys

from core.data.result import SECONDS_A_YEAR
from core.io.build.defaults import fill_rest, keys_given
from core.io.build.lengths import Lengths
from core.io.draft import LEAST_FAILURE, DraftLink, Options, Report, counted

CUTS_PER_1000KM, REPAIR_HOURS = 2.73, 12.0
RELIABILITY = 0.99  # For a file that gives nothing to go by.
_HOURS_A_YEAR = SECONDS_A_YEAR / 3600


def fill_reliabilities(links: list[DraftLink], lengths: Lengths, options: Options, report: Report) -> None:
    _fill_from_downtime(links, report)
    _fill_from_mtbf(links, options, report)
    _fill_from_length(links, lengths, options, report)


def unavailability(up: float, down: float) -> float:
    """The share of the time that something is down, from its mean hours up and down."""
    return max(down / (up + down), LEAST_FAILURE) if down else 0.0


def _fill_from_downtime(links: list[DraftLink], report: Report) -> None:
    timed = [link for link in links if link.reliability is None and link.downtime is not None]
    for link in timed:
        if link.downtime > _HOURS_A_YEAR:
            report.faults.append(f"{link.place} ({link.ends}): its downtime is more than a year; check its unit")
        link.set_failure(min(max(link.downtime / _HOURS_A_YEAR, LEAST_FAILURE), 1.0) if link.downtime else 0.0)
    if timed:
        report.notes.append(f"reliability of {counted(len(timed), 'link')}: from its downtime a year")


def _fill_from_mtbf(links: list[DraftLink], options: Options, report: Report) -> None:
    repair = REPAIR_HOURS if options.repair_hours is None else options.repair_hours
    for link in links:
        if link.reliability is None and link.mtbf is None and link.outage_rate is not None:
            if link.outage_rate:
                link.mtbf = min(_HOURS_A_YEAR / link.outage_rate, sys.float_info.max)
            else:
                link.set_failure(0.0)
    timed = [link for link in links if link.reliability is None and link.mtbf is not None]
    for link in timed:
        up, down = link.mtbf or 0.0, repair if link.mttr is None else link.mttr
        if not up:
            report.faults.append(f"{link.place} ({link.ends}): mtbf is 0; it must be more, or left out")
        link.set_failure(unavailability(up, down) if up else 1.0)
    if timed:
        report.notes.append(f"reliability of {counted(len(timed), 'link')}: MTBF / (MTBF + MTTR)")
    if unrepaired := sum(link.mttr is None for link in timed):
        note = report.assume if options.repair_hours is None else report.notes.append
        note(f"MTTR of {counted(unrepaired, 'link')}: {repair:g} h (--repair-hours)")


def _fill_from_length(links: list[DraftLink], lengths: Lengths, options: Options, report: Report) -> None:
    cuts = CUTS_PER_1000KM if options.cuts_per_1000km is None else options.cuts_per_1000km
    repair = REPAIR_HOURS if options.repair_hours is None else options.repair_hours
    has_rates = options.has_failure_rates
    bare = [link for link in links if link.reliability is None]
    by_length, rest = lengths.split(bare, options.link_defaults.get("reliability"), has_rates)
    for link in by_length:
        km, hours = lengths.of(link), repair if link.mttr is None else link.mttr
        down_per_up = max(cuts * km / 1000 * hours / _HOURS_A_YEAR, LEAST_FAILURE) if cuts and km and hours else 0.0
        link.set_failure(unavailability(1, down_per_up))
    if by_length:
        own = " unless a link has its own MTTR" if any(link.mttr is not None for link in by_length) else ""
        has_repair = options.repair_hours is not None or all(link.mttr is not None for link in by_length)
        note = report.notes.append if has_repair and options.cuts_per_1000km is not None else report.assume
        note(
            f"reliability of {counted(len(by_length), 'link')}: {cuts:g} cuts a year per 1000 km and {repair:g} h "
            f"to repair{own} (--cuts-per-1000km, --repair-hours)"
        )
    elif has_rates and (options.cuts_per_1000km is not None or all(link.mtbf is None for link in links)):
        unused = keys_given(options, "cuts_per_1000km", "repair_hours")
        report.notes.append(f"no reliability comes from a length, so {unused} is not used")
    fill_rest("reliability", rest, links, options.link_defaults.get("reliability"), RELIABILITY, report)
