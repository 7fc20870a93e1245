"""What a prompt or a notebook shows of a large public type. `core.data.display` calls this."""

from collections.abc import Iterable
from dataclasses import replace

from core.data.analysis import Analysis
from core.data.network import Network
from core.data.result import Design, Result
from core.data.scenario import Scenario
from core.io.notebook.summaries import Large, summary
from core.io.notebook.tables import tables, text

__all__ = ["Picture", "html", "picture", "summary", "svg"]

# A larger map is drawn only on request, since it would make a cell slow and its notebook heavy.
_MOST_SITES, _MOST_LINKS = 300, 1500


class Picture(str):
    """The text of an SVG file, which a notebook shows as a picture."""

    def __repr__(self) -> str:
        return f"<Picture: {len(self):,} characters of SVG>"

    def _repr_svg_(self) -> str:
        return str(self)


def html(thing: Large) -> str:
    """A notebook shows only one form, and prefers this one, so the picture is in it."""
    drawing = (svg(thing) or "").replace("<svg ", '<svg style="max-width:100%;height:auto" ', 1)
    head = f"<p><strong>{type(thing).__name__}</strong>: {text(summary(thing))}</p>"
    # Without these classes, a notebook sets all between two prices in dollars as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{head}{drawing}{tables(thing)}</div>'


def svg(thing: Large) -> str | None:
    match thing:
        case Network():
            return _if_small(Scenario(name="Network", network=thing), None)
        case Scenario():
            return _if_small(thing, None)
        case Design():
            return _if_small(_schematic([thing]), thing)
        case Result():
            return _if_small(_schematic(thing.front or [thing.design]), thing) if thing.design else None
        case Analysis():
            return svg(thing.design)


def picture(scenario: Scenario, answer: Result | Design | None) -> Picture:
    from core.io.drawing import svg as drawing

    result, design = (answer, answer.design) if isinstance(answer, Result) else (None, answer)
    return Picture(drawing.picture(scenario, design, result if design else None))


def _schematic(designs: Iterable[Design | None]) -> Scenario | None:
    """The links of some designs alone, since an answer does not know where its sites are."""
    links = {link.id: link for design in designs if design for link in design.links}
    if not links:
        return None
    return Scenario(name="Schematic", network=Network(replace(link, risks=()) for link in links.values()))


def _if_small(scenario: Scenario | None, answer: Result | Design | None) -> str | None:
    if not scenario or len(scenario.network.nodes) > _MOST_SITES or len(scenario.network.links) > _MOST_LINKS:
        return None
    return str(picture(scenario, answer))
