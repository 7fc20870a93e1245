"""From the demands that a file gives to those of a problem: between known sites, and in the links' unit."""

from collections.abc import Sequence

from core.data.demand import Demand
from core.data.quantities import rounded
from core.io.build.open_ends import without_open_demands
from core.io.draft import BANDWIDTH_UNITS, Draft, DraftDemand, Report, counted, pair_of, some


def as_listed(demands: Sequence[DraftDemand], draft: Draft, report: Report) -> list[Demand]:
    """A scenario's own demands, which stand as they are written."""
    return _finished(_between_sites(demands, draft, report), report)


def tidied(demands: Sequence[DraftDemand], draft: Draft, needs_unit: bool, report: Report) -> list[Demand]:
    """A table's or a network file's demands: one for each pair of sites that has traffic or a limit.

    `needs_unit` says that the traffic will be held against the links' bandwidth.
    """
    known_faults = len(report.faults)
    demands = without_open_demands(demands, draft.names_by_alias(), report)
    kept = _without_idle(_between_sites(demands, draft, report), report)
    if not kept and len(report.faults) == known_faults:
        report.faults.append("it has no demand with traffic between two sites; add one")
    if needs_unit and draft.is_directed:
        report.warn("the file's links are directed, but the traffic of both directions must fit one link's bandwidth")
    return _finished(_added_up(_in_links_unit(kept, draft, needs_unit, report), report), report)


def _between_sites(demands: Sequence[DraftDemand], draft: Draft, report: Report) -> list[DraftDemand]:
    """The demands whose ends are sites, with a site's code replaced by its name."""
    names = draft.names_by_alias()
    found, unknown = [], dict[str, str]()
    for demand in demands:
        if demand.source in names and demand.target in names:
            found.append(demand._replace(source=names[demand.source], target=names[demand.target]))
        for end in (demand.source, demand.target):
            if end not in names:
                unknown.setdefault(end, demand.where)
    report.faults += [
        f"{where}: no site is named {name!r}{report.hint(name, names)}" for name, where in unknown.items()
    ]
    return found


def _without_idle(demands: Sequence[DraftDemand], report: Report) -> list[DraftDemand]:
    """A demand of 0 would still make its ends terminals, and count as the worst."""
    if loops := [demand.source for demand in demands if demand.source == demand.target and demand.traffic]:
        report.notes.append(f"dropped {counted(len(loops), 'demand')} from a site to itself, at {some(loops, 3)}")
    pairs = [demand for demand in demands if demand.source != demand.target]
    kept = [each for each in pairs if each.traffic or each.min_reliability is not None or each.max_delay is not None]
    if len(kept) < len(pairs):
        report.notes.append(f"dropped {counted(len(pairs) - len(kept), 'demand')} with no traffic")
    return kept


def _in_links_unit(demands: list[DraftDemand], draft: Draft, needs_unit: bool, report: Report) -> list[DraftDemand]:
    """Bandwidth keeps its file's unit, so traffic is converted where both units are known."""
    own = next((demand.gigabits for demand in demands if demand.gigabits), None)
    theirs = next((link.bandwidth_scale for link in draft.links if link.bandwidth_scale), None)
    if own and theirs and own != theirs:
        report.notes.append(
            f"converted the traffic from {BANDWIDTH_UNITS[own]} to the links' {BANDWIDTH_UNITS[theirs]}"
        )
        return [demand._replace(traffic=rounded(demand.traffic * own / theirs)) for demand in demands]
    if needs_unit and own and not theirs:
        report.assume(f"took the links' bandwidth, which names no unit, for {BANDWIDTH_UNITS[own]} like the traffic")
    if needs_unit and theirs and not own:
        report.assume(f"took the traffic, which names no unit, for {BANDWIDTH_UNITS[theirs]} like the links' bandwidth")
    return demands


def _added_up(demands: Sequence[DraftDemand], report: Report) -> list[DraftDemand]:
    """Both directions share a link, and are cut off together. Of two limits the stricter holds."""
    by_pair: dict[frozenset[str], DraftDemand] = {}
    repeated: dict[str, None] = {}
    for demand in demands:
        pair = pair_of(demand)
        if first := by_pair.get(pair):
            repeated[first.ends] = None
            floors = [each.min_reliability for each in (first, demand) if each.min_reliability is not None]
            delays = [each.max_delay for each in (first, demand) if each.max_delay is not None]
            by_pair[pair] = first._replace(
                traffic=rounded(first.traffic + demand.traffic),
                min_reliability=max(floors, default=None),
                max_delay=min(delays, default=None),
            )
        else:
            by_pair[pair] = demand
    if repeated:
        report.warn(
            f"added up the traffic of {counted(len(repeated), 'pair')} of sites given in both directions or more "
            f"than once, as it shares the links: {some(repeated, 2)}"
        )
    return list(by_pair.values())


def _finished(demands: Sequence[DraftDemand], report: Report) -> list[Demand]:
    finished = []
    for each in demands:
        with report.collecting(each.place or None):
            finished.append(Demand(each.source, each.target, each.traffic, each.min_reliability, each.max_delay))
    return finished
