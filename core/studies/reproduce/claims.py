"""The rules by which the thesis's claims are confirmed or not. docs/internals/reproduce.md states each of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from core.data.result import Design, Status
from core.studies.reproduce.published import Claim, Experiment
from core.studies.reproduce.trial import ROUNDING, CaseResult

ALLOWANCE = 0.05  # A share of cases may fall this far short, because our data and tie-breaks are not the thesis's.
_PRINTED_ERROR = 0.005  # Printed reliabilities come from simulation, and are cut to a few decimals.


@dataclass(frozen=True)
class Verdict:
    """What came of a claim.

    `ours` stands beside the claim's published figure. With no case to judge by, `confirmed` is None.
    """

    statement: str
    unit: Literal["share", "count", "order"]
    ours: float | str | None
    confirmed: bool | None
    detail: str


CaseResults = Sequence[CaseResult]
Rule = Callable[[Claim, CaseResults], Verdict]


def judge(experiment: Experiment, rows: CaseResults) -> tuple[tuple[Claim, Verdict], ...]:
    return tuple((claim, _RULES[claim.rule](claim, rows)) for claim in experiment.claims)


def wins_by_order(rows: CaseResults) -> dict[str, int]:
    """For each order, the cases in which no other did better."""
    wins = {answer.order: 0 for row in rows for answer in row.answers}
    for row in rows:
        if (best := row.dp()) is not None:
            for answer in row.answers:
                wins[answer.order] += not row.question.miss(row.value(answer.design), best)
    return wins


def best_order(claim: Claim, rows: CaseResults) -> Verdict:
    """The order that is best most often, random aside: whether they beat chance is a claim of its own."""
    wins = {order: count for order, count in wins_by_order(rows).items() if order != "random"}
    most = max(wins.values(), default=0)
    leaders = [order for order, count in wins.items() if count == most]
    if not most:
        return Verdict("the best order", "order", None, None, "no design")
    detail = f"{claim.published.upper()} is best in {wins[claim.published]} of {len(_solvable(rows))} cases"
    detail += "" if claim.published in leaders else f", and the leader in {most}"
    return Verdict("the best order", "order", " ".join(leaders), claim.published in leaders, detail)


def orders_beat_random(claim: Claim, rows: CaseResults) -> Verdict:
    wins = wins_by_order(rows)
    ahead = sum(count > wins["random"] for count in wins.values())
    level = sum(count == wins["random"] for count in wins.values()) - 1
    detail = f"random is best in {wins.get('random', 0)} cases" + (f", level with {level} of them" if level > 0 else "")
    return Verdict("orders that beat a random one", "count", ahead, ahead >= claim.published, detail)


def matches_benchmark(claim: Claim, rows: CaseResults) -> Verdict:
    rows = [row for row in rows if row.benchmark]
    return _share_reaching(claim, "as good as the benchmark", [(row, row.benchmark) for row in rows])


def optimal(claim: Claim, rows: CaseResults) -> Verdict:
    """The share of cases in which the DP is optimal.

    Without a proof, a design that nothing is known to beat gets the benefit of the doubt.
    """
    rows = _solvable(rows)
    found = _share_reaching(claim, "truly optimal", [(row, row.best) for row in rows])
    doubts = sum(row.status is not Status.OPTIMAL for row in rows)
    if not doubts:
        return found
    return replace(found, detail=f"{found.detail}\n{doubts} without a proof are held to the best found")


def optimal_if_rounded(claim: Claim, rows: CaseResults) -> Verdict:
    hits = [not row.question.miss(row.rounded, row.case.optimum) for row in rows if row.case.optimum]
    return _share_of_cases(claim, "no dearer than the known optimum", hits, f", with floors {ROUNDING} lower")


def versions_agree(claim: Claim, rows: CaseResults) -> Verdict:
    firsts = [(row, row.at_length.dp()) for row in rows if row.listable]
    hits = [not row.question.miss(row.dp(), first) for row, first in firsts if first]
    return _share_of_cases(claim, "version 2 as good as version 1", hits)


def worst_miss(claim: Claim, rows: CaseResults) -> Verdict:
    judged = [row.at_length if claim.long else row for row in rows if row.benchmark]
    misses = [row.miss(row.benchmark, claim.pareto) for row in judged]
    return _greatest(claim, "worst miss of a benchmark", "share", misses)


def share_of_items(claim: Claim, rows: CaseResults) -> Verdict:
    """The greatest share of trees or paths needed, over the cases for which the thesis prints the number."""
    listed = [row for row in rows if row.case.items and claim.network in (None, row.case.network)]
    shares = [row.needed / row.total for row in listed if row.total]
    found = _greatest(claim, f"greatest share of {_items(rows)} needed", "share", shares)
    fewer = sum(0 < row.needed <= (row.case.items or 0) for row in listed)
    return replace(found, detail=f"{found.detail}; {fewer} within the thesis's k")


def most_items(claim: Claim, rows: CaseResults) -> Verdict:
    return _greatest(claim, f"most {_items(rows)} needed", "count", [row.needed for row in _solvable(rows)])


def near_best_at_top(claim: Claim, rows: CaseResults) -> Verdict:
    """Judge by reliability at each grid's highest limit, the only cases where the thesis knew a best design."""
    highest = {row.case.network: row for row in sorted(_solvable(rows), key=lambda row: row.limit or 0)}
    misses = []
    for row in highest.values():
        assert row.best
        found = max((each.design.reliability for each in row.answers if each.design), default=0)
        misses.append(max(0.0, 1 - found / row.best.reliability))
    return _greatest(claim, "worst miss at the highest limit", "share", misses)


def beats_known_optima(claim: Claim, rows: CaseResults) -> Verdict:
    below = [row for row in rows if row.case.optimum and (row.case.printed or 0) < row.case.optimum]
    possible = sum(not is_impossible(row) for row in below)
    detail = f"{len(below) - possible} of the {len(below)} printed are proven impossible"
    return Verdict("costs below the known optimum", "count", possible, possible >= claim.published, detail)


def printed_possible(claim: Claim, rows: CaseResults) -> Verdict:
    possible = sum(not is_impossible(row) for row in rows)
    detail = f"{len(rows) - possible} are proven impossible"
    return Verdict("printed results that may exist", "count", possible, possible >= claim.published, detail)


def whole_networks(claim: Claim, rows: CaseResults) -> Verdict:
    errors = {row.case.network: abs(row.whole - row.case.whole) for row in rows if row.whole and row.case.whole}
    wrong = {row.case.network: row for row in rows if errors.get(row.case.network, 0) > _PRINTED_ERROR}
    detail = "\n".join(f"{name} is {row.whole:.4f}, not {row.case.whole}" for name, row in wrong.items())
    right = len(errors) - len(wrong)
    return Verdict("whole grids with the right figure", "count", right, right >= claim.published, detail)


def is_impossible(row: CaseResult) -> bool:
    """Whether the printed result is proven to be beyond any design of our network."""
    printed, question = row.case.printed, row.question
    limit = row.value(row.best) if row.status is Status.OPTIMAL else row.bound
    if printed is None or limit is None:
        return printed is not None and row.status is Status.INFEASIBLE
    return question.miss(limit, printed) > (0 if question.figure == "cost" else _PRINTED_ERROR)


def _share_reaching(claim: Claim, statement: str, targets: list[tuple[CaseResult, Design | None]]) -> Verdict:
    short = [not row.miss(target, claim.pareto) for row, target in targets]
    long = [not row.at_length.miss(target, claim.pareto) for row, target in targets]
    if claim.long:
        return _share_of_cases(claim, statement, long, f" in long runs; {sum(short)} by version 2")
    return _share_of_cases(claim, statement, short, f" by version 2; {sum(long)} in long runs")


def _share_of_cases(claim: Claim, statement: str, hits: list[bool], more: str = "") -> Verdict:
    statement += " (-P)" if claim.pareto else ""
    if not hits:
        return Verdict(statement, "share", None, None, "no case")
    share = sum(hits) / len(hits)
    confirmed = round(share + ALLOWANCE, 9) >= claim.published
    return Verdict(statement, "share", share, confirmed, f"{sum(hits)} of {len(hits)}{more}")


def _greatest(claim: Claim, statement: str, unit: Literal["share", "count"], values: Sequence[float]) -> Verdict:
    statement += " (-P)" if claim.pareto else ""
    if not values:
        return Verdict(statement, unit, None, None, "no case")
    within = sum(value <= claim.published for value in values)
    return Verdict(statement, unit, max(values), within == len(values), f"{within} of {len(values)} cases within it")


def _solvable(rows: CaseResults) -> list[CaseResult]:
    return [row for row in rows if row.best]


def _items(rows: CaseResults) -> str:
    return f"{rows[0].question.item_kind}s" if rows else "items"


_RULES: dict[str, Rule] = {
    rule.__name__: rule
    for rule in (
        *(best_order, orders_beat_random, matches_benchmark, optimal, optimal_if_rounded, versions_agree, worst_miss),
        *(share_of_items, most_items, near_best_at_top, beats_known_optima, printed_possible, whole_networks),
    )
}
