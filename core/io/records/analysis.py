"""The record of an analysis, and its CSV rows. Downtimes are seconds a year."""

from collections.abc import Iterator

from core.data.analysis import Addition, Analysis, Cause, Importance
from core.data.parts import Link, Node
from core.data.scenario import Scenario
from core.io.names import join_names
from core.io.records.results import evaluation_record, risks_and_choice
from core.io.records.text import Record
from core.io.records.traffic import loads_record

FINDING_COLUMNS = (
    *("scenario", "finding", "links", "from", "to", "sites"),
    *("probability", "birnbaum", "downtime_seconds", "cost", "saved_seconds", "saved_seconds_per_cost", "evaluation"),
    *("risks", "down_sites", "replaces", "site_cost"),
)


def analysis_record(scenario: Scenario, analysis: Analysis) -> Record:
    return evaluation_record(scenario, analysis.design, analysis.seconds) | {
        "critical_links": [_link(link) for link in analysis.critical_links],
        "critical_sites": list(analysis.critical_sites),
        "critical_risks": list(analysis.critical_risks),
        "cuts": [
            {
                "links": [link.id for link in cut.links],
                "sites": list(cut.sites),
                "risks": list(cut.risks),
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
        "causes": [
            {
                "kind": "site" if isinstance(cause.part, Node) else "risk",
                "name": cause.part.name,
                "birnbaum": cause.birnbaum,
                "downtime_seconds": cause.downtime,
                "evaluation": _evaluation(cause),
            }
            for cause in analysis.causes
        ],
        "additions": [
            _link(entry.link)
            | {
                "cost": entry.cost if entry.site_cost or entry.rent_cost else entry.link.price,
                "site_cost": entry.site_cost,
                **({"rent_cost": entry.rent_cost} if entry.rent_cost else {}),
                "replaces": entry.replaces and entry.replaces.id,
                **({"cost_estimated": True} if entry.link.has_estimated_price else {}),
                "unreliability": entry.unreliability,
                "saved_seconds": entry.downtime_saved,
                "saved_seconds_per_cost": entry.saved_per_cost,
                "evaluation": _evaluation(entry),
            }
            for entry in analysis.additions
        ],
        **({"loads": loads_record(analysis.loads)} if analysis.loads else {}),
        "complete": analysis.complete,
        "notes": [*scenario.notes, *analysis.notes],
    }


def _evaluation(entry: Importance | Cause | Addition) -> str:
    return "estimate" if entry.estimated else "exact"


def _link(link: Link) -> Record:
    return {"id": link.id, "from": link.source, "to": link.target} | risks_and_choice(link)


def finding_rows(record: Record) -> list[Record]:
    """A row for the network as a whole, then one for each entry of each list."""
    blank = dict.fromkeys(FINDING_COLUMNS) | {"scenario": record["scenario"]}
    rows = [blank | {"finding": kind, "links": entry.get("id")} | entry for kind, entry in _findings(record)]
    return [row | {key: join_names(row[key] or ()) or None for key in ("risks", "down_sites")} for row in rows]


def _findings(record: Record) -> Iterator[tuple[str, Record]]:
    if (design := record.get("design")) is None:
        yield "error", {}
        return
    yield "network", design | {"links": None, "sites": None, "probability": design["unreliability"]}
    yield from (("critical link", link) for link in record["critical_links"])
    yield from (("critical site", {"sites": site}) for site in record["critical_sites"])
    yield from (("critical risk", {"risks": [risk]}) for risk in record["critical_risks"])
    for cut in record["cuts"]:
        names = {"links": join_names(cut["links"]), "sites": join_names(cut["isolated"]), "down_sites": cut["sites"]}
        yield "cut", cut | names
    yield from (("importance", entry) for entry in record["importance"])
    for cause in record["causes"]:
        name = {"sites": cause["name"]} if cause["kind"] == "site" else {"risks": [cause["name"]]}
        yield f"{cause['kind']} importance", cause | name
    yield from (("addition", entry) for entry in record["additions"])
