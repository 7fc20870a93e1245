"""How the large public types show themselves. Each way is imported on first use, so that `import core` is quick."""

from typing import Any

from core.data.display import Views, register


def register_reprs() -> None:
    register(Views(_summary, _html, _svg))


def _summary(thing: Any) -> str:
    from core.report.one_line import summary

    return summary(thing)


def _html(thing: Any) -> str:
    from core.report.notebook import html

    return html(thing)


def _svg(thing: Any) -> str | None:
    from core.report.notebook import svg

    return svg(thing)
