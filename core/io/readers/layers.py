"""Choosing among the layers or networks of one file."""

from collections.abc import Mapping

from core.data.errors import InputError
from core.io.draft import Options, Report, some


def chosen_layer(names: Mapping[str, str], noun: str, options: Options, report: Report) -> str:
    """The id of the one that `sheet` names by its id or its name. `names` holds the name of each, by id."""
    asked = (options.sheet or "").strip().casefold()
    found = [id for id in names if id.casefold() == asked] or [id for id in names if names[id].casefold() == asked]
    if not asked or len(found) != 1:
        listed = some([f"{id} ({name})" if name else id for id, name in names.items()], 12)
        raise InputError(f"it has the {noun}s {listed}; choose one by its id or name with --sheet")
    report.notes.append(f"read the {noun} {names[found[0]] or found[0]!r} alone")
    return found[0]
