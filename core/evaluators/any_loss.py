"""The exact loss under whichever model holds: of links alone, with hazards, or of a measure of the demands."""

import math
from typing import NamedTuple

from core.compiled.address import address_of, by_address
from core.compiled.jit import Flags, Floats, Ints, inline, kernel
from core.compiled.records import Links
from core.compiled.stop import StopFlag
from core.evaluators.demands.groups import evaluate_demands
from core.evaluators.demands.passes import GAVE_UP
from core.evaluators.demands.workspace import NO_DEMAND_WORKSPACE, DemandWorkspace, make_demand_workspace
from core.evaluators.exact.loss import call_loss, loss
from core.evaluators.exact.reduce import failures_allowed, loss_at_least, loss_of
from core.evaluators.exact.workspace import FEW_STATES, Workspace, make_workspace
from core.evaluators.hazards.loss import BELOW_ROUNDING, call_hazard_loss, hazard_loss
from core.evaluators.hazards.workspace import NO_HAZARD_WORKSPACE, HazardWorkspace, make_hazard_workspace
from core.model.loss import loss_from
from core.model.model import Model
from core.model.relaxation import least_true_loss

_call_evaluate_demands = by_address(evaluate_demands)


class Workspaces(NamedTuple):
    """Each evaluator's workspace, empty unless the model needs it. `address` is that of its measure's kernel."""

    demands: DemandWorkspace
    hazards: HazardWorkspace
    exact: Workspace
    address: int


def make_workspaces(
    model: Model, stop: StopFlag, most_states: int = FEW_STATES, for_demands: bool = False
) -> Workspaces:
    """For the model's own measure, or else `for_demands`, to evaluate each of those."""
    hazards = model.all_hazards if for_demands else model.hazards
    at_risk = sum(map(bool, hazards.of_links))
    exact = make_workspace(model.node_count + at_risk, len(model.links) + at_risk, stop, most_states)
    if for_demands or model.measure.uses_demands:
        demands = make_demand_workspace(model, len(hazards.parts), exact)
        return Workspaces(demands, make_hazard_workspace(hazards, exact), exact, address_of(evaluate_demands))
    if hazards:
        return Workspaces(NO_DEMAND_WORKSPACE, make_hazard_workspace(hazards, exact), exact, address_of(hazard_loss))
    return Workspaces(NO_DEMAND_WORKSPACE, NO_HAZARD_WORKSPACE, exact, address_of(loss))


@inline
def _measure_loss(
    links: Links,
    picked: Ints,
    is_terminal: Flags,
    terminal_count: int,
    ceiling: float,
    work_limit: int,
    spaces: Workspaces,
) -> tuple[float, bool]:
    """As `loss`, under a measure of the demands. It is infinite if the links do not connect the terminals."""
    demands, hazards, exact, address = spaces
    cut_loss, _ = call_loss(hazards.loss_address, (links, picked, is_terminal, terminal_count, math.inf, 0, exact))
    if cut_loss == math.inf:
        return cut_loss, True
    least = least_true_loss(cut_loss, demands.share)
    if work_limit == 0 or least > ceiling or not demands.gives_measure:
        return least, False
    most_fails = failures_allowed(ceiling)
    arguments = links, picked, most_fails, work_limit, 0.0, demands, hazards, exact
    works, fails, dropped = _call_evaluate_demands(address, arguments)
    if dropped == GAVE_UP:
        return max(least, loss_at_least(fails)), False
    return (loss_of(works, fails) if works > 0 else math.inf), True


@inline
def design_loss(
    links: Links,
    picked: Ints,
    is_terminal: Flags,
    terminal_count: int,
    ceiling: float,
    work_limit: int,
    spaces: Workspaces,
) -> tuple[float, bool]:
    """As `loss`, under the whole model."""
    if len(spaces.demands.found) > 0:
        return _measure_loss(links, picked, is_terminal, terminal_count, ceiling, work_limit, spaces)
    if len(spaces.hazards.links) == 0:
        return call_loss(
            spaces.address, (links, picked, is_terminal, terminal_count, ceiling, work_limit, spaces.exact)
        )
    arguments = (
        links,
        picked,
        is_terminal,
        terminal_count,
        ceiling,
        work_limit,
        BELOW_ROUNDING,
        spaces.hazards,
        spaces.exact,
    )
    low, high = call_hazard_loss(spaces.address, arguments)
    return low, low == high


@kernel
def _whole_loss(
    links: Links, picked: Ints, is_terminal: Flags, terminal_count: int, work_limit: int, spaces: Workspaces
) -> tuple[float, bool]:
    return design_loss(links, picked, is_terminal, terminal_count, math.inf, work_limit, spaces)


def loss_within(model: Model, picked: Ints, work_limit: int, spaces: Workspaces) -> tuple[float, bool]:
    """The loss and True, or a lower bound on it and False if that would take more work."""
    arguments = model.table, picked, model.is_terminal, len(model.terminals)
    if spaces.hazards is NO_HAZARD_WORKSPACE:  # It has fewer arrays to pass.
        return loss(*arguments, math.inf, work_limit, spaces.exact)
    least, is_exact = _whole_loss(*arguments, work_limit, spaces)
    if is_exact or work_limit == 0 or model.measure.formula is not None:
        return least, is_exact
    demands, hazards, exact, _ = spaces
    if evaluate_demands(model.table, picked, math.inf, work_limit, 0.0, demands, hazards, exact)[2] == GAVE_UP:
        return least, False
    return measure_loss(model, demands.found["down"]), True


def measure_loss(model: Model, failures: Floats) -> float:
    """The loss under a measure of the demands, from each one's chance of failing."""
    fails = min(1.0, model.measure.unreliability(failures.tolist(), model.demands.table.shares.tolist()))
    return loss_from(1 - fails, fails)
