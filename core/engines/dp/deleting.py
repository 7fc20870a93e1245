"""The DP that the thesis proposes in its section 6.2: start from the whole network, and delete links.

Row i holds, for each column, the best design that deleting some of the first i links leaves. The columns lie on the
far side of the limit: budgets from the true one up, or floors from the true one up. A cell there keeps a design that
can still afford to lose links, as a cell of the adding DP keeps one that can still afford to gain them.
"""

import random
from dataclasses import replace

import numpy as np

from core.criteria.registry import COST, LOSS
from core.engines.construct.connect import cheap_connection
from core.engines.dp.cell_evaluator import CellEvaluator
from core.engines.dp.columns import Columns, steps
from core.engines.dp.dp_model import DpModel
from core.engines.dp.orders import link_weights
from core.engines.dp.results import Results
from core.engines.dp.rules import Rule
from core.engines.dp.staircase import Entry, Staircase
from core.engines.dp.trace import Trace
from core.evaluators.bandwidth import max_flow
from core.model.assumptions import Assumption, assumes
from core.model.loss import ANY_LOSS, reliability_of
from core.model.model import LinkSet, Model
from core.runtime.ledger import Ledger

_MOST_COLUMNS = 100
_MOST_EFFORT = 400_000  # Cells times links. A large network gets fewer columns, as nearly all its designs are wide.


def deleting_rule(dp_model: DpModel, rule: Rule, cells: CellEvaluator) -> Rule:
    """The adding DP's rule for the same problem, with columns from the limit to the whole network."""
    model, axis = dp_model.model, rule.columns.axis
    choosable = (model.fullest & ~model.fixed).bit_count()
    count = min(_MOST_COLUMNS, max(2, _MOST_EFFORT // max(1, choosable * len(model.links))))
    if axis == "cost":
        most = model.cost(model.fullest)
        saves = "cost" in model.problem.goal.axes or dp_model.criteria.total or dp_model.criteria.upfront
        least = rule.columns.limits[0] if saves else dp_model.max_cost
        limits = steps(min(least, most), most, model.costs.whole, count)
        columns = replace(rule.columns, limits=limits)
    elif axis == "bandwidth":
        widest = max(dp_model.min_bandwidth, max_flow(model, model.indices(model.fullest)))
        floors = steps(dp_model.min_bandwidth, widest, model.bandwidths.whole, count)
        columns = replace(rule.columns, limits=[-floor for floor in reversed(floors)])
    else:
        columns = _reliability_floors(dp_model, cells.reliability(model.fullest, []).safe_loss, count)
    return replace(rule, columns=columns, order="oc10" if model.problem.uses_bandwidth else "oc2")


def _reliability_floors(dp_model: DpModel, least_loss: float, count: int) -> Columns:
    model, most_loss = dp_model.model, dp_model.max_loss
    losses = steps(least_loss, most_loss, False, count) if least_loss < most_loss < ANY_LOSS else [most_loss]
    labels = {loss: reliability_of(loss + model.hazards.vital_loss) for loss in losses}
    return Columns("reliability", losses, (labels | {most_loss: model.problem.min_reliability or 0.0}).__getitem__)


@assumes(Assumption.ONLY_PATHS_MATTER)
def without_dead_ends(model: Model, links: LinkSet) -> LinkSet:
    """A deletion can leave links that lead to no terminal. Their own rows may have passed, so they go with it."""
    while len(model.terminals) < model.node_count:
        picked = model.indices(links)
        u, v = model.table["u"][picked], model.table["v"][picked]
        is_leaf = (np.bincount(np.concatenate([u, v]), minlength=model.node_count) == 1) > model.is_terminal
        if not (dead := model.from_indices(picked[is_leaf[u] | is_leaf[v]]) & ~model.least):
            break
        links = model.choices.completed(links & ~dead)
    return links


class DeletingPass:
    """One table. Beside it goes the *leanest* design, which deletes all that the floors let it.

    Coarse columns would lose that one, and it may be the only one within the budget.
    """

    def __init__(
        self, ledger: Ledger, dp_model: DpModel, rule: Rule, cells: CellEvaluator, order: str, results: Results
    ) -> None:
        self._ledger, self._model, self._check = ledger, ledger.model, dp_model.check
        self._rule, self._cells, self._results = rule, cells, results
        self._links = self._in_order(link_weights(dp_model, order, ledger.notes), order)
        self._table = Staircase(rule.columns)
        self._valued: dict[LinkSet, Entry | None] = {}  # In this row.
        self._trace = Trace(ledger, f"{rule.name}-delete", "link", rule, order) if ledger.control.wants_table else None

    def _in_order(self, weights: list[float], order: str) -> list[int]:
        """The links that may be deleted, the heaviest first."""
        links: list[int] = self._model.indices(self._model.fullest & ~self._model.fixed).tolist()
        if order == "random":
            random.Random(self._ledger.settings.seed).shuffle(links)
        elif order != "lexicographic":
            links.sort(key=lambda link: -weights[link])
        return links

    def fill(self) -> None:
        leanest, evaluated = self._value(self._model.fullest, ()), None
        if leanest is None:  # With choices, the most reliable links need not be the best.
            self._finish(None)
            return
        for link in self._links:
            self._table.items.append(1 << link)
            self._results.start_row(len(self._table.items))
            self._valued = {}
            try:
                for entry in self._table.entries.copy():
                    self._delete(entry, link)
                leanest = min([leanest, *self._delete(leanest, link)], key=lambda entry: entry.solution.cost)
                if not (self._results.solutions or evaluated) and (evaluated := self._answer()):
                    self._results.evaluate(evaluated.solution.links)  # Should time run out, there is a design.
            finally:
                self._results.report()
            if self._trace:
                self._trace.row(self._table)
        self._finish(leanest)

    def _answer(self) -> Entry | None:
        if self._rule.columns.axis == "cost":
            return self._table.entries[0] if self._table.starts[:1] == [0] else None
        return self._table.entries[-1]

    def _delete(self, entry: Entry, link: int) -> list[Entry]:
        """The entry without the link, or with each of its alternatives in its place, where that meets the floors."""
        model, links = self._model, entry.solution.links
        if not links >> link & 1:
            return []
        rivals = model.indices(model.choices.rivals(1 << link)).tolist() if model.choices else []
        designs = [model.choices.completed(links ^ (1 << link)), *(model.choices.joined(links, 1 << r) for r in rivals)]
        if self._ledger.allows(without_dead_ends):
            designs = [without_dead_ends(model, design) for design in designs]
        rows = (*entry.rows, len(self._table.items))
        return [found for design in designs if design != links and (found := self._value(design, rows))]

    def _value(self, links: LinkSet, rows: tuple[int, ...]) -> Entry | None:
        """Let a design compete for its columns. None if it misses a floor, which no further deletion can mend."""
        if links in self._valued:
            return self._valued[links]
        self._check()
        criteria, columns, entry = self._ledger.criteria, self._rule.columns, None
        solution = criteria.evaluate(links, self._cells.reliability(links, []))
        figures, bandwidth = solution.figures, criteria.bandwidth(solution.figures)
        if all(figure <= limit for figure, limit in zip(figures[LOSS:], criteria.limits[LOSS:], strict=True)):
            self._results.consider(solution)
            entry = Entry(rows, solution, self._rule.rank(figures[COST], figures[LOSS], bandwidth))
            figure = {"cost": figures[COST], "reliability": figures[LOSS], "bandwidth": -bandwidth}[columns.axis]
            self._table.enter(columns.place(figure), entry)
        self._valued[links] = entry
        return entry

    def _finish(self, leanest: Entry | None) -> None:
        """Deleting in another order than by cost can end above a budget that the cheapest tree or path meets."""
        entries = [entry for entry in (self._answer(), leanest) if entry] if leanest else []
        if self._model.problem.goal.is_front:
            entries += self._table.entries
        for links in self._results.wide_leftovers(entries):
            self._check()
            self._results.evaluate(links)
        if not self._results.solutions and (connection := cheap_connection(self._model)):
            self._results.evaluate(connection.links)
        self._results.report()
