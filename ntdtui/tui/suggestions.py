"""The figures that are suggested for a link that the user adds, from the network's other links."""

from collections.abc import Sequence
from statistics import median, median_low
from typing import NamedTuple

from core import Link, Scenario
from core.io import figures
from ntdtui.tui.dialogs.form import Blank


class Suggestions(NamedTuple):
    """The form's `blanks` by their fields, those that are `needed`, and the `reasons` for what they hold."""

    blanks: dict[str, Blank]
    needed: set[str]
    reasons: str


def suggestions_for(scenario: Scenario, source: str, target: str) -> Suggestions:
    from core.io.scenario.link_edits import likely_length  # The first screen does not wait for the readers.

    network, reasons = scenario.network, []
    # The failures of a link that shares a risk are partly that risk's, and a quote says more than an old cable.
    alone = [link for link in network.links if not link.risks] or network.links
    like = [link for link in alone if not link.existing] or alone
    if km := likely_length(network, source, target):
        reasons.append("The length is the straight line's, with the other links' detour.")
    failure, how = _failure(like, km)
    reasons.append(f"The availability is {how}.")
    blanks = {
        "reliability": Blank("Availability", figures.percent_up(failure).lstrip(">")),
        "length": Blank("Length (km)", figures.number(km, 3).replace(",", "") if km else ""),
    }
    needed = {"reliability", "length"} if scenario.problem.uses_delay else {"reliability"}
    if bandwidths := [link.bandwidth for link in network.links if link.bandwidth is not None]:
        blanks["bandwidth"] = Blank("Bandwidth", figures.exact(median_low(bandwidths)).replace(",", ""))
        needed |= {"bandwidth"} if len(bandwidths) == len(network.links) else set()
        reasons.append("The bandwidth is their median.")
    if repairs := [link.mttr for link in like if link.mttr]:
        blanks["mttr"] = Blank("Time to repair (h)", figures.number(median(repairs), 3).replace(",", ""))
        reasons.append("The time to repair is their median.")
    return Suggestions(blanks, needed, " ".join(reasons))


def _failure(links: Sequence[Link], km: float | None) -> tuple[float, str]:
    if km and (rates := [link.unreliability / link.length for link in links if link.length]):
        return min(median(rates) * km, 0.5), "that of so many km of the other links"
    return median(link.unreliability for link in links), "the median of the other links"
