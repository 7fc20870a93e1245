"""A picture for a report: the map of a design, below the plot of its front if it has one."""

from decimal import ROUND_CEILING, Context

from core.analysis.knee import knee
from core.data.result import Design, Result, Status
from core.data.scenario import Scenario
from core.io.drawing import svg_front, svg_map
from core.io.drawing.svg_parts import MARGIN, WIDTH, cost_text, label

_HEAD = 76
_ROUNDED_UP = Context(prec=3, rounding=ROUND_CEILING)
_DURATIONS = (("days", 86400), ("h", 3600), ("min", 60), ("s", 1))


def picture(scenario: Scenario, design: Design | None, result: Result | None) -> str:
    panels = [svg_front.panel(result)] if result and result.front else []
    if result and design and not design.cost:  # In an upgrade the pick builds nothing, and its map would say nothing.
        design = knee(result) or design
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
        verdict = f"The {'pick' if design is result.design else 'knee'} of " + (
            "the complete front: " if result.status is Status.OPTIMAL else "an unproven front: "
        )
    elif result:
        verdict = "Proven optimal: " if result.status is Status.OPTIMAL else "Best found, not proven: "
    before = f" (now {_duration(result.before.downtime)})" if result and result.before else ""
    parts = [
        f"cost {cost_text(design.cost, design.links)} {scenario.currency}".rstrip(),
        f"reliability {'about ' * (design.evaluation == 'estimate')}{svg_front.reliability_text(design.unreliability)}",
        f"down {_duration(design.downtime)} a year{before}",
        *([] if design.bandwidth is None else [f"bandwidth {design.bandwidth:,.12g}"]),
    ]
    return verdict + ", ".join(parts)


def _duration(seconds: float) -> str:
    unit, size = next((pair for pair in _DURATIONS if seconds >= 2 * pair[1]), _DURATIONS[-1])
    return f"{float(_ROUNDED_UP.create_decimal(f'{seconds / size:.12g}')):g} {unit}"
