"""A picture for a report: the map of a design, below the plot of its front if it has one."""

from core.analysis.knee import featured, knee
from core.data.result import Design, Result, Status
from core.data.scenario import Scenario
from core.io import figures
from core.io.drawing import svg_front, svg_map
from core.io.drawing.svg_parts import MARGIN, WIDTH, cost_text, label

_HEAD = 76


def picture(scenario: Scenario, design: Design | None, result: Result | None) -> str:
    panels = [svg_front.panel(result)] if result and result.front else []
    if result:
        design = featured(result)
    panels.append(svg_map.panel(scenario, design))
    top, body = _HEAD, []
    for elements, height in panels:
        body += [f'<g transform="translate(0 {top})">', *elements, "</g>"]
        top += height
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{top}" viewBox="0 0 {WIDTH} {top}" '
        'font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#222">',
        f'<rect width="{WIDTH}" height="{top}" fill="white"/>',
        label(MARGIN, 36, scenario.name, style='font-size="20" font-weight="bold"'),
        label(MARGIN, 58, _caption(scenario, design, result), style='font-size="13"'),
        *body,
        "</svg>",
    ]
    return "\n".join(lines) + "\n"


def _caption(scenario: Scenario, design: Design | None, result: Result | None) -> str:
    if design is None:
        return f"{len(scenario.network.nodes):,} sites, {len(scenario.network.links):,} links"
    verdict = ""
    if result and result.front:
        verdict = f"The {'knee' if design is knee(result) else 'suggested design'} of " + (
            "the complete front: " if result.status is Status.OPTIMAL else "an unproven front: "
        )
    elif result:
        verdict = "Proven optimal: " if result.status is Status.OPTIMAL else "Best found, not proven: "
    before = f" (now {figures.downtime_of(result.before)})" if result and result.before else ""
    parts = [
        f"cost {cost_text(design.cost, design.links)} {scenario.currency}".rstrip(),
        f"availability {figures.availability_of(design)}",
        f"down {figures.yearly_downtime(design)}{before}",
        *([] if design.bandwidth is None else [f"bandwidth {design.bandwidth:,.12g}"]),
    ]
    return verdict + ", ".join(parts)
