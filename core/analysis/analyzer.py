"""The steps of an analysis, and how they share its time.

Counted work chooses between exact and rough figures, so a busy machine chooses the same. The clock only cuts short.
"""

import math
from collections.abc import Callable, Container
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from core.analysis.blocks import Block, blocks_between_terminals
from core.analysis.cuts import Cuts, MinimalCut
from core.analysis.hazard_cuts import CutsWithHazards, critical_risks
from core.analysis.importance import WhatIf
from core.analysis.passes import Passes
from core.analysis.ranking import Finding, Ranking, best_first, by_downtime, by_value_for_money
from core.analysis.vital import with_vital_hazards
from core.compiled.records import WORK_A_SECOND
from core.criteria.report import report_of
from core.data.analysis import LIKELIEST, Addition, Analysis, Cause, Cut, Importance
from core.data.failures import constant_factor_note
from core.data.money import rent_of, rent_worth
from core.data.parts import Node, Risk
from core.data.quantities import total
from core.data.settings import DEFAULT_TIME_LIMIT, Settings
from core.evaluators.diagram.joins import Joins, TooWide
from core.evaluators.evaluator import Evaluator
from core.model.assumptions import is_valid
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
    """Analyses the design of the chosen links and the existing ones that they do not replace.

    The model's other links are the candidates.
    """

    def __init__(self, model: Model, chosen_ids: Container[str], settings: Settings, control: Control) -> None:
        self._model, self._control = model, control
        self._seconds = DEFAULT_TIME_LIMIT if settings.time_limit is None else settings.time_limit
        self._evaluator = Evaluator(model, settings, control.stop, _EVALUATION_SHARE * self._seconds)
        chosen = model.from_indices(place for place, link in enumerate(model.links) if link.id in chosen_ids)
        self._design = model.choices.joined(model.least, chosen)
        self._picked = model.indices(self._design)
        self._candidates: list[int] = model.indices(model.everything & ~self._design).tolist()
        ends = {end for link in model.links_of(self._design) for end in (link.source, link.target)}
        self._unpaid_sites = {name: price for name, price in model.network.site_prices.items() if name not in ends}
        self._notes: list[str] = []
        self._complete = True
        if note := constant_factor_note(model.network, model.problem):
            self._notes.append(note)

    def analysis(self) -> Analysis:
        model = self._model
        reliability = self._evaluator.reliability(self._design)
        found = with_vital_hazards(
            self._analysis(reliability), model, reliability.loss, reliability.interval is not None
        )
        additions = tuple(addition for addition in found.additions if addition.gain > 0)
        rankings = (found.importance, found.causes, additions)
        return replace(
            found,
            additions=additions,
            estimated=any(each.estimated for ranking in rankings for each in ranking),
            complete=self._complete,
            notes=tuple(self._notes),
            seconds=self._control.elapsed,
        )

    def _analysis(self, reliability: Reliability) -> Analysis:
        model = self._model
        design = report_of(self._evaluator, self._design, reliability)
        if reliability.loss == math.inf:
            self._notes.append("the links do not connect the terminals, so only links that would are listed")
            # By a measure of the demands, the design already serves those that it does connect.
            served = design.reliability / math.exp(-model.hazards.vital_loss) if design.reliability else 0.0
            connecting = Ranking(
                "candidates", self._candidates, lambda link, _: self._connecting(link, served), by_value_for_money
            )
            self._fill(connecting, self._deadline(1), lambda: True)
            return Analysis(design=design, additions=tuple(connecting.best_first()), connected=False)
        if reliability.interval:
            self._notes.append("the design is too wide for exact evaluation, so its reliability is an estimate")
        blocks, sites = blocks_between_terminals(model, self._picked)
        cuts = self._cuts()
        importance, causes, additions = self._rank(blocks, cuts, reliability)
        bridges = sorted((int(block.links[0]) for block in blocks if len(block.links) == 1), key=self._weakest_first)
        return Analysis(
            design=design,
            critical_links=tuple(model.links[link] for link in bridges if link < model.real_count),
            critical_sites=tuple(model.sites[site].name for site in sites if site != model.root),
            cuts=tuple(sorted(map(self._cut, cuts), key=lambda cut: -cut.probability)),
            critical_risks=tuple(critical_risks(model, self._picked)),
            importance=tuple(importance),
            causes=tuple(causes),
            additions=tuple(additions),
        )

    def _weakest_first(self, link: int) -> tuple[float, int]:
        return -self._model.links[link].unreliability, link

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
        self._notes.append(f"{what}; a longer time limit would find more")

    def _cuts(self) -> list[MinimalCut]:
        cuts: list[MinimalCut] = []
        model, check = self._model, self._deadline(0.5)
        finder = (
            CutsWithHazards(model, self._picked, check)
            if model.hazards
            else Cuts(model, self._picked, model.terminals, check)
        )
        try:
            cuts.extend(islice(finder.likeliest(), LIKELIEST))
        except _OutOfTime:
            self._left_out(f"time ran out after {len(cuts)} of the likeliest cuts")
        return cuts

    def _cut(self, cut: MinimalCut) -> Cut:
        model = self._model
        links = tuple(model.links[link] for link in cut.links.tolist())
        parts = [model.hazards.parts[hazard] for hazard in sorted(cut.hazards)]
        up = [
            site for site in model.terminals if not parts or set(cut.hazards).isdisjoint(model.hazards.of_sites[site])
        ]
        sides = [[site for site in up if cut.side[site] == far] for far in (True, False)]
        far = min(sides, key=lambda side: (model.root in side, len(side)))
        isolated = tuple(model.sites[site].name for site in far if site not in model.hubs)
        return Cut(
            links=links,
            probability=math.prod([link.unreliability for link in links] + [part.unreliability for part in parts]),
            isolated=isolated,
            sites=tuple(part.name for part in parts if isinstance(part, Node)),
            risks=tuple(part.name for part in parts if isinstance(part, Risk)),
        )

    def _rank(
        self, blocks: list[Block], cuts: list[MinimalCut], reliability: Reliability
    ) -> tuple[list[Importance], list[Cause], list[Addition]]:
        """By passes if the design has no hazards and is narrow enough for them, and else part by part."""
        links, wide = self._model.links, reliability.interval is not None
        weak = [link for cut in cuts for link in cut.links.tolist()][:_WEAK_LINKS]
        weakest = list(dict.fromkeys(weak + sorted(self._picked.tolist(), key=self._weakest_first)))
        weakest = [link for link in weakest if link < self._model.real_count]
        cheapest = sorted(self._candidates, key=lambda link: self._model.table["cost"][link])
        work_each = math.inf if wide else self._evaluator.work
        model, seconds = self._model, _EVALUATION_SHARE * self._seconds
        what_if = WhatIf(model, self._picked, reliability.loss, weak, self._control.stop, seconds)
        causes = self._weigh(self._cause_ranking(cuts, what_if, wide), what_if, 0.3, work_each)
        has_passes = not wide and is_valid(Joins, model.assumptions)
        if has_passes and (passes := self._passes(reliability.loss, work_each * len(links))):
            importance = {link: passes.importance(link) for link in weakest}
            rivals = model.choices.rivals(self._design)
            additions = {link: self._priced(link, passes.addition(link)) for link in cheapest if not rivals >> link & 1}
            replacing = self._addition_ranking([link for link in cheapest if rivals >> link & 1], what_if)
            self._weigh(replacing, what_if, 1, work_each)
            return (
                best_first(importance, by_downtime),
                causes,
                best_first(additions | replacing.found, by_value_for_money),
            )
        importance_ranking = self._importance_ranking(weakest, what_if, blocks, wide)
        return (
            self._weigh(importance_ranking, what_if, 0.5 if cheapest else 1, work_each),
            causes,
            self._weigh(self._addition_ranking(cheapest, what_if), what_if, 1, work_each),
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

    def _importance_ranking(
        self, order: list[int], what_if: WhatIf, blocks: list[Block], wide: bool
    ) -> Ranking[Importance]:
        links, block_of = self._model.links, {link: block for block in blocks for link in block.links.tolist()}

        def weigh(link: int, rough: bool) -> Importance | None:
            block = block_of.get(link)
            rough = rough and (len(block.links) > 1 if block else links[link].reliability == 0)
            birnbaum = what_if.birnbaum(link, block, rough)
            return None if birnbaum is None else Importance(links[link], birnbaum, rough or (wide and birnbaum > 0))

        return Ranking("links", order, weigh, by_downtime)

    def _cause_ranking(self, cuts: list[MinimalCut], what_if: WhatIf, wide: bool) -> Ranking[Cause]:
        parts = self._model.hazards.parts

        def weigh(hazard: int, rough: bool) -> Cause | None:
            birnbaum = what_if.birnbaum_of_hazard(hazard, rough)
            return None if birnbaum is None else Cause(parts[hazard], birnbaum, rough or (wide and birnbaum != 0))

        order = dict.fromkeys([*(hazard for cut in cuts for hazard in cut.hazards), *range(len(parts))])
        return Ranking("sites and risks", list(order), weigh, by_downtime)

    def _addition_ranking(self, order: list[int], what_if: WhatIf) -> Ranking[Addition]:
        def add(link: int, rough: bool) -> Addition | None:
            found = what_if.addition(link, rough)
            return found and self._priced(
                link, Addition(self._model.links[link], found[0], unreliability_of(found[1]), rough)
            )

        return Ranking("candidates", order, add, by_value_for_money)

    def _weigh(self, ranking: Ranking[Finding], what_if: WhatIf, share: float, work_each: float) -> list[Finding]:
        """Exactly if that promises to fit this share of the work; else roughly, and then exactly for the head."""

        def within(work: float) -> Callable[[], bool]:
            last_work = what_if.work + work
            return lambda: what_if.work + work_each < last_work

        work = share * self._work(_EXACT_SHARE)
        self._fill(ranking, self._deadline(share), within(work if work_each * len(ranking.parts) < work else 0))
        try:
            ranking.refine(self._deadline(share), within(work))
        except _OutOfTime:
            self._left_out(f"time ran out before the first {ranking.kind} were weighed exactly")
        if rough := sum(finding.estimated for finding in ranking.found.values()):
            self._notes.append(f"{rough} {ranking.kind} have rough figures, which take distant parts never to fail")
        return ranking.best_first()

    def _fill(self, ranking: Ranking[Finding], check: Callable[[], None], affordable: Callable[[], bool]) -> None:
        with suppress(_OutOfTime):
            ranking.fill(check, affordable)
        if missing := len(ranking.parts) - len(ranking.found):
            self._left_out(f"{missing} of {len(ranking.parts)} {ranking.kind} were not weighed")

    def _connecting(self, link: int, served: float) -> Addition:
        """A link added to a design that leaves terminals out, and whose reliability is `served`."""
        found = self._evaluator.reliability(self._model.choices.joined(self._design, 1 << link))
        figures = max(0.0, math.exp(-found.loss) - served), unreliability_of(found.loss)
        return self._priced(link, Addition(self._model.links[link], *figures, found.interval is not None))

    def _priced(self, link: int, addition: Addition) -> Addition:
        """With the link that it replaces, the cost of the sites that it opens, and its rent."""
        model = self._model
        replaced = model.links_of(model.choices.rivals(1 << link) & self._design) if model.choices else ()
        site_cost = total(self._unpaid_sites.get(end, 0) for end in (addition.link.source, addition.link.target))
        rent = rent_worth(model.problem, rent_of([addition.link]) - rent_of(replaced)) if model.has_rents else 0
        return replace(addition, replaces=replaced[0] if replaced else None, site_cost=site_cost, rent_cost=float(rent))
