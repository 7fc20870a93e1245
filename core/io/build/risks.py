"""The risks of a network: those that its files list, and those that only a column names."""

from collections.abc import Sequence

from core.data.parts import Risk
from core.io import limits
from core.io.build import members, tidy
from core.io.build.defaults import note_default
from core.io.build.failure_model import fill_from_outages
from core.io.build.repair_times import mttr_of
from core.io.build.risk_columns import read_risk_columns
from core.io.draft import Draft, DraftPart, DraftRisk, Options, Report, counted, some


def settle_risks(draft: Draft, options: Options, report: Report) -> list[Risk]:
    """The risks with their reliability. Their members are not listed, as each link and site now names its own."""
    members.find_all(draft, report)
    risks = _merged(draft.risks)
    read_risk_columns(draft.links, "risks", risks, options, report)
    read_risk_columns(draft.nodes, "site_risks", risks, options, report)
    parts = [part for part in (*draft.links, *draft.nodes) if part.risks]
    limits.MEMBERS.check(sum(len(part.risks or ()) for part in parts))
    used = {name for part in parts for name in part.risks or ()}
    used |= {risk.name for risk in draft.risks if risk.links}  # Lasting names are resolved later.
    if empty := [name for name in risks if name not in used]:
        report.warn(f"no link or site is in {counted(len(empty), 'risk')}: {some(empty, 3)}")
    fill_from_outages(list(risks.values()), "risk", options, report)
    _add_unlisted(risks, parts, draft, options, report)
    limits.RISKS.check(len(risks))
    tidy.note_lookalikes(risks, report, "risk")
    _fill_default(list(risks.values()), options, report)
    # One that still has no reliability is in the report, and the reading goes on to find the other faults.
    return [
        Risk(
            name,
            risk.reliability or 0.0,
            failure=risk.failure,
            length=risk.length,
            routes=risk.routes,
            mttr=mttr_of(risk),
        )
        for name, risk in risks.items()
    ]


def _merged(risks: Sequence[DraftRisk]) -> dict[str, DraftRisk]:
    """Where several files list a risk, the last figure wins."""
    merged: dict[str, DraftRisk] = {}
    for risk in risks:
        merged.setdefault(risk.name, risk).take_outages(risk)
    return merged


def _add_unlisted(
    risks: dict[str, DraftRisk], parts: Sequence[DraftPart], draft: Draft, options: Options, report: Report
) -> None:
    listed = list(risks)
    unlisted: dict[str, DraftPart] = {}
    for part in parts:
        unlisted |= {name: part for name in part.risks or () if name not in risks and name not in unlisted}
    for name, part in unlisted.items():
        risks[name] = DraftRisk(part.place, name)
        if name in draft.cited_risks:
            where, remedy = draft.cited_risks[name], "list it in [network] risks"
        elif options.risk_reliability is None:
            where, remedy = part.where, "list it in --risks-file, or set risk_reliability (--risk-reliability)"
        else:
            continue
        hint = report.hint(name, listed)
        report.faults.append(f"{where}: the risk {name!r} is not listed, so it has no reliability; {remedy}{hint}")
        risks[name].set_failure(0.0)


def _fill_default(risks: Sequence[DraftRisk], options: Options, report: Report) -> None:
    bare = [risk for risk in risks if risk.reliability is None]
    if options.risk_reliability is None:
        remedy = "add it, or set risk_reliability (--risk-reliability)"
        report.faults += [f"{risk.where}: the risk has no reliability; {remedy}" for risk in bare]
        return
    for risk in bare:
        risk.reliability = options.risk_reliability
    note_default("reliability", options.risk_reliability, bare, len(risks), "risk", report)
    if not bare:
        report.warn("no risk lacks a reliability, so the default for risks is not used")
