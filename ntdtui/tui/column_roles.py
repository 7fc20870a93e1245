"""The entries of the key `columns`, as the role of each column that a file has."""

from collections.abc import Sequence
from typing import NamedTuple

from core.io.contents import Header
from core.io.key_names import in_words

_PREFIXES = ("site_", "risk_", "demand_", "ticket_")
_ROLES = {
    "from": "one end",
    "to": "the other end",
    "cost": "one-off price",
    "reliability": "availability",
    "failure": "unavailability",
    "existing": "status, or built",
    "cost_estimated": "price is an estimate",
    "cost_per_km": "price for each km",
    "fixed_cost": "fixed price",
    "downtime": "downtime a year",
    "risks": "shared risks",
    "lat": "latitude",
    "lon": "longitude",
}


def role_in_words(role: str) -> str:
    field = next((role.removeprefix(prefix) for prefix in _PREFIXES if role.startswith(prefix)), role)
    return _ROLES.get(field) or in_words(field)


class FileColumn(NamedTuple):
    header: Header
    place: int

    @property
    def heading(self) -> str:
        return self.header.headings[self.place]

    def stated_role(self, entries: Sequence[str]) -> str | None:
        return next((role for role, where in reversed(_pairs(entries)) if self._is_meant(role, where)), None)

    def role(self, entries: Sequence[str]) -> str | None:
        """A file that was refused may not have got as far as taking what the user says."""
        return self.stated_role(entries) or self.header.roles.get(self.place)

    def unstated(self, entries: Sequence[str]) -> tuple[str, ...]:
        return _entries([pair for pair in _pairs(entries) if not self._is_meant(*pair)])

    def with_role(self, role: str, entries: Sequence[str]) -> tuple[str, ...]:
        """Another table's column keeps the same role, as sheets may head theirs differently."""
        siblings = [FileColumn(self.header, place) for place in range(len(self.header.headings))]
        kept = [
            (other, where)
            for other, where in _pairs(self.unstated(entries))
            if other != role or (where and not any(column._is_meant(other, where) for column in siblings))
        ]
        is_numbered = self.heading == f"column {self.place + 1}" or self.header.headings.count(self.heading) > 1
        return _entries([*kept, (role, str(self.place + 1) if is_numbered else self.heading)])

    def left_out(self, entries: Sequence[str]) -> tuple[str, ...]:
        """`columns` can only say that no column has a role."""
        role, rest = self.role(entries), self.unstated(entries)
        return rest if role is None or any(other == role for other, _ in _pairs(rest)) else (*rest, f"{role}=")

    def _is_meant(self, role: str, where: str) -> bool:
        return role in self.header.offered and where.casefold() in (self.heading.casefold(), str(self.place + 1))


def _pairs(entries: Sequence[str]) -> list[tuple[str, str]]:
    """Each role with its column. Those that are given in order get their numbers."""
    parts = ((number, *entry.partition("=")) for number, entry in enumerate(entries, 1) if entry != "-")
    return [
        (role.strip().lower(), where.strip() if is_named else str(number)) for number, role, is_named, where in parts
    ]


def _entries(pairs: Sequence[tuple[str, str]]) -> tuple[str, ...]:
    return tuple(f"{role}={where}" for role, where in pairs)
