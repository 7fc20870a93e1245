"""How the plan changes over a sweep: which runs build each link, and which cancel each lease."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from core import Link, Network
from core.io.draft import counted, pair_of
from core.io.names import printable, split_names
from core.report.designs import cancellations
from core.report.tables import Cell, Column, Table
from core.report.words import ends, listed

_TOP = 20


@dataclass(frozen=True)
class Action:
    """To build or cancel a link. It is the same in two runs even if they number their candidates differently."""

    source: str
    verb: str
    sites: frozenset[str]
    parallel_id: str  # Only where the sites do not tell which link is meant.
    link: Link = field(compare=False)


Plan = Sequence[Action]


def plan_of(source: str, network: Network, links_cell: str) -> Plan | None:
    """The plan whose links a CSV cell lists, or None if the network lacks one of them."""
    by_name = {printable(link.id): link for link in network.links}
    names = split_names(links_cell)
    if not by_name.keys() >= set(names):
        names = split_names(links_cell.removeprefix("'"))  # Which keeps a spreadsheet from seeing a formula.
    if not by_name.keys() >= set(names):
        return None
    chosen = [by_name[name] for name in names]
    built = [link for link in chosen if not link.existing]
    cancelled = cancellations(network, {link.id for link in chosen})
    parallels = Counter((pair_of(link), link.existing) for link in network.links)
    return [
        Action(source, verb, pair_of(link), link.id if parallels[pair_of(link), link.existing] > 1 else "", link)
        for verb, links in (("build", built), ("cancel", cancelled))
        for link in links
    ]


def change(before: Plan, after: Plan) -> str:
    """How many of a plan's actions came and went, as "+2 -1"."""
    came, went = len(set(after) - set(before)), len(set(before) - set(after))
    counts = [f"{sign}{count:,}" for sign, count in (("+", came), ("-", went)) if count]
    return " ".join(counts) or "same"


def changes_table(plans: Mapping[int, Plan], has_sources: bool, has_later_runs: bool) -> Table:
    """`plans` are by the number of their run. It claims nothing of later runs that are not among them."""
    runs: dict[Action, list[int]] = {}
    ids: dict[Action, set[str]] = {}
    for number, plan in plans.items():
        for action in plan:
            runs.setdefault(action, []).append(number)
            ids.setdefault(action, set()).add(action.link.id)

    def when(verb: str, action: Action) -> Cell:
        if action.verb != verb:
            return Cell()
        if len(runs[action]) == len(plans) and not has_later_runs:
            return Cell("every plan")
        spans = list(_spans(runs[action]))
        return Cell(listed(spans, 8), whole=", ".join(spans))

    columns = [
        Column("Scenario", lambda action: action.source if has_sources else ""),
        Column("Link", lambda action: action.link.id if len(ids[action]) == 1 else ""),
        Column("Between", lambda action: ends(action.link)),
        Column("Built in runs", lambda action: when("build", action)),
        Column("Cancelled in runs", lambda action: when("cancel", action)),
    ]
    # What every plan has comes last, so that a short table shows what differs.
    actions = sorted(runs, key=lambda action: (len(runs[action]) == len(plans), runs[action][0]))
    different = len({frozenset(plan) for plan in plans.values()})
    lead = "it stays the same" if different == 1 else f"{counted(different, 'different plan')}"
    if has_later_runs:
        lead += f" up to run {max(plans):,}"
    return Table("How the plan changes", actions, columns, lead, top=_TOP)


def _spans(numbers: Sequence[int]) -> Iterator[str]:
    """Rising numbers as "1-3" and "5"."""
    for _, pairs in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0]):
        first, *rest = (number for _, number in pairs)
        yield f"{first}-{rest[-1]}" if rest else str(first)
