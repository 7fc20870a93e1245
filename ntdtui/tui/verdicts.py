"""The verdict above the figures. Each comes in wordings from long to short, so that none has to be cut."""

from rich.text import Text

from core import Objective, Result, Status
from core.io import figures
from core.io.draft import counted
from core.report.designs import is_partial
from core.report.findings import Findings
from core.report.limits import limits
from core.report.verdict import faults, status
from ntdtui.render.text import STYLES, safe
from ntdtui.tui.recording import Recording
from ntdtui.tui.session import Session


def of_result(solve: Recording, result: Result, assumptions: int) -> list[Text]:
    """For a result with a design. The `assumptions` are counted in it, unless they are 0."""
    claim = status(result)
    wordings = [claim.text, *_shorter(result, claim.text)]
    if solve.has_died:
        wordings = ["the solver died; best so far, not proven. R resumes", "the solver died; not proven"]
    assumed = f", on {counted(assumptions, 'assumption')} (i)" if assumptions else ""
    end = ". Suggested:" if result.front else "."
    return [
        Text.assemble((claim.label, STYLES[claim.tone]), (assumed, "yellow"), f": {safe(words)}{end}")
        for words in wordings
    ]


def _shorter(result: Result, full: str) -> list[str]:
    is_proven = result.status is Status.OPTIMAL
    if result.front:
        return [f"{counted(len(result.front), 'design')}, {'all' if is_proven else 'not'} proven"]
    if is_proven:
        return ["proven best within the limits"]
    room_left = full.partition("; ")[2]
    wordings = [f"not proven; {room_left}"] if room_left else []
    is_of_money = result.objective in (Objective.MIN_COST, Objective.MIN_TOTAL_COST)
    if result.gap and 0 < result.gap < 1 and not (is_of_money and (result.bound or 0) < 0):
        return [*wordings, f"not proven; gap {figures.gap(result.gap)} or less"]
    return [*wordings, "not proven optimal"]


def of_running(solve: Recording) -> list[Text]:
    doing, found = f"{solve.activity[0].lower()}{solve.activity[1:]}", ""
    if (so_far := solve.result) and so_far.design:
        found = f"{counted(len(so_far.front), 'design')} so far" if so_far.front else "Best so far"
        if solve.bounds and (gap := solve.bounds[-1].gap) is not None:
            found += f", gap {figures.gap(gap)} or less"
    wordings = [f": {doing}. {found}", f". {found}"] if found else [f": {doing}"]
    return [Text.assemble(("Solving", "bold cyan"), words, "…") for words in wordings]


def of_own_design(session: Session) -> Text:
    lead, trial = Text.assemble(("Your design", "bold magenta"), ": "), session.trial and session.trial.answer
    if not trial:
        return lead.append("evaluating…")
    if broken := broken_limits(trial):
        return lead.append(safe("; ".join(broken)), "bold red")
    return lead.append("within the limits" if limits(session.scenario) else "no limits are set")


def broken_limits(trial: Findings) -> list[str]:
    """What is wrong with a design that the user made."""
    scenario, design = trial.scenario, trial.design
    assert design
    if design.reliability == 0 or is_partial(scenario, design):
        return ["the terminals are not connected"]
    broken = faults(trial, design)
    broken += [f"lacks required link {id}" for id in scenario.problem.require if id not in design.link_ids]
    broken += [f"has forbidden link {id}" for id in scenario.problem.forbid if id in design.link_ids]
    if trial.met and trial.met["reliability"] is None:
        broken.append("too close to the floor to tell")
    return broken
