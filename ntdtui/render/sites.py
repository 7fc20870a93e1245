"""The sites that a design pays to set up."""

from collections.abc import Collection

from rich.console import RenderableType
from rich.text import Text

from core import Design, Network, Scenario
from core.data.quantities import total
from core.io import figures
from ntdtui.render.links import cost_heading
from ntdtui.render.text import count, lines, safe, table

_MOST_ROWS = 30


def paid_sites(network: Network, ids: Collection[str]) -> dict[str, float]:
    """The price of each site that these links open, for a design whose figures may not be known yet."""
    if not (prices := network.site_prices):
        return {}
    touched = {end for link in network.links if link.id in ids for end in (link.source, link.target)}
    return {name: price for name, price in prices.items() if name in touched}


def site_list(design: Design, scenario: Scenario, full: bool = False) -> RenderableType | None:
    """A table of the sites, and the sum that gives the design's cost."""
    if not design.sites:
        return None
    prices = scenario.network.site_prices
    shown, heading = design.sites if full else design.sites[:_MOST_ROWS], cost_heading(scenario.currency)
    left_out = len(design.sites) - len(shown)
    return lines(
        table(("Site to set up", heading), ((name, figures.cost(prices[name])) for name in shown), [heading]),
        Text(f"and {count(left_out, 'more site')}; --full prints all", "dim") if left_out else None,
        cost_split(design, scenario),
    )


def cost_split(design: Design, scenario: Scenario) -> Text | None:
    if not design.sites:
        return None
    prices = scenario.network.site_prices
    links = figures.marked_cost(total(link.price for link in design.links), design.links)
    sites = figures.cost(total(prices[name] for name in design.sites))
    return Text(f"Links {links} + sites {sites} = {figures.price(design, safe(scenario.currency))}.", "dim")
