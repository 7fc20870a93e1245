"""The recorded releases, and the rule that holds today's code to them: add, and never change or remove."""

import json
from pathlib import Path

# Each is named by its version and its commit, since the first two both call themselves 0.1.0.
RELEASES = sorted(file.parent for file in Path(__file__).parent.glob("*/library.json"))


def released(release, part):
    return json.loads((release / f"{part}.json").read_text())


def recordings(part, key):
    """What each release recorded under this key, by the release's name."""
    parts = {release.name: released(release, part) for release in RELEASES}
    return {name: entries[key] for name, entries in parts.items() if key in entries}


def written_files(names):
    """The files of these names that any release wrote."""
    return [path for release in RELEASES for name in names if (path := release / "files" / name).exists()]


def breaches(old, new, place=""):
    """A line for each thing of `old` that `new` changes or lacks."""
    if old == "null":  # The type of a value that the release left empty, such as a bound that it could not prove.
        return []
    if (old, new) == ("value", "values"):  # A flag that can now be repeated can still be given once.
        return []
    if isinstance(old, dict) and isinstance(new, dict):
        # A schema that drops a minimum still takes every file that it took.
        missing = [f"{place}/{key} is gone" for key in old if key not in new and key != "minimum"]
        return missing + [line for key in old if key in new for line in breaches(old[key], new[key], f"{place}/{key}")]
    if isinstance(old, list) and isinstance(new, list):
        if place.endswith("/parameters"):
            return _parameter_breaches(old, new, place)
        if place.endswith(("/fields", "/columns")):  # Programs may go by position, so new ones come last.
            new = new[: len(old)]
        if len(old) == len(new):
            return [line for i, item in enumerate(old) for line in breaches(item, new[i], f"{place}/{i}")]
    return [] if old == new else [f"{place} was {old!r} and is {new!r}"]


def _parameter_breaches(old, new, place):
    """Every call that worked must still work, and mean the same."""
    positional = [each for each in old if not each.startswith("keyword ")]
    keeps_old = new[: len(positional)] == positional and set(old) <= set(new)
    are_optional = all("=" in each for each in new if each not in old)
    return [] if keeps_old and are_optional else [f"{place} were {old} and are {new}"]
