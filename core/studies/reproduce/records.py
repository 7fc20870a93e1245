"""The record of an experiment that was run again. Keys may be added here, but never renamed or removed."""

from core.data.result import Design
from core.io.records.text import FORMAT, Record
from core.studies.reproduce import Reproduction
from core.studies.reproduce.claims import Verdict, is_impossible
from core.studies.reproduce.published import Claim
from core.studies.reproduce.trial import CaseResult


def experiment_record(report: Reproduction) -> Record:
    experiment = report.experiment
    return {
        "format": FORMAT,
        "experiment": experiment.name,
        "source": experiment.source,
        "figure": experiment.question.figure,
        "finished": report.finished,
        "cases": [_case_record(row) for row in report.rows],
        "claims": [_claim_record(claim, verdict) for claim, verdict in report.verdicts],
    }


def _claim_record(claim: Claim, verdict: Verdict) -> Record:
    return {
        "rule": claim.rule,
        "claim": verdict.statement,
        "source": claim.source,
        "published": claim.published,
        "ours": verdict.ours,
        "confirmed": verdict.confirmed,
        "detail": verdict.detail.replace("\n", "; "),
    }


def _case_record(row: CaseResult) -> Record:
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
