"""Passing text and switches on as they were typed.

Typer would load pydantic, a tenth of a second, to check that text is text. This uses private parts of Typer; a version
that lacks them checks the values as it usually does.
"""

from typing import Any

_PLAIN_TYPES = (str, bool, list[str])


class _CheckOnlyIfNeeded:
    def coerce(self, value: Any, param: Any, ctx: Any) -> Any:
        if value is not None and param.type_descriptor.annotation not in _PLAIN_TYPES:
            return type(param).get_runtime_param(param).coerce(value, param=param, ctx=ctx)
        if param.multiple or param.nargs == -1:
            return () if value is None else list(value)
        return value


def without_needless_checks(parameters: list[Any]) -> list[Any]:
    for parameter in parameters:
        if hasattr(parameter, "type_descriptor") and hasattr(parameter, "get_runtime_param"):
            parameter.get_runtime_param = _CheckOnlyIfNeeded
    return parameters
