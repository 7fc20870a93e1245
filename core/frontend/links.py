"""The names of links in rules and flags."""

from core.io.scenario.link_names import lasting_names, same_links
from core.io.scenario.rules import named_links

__all__ = ["lasting_names", "named_links", "same_links"]
