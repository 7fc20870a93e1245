"""The layers or folders of a map: which are read, and which are built or planned."""

import re
from collections.abc import Sequence

from core.data.errors import InputError, suggestion
from core.io.draft import DraftLink, Options, Report, some
from core.io.maps.content import Layer, MapContent
from core.io.names import split_names
from core.io.readers.statuses import set_status, stated_meanings, status_key

_PLANNED = re.compile(r"(?i)(?<![a-z])(planned|proposed|future|candidates?|geplant|under.construction)(?![a-z])")


def keep_chosen(content: MapContent, options: Options, report: Report) -> None:
    """Keep the layers that `sheet` names. If those hold only lines, all the points stay, and the other way round."""
    layers = [line.layer for line in content.lines] + [site.layer for site in content.sites]
    names = dict.fromkeys(name for layer in layers for name in layer)
    report.contents.add_sheets(names)
    if not options.sheet or not names:
        return
    known = {name.casefold() for name in names}
    words = [options.sheet] if options.sheet.casefold() in known else split_names(options.sheet)
    for word in words:
        if word.casefold() not in known:
            raise InputError(f"it has no layer or folder {word!r}{suggestion(word, names)}")
    asked = {word.casefold() for word in words}

    def is_asked(layer: Layer) -> bool:
        return any(name.casefold() in asked for name in layer)

    content.lines = [line for line in content.lines if is_asked(line.layer)] or content.lines
    content.sites = [site for site in content.sites if is_asked(site.layer)] or content.sites
    report.notes.append(f"read only {some(words)} (--sheet)")


def stated_status(layer: Layer, meanings: dict[str, str]) -> str | None:
    """What `statuses` says of the innermost folder that it names."""
    return next(filter(None, (meanings.get(status_key(name)) for name in reversed(layer))), None)


def mark_statuses(links: Sequence[DraftLink], layers: Sequence[Layer], options: Options, report: Report) -> None:
    """A line's own status wins over its layer's. Only the user says that a layer is built, since that makes it free."""
    meanings, distinct = stated_meanings(options), dict.fromkeys(layers)
    statuses = {layer: stated_status(layer, meanings) for layer in distinct}
    around_all = set.intersection(*map(set, distinct)) if distinct else set()
    guessed = {
        layer: name
        for layer in distinct
        for name in layer
        if not statuses[layer] and name not in around_all and _PLANNED.search(name)
    }
    for name in dict.fromkeys(name for layer in distinct for name in layer):
        guess = "planned" if name in guessed.values() else None
        report.contents.add_statuses({name: meanings.get(status_key(name), guess)})
    used: dict[str, None] = {}
    for link, layer in zip(links, layers, strict=True):
        if len(distinct) > 1 and (inner := [name for name in layer if name not in around_all]):
            link.details = {**link.details, "layer": " / ".join(inner)}
        if link.status is None and (status := "planned" if layer in guessed else statuses[layer]):
            set_status(link, status)
            if layer in guessed:
                used[guessed[layer]] = None
    if used:
        report.assume(f"took the lines in {some([*map(repr, used)], 3)} for planned, by the name (--statuses)")
    names = dict.fromkeys(name for layer in distinct for name in layer if name not in around_all)
    if names and not options.existing and not any(link.existing for link in links):
        first = next((name for name in names if name not in used), "NAME")
        report.warn(f'no line is marked as built; they are in {some(names)} (--statuses "{first}=built")')
