"""The record of one of the thesis's experiments, and the CSV rows of its cases or of its claims.

The study lies in a layer above, so the shape is declared here and `studies.reproduce.records` fills it.
"""

from typing import TypedDict

from core.io.records.text import Record

_CASE = ("network", "link_reliability", "deleted", "limit", "status", "best", "bound", "benchmark", "total_items")
_PUBLISHED = ("published", "published_optimum", "published_items", "published_impossible")
_ANSWER = ("order", "value", "pareto_value", "published_for_order", "items_needed", "items_used")
CASE_COLUMNS = ("experiment", "source", "figure", *_CASE, *_PUBLISHED, *_ANSWER)
CLAIM_COLUMNS = ("experiment", "rule", "claim", "source", "published", "ours", "confirmed", "detail")


class OrderRecord(TypedDict):
    order: str
    value: float | None
    pareto_value: float | None
    published_for_order: float | None
    items_needed: int
    items_used: int
    links: list[str] | None


class CaseRecord(TypedDict):
    network: str
    link_reliability: float | None
    deleted: int | None
    limit: float | None
    status: str | None
    best: float | None
    best_links: list[str] | None
    bound: float | None
    benchmark: float | None
    benchmark_links: list[str] | None
    total_items: int | None
    long_run: float | None
    with_rounded_floor: float | None
    published: float | None
    published_optimum: float | None
    published_items: int | None
    published_impossible: bool | None
    orders: list[OrderRecord]


class ClaimRecord(TypedDict):
    rule: str
    claim: str
    source: str
    published: float | str | None
    ours: float | str | None
    confirmed: bool | None
    detail: str


class ExperimentRecord(TypedDict):
    format: int
    experiment: str
    source: str
    figure: str
    finished: bool
    cases: list[CaseRecord]
    claims: list[ClaimRecord]


def without_cases(record: ExperimentRecord) -> Record:
    return {key: value for key, value in record.items() if key != "cases"}


def case_rows(record: ExperimentRecord) -> list[Record]:
    """A row for each case and order."""
    rows: list[Record] = []
    for case in record["cases"]:
        answers = [dict(answer) for answer in case["orders"]] or [dict.fromkeys(_ANSWER)]
        rows += [{**record, **case, **answer} for answer in answers]
    return rows


def claim_rows(record: ExperimentRecord) -> list[Record]:
    return [{**record, **claim} for claim in record["claims"]]
