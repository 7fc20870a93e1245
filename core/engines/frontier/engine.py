"""An exact DP for narrow networks. It takes the steps of the frontier algorithm from the last to the first.

At each it tries every option on every partial design, and drops those that cannot reach a box of the ledger or that
others beat. What is left at the end is the whole cost-reliability front within the boxes.
"""

from collections.abc import Generator, Iterator

import numpy as np

from core.compiled.jit import Floats, Ints, Matrix
from core.compiled.records import WORK_A_SECOND
from core.criteria.registry import COST, LOSS
from core.engines.frontier.designs import Designs, extended, in_boxes, least_figures, nothing_decided
from core.engines.frontier.dominance import KEPT, Candidates, filter_designs, make_filter
from core.engines.frontier.parameters import PARAMETERS
from core.engines.frontier.stages import OutOfReach, Stage, stages_of
from core.engines.inputs import links_taken_as_given
from core.evaluators.diagram.layers import FIRST_OPEN
from core.evaluators.diagram.plan import plan_of
from core.model.assumptions import Assumption, assumes
from core.model.model import LinkSet
from core.model.tolerances import NOISE, rounding_error
from core.runtime.engine import DONE, Engine
from core.runtime.worker import Worker

# The share of R and of 1 - R that all steps together may give away. Of the loss that is at most 1.45 times as much.
_SLACK = NOISE / 2


@assumes(
    Assumption.CONNECTS_TERMINALS,
    Assumption.INDEPENDENT_LINKS,
    Assumption.COSTS_ADD_UP,
    Assumption.SAME_SITES,
    Assumption.ANY_UNION,
    Assumption.TWO_CRITERIA,
    Assumption.MONOTONE,
    Assumption.ONLY_PATHS_MATTER,
)
class FrontierProgram(Engine):
    """It runs on the first worker alone."""

    def __init__(self, worker: Worker) -> None:
        super().__init__(worker)
        self._pieces = self._run() if worker.number == 0 else iter(())
        self._given = links_taken_as_given(self.ledger)
        self._weight = PARAMETERS.unlikely_weight
        self._last_work = self._filter_work = 0

    def advance(self, work: int) -> float:
        self._last_work = self.worker.work + work
        try:
            for _ in self._pieces:
                if self.worker.work >= self._last_work or self.ledger.is_over:
                    return self._weight
        except OutOfReach:
            pass
        return DONE

    def _run(self) -> Iterator[None]:
        """All its work, with a pause after each piece."""
        stages = yield from self._stages()
        slack = _SLACK / sum(len(stage.options) > 1 or stage is stages[0] for stage in stages)
        designs = nothing_decided(self.model.cost(self._given), stages[-1].successors.size)
        origins: list[Ints] = []
        kept = 0
        for done, stage in enumerate(reversed(stages)):
            designs = self._within_reach(designs, stage)
            if len(designs.costs) > 1 and (len(stage.options) > 1 or stage is stages[0]):
                before = self._filter_work
                designs = yield from self._unbeaten(designs, slack)
                self._look_ahead(self._filter_work - before, stages[: len(stages) - done - 1])
            origins.append(designs.origins)
            if (kept := kept + len(designs.costs)) > PARAMETERS.most_kept:
                raise OutOfReach
            yield
        yield from self._conclude(designs, stages, origins[::-1])

    def _stages(self) -> Generator[None, None, list[Stage]]:
        model, stages = self.model, []
        if len(model.links) > min(PARAMETERS.most_links, PARAMETERS.most_links_a_node * model.node_count + 16):
            raise OutOfReach
        plan = plan_of(model, model.indices(model.everything), PARAMETERS.order_work, self.worker.workspace)
        self.worker.spend(PARAMETERS.step_work + PARAMETERS.link_work * len(model.links))
        if plan is None or plan.width > PARAMETERS.widest:
            raise OutOfReach
        for stage in stages_of(model, plan, self._given):
            stages.append(stage)
            self.worker.spend(PARAMETERS.step_work)
            yield
        return stages

    def _within_reach(self, designs: Designs, stage: Stage) -> Designs:
        """The extended designs that may yet lie in a box."""
        count = len(designs.costs) * len(stage.options)
        entries = count * len(stage.masses)
        if count > PARAMETERS.most_candidates or entries > PARAMETERS.most_entries:
            raise OutOfReach
        self.worker.spend(PARAMETERS.step_work + entries + PARAMETERS.candidate_work * count)
        designs = extended(designs, stage)
        return designs.take(np.flatnonzero(in_boxes(*least_figures(designs, stage), self._widened_boxes())))

    def _unbeaten(self, designs: Designs, slack: float) -> Generator[None, None, Designs]:
        designs = designs.take(np.lexsort((designs.fails.sum(axis=1), -designs.works.sum(axis=1), designs.costs)))
        works, fails = (np.ascontiguousarray(chances[:, FIRST_OPEN:]) for chances in (designs.works, designs.fails))
        with np.errstate(divide="ignore"):
            candidates = Candidates(designs.costs, works, fails, fails / works, np.zeros(len(works), np.uint8), slack)
        scratch, workspace = make_filter(works.shape[1]), self.worker.workspace
        place = rivals = 0
        while place < len(works):
            yield
            before = self.worker.work
            place, rivals = filter_designs(
                candidates, scratch, place, rivals, self._last_work, workspace.meter, workspace.stop
            )
            self._filter_work += self.worker.work - before
            if rivals == len(scratch.rivals):
                raise OutOfReach
        return designs.take(np.flatnonzero(candidates.verdicts == KEPT))

    def _look_ahead(self, step_work: int, stages: list[Stage]) -> None:
        """Set the weight, or give up, by what the steps to come would take if each were like the last."""
        promised = step_work * len(stages)
        if promised > PARAMETERS.most_share * self.ledger.settings.seconds * WORK_A_SECOND:
            raise OutOfReach
        self._weight = PARAMETERS.likely_weight if promised < PARAMETERS.little_work else PARAMETERS.unlikely_weight

    def _conclude(self, designs: Designs, stages: list[Stage], origins: list[Ints]) -> Iterator[None]:
        """Offer the whole designs, and rule out the boxes that are left.

        Every design in a box is matched, but for noise, by one of these. Once the ledger has that one's exact
        figures and finds it feasible, the other is not needed. But where it just misses a limit the other may meet
        it, so the boxes around it stay open.
        """
        ledger, (costs, losses) = self.ledger, least_figures(designs, stages[0])
        doubtful = []
        for place in np.argsort(costs if ledger.archive.ranked[0] == COST else losses, kind="stable").tolist():
            figures = np.array([costs[place], losses[place]])
            if (figures <= self._widened_boxes()).all(axis=1).any():
                solution, _ = self.worker.offer(self._given | _links_of(place, stages, origins))
                if solution.is_estimated or np.greater(solution.figures, ledger.criteria.limits).any():
                    doubtful.append(figures)
                self.worker.spend(PARAMETERS.step_work + PARAMETERS.tracing_work * len(stages))
                yield
        boxes = ledger.open_boxes
        for figures in doubtful:
            boxes = boxes[(figures > self._widened(boxes)).any(axis=1)]
        ledger.rule_out(boxes)

    def _widened_boxes(self) -> Matrix:
        return self._widened(self.ledger.archive.by_cost_and_loss(self.ledger.open_boxes))

    def _widened(self, boxes: Matrix) -> Floats:
        """Boxes that hold our figures for whichever design stands in for one that lies in these."""
        rounding = 2 * rounding_error(len(self.model.links))
        return boxes[:, [COST, LOSS]] * (
            1 + np.array([0 if self.model.costs.whole else rounding, 2 * _SLACK + rounding])
        )


def _links_of(place: int, stages: list[Stage], origins: list[Ints]) -> LinkSet:
    """Trace a whole design back through the options that made it."""
    links = 0
    for step, stage in enumerate(stages):
        grown_from = len(origins[step + 1]) if step + 1 < len(stages) else 1
        option, place = divmod(int(origins[step][place]), grown_from)
        links |= stage.options[option].links
    return links
