"""The engines of each method, and the course of a solve."""

from collections.abc import Sequence
from dataclasses import replace

from core.compiled.loading import compile_ahead, load
from core.data.failures import constant_factor_note
from core.data.problem import Objective
from core.engines.anneal.chain import anneal
from core.engines.anneal.engine import Annealer
from core.engines.branch.descent import descend
from core.engines.branch.engine import BranchAndBound
from core.engines.construct.engine import Construction
from core.engines.cover.engine import CoverSearch
from core.engines.cuts.engine import BranchAndCut
from core.engines.dp.engine import DeletingProgram, DynamicProgram
from core.engines.feasibility import explain_conflict, rule_out_plain_obstacles
from core.engines.finish import drop_idle_links, measure_existing, offer_starts, replace_estimates
from core.engines.frontier.engine import FrontierProgram
from core.engines.incremental.engine import IncrementalSearch
from core.engines.steiner.engine import SteinerProgram
from core.engines.worst.engine import WorstBound, WorstSearch
from core.engines.worst.weakest import bound_by_weakest_demand
from core.evaluators.demands.groups import evaluate_demands
from core.evaluators.exact.loss import loss
from core.model.model import Model
from core.runtime.engine import Engine
from core.runtime.ledger import Ledger
from core.runtime.scheduler import Scheduler

_SEARCHES: list[type[Engine]] = [CoverSearch, WorstSearch, Annealer, IncrementalSearch]
_PROOFS: list[type[Engine]] = [BranchAndBound, FrontierProgram, SteinerProgram, BranchAndCut, WorstBound]
# A method's stages run one after another, and the engines of a stage side by side.
METHODS: dict[str, list[list[type[Engine]]]] = {
    "dp": [[DynamicProgram]],
    "dp-delete": [[DeletingProgram]],
    "search": [[Construction], [DynamicProgram], _SEARCHES],
    "exact": [[Construction], _PROOFS],
    "auto": [[Construction], [DynamicProgram], _SEARCHES + _PROOFS],
}

_SLOWEST_KERNELS = {"search": (loss, anneal), "exact": (loss, descend), "auto": (loss, descend)}

_ENGINES_SHARE = 0.88  # Of the time limit. The rest goes to an exact figure, if the best design has only an estimate.
_EXPLAINING_EVALUATIONS = 100_000  # Spent on saying what limits that conflict would cost.


def prepare(method: str) -> None:
    """After an install, start compiling the slowest kernels that the method is sure to need, side by side."""
    compile_ahead(_SLOWEST_KERNELS.get(method, ()))


def carry_out(ledger: Ledger, starts: Sequence[Sequence[str]] = ()) -> None:
    """`starts` are the link ids of designs to begin from."""
    if note := constant_factor_note(ledger.model.network, ledger.model.problem):
        ledger.notes.append(note)
    rule_out_plain_obstacles(ledger)
    measure_existing(ledger)
    if ledger.is_proven:
        return
    if ledger.model.problem.demands or ledger.model.hubs:
        load(evaluate_demands)  # The result needs it, and by then a wait could be neither shown nor stopped.
    find_designs(ledger, starts)
    problem = ledger.model.problem
    if ledger.is_proven and not ledger.archive.solutions and (problem.max_cost, problem.max_upfront) != (None, None):
        ledger.reason = explain_conflict(problem, _cheapest_at_the_floors(ledger))


def find_designs(ledger: Ledger, starts: Sequence[Sequence[str]]) -> None:
    offer_starts(ledger, starts)
    weakest = bound_by_weakest_demand(ledger) if ledger.allows(bound_by_weakest_demand) else None
    _run_engines(ledger)
    if weakest and weakest.decides(ledger):
        ledger.notes.append(weakest.note)
    if not ledger.settings.is_dp:
        drop_idle_links(ledger)
    replace_estimates(ledger)


def _run_engines(ledger: Ledger) -> None:
    def is_time_to_finish() -> bool:
        return ledger.elapsed > _ENGINES_SHARE * ledger.settings.seconds and ledger.has_estimates

    for engines in METHODS[ledger.settings.method]:
        Scheduler(ledger, engines, is_time_to_finish).run()


def _cheapest_at_the_floors(ledger: Ledger) -> Ledger:
    """Without the budget; or if there is none, by one-off prices and without their limit."""
    problem = replace(ledger.model.problem, objective=Objective.MIN_COST, max_cost=None)
    if ledger.model.problem.max_cost is None:
        problem = replace(problem, max_upfront=None, years=0)
    settings = replace(ledger.settings, method="exact", max_evaluations=_EXPLAINING_EVALUATIONS)
    aside = Ledger(Model(ledger.model.network, problem), settings, ledger.control, silent=True)
    _run_engines(aside)
    return aside
