"""A report as plain data: one JSON object, and CSV rows of its cases or of its claims."""

from core.data.result import Design
from core.io.records.results import Record
from core.studies.reproduce import Report
from core.studies.reproduce.claims import is_impossible
from core.studies.reproduce.trial import Row

_CASE = ("network", "link_reliability", "deleted", "limit", "status", "best", "bound", "benchmark", "total_items")
_PUBLISHED = ("published", "published_optimum", "published_items", "published_impossible")
_ANSWER = ("order", "value", "pareto_value", "published_for_order", "items_needed", "items_used")
CASE_COLUMNS = ("experiment", "source", "figure", *_CASE, *_PUBLISHED, *_ANSWER)
CLAIM_COLUMNS = ("experiment", "rule", "claim", "source", "published", "ours", "confirmed", "detail")


def report_record(report: Report) -> Record:
    experiment = report.experiment
    return {
        "format": 1,
        "experiment": experiment.name,
        "source": experiment.source,
        "figure": experiment.question.figure,
        "finished": report.finished,
        "cases": [_case_record(row) for row in report.rows],
        "claims": [
            {"rule": claim.rule, "claim": found.statement, "source": claim.source, "published": claim.published}
            | {"ours": found.ours, "confirmed": found.confirmed, "detail": found.detail.replace("\n", "; ")}
            for claim, found in report.verdicts
        ],
    }


def case_rows(record: Record) -> list[Record]:
    """One for each case and order."""
    blank = dict.fromkeys(_ANSWER)
    return [record | case | answer for case in record["cases"] for answer in case["orders"] or [blank]]


def claim_rows(record: Record) -> list[Record]:
    return [record | claim for claim in record["claims"]]


def _case_record(row: Row) -> Record:
    case = row.case
    return {
        "network": case.network,
        "link_reliability": case.link_reliability,
        "deleted": case.deleted,
        "limit": row.limit,
        "status": row.status,
        "best": row.value(row.best),
        "best_links": _links(row.best),
        "bound": row.bound,
        "benchmark": row.value(row.benchmark),
        "benchmark_links": _links(row.benchmark),
        "total_items": row.total,
        "long_run": row.at_length.dp(),
        "with_rounded_floor": row.rounded,
        "published": case.printed,
        "published_optimum": case.optimum,
        "published_items": case.items,
        "published_impossible": None if case.printed is None else is_impossible(row),
        "orders": [
            {
                "order": answer.order,
                "value": row.value(answer.design),
                "pareto_value": row.value(answer.pick) if row.question.objective.is_front else None,
                "published_for_order": case.by_order[place] if case.by_order else None,
                "items_needed": answer.needed,
                "items_used": answer.used,
                "links": _links(answer.design),
            }
            for place, answer in enumerate(row.answers)
        ],
    }


def _links(design: Design | None) -> list[str] | None:
    return None if design is None else list(design.link_ids)
