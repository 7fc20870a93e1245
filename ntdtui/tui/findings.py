"""An analysis as the rows of the app's lists, each with what it marks on the map."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from core import Addition, Analysis, Cause, Cut, Importance, Link, Network, Risk
from core.io import figures
from ntdtui.render import causes
from ntdtui.render.links import ends
from ntdtui.render.text import listed, safe
from ntdtui.tui.words import both_ends

_NO_WAY = "no way around it"
_LEAST_FOR_ENDS = 9


@dataclass(frozen=True)
class Finding:
    subject: str
    downtime: str
    remark: str
    links: frozenset[str] = frozenset()
    sites: frozenset[str] = frozenset()
    named: Sequence[Link] = ()  # The links that the subject names, if it names nothing else.

    def within(self, width: int) -> str:
        """The subject, with the ends of its links shortened alike if it is too long."""
        if len(self.subject) <= width or not self.named:
            return self.subject
        each = (width + 2) // len(self.named) - 2
        if each < _LEAST_FOR_ENDS:
            return ", ".join(f"#{safe(link.id)}" for link in self.named)
        return ", ".join(both_ends(link, each) for link in self.named)


class Findings:
    def __init__(self, network: Network, analysis: Analysis) -> None:
        self._analysis, self._built = analysis, frozenset(analysis.design.link_ids)
        self._nodes = {node.name: node for node in network.nodes}
        self._risks = {risk.name: risk for risk in network.risks}

    def sections(self) -> Iterator[tuple[str, str, list[Finding]]]:
        """The title, the meaning and the rows of each list."""
        analysis, ranked = self._analysis, causes.ranked_causes(self._analysis)
        yield "Single points of failure", "any one splits it", list(self._single_points())
        what = "parts" if any(cut.sites or cut.risks for cut in analysis.cuts) else "links"
        yield "Likeliest cuts", f"{what} that are down together", list(map(self._cut, analysis.cuts))
        what = "Parts" if any(isinstance(entry, Cause) for entry in ranked) else "Links"
        yield f"{what} by the downtime they cause", "saved if one never fails", list(map(self._cause, ranked))
        yield "Best single links to add", "for their price", list(map(_addition, analysis.additions))

    def _members(
        self, links: Sequence[Link] = (), sites: Sequence[str] = (), risks: Sequence[str] = ()
    ) -> tuple[frozenset[str], frozenset[str]]:
        """The ids of the design's links, and the sites, that these parts stand for."""
        shared = [self._risks[name] for name in risks]
        ids = {link.id for link in links}.union(*(risk.links for risk in shared))
        return self._built & ids, frozenset(sites).union(*(risk.sites for risk in shared))

    def _single_points(self) -> Iterator[Finding]:
        for link in self._analysis.critical_links:
            yield Finding(_named(link), figures.downtime(link.unreliability), _NO_WAY, *self._members([link]), [link])
        for name in self._analysis.critical_risks:
            risk = self._risks[name]
            remark = f"takes down {causes.members(risk, self._analysis)}"
            yield Finding(
                causes.part_name(risk), figures.downtime(risk.unreliability), remark, *self._members(risks=[name])
            )
        for name in self._analysis.critical_sites:
            node = self._nodes[name]
            links = [link for link in self._analysis.design.links if name in (link.source, link.target)]
            downtime = figures.downtime(node.unreliability) if node.unreliability else ""
            yield Finding(causes.part_name(node), downtime, _NO_WAY, *self._members(links, [name]))

    def _cut(self, cut: Cut) -> Finding:
        subject = ", ".join([*causes.sites_and_risks(cut), *map(_named, cut.links)])
        members = self._members(cut.links, cut.sites, cut.risks)
        named = () if cut.sites or cut.risks else cut.links
        return Finding(subject, figures.downtime(cut.probability), f"cuts off {listed(cut.isolated)}", *members, named)

    def _cause(self, entry: Importance | Cause) -> Finding:
        downtime = causes.caused(entry)
        remark = f"{'~' * entry.estimated}{figures.percent(entry.birnbaum, figures.NEAREST)} of its outages matter"
        if isinstance(entry, Importance):
            return Finding(_named(entry.link), downtime, remark, *self._members([entry.link]), [entry.link])
        if isinstance(part := entry.part, Risk):
            remark += f"; {causes.members(part, self._analysis)}"
            members = self._members(risks=[part.name])
        else:
            members = self._members(sites=[part.name])
        remark += "; below 0 since it is excused while down" if entry.downtime < 0 else ""
        return Finding(causes.part_name(part), downtime, remark, *members)


def _addition(entry: Addition) -> Finding:
    about = "~" * entry.estimated
    effects = f" ({', '.join(each)})" if (each := causes.side_effects(entry)) else ""
    return Finding(
        _named(entry.link),
        f"saves {about}{figures.duration(entry.downtime_saved, figures.DOWN)}",
        f"for {causes.addition_price(entry)}{effects}, leaves {causes.downtime_left(entry)}",
        frozenset([entry.link.id]),
        named=[entry.link],
    )


def _named(link: Link) -> str:
    return f"#{safe(link.id)} {ends(link)}"
