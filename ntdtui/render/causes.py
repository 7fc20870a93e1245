"""Links, sites and risks as causes of downtime, in the words that the report and the app share."""

from core import Addition, Analysis, Cause, Cut, Importance, Node, Risk
from core.io import figures
from ntdtui.render.text import listed, safe

BELOW_ZERO = "Below 0: a terminal is excused while it is down, but counts if it is up and cut off."
_TOO_LITTLE = "~ little"


def ranked_causes(analysis: Analysis) -> list[Importance | Cause]:
    """The links, sites and risks that matter, with the most downtime first."""
    links = [entry for entry in analysis.importance if entry.birnbaum > 0]
    others = [cause for cause in analysis.causes if cause.birnbaum]
    ranked: list[Importance | Cause] = [*others, *links]
    # Rounded, so that noise does not reorder equals.
    return sorted(ranked, key=lambda entry: -float(f"{entry.downtime:.10g}")) if others else ranked


def part_name(part: Node | Risk) -> str:
    return f"{'site' if isinstance(part, Node) else 'risk'} {safe(part.name)}"


def members(risk: Risk, analysis: Analysis) -> str:
    """What a risk takes down, of the design's links and of the sites."""
    built = set(analysis.design.link_ids)
    kinds = (("link", [id for id in risk.links if id in built]), ("site", risk.sites))
    return "; ".join(f"{kind}{'s' * (len(names) > 1)} {listed(names, 3)}" for kind, names in kinds if names)


def sites_and_risks(cut: Cut) -> list[str]:
    return [*(f"site {safe(name)}" for name in cut.sites), *(f"risk {safe(name)}" for name in cut.risks)]


def caused(entry: Importance | Cause) -> str:
    """The downtime a year, which can be below 0."""
    part = entry.link if isinstance(entry, Importance) else entry.part
    if not entry.downtime:  # A part that cannot fail surely causes none.
        return _TOO_LITTLE if entry.estimated and part.unreliability else figures.duration(0)
    return "~" * entry.estimated + "-" * (entry.downtime < 0) + figures.duration(abs(entry.downtime))


def downtime_left(addition: Addition) -> str:
    """The downtime a year once the link is built. A rough figure leaves distant parts out, so 0 is not "none"."""
    if addition.estimated and not addition.unreliability:
        return _TOO_LITTLE
    return "~" * addition.estimated + figures.downtime(addition.unreliability)


def addition_price(addition: Addition) -> str:
    return figures.marked_cost(addition.cost, [addition.link])


def side_effects(addition: Addition) -> list[str]:
    """What building a link does besides adding it."""
    effects = [f"replaces {safe(addition.replaces.id)}"] if addition.replaces else []
    return effects + ([f"{figures.cost(addition.site_cost)} is for sites"] if addition.site_cost else [])
