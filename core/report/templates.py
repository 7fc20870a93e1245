"""The templates of the page and of a picture. Whatever they show is escaped."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup

from core.io.names import printable
from core.report.words import sentence


@cache
def template(name: str) -> Template:
    environment = Environment(
        loader=PackageLoader("core.report", "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_shown,
    )
    environment.filters.update(lines=_lines, sentence=sentence)
    return environment.get_template(name)


def _shown(value: object) -> object:
    """Every value on its way out: control codes are spelled out, and coordinates lose needless digits."""
    if isinstance(value, float):
        return f"{value:.2f}".rstrip("0").rstrip(".")
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _lines(texts: list[str]) -> Markup:
    """Several lines in one attribute or tooltip."""
    return Markup("&#10;").join(map(printable, texts))
