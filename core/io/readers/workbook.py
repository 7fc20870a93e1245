"""Excel workbooks: sheets of built links, of quotes, of sites, of risks and of demands, or a matrix."""

import re
from collections.abc import Collection
from dataclasses import replace

from core.data.errors import InputError
from core.io.build.sites import add_sites
from core.io.draft import Draft, DraftDemand, DraftLink, DraftRisk, Options, Report, Ticket, counted, some
from core.io.names import split_names
from core.io.readers import demand_table, risk_table, sheet, ticket_table, traffic_matrix
from core.io.readers.demand_headings import traffic_heading
from core.io.readers.headers import TOP_ROWS, find_header, with_one_header_row
from core.io.readers.headings import roles_of
from core.io.readers.paired_ends import with_two_ends
from core.io.readers.statuses import set_status
from core.io.readers.table import text_of
from core.io.readers.xlsx import Sheet, read_sheets

Sheets = dict[str, Sheet]
# What the name of a sheet says of its links. The first that matches counts.
_KINDS = {
    "outdated": r"\b(old|copy|backup|archive|draft|rejected|template|example|v\d+)\b|\(\d+\)",
    "planned": r"quot|offer|candidate|planned|propos|option|potential|future"
    r"|to ?build|not built|angebot|geplant|\bnew\b|\bbids?\b",
    "built": r"built|existing|current|installed|\blive\b|as.is|in.service|inventory|leased|owned|bestand",
    "links": r"^(links|edges|network|circuits|cables|spans|lines?|backbone|topology)$",
}
_RISKS = re.compile(r"(?i)(shared[ _-]?)?(risk([ _-]?group)?|srl?g|duct|conduit)s?|risiken")
_DEMANDS = re.compile(r"(?i)(traffic[ _-]?)?(demands?|traffic|verkehr)([ _-]?(matrix|list))?( ?\([a-z/]+\))?")
_TICKETS = re.compile(r"(?i)\b(tickets?|outages?|incidents?|faults?|störungen)\b")
_TICKET = re.compile(r"(?i)(ticket|incident)[ _]?(id|no\.?|nr\.?|number|#)?")
_SITES = re.compile(r"(?i)(site|node|pop|location|town|sla)s?|cities|standorte")


def read(data: bytes, options: Options, report: Report) -> Draft:
    every = read_sheets(data)
    report.contents.add_sheets(every)
    asked = _asked_for(every, options)
    sheets = _with_two_ends(_visible(every, asked), asked, options, report)
    tickets = _ticket_sheets(sheets, asked, options)
    sheets = {name: page for name, page in sheets.items() if name not in tickets}
    risk_sheets = _risk_sheets(sheets, asked, options)
    sheets = {name: page for name, page in sheets.items() if name not in risk_sheets}
    demand_sheets = _demand_sheets(sheets, asked, options)
    sheets = {name: page for name, page in sheets.items() if name not in demand_sheets}
    site_sheets = _site_sheets(sheets, options)
    has_only_sites = demand_sheets and len(site_sheets) == len(sheets)  # The links are then offers or candidates.
    names = asked or ([] if has_only_sites else _link_sheets(sheets, site_sheets, options))
    parts = {name: sheet.read_links(sheets[name].rows, options, report) for name in names}
    draft = parts[names[0]] if len(names) == 1 else _combined(parts, options, report)
    used = [*names, *[name for name in site_sheets if name not in names][:1]]
    if used[-1] not in names:
        sites = sheet.read_sites(sheets[used[-1]].rows, options, report, draft.site_names())
        add_sites(draft, sites, report)
    for name in risk_sheets if not options.leaves_out("risks") else ():
        draft.risks += risk_table.read_rows(every[name].rows, options, report)
        note = report.notes.append if _RISKS.fullmatch(name) else report.warn
        note(f"read sheet {name!r} as shared risks (--columns risks= leaves them out)")
        used.append(name)
    for name in used:
        _note_unseen(name, every[name], report)
    draft.demand_report.columns_found = report.columns_found
    with draft.demand_report.collecting():
        draft.demands = _demands_in(every, demand_sheets, options, draft.demand_report)
    used += demand_sheets if draft.demands else []
    if options.tickets and not options.tickets_file:
        draft.tickets = [ticket for name in tickets for ticket in _tickets_if_sound(name, every[name], options, report)]
    if unread := [name for name in every if name not in used and name not in tickets]:
        listed = some([f"{name!r} (hidden)" if every[name].is_hidden else repr(name) for name in unread])
        has_links = not asked and any(_has_links(every[name], options) for name in unread)
        note = report.warn if has_links or any(map(_RISKS.fullmatch, unread)) else report.notes.append
        note(f"read the links in sheet {some([*map(repr, names)])}, and not {listed} (--sheet)")
    return draft


def read_sites(data: bytes, options: Options, report: Report, wanted: Collection[str]) -> Draft:
    sheets = _visible(read_sheets(data), [])
    name = (_site_sheets(sheets, options) or [*sheets])[0]
    _note_unseen(name, sheets[name], report)
    return sheet.read_sites(sheets[name].rows, options, report, wanted)


def read_risks(data: bytes, options: Options, report: Report) -> list[DraftRisk]:
    sheets = _visible(read_sheets(data), [])
    tables = [name for name, page in sheets.items() if risk_table.find_header(page.rows, options) is not None]
    names = [name for name in tables if _RISKS.fullmatch(name.strip())] or tables or [*sheets]
    if len(names) > 1 and not _RISKS.fullmatch(names[0].strip()):
        raise InputError(f"the risks could be in any of the sheets {some(names, 12)}; call one Risks")
    for name in names:
        _note_unseen(name, sheets[name], report)
    return [risk for name in names for risk in risk_table.read_rows(sheets[name].rows, options, report)]


def read_demands(data: bytes, options: Options, report: Report) -> list[DraftDemand]:
    sheets = _visible(read_sheets(data), [])
    tables = [name for name, page in sheets.items() if demand_table.is_table(page.rows, options)]
    names = [name for name in sheets if _DEMANDS.fullmatch(name.strip())]
    names = names or [name for name in tables if sheet.TRAFFIC.search(name)] or tables or [*sheets][:1]
    return _demands_in(sheets, names, options, report)


def read_tickets(data: bytes, options: Options, report: Report) -> list[Ticket]:
    sheets = _visible(read_sheets(data), [])
    tables = [name for name, page in sheets.items() if ticket_table.find_header(page.rows, options) is not None]
    names = [name for name in tables if _TICKETS.search(name)] or tables or [*sheets][:1]
    for name in names:
        _note_unseen(name, sheets[name], report)
    return [ticket for name in names for ticket in ticket_table.read_rows(sheets[name].rows, options, report)]


def _with_two_ends(sheets: Sheets, asked: list[str], options: Options, report: Report) -> Sheets:
    """Many a sheet has a column such as Route. It holds links if its name says so, or if no other could."""
    names = [name for name in sheets if not _TICKETS.search(name) and not sheet.TRAFFIC.search(name)]
    if asked:
        names = asked
    elif any(_has_links(sheets[name], options) or _kind(name) in ("built", "links") for name in names):
        names = [name for name in names if _kind(name) in ("built", "planned", "links")]
    rows = {name: list(with_two_ends(sheets[name].rows, options, report)) for name in names}
    return {name: replace(page, rows=rows.get(name, page.rows)) for name, page in sheets.items()}


def _tickets_if_sound(name: str, page: Sheet, options: Options, report: Report) -> list[Ticket]:
    """Nobody asked for this sheet, so a fault in it is no reason to refuse the network."""
    trial, tickets = Report(columns_found=report.columns_found), []
    with trial.collecting():
        tickets = ticket_table.read_rows(page.rows, options, trial)
    if trial.faults:
        report.warn(f"not used in the figures: the past outages in sheet {name!r} ({trial.faults[0]})")
        return []
    note = report.notes.append if _TICKETS.search(name) else report.warn
    note(f"read sheet {name!r} as outage tickets (--no-tickets leaves it out)")
    report.take(trial)
    _note_unseen(name, page, report)
    return tickets


def _demands_in(sheets: Sheets, names: list[str], options: Options, report: Report) -> list[DraftDemand]:
    """Several sheets could be parts of the traffic, or its forecasts for several years."""
    if len(names) > 1:
        raise InputError(f"the demands could be in any of the sheets {some(names, 12)}; call only one Demands")
    if not names:
        return []
    _note_unseen(names[0], sheets[names[0]], report)
    return demand_table.read_rows(sheets[names[0]].rows, options, report, title=names[0])


def _ticket_sheets(sheets: Sheets, asked: list[str], options: Options) -> list[str]:
    """Logs of outages. They name the ends of links too, so they count as such only beside another sheet of links."""
    names = [name for name, page in sheets.items() if name not in asked and _is_log(name, page, options)]
    has_others = any(_has_links(page, options) for name, page in sheets.items() if name not in names)
    return names if has_others else []


def _is_log(name: str, page: Sheet, options: Options) -> bool:
    if _TICKETS.search(name):
        return True
    start = find_header(page.rows, options) if _kind(name) is None else None
    return start is not None and any(_TICKET.fullmatch(text_of(cell)) for cell in page.rows[start][1])


def _demand_sheets(sheets: Sheets, asked: list[str], options: Options) -> list[str]:
    """A sheet Traffic may also be the links, with their load. So it is if no other sheet could hold those."""
    names = [name for name in sheets if sheet.TRAFFIC.search(name) and name not in asked]
    others = {name: page for name, page in sheets.items() if name not in names}
    names = [name for name in names if _DEMANDS.fullmatch(name.strip())] or [
        name for name in names if _holds_traffic(sheets[name])
    ]
    has_others = any(_has_links(page, options) for page in others.values())
    return [name for name in names if has_others or (others and _holds_traffic(sheets[name]))]


def _holds_traffic(page: Sheet) -> bool:
    start = find_header(page.rows, Options())
    if start is not None and sheet.names_ends(page.rows[start]):
        return traffic_heading([text_of(cell) for cell in page.rows[start][1]]) is not None
    return traffic_matrix.find_header(page.rows) is not None


def _risk_sheets(sheets: Sheets, asked: list[str], options: Options) -> list[str]:
    """A sheet Ducts may also be the links, and a sheet Risks a project's register, so its columns must fit too."""
    names = [
        name
        for name, page in sheets.items()
        if _RISKS.fullmatch(name.strip()) and name not in asked
        if risk_table.has_figures(page.rows, options)
        or (options.risk_reliability is not None and risk_table.find_header(page.rows, options) is not None)
    ]
    has_others = any(_has_links(page, options) for name, page in sheets.items() if name not in names)
    return [name for name in names if has_others or (len(sheets) > 1 and not _has_links(sheets[name], options))]


def _visible(sheets: Sheets, asked: list[str]) -> Sheets:
    """A hidden sheet counts only when it is asked for."""
    if visible := {name: page for name, page in sheets.items() if not page.is_hidden or name in asked}:
        return visible
    if sheets:
        raise InputError(f"only hidden sheets have anything in them ({some(sheets)}); name one with --sheet")
    raise InputError("the workbook is empty; list the links under from, to and cost")


def _asked_for(sheets: Sheets, options: Options) -> list[str]:
    if options.sheet is None:
        return []
    names = {name.casefold(): name for name in reversed(sheets)}
    asked = options.sheet.strip().casefold()
    words = [asked] if asked in names else split_names(asked)
    if not words or any(word not in names for word in words):
        raise InputError(f"it has no sheet {options.sheet!r} with anything in it; choose from {some(sheets, 12)}")
    return list(dict.fromkeys(names[word] for word in words))


def _has_links(page: Sheet, options: Options) -> bool:
    if "LINE" in sheet.geometry_kinds(page.rows):
        return True
    return find_header(with_one_header_row(page.rows, options, Report()), options) is not None


def _site_sheets(sheets: Sheets, options: Options) -> list[str]:
    others = {name: page for name, page in sheets.items() if not _has_links(page, options)}
    return [
        name
        for name, page in others.items()
        if find_header(page.rows, options, of_sites=True) is not None
        or name.lower() in ("nodes", "sites")
        or sheet.geometry_kinds(page.rows)
    ] or [name for name, page in others.items() if _SITES.fullmatch(name.strip()) and _has_site_values(page)]


def _has_site_values(page: Sheet) -> bool:
    for _, cells in page.rows[:TOP_ROWS]:
        roles = {role[0] for role in roles_of([text_of(cell) for cell in cells], of_sites=True) if role}
        if "name" in roles and roles & {
            "reliability",
            "failure",
            "mtbf",
            "downtime",
            "cost",
            "weight",
            "min_reliability",
            "max_downtime",
        }:
            return True
    return False


def _kind(name: str) -> str | None:
    return next((kind for kind, words in _KINDS.items() if re.search(words, name.lower().replace("_", " "))), None)


def _link_sheets(sheets: Sheets, site_sheets: list[str], options: Options) -> list[str]:
    """Several sheets combine only where their names say how: one network, and what could be added to it."""
    names = [name for name, page in sheets.items() if _has_links(page, options)]
    names = names or [name for name in sheets if name not in site_sheets] or [*sheets]
    names = [name for name in names if not sheet.TRAFFIC.search(name)] or names
    kinds = [_kind(name) for name in names]
    has_other_offers = options.offers and "built" not in kinds  # They may be these very quotes.
    has_base = "built" in kinds or kinds.count("links") == 1
    if "planned" in kinds and has_base and set(kinds) <= {"planned", "built", "links"} and not has_other_offers:
        return names
    main = [name for name in names if name.lower() in ("links", "edges")]
    if len(main) == 1 and not has_other_offers:  # A sheet of some other kind is no reason to drop the quotes.
        return [name for name in names if name in main or _kind(name) == "planned"]
    names = main or names
    if len(names) > 1:
        raise InputError(
            f"the links could be in any of the sheets {some(names, 12)}; choose one or more with --sheet, "
            "or call them Built and Quotes"
        )
    return names


def _combined(parts: dict[str, Draft], options: Options, report: Report) -> Draft:
    """A row's own status wins over the name of its sheet."""
    has_quotes = any(_kind(name) == "planned" for name in parts)
    links: list[DraftLink] = []
    for name, part in parts.items():
        kind, unmarked = _kind(name), [link for link in part.links if link.existing is None]
        if kind not in ("built", "planned") and has_quotes and unmarked and not options.existing:
            if all(link.cost is None for link in unmarked) and not all(link.rent_columns for link in unmarked):
                kind = "built"
                report.assume(f"took the links in sheet {name!r} as built, since they have no price (--existing)")
            else:
                report.assume(f"took the links in sheet {name!r} as not built, since they have prices (--existing)")
        for link in part.links:
            link.sheet = name
        for link in unmarked if kind in ("built", "planned") else ():
            set_status(link, kind or "")
        built = sum(bool(link.existing) for link in part.links)
        report.notes.append(f"sheet {name!r}: {counted(len(part.links), 'link')}, {built:,} of them built")
        links += part.links
    sites = {site.name: site for part in parts.values() for site in part.nodes}
    placeholders: dict[str, bool] = {}
    for name, is_site in (each for part in parts.values() for each in part.placeholders.items()):
        placeholders[name] = is_site or placeholders.get(name, False)
    return Draft(links, list(sites.values()), is_sheet=True, placeholders=placeholders)


def _note_unseen(name: str, page: Sheet, report: Report) -> None:
    """A filter hides rows that are still meant, so they are read. The user may have meant otherwise."""
    if page.hidden:
        report.assume(f"read what is hidden in sheet {name!r} too: {some(page.hidden, 3)} (delete it, or show it)")
    if page.struck:
        report.assume(f"read what is struck through in sheet {name!r} too: {some(page.struck, 3)} (delete it)")
