"""The CSV rows of the cases or the claims of an experiment. Its record is made in `studies.reproduce.records`."""

from core.io.records.text import Record

_CASE = ("network", "link_reliability", "deleted", "limit", "status", "best", "bound", "benchmark", "total_items")
_PUBLISHED = ("published", "published_optimum", "published_items", "published_impossible")
_ANSWER = ("order", "value", "pareto_value", "published_for_order", "items_needed", "items_used")
CASE_COLUMNS = ("experiment", "source", "figure", *_CASE, *_PUBLISHED, *_ANSWER)
CLAIM_COLUMNS = ("experiment", "rule", "claim", "source", "published", "ours", "confirmed", "detail")


def without_cases(record: Record) -> Record:
    return {key: value for key, value in record.items() if key != "cases"}


def case_rows(record: Record) -> list[Record]:
    """A row for each case and order."""
    rows: list[Record] = []
    for case in record["cases"]:
        answers = case["orders"] or [dict.fromkeys(_ANSWER)]
        rows += [{**record, **case, **answer} for answer in answers]
    return rows


def claim_rows(record: Record) -> list[Record]:
    return [{**record, **claim} for claim in record["claims"]]
