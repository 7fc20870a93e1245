"""Times to repair, which say how often outages come. A network whose files tell nothing of that is given none."""

from collections.abc import Sequence
from dataclasses import replace

from core.data.parts import Risk
from core.data.quantities import rounded
from core.data.repairs import REPAIR_HOURS
from core.data.units import HOURS_A_YEAR
from core.io.draft import CANNOT_FAIL, Draft, DraftPart, Options, Report, counted, some


def mttr_of(part: DraftPart) -> float | None:
    """Its own, or else from how long it is down and how often it fails. An outage takes time, so 0 is no figure."""
    if part.mttr or not (part.outage_rate or part.mtbf):
        return part.mttr or None
    if not part.reliability or not (down := _failure_of(part)):
        return None
    return rounded(part.mtbf * down / part.reliability if part.mtbf else down * HOURS_A_YEAR / part.outage_rate, 6)


def _failure_of(part: DraftPart) -> float:
    """A part without a figure never fails."""
    return 0.0 if part.reliability is None else part.unreliability


def with_repair_times(draft: Draft, risks: list[Risk], options: Options, report: Report) -> list[Risk]:
    """Give every part that can fail a time to repair, if any has one or `repair_hours` is set. Returns the risks."""
    parts: list[DraftPart] = [*draft.links, *draft.nodes]
    for part in parts:
        part.mttr = mttr_of(part)
    if options.repair_hours is None and not any(part.mttr for part in parts) and not any(risk.mttr for risk in risks):
        return risks
    hours = options.repair_hours or REPAIR_HOURS
    bare: dict[str, list[DraftPart]] = {
        "link": [link for link in draft.links if link.mttr is None and _failure_of(link)],
        "site": [site for site in draft.nodes if site.mttr is None and _failure_of(site)],
    }
    for part in (*bare["link"], *bare["site"]):
        part.mttr = hours
    counts = {noun: len(own) for noun, own in bare.items()}
    counts["risk"] = sum(not risk.mttr and risk.unreliability > 0 for risk in risks)
    if whose := " and ".join(counted(count, noun) for noun, count in counts.items() if count):
        note = report.notes.append if options.repair_hours else report.warn
        note(f"for how often outages come, the MTTR of {whose} is taken to be {hours:g} h (--repair-hours)")
    return [risk if risk.mttr or not risk.unreliability else replace(risk, mttr=hours) for risk in risks]


def note_perfect_links(links: Sequence[DraftPart], report: Report) -> None:
    """A record without an outage is easily read as a promise. Where no link fails, that is plainly meant."""
    perfect = [link for link in links if link.reliability == 1 and not link.failure and not link.risks]
    is_by_record = any(link.downtime == 0 or link.outage_rate == 0 for link in perfect)
    if perfect and (len(perfect) < len(links) or is_by_record):
        names = some([f"{link.id} ({link.label})" for link in perfect], 3)
        advice = (
            "; no outage so far does not mean none to come, so leave the 0 out or use tickets" if is_by_record else ""
        )
        report.warn(f"{CANNOT_FAIL} {counted(len(perfect), 'link')} cannot fail: {names}{advice}")
