"""The commands that give a report's answer again."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from core.data.result import Result, Status
from core.data.settings import Settings
from core.io.names import join_names
from core.io.shell import join_command, split_command
from core.report.findings import Findings

# Each takes a value, and means nothing to `ntd evaluate` or is set anew for it.
_DROPPED_FLAGS = (
    *("--output", "-o", "--links", "--objective", "--require", "--forbid", "--method", "--order", "--threads"),
    *("--max-evaluations", "--patience", "--dp-version", "--rank", "--start", "--jobs", "--scheduler"),
    *("--budgets", "--cancel"),
)


@dataclass(frozen=True)
class Step:
    text: str
    command: str = ""


def reproduction(found: Findings) -> list[Step]:
    names = ", ".join(source.name for source in found.scenario.sources)
    source = f"The data is in {names}. " if names else ""
    if found.command:
        steps = [Step(f"{source}This command computes the answer again:", found.command)]
    else:
        steps = [Step(f"{source}No command was recorded for this report.")]
    result, caveat = found.result, ""
    if result and may_differ(result, found.scenario.settings):
        cause = "was interrupted" if result.interrupted else "is limited by time"
        caveat = f"The search {cause}, so another run may give a different answer. "
    built, cancelled = ([link.id for link in links] for links in (found.new_links, found.cancelled))
    if result and found.design and (command := evaluate_command(found.command, built, cancelled)):
        steps.append(Step(f"{caveat}This command gives the figures of exactly this plan:", command))
    elif caveat:
        steps.append(Step(caveat.strip()))
    return steps


def may_differ(result: Result, settings: Settings) -> bool:
    """Whether the clock or the user ended the search, rather than a proof or a rule of its own."""
    if result.status in (Status.OPTIMAL, Status.INFEASIBLE):
        return any("it is not proven" in note for note in result.notes)  # Another design may win the tie.
    ended_by_rule = settings.is_dp and result.dp is not None and result.dp.finished
    return result.interrupted or (math.isfinite(settings.seconds) and not ended_by_rule)


def evaluate_command(command: str, ids: list[str], cancelled: Sequence[str] = ()) -> str:
    """`ntd evaluate` for these links, reading the files as `command` does. Empty if that is not one of ours."""
    try:
        words = split_command(command.partition("\n")[0], comments=True)
    except ValueError:
        return ""
    if words[:1] != ["ntd"] or len(words) < 3:
        return ""
    kept, rest = ["ntd", "evaluate"], iter(words[2:])
    for word in rest:
        if word in _DROPPED_FLAGS:
            next(rest, None)
        elif word.partition("=")[0] not in (*_DROPPED_FLAGS, "--trace"):
            kept.append(word)
    kept += [f"--cancel={join_names(cancelled)}"] if cancelled else []
    links = join_names(ids)
    links = f'"{links}"' if links.lower() == "none" else links  # Bare, the word means no links.
    return join_command([*kept, *([f"--links={links}"] if links.startswith("-") else ["--links", links])])
