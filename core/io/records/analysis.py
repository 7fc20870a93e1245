"""The record of an analysis, and its CSV rows. Downtimes are seconds a year."""

from collections.abc import Iterator

from core.data.analysis import Addition, Analysis, Importance
from core.data.parts import Link
from core.data.scenario import Scenario
from core.io.records.results import evaluation_record
from core.io.records.text import Record

FINDING_COLUMNS = (
    *("scenario", "finding", "links", "from", "to", "sites"),
    *("probability", "birnbaum", "downtime_seconds", "cost", "saved_seconds", "saved_seconds_per_cost", "evaluation"),
)


def analysis_record(scenario: Scenario, analysis: Analysis) -> Record:
    return evaluation_record(scenario, analysis.design, analysis.seconds) | {
        "critical_links": [_link(link) for link in analysis.critical_links],
        "critical_sites": list(analysis.critical_sites),
        "cuts": [
            {
                "links": [link.id for link in cut.links],
                "isolated": list(cut.isolated),
                "probability": cut.probability,
                "downtime_seconds": cut.downtime,
            }
            for cut in analysis.cuts
        ],
        "importance": [
            _link(entry.link)
            | {"birnbaum": entry.birnbaum, "downtime_seconds": entry.downtime, "evaluation": _evaluation(entry)}
            for entry in analysis.importance
        ],
        "additions": [
            _link(entry.link)
            | {
                "cost": entry.link.price,
                **({"cost_estimated": True} if entry.link.has_estimated_price else {}),
                "unreliability": entry.unreliability,
                "saved_seconds": entry.downtime_saved,
                "saved_seconds_per_cost": entry.saved_per_cost,
                "evaluation": _evaluation(entry),
            }
            for entry in analysis.additions
        ],
        "complete": analysis.complete,
        "notes": [*scenario.notes, *analysis.notes],
    }


def _evaluation(entry: Importance | Addition) -> str:
    return "estimate" if entry.estimated else "exact"


def _link(link: Link) -> Record:
    return {"id": link.id, "from": link.source, "to": link.target}


def finding_rows(record: Record) -> list[Record]:
    """A row for the network as a whole, then one for each entry of each list."""
    blank = dict.fromkeys(FINDING_COLUMNS) | {"scenario": record["scenario"]}
    return [blank | {"finding": kind, "links": entry.get("id")} | entry for kind, entry in _findings(record)]


def _findings(record: Record) -> Iterator[tuple[str, Record]]:
    if (design := record.get("design")) is None:
        yield "error", {}
        return
    yield "network", design | {"links": None, "probability": design["unreliability"]}
    yield from (("critical link", link) for link in record["critical_links"])
    yield from (("critical site", {"sites": site}) for site in record["critical_sites"])
    for cut in record["cuts"]:
        yield "cut", cut | {"links": ",".join(cut["links"]), "sites": ",".join(cut["isolated"])}
    yield from (("importance", entry) for entry in record["importance"])
    yield from (("addition", entry) for entry in record["additions"])
