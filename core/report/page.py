"""The report as one HTML page. Its policy lets it run only its own script and style, and request nothing."""

import re
from base64 import b64encode
from hashlib import sha256
from importlib.resources import files

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from core.io.writers.fields import printable
from core.report.chart import draw_chart
from core.report.contents import contents
from core.report.findings import Findings
from core.report.map import LINK_KINDS, draw_map


def page(found: Findings) -> str:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True, finalize=_shown
    )
    environment.filters.update(lines=_lines, unbroken=_unbroken)
    style, script = _asset("page.css"), _asset("page.js")
    policy = (
        f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script)}; img-src data:; "
        "base-uri 'none'; form-action 'none'"
    )
    return environment.from_string(_asset("page.html")).render(
        report=contents(found),
        map=draw_map(found),
        chart=draw_chart(found),
        link_kinds=LINK_KINDS,
        policy=Markup(policy),
        style=Markup(style),
        script=Markup(script),
    )


def _asset(name: str) -> str:
    return (files("core.report") / "assets" / name).read_text("utf-8")


def _digest(text: str) -> str:
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"


def _shown(value: object) -> object:
    """Every value on its way to the page: control codes are spelled out, and coordinates lose needless digits."""
    if isinstance(value, float):
        return f"{value:.2f}".rstrip("0").rstrip(".")
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _unbroken(text: str) -> str:
    """A number stays on the line of its unit."""
    return re.sub(r"(?<=\d) (?=(?:days|h|min|m?s|[A-Z]{3})\b|[€$£¥])", "\u00a0", text)


def _lines(texts: list[str]) -> Markup:
    """Several lines in one attribute."""
    return Markup("&#10;").join(map(printable, texts))
