"""A picture that stands alone: the map of a design, below the chart of its front if it has one."""

from core.io import figures
from core.report.assumptions import size
from core.report.drawing.chart import draw_chart
from core.report.drawing.map import draw_map
from core.report.findings import Findings
from core.report.front import mark_title, marked
from core.report.summary import effect
from core.report.templates import template
from core.report.verdict import status


class Picture(str):
    """The text of an SVG file, which a notebook shows as a picture."""

    def __repr__(self) -> str:
        return f"<Picture: {len(self):,} characters of SVG>"

    def _repr_svg_(self) -> str:
        return str(self)


def picture(found: Findings) -> Picture:
    drawn = template("picture.svg").render(
        name=found.scenario.name, caption=_caption(found), map=draw_map(found, zoomable=False), chart=draw_chart(found)
    )
    return Picture(drawn + "\n")


def _caption(found: Findings) -> list[str]:
    design, result = found.design, found.result
    if design is None:
        return [size(found.scenario.network)]
    price, availability = figures.price(design, found.scenario.cost_unit), figures.availability_of(design)
    facts = f"Cost {price}, availability {availability}. {effect(found, design)}"
    if result is None:
        return [facts]
    claim, titles = status(result), [mark_title(*mark) for mark in marked(result).items()]
    return [f"{claim.label}: {claim.text}.", ". ".join([*titles, facts])]
