"""The steps of an analysis, and how they share its time.

Counted work chooses between exact and rough figures, so a busy machine chooses the same. The clock only cuts short.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from core.analysis.blocks import Block, blocks_between_terminals
from core.analysis.cuts import Cuts, MinimalCut
from core.analysis.importance import WhatIf
from core.analysis.passes import Passes
from core.analysis.ranking import Finding, Ranking, best_first, by_downtime, by_value_for_money
from core.compiled.records import WORK_A_SECOND
from core.data.analysis import LIKELIEST, Addition, Analysis, Cut, Importance
from core.data.settings import DEFAULT_TIME_LIMIT, Settings
from core.evaluators.diagram.joins import TooWide
from core.evaluators.evaluator import Evaluator, design_of
from core.model.loss import Reliability, unreliability_of
from core.model.model import Model
from core.runtime.control import Control

_EVALUATION_SHARE = 0.2  # Of the time limit, for one evaluation.
_EXACT_SHARE = 0.3  # For the passes, and again for each list if its links are weighed one by one.
_CHEAP_PASSES = 20_000_000
_WEAK_LINKS = 60  # Of the likeliest cuts, that every rough figure takes into account.


class _OutOfTime(Exception):
    pass


class Analyzer:
    """Analyses the model's fixed links. Its other links are the candidates."""

    def __init__(self, model: Model, settings: Settings, control: Control) -> None:
        self._model, self._control = model, control
        self._seconds = DEFAULT_TIME_LIMIT if settings.time_limit is None else settings.time_limit
        self._evaluator = Evaluator(model, settings, control.stop, _EVALUATION_SHARE * self._seconds)
        self._picked = model.indices(model.fixed)
        self._candidates: list[int] = model.indices(model.everything & ~model.fixed).tolist()
        self._notes: list[str] = []
        self._complete = True

    def analysis(self) -> Analysis:
        model = self._model
        reliability = self._evaluator.reliability(model.fixed)
        design = design_of(model, model.fixed, reliability)
        if reliability.loss == math.inf:
            self._notes.append("the links do not connect the terminals, so only links that would are listed")
            connecting = Ranking("candidates", self._candidates, self._connecting, by_value_for_money)
            self._fill(connecting, self._deadline(1), lambda: True)
            return self._finish(Analysis(design=design), (), connecting.best_first())
        if reliability.interval:
            self._notes.append("the design is too wide for exact evaluation, so its reliability is an estimate")
        blocks, sites = blocks_between_terminals(model, self._picked)
        cuts = self._cuts()
        importance, additions = self._rank(blocks, cuts, reliability)
        bridges = sorted((int(block.links[0]) for block in blocks if len(block.links) == 1), key=self._weakest_first)
        found = Analysis(
            design=design,
            critical_links=tuple(model.links[link] for link in bridges),
            critical_sites=tuple(model.network.nodes[site].name for site in sites),
            cuts=tuple(sorted(map(self._cut, cuts), key=lambda cut: -cut.probability)),
        )
        return self._finish(found, importance, additions)

    def _weakest_first(self, link: int) -> tuple[float, int]:
        return -self._model.links[link].unreliability, link

    def _finish(self, found: Analysis, importance: Sequence[Importance], additions: Sequence[Addition]) -> Analysis:
        additions = [addition for addition in additions if addition.gain > 0]
        return replace(
            found,
            importance=tuple(importance),
            additions=tuple(additions),
            estimated=any(each.estimated for each in importance) or any(each.estimated for each in additions),
            complete=self._complete,
            notes=tuple(self._notes),
            seconds=self._control.elapsed,
        )

    def _deadline(self, share: float) -> Callable[[], None]:
        """A check that raises once this share of the remaining time has gone."""
        until = self._control.elapsed + share * (self._seconds - self._control.elapsed)

        def check() -> None:
            self._control.stop.check()
            if self._control.elapsed > until:
                raise _OutOfTime

        return check

    def _left_out(self, what: str) -> None:
        self._complete = False
        self._notes.append(f"{what}; a longer time_limit would find more")

    def _cuts(self) -> list[MinimalCut]:
        cuts: list[MinimalCut] = []
        try:
            cuts.extend(islice(Cuts(self._model, self._picked, self._deadline(0.5)).likeliest(), LIKELIEST))
        except _OutOfTime:
            self._left_out(f"time ran out after {len(cuts)} of the likeliest cuts")
        return cuts

    def _cut(self, cut: MinimalCut) -> Cut:
        model = self._model
        links = tuple(model.links[link] for link in cut.links.tolist())
        sides = [[site for site in model.terminals if cut.side[site] == far] for far in (True, False)]
        isolated = tuple(model.network.nodes[site].name for site in min(sides, key=len))
        return Cut(links, math.prod(link.unreliability for link in links), isolated)

    def _rank(
        self, blocks: list[Block], cuts: list[MinimalCut], reliability: Reliability
    ) -> tuple[list[Importance], list[Addition]]:
        """By passes if the design is narrow enough for them, and else link by link."""
        links, wide = self._model.links, reliability.interval is not None
        weak = [link for cut in cuts for link in cut.links.tolist()][:_WEAK_LINKS]
        weakest = list(dict.fromkeys(weak + sorted(self._picked.tolist(), key=self._weakest_first)))
        cheapest = sorted(self._candidates, key=lambda link: links[link].price)
        work_each = math.inf if wide else self._evaluator.work
        if not wide and (passes := self._passes(reliability.loss, work_each * len(links))):
            importance = {link: passes.importance(link) for link in weakest}
            additions = {link: passes.addition(link) for link in cheapest}
            return best_first(importance, by_downtime), best_first(additions, by_value_for_money)
        seconds = _EVALUATION_SHARE * self._seconds
        what_if = WhatIf(self._model, self._picked, reliability.loss, weak, self._control.stop, seconds)
        return (
            self._weigh(self._weighing(weakest, what_if, blocks, wide), what_if, 0.5 if cheapest else 1, work_each),
            self._weigh(self._adding(cheapest, what_if), what_if, 1, work_each),
        )

    def _work(self, share: float) -> int:
        """The work that an idle machine does in this share of the time limit."""
        return int(share * min(self._seconds, 1e6) * WORK_A_SECOND)

    def _passes(self, loss: float, work_link_by_link: float) -> Passes | None:
        """They keep more digits than the other way, so they may take some more work than it would."""
        work = int(min(self._work(_EXACT_SHARE), _CHEAP_PASSES + 4 * work_link_by_link))
        try:
            return Passes(self._model, self._picked, -math.expm1(-loss), work, self._control.stop, self._deadline(1))
        except (TooWide, _OutOfTime):
            return None

    def _weighing(self, order: list[int], what_if: WhatIf, blocks: list[Block], wide: bool) -> Ranking[Importance]:
        links, block_of = self._model.links, {link: block for block in blocks for link in block.links.tolist()}

        def weigh(link: int, rough: bool) -> Importance | None:
            block = block_of.get(link)
            rough = rough and (len(block.links) > 1 if block else links[link].reliability == 0)
            birnbaum = what_if.birnbaum(link, block, rough)
            return None if birnbaum is None else Importance(links[link], birnbaum, rough or (wide and birnbaum > 0))

        return Ranking("links", order, weigh, by_downtime)

    def _adding(self, order: list[int], what_if: WhatIf) -> Ranking[Addition]:
        def add(link: int, rough: bool) -> Addition | None:
            found = what_if.addition(link, rough)
            return found and Addition(self._model.links[link], found[0], unreliability_of(found[1]), rough)

        return Ranking("candidates", order, add, by_value_for_money)

    def _weigh(self, ranking: Ranking[Finding], what_if: WhatIf, share: float, work_each: float) -> list[Finding]:
        """Exactly if that promises to fit this share of the work; else roughly, and then exactly for the head."""

        def within(work: float) -> Callable[[], bool]:
            last_work = what_if.work + work
            return lambda: what_if.work + work_each < last_work

        work = share * self._work(_EXACT_SHARE)
        self._fill(ranking, self._deadline(share), within(work if work_each * len(ranking.links) < work else 0))
        try:
            ranking.refine(self._deadline(share), within(work))
        except _OutOfTime:
            self._left_out(f"time ran out before the first {ranking.kind} were weighed exactly")
        if rough := sum(finding.estimated for finding in ranking.found.values()):
            self._notes.append(f"{rough} {ranking.kind} have rough figures, which take distant links never to fail")
        return ranking.best_first()

    def _fill(self, ranking: Ranking[Finding], check: Callable[[], None], affordable: Callable[[], bool]) -> None:
        with suppress(_OutOfTime):
            ranking.fill(check, affordable)
        if missing := len(ranking.links) - len(ranking.found):
            self._left_out(f"{missing} of {len(ranking.links)} {ranking.kind} were not weighed")

    def _connecting(self, link: int, rough: bool) -> Addition:
        found = self._evaluator.reliability(self._model.fixed | 1 << link)
        figures = math.exp(-found.loss), unreliability_of(found.loss)
        return Addition(self._model.links[link], *figures, found.interval is not None)
