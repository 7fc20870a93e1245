"""What the readers met in a scenario's files, also if they refused them, so that a user can choose from it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

_MOST_WORDS = 200  # A column with more is no status.


@dataclass
class Header:
    """The headings of a table of "links", "sites", "risks", "demands" or "tickets", and some values under each.

    `roles` has what each column was taken for, by its index, and `offered` what it can be, as `columns` has them.
    """

    kind: str
    headings: list[str]
    samples: list[list[str]]
    offered: list[str]
    roles: dict[int, str] = field(default_factory=dict)


@dataclass
class Contents:
    """`statuses` has the meaning of each status word or layer, or "" if it has none. `sheets` includes a map's layers.

    `unread` is a guess at the header of the table that is being read, until its columns get their roles.
    """

    headers: list[Header] = field(default_factory=list)
    statuses: dict[str, str] = field(default_factory=dict)
    sheets: list[str] = field(default_factory=list)
    unread: Header | None = None

    def add_header(self, header: Header) -> Header:
        """Returns the one that is kept, as a table may be looked at twice."""
        self.unread = None
        for known in self.headers:
            if (known.kind, known.headings) == (header.kind, header.headings):
                return known
        self.headers.append(header)
        return header

    def add_statuses(self, meanings: Mapping[str, str | None]) -> None:
        for word, meaning in meanings.items():
            if len(self.statuses) < _MOST_WORDS:
                self.statuses[word] = meaning or ""

    def add_sheets(self, names: Iterable[str]) -> None:
        """Only those of the first file that has any, as the key `sheet` applies to no other."""
        self.sheets = self.sheets or list(names)
