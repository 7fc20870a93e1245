"""The tables of a plan: what to build, and what it changes for the network and for each site."""

from collections.abc import Callable
from dataclasses import replace

from core.data.parts import Link
from core.data.quantities import total
from core.data.result import Design
from core.io import figures
from core.report import cells
from core.report.downtime import DowntimeTable
from core.report.findings import Findings
from core.report.summary import downtime_name
from core.report.tables import Cell, Column, Row, Table, is_minor, row, without_blank_columns


def replaced_links(found: Findings) -> dict[str, Link]:
    """The existing link that each new one replaces, by the id of the new one."""
    built = {link.choice: link for link in found.scenario.network.links if link.existing and link.choice is not None}
    return {link.id: built[link.choice] for link in found.new_links if link.choice is not None and link.choice in built}


def links_to_build(found: Findings) -> Table | None:
    if not (links := found.new_links):
        return None
    scenario, replaced = found.scenario, replaced_links(found)
    cents = cells.has_cents(link.price for link in links)
    own = list(dict.fromkeys(heading for link in links for heading in scenario.details.get(link.id, {})))
    columns = [
        *map(Column, ("Link", "From", "To")),
        Column(cells.in_currency("Cost", scenario.currency), "number"),
        *(Column(heading, "number") for heading in ("Length (km)", "Availability", "Bandwidth")),
        *map(Column, ("Replaces", "Shared risks")),
        *(Column(heading, own=True) for heading in own),
    ]
    rows = [
        row(
            link.id,
            link.source,
            link.target,
            cells.cost(link.price, [link], cents),
            cells.amount(link.length and round(link.length, 0 if link.length >= 10 else 2)),
            cells.share_up(link.unreliability),
            cells.amount(link.bandwidth, figures.DOWN),
            replaced[link.id].id if link.id in replaced else "",
            ", ".join(link.risks),
            *(scenario.details.get(link.id, {}).get(heading, "") for heading in own),
            link=link.id,
        )
        for link in links
    ]
    price = cells.cost(total(link.price for link in links), links, cents)
    summed = row("Total", "", "", price, *[""] * (len(columns) - 4))
    return without_blank_columns(Table("Links to build", columns, rows, total=summed if len(links) > 1 else None))


def sites_to_set_up(found: Findings) -> Table | None:
    if not (found.new_links and found.design and found.design.sites):
        return None
    prices, sites = found.scenario.network.site_prices, found.design.sites
    columns = [Column("Site"), Column(cells.in_currency("Cost", found.scenario.currency), "number")]
    summed = row("Total", cells.cost(total(prices[site] for site in sites)))
    return Table("Sites to set up", columns, [row(site, cells.cost(prices[site])) for site in sites], total=summed)


def network_figures(found: Findings) -> Table | None:
    """A row for today's network and one for the plan, so that each column has one unit."""
    if (design := found.shown) is None:
        return None
    before = found.before if found.new_links else None
    measures: dict[Column, Callable[[Design], Cell]] = {
        Column("Links", "number"): lambda each: cells.amount(len(each.links)),
        Column("Availability", "number"): cells.availability,
        Column(f"{downtime_name(found).capitalize()} a year", "time"): cells.downtime,
        Column("Saved", "number"): lambda each: cells.saving(before, each) if before else Cell(),
        Column("Bandwidth", "number"): lambda each: cells.amount(each.bandwidth, figures.DOWN),
        Column("Longest delay (ms)", "number"): lambda each: cells.amount(each.delay, figures.UP),
        Column("Most hops", "number"): lambda each: cells.amount(each.hops),
        Column("Traffic that fits (×)", "number"): lambda each: cells.amount(each.throughput, figures.DOWN),
    }
    states = [("Today", before), ("With the plan" if found.new_links else "As it is", design)]
    rows = [row(name, *(cell(each) for cell in measures.values())) for name, each in states if each]
    return without_blank_columns(Table("The network", [Column("Network"), *measures], rows))


def site_figures(found: Findings) -> Table | None:
    if (table := found.downtimes) is None:
        return None
    is_weighted = any(after.traffic != 1 for after, _ in table.rows)
    columns = [
        Column("Site" if table.is_of_sites else "From"),
        Column("To"),
        Column("Weight" if table.is_of_sites else "Traffic", "number"),
        Column("Downtime today", "time"),
        Column("With the plan" if table.has_before else "Downtime a year", "time"),
        Column("Saved", "number"),
        Column("Availability", "number"),
    ]
    longest = max(cells.failure_of(service) for pair in table.rows for service in pair if service) or 1
    rows: list[Row] = []
    for position, (after, before) in enumerate(table.rows):
        was, now = (
            replace(cells.downtime(each), bar=cells.failure_of(each) / longest) if each else Cell()
            for each in (before, after)
        )
        rows.append(
            row(
                after.source,
                "" if table.is_of_sites else after.target or "",
                cells.amount(after.traffic if is_weighted else None),
                was,
                now,
                cells.saving(before, after) if before else "",
                cells.availability(after),
                minor=is_minor(position, table.rows),
            )
        )
    title = "Each site" if table.is_of_sites else "Each demand"
    return without_blank_columns(Table(title, columns, rows, _meaning(table)))


def _meaning(table: DowntimeTable) -> str:
    if table.centre is not None:
        what = f"each site is cut off from {table.centre}, the best-connected site"
    else:
        what = "each site reaches no hub" if table.is_of_sites else "each demand has no path"
    is_estimated = any(service and service.interval for pair in table.rows for service in pair)
    return f"The time a year in which {what}, the worst first." + ' "~" and "up to" mark estimates.' * is_estimated
