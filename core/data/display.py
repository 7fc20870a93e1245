"""How the public types show themselves at a prompt and in a notebook. A dataclass that uses these sets repr=False."""

from collections.abc import Callable
from dataclasses import fields
from enum import Enum
from typing import Any, ClassVar, NamedTuple

_LONGEST_LIST = 80  # In characters, about.
_FEW = 3  # So many items are always shown in full.


class Brief:
    """A repr without the fields that have their default, and with long lists cut short."""

    __slots__ = ()

    def __repr__(self) -> str:
        this: Any = self
        values = ((field, getattr(self, field.name)) for field in fields(this))
        shown = (f"{field.name}={_brief(value)}" for field, value in values if not _is_default(value, field.default))
        return f"{type(self).__name__}({', '.join(shown)})"


class Views(NamedTuple):
    """The ways to show a large object: in a line, as tables, and as a picture if it has one."""

    summary: Callable[[Any], str]
    html: Callable[[Any], str]
    svg: Callable[[Any], str | None]


class Summarized:
    """A repr that sums up a large object. Wording lies in a higher layer, which `core` registers on import."""

    _views: ClassVar[Views]

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._views.summary(self)}>"

    def _repr_html_(self) -> str:
        return self._views.html(self)

    def _repr_svg_(self) -> str | None:
        return self._views.svg(self)


def register(views: Views) -> None:
    Summarized._views = views


def _is_default(value: object, default: object) -> bool:
    return type(value) is type(default) and value == default


def _brief(value: object) -> str:
    if isinstance(value, Enum):
        return repr(value.value)
    if not isinstance(value, tuple):
        return repr(value)
    shown, length = [], 0
    for item in value:
        shown.append(_brief(item))
        length += len(shown[-1]) + 2
        if length > _LONGEST_LIST and len(value) > max(len(shown), _FEW):
            return f"({', '.join(shown)}, ... {len(value):,} in all)"
    return f"({shown[0]},)" if len(shown) == 1 else f"({', '.join(shown)})"
