"""The downtime of each site or demand, before and after a design is built."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from core.api import downtimes
from core.data.demand import Service
from core.data.events import Observer
from core.data.quantities import rounded
from core.data.result import Design
from core.data.scenario import Scenario
from core.data.settings import DEFAULT_TIME_LIMIT, Settings

# Where the table comes unasked, a wide network gets rough estimates rather than a wait.
_SECONDS, _SAMPLES = 0.3, 2000


class DowntimeRow(NamedTuple):
    """`before` is with the existing links alone, and None unless the design adds to some."""

    after: Service
    before: Service | None


@dataclass(frozen=True)
class DowntimeTable:
    """Rows that miss their floors come first, and then the worst.

    Without hubs or demands, each is a terminal's downtime to the `centre`.
    """

    rows: tuple[DowntimeRow, ...]
    centre: str | None = None

    @property
    def is_of_sites(self) -> bool:
        return self.centre is not None or self.rows[0].after.target is None

    @property
    def has_before(self) -> bool:
        return self.rows[0].before is not None

    @property
    def has_floors(self) -> bool:
        return any(row.after.min_reliability for row in self.rows)

    def by_site(self) -> dict[str, float]:
        """Seconds a year. A site with several demands has their mean, weighted by traffic if they have any."""
        services = defaultdict(list)
        for after, _ in self.rows:
            services[after.source].append(after)
            if after.target is not None and self.centre is None:
                services[after.target].append(after)
        return {site: _mean_downtime(own) for site, own in services.items()}


def _mean_downtime(services: list[Service]) -> float:
    if traffic := sum(service.traffic for service in services):
        return sum(service.downtime * service.traffic for service in services) / traffic
    return sum(service.downtime for service in services) / len(services)


def downtime_table(
    scenario: Scenario,
    design: Design,
    before: Design | None = None,
    observer: Observer | None = None,
    quick: bool = True,
) -> DowntimeTable | None:
    """The downtime of each site or demand; None for just two terminals, whose downtime is the design's own.

    `before` saves evaluating the demands of the existing links again. Unless it is to be `quick`, it has the
    scenario's own time limit and samples. Raises Interrupted if the observer stops it.
    """
    network, problem = scenario.network, scenario.problem
    has_demands = bool(problem.demands or problem.hubs)
    if not has_demands and len(problem.terminals_in(network)) <= 2:
        return None
    settings = Settings(time_limit=_SECONDS, samples=_SAMPLES, seed=scenario.settings.seed)
    if not quick:
        seconds = max(_SECONDS, scenario.settings.time_limit or DEFAULT_TIME_LIMIT)
        settings = replace(settings, time_limit=seconds, samples=scenario.settings.samples)
    now = design.demands or downtimes(network, design, problem, settings, observer)
    centre = None if has_demands else now[0].target
    if any(link.existing for link in network.links) and not all(link.existing for link in design.links):
        was = (before and before.demands) or downtimes(network, (), problem, settings, observer, centre=centre)
        return table_of(now, was, centre)
    return table_of(now, (), centre)


def table_of(now: Sequence[Service], was: Sequence[Service], centre: str | None = None) -> DowntimeTable:
    if was:
        rows = [DowntimeRow(*pair) for pair in zip(_by_ends(now), _by_ends(was), strict=True)]
    else:
        rows = [DowntimeRow(service, None) for service in _by_ends(now)]
    return DowntimeTable(tuple(sorted(rows, key=_badness, reverse=True)), centre)


def _by_ends(services: Iterable[Service]) -> list[Service]:
    return sorted(services, key=lambda service: (service.source, service.target or ""))


def _badness(row: DowntimeRow) -> list[float]:
    """The key by which rows are sorted. It drops the last digits, in which equal sums may differ."""
    services = [service for service in row if service]
    misses = [bool(service.min_reliability and not service.meets_floor) for service in services]
    return [*misses, *(rounded(service.unreliability, 12) for service in services)]
