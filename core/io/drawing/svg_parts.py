"""The elements that the pictures are made of."""

from collections.abc import Iterable

from core.data.parts import Link
from core.io.build.geography import Point
from core.io.writers.fields import xml_text

WIDTH, MARGIN = 960, 40
GREEN, ORANGE = "#00875a", "#d9730d"
Panel = tuple[list[str], int]  # Its elements and its height.


def label(x: float, y: float, text: str, anchor: str = "start", style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {style}>{xml_text(text)}</text>'


def line(a: Point, b: Point, style: str, tip: str = "", bend: float = 0) -> str:
    """A line between two points. `bend` moves its middle sideways, so that parallel links can be told apart."""
    (ax, ay), (bx, by) = a, b
    sideways = 2 * bend / (abs(complex(bx - ax, by - ay)) or 1)
    through = f"Q{(ax + bx) / 2 - (by - ay) * sideways:.1f} {(ay + by) / 2 + (bx - ax) * sideways:.1f}" if bend else "L"
    return f'<path d="M{ax:.1f} {ay:.1f} {through} {bx:.1f} {by:.1f}" fill="none" {style}>{_title(tip)}</path>'


def dot(at: Point, radius: float, colour: str, tip: str = "") -> str:
    return f'<circle cx="{at[0]:.1f}" cy="{at[1]:.1f}" r="{radius}" fill="{colour}">{_title(tip)}</circle>'


def ring(at: Point, radius: float, colour: str, tip: str = "") -> str:
    style = f'fill="none" stroke="{colour}" stroke-width="2"'
    return f'<circle cx="{at[0]:.1f}" cy="{at[1]:.1f}" r="{radius}" {style}>{_title(tip)}</circle>'


def diamond(at: Point, tip: str = "") -> str:
    return f'<path d="M{at[0]:.1f} {at[1] - 8:.1f} l8 8 l-8 8 l-8 -8 z" fill="{ORANGE}">{_title(tip)}</path>'


def square(at: Point, tip: str = "") -> str:
    return f'<rect x="{at[0] - 7:.1f}" y="{at[1] - 7:.1f}" width="14" height="14" fill="#5b3fa8">{_title(tip)}</rect>'


def _title(tip: str) -> str:
    """What a browser shows under the pointer."""
    return f"<title>{xml_text(tip)}</title>" if tip else ""


def cost_text(cost: float, links: Iterable[Link]) -> str:
    return f"{cost:,.12g}" + (" (estimated)" if any(link.has_estimated_price for link in links) else "")
