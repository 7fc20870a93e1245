"""Small pieces of wording. Users' text stays as it is here; each output makes it safe in its own way."""

from collections.abc import Sequence

from core.data.parts import Link


def listed(names: Sequence[str], most: int = 6) -> str:
    """The first few names, and how many more there are."""
    if len(names) <= most:
        return ", ".join(names)
    return f"{', '.join(names[: most - 1])} and {len(names) - most + 1:,} more"


def ends(link: Link) -> str:
    return f"{link.source} - {link.target}"


def sentence(text: str) -> str:
    """A clause as a sentence. Its first word stays as it is if it is a key, such as max_cost."""
    if text.split(" ")[0].rstrip(",;:").isalpha():
        text = text[0].upper() + text[1:]
    return text if text.endswith((".", "?", "!")) else f"{text}."


def heading(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def with_unit(figure: str, unit: str) -> str:
    return f"{figure} {unit}" if unit else figure
