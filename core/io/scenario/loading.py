"""Loading a scenario: its file, the files that it names and the overrides, with all of their faults at once."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from core.data.errors import InputError
from core.data.network import Network
from core.data.problem import Objective, Problem
from core.data.scenario import Scenario
from core.data.settings import Settings
from core.io import limits, readers
from core.io.build.assembly import assemble
from core.io.build.currency import settle_currency
from core.io.build.directions import merge_directions
from core.io.build.members import listed_links
from core.io.build.named_members import without_risks
from core.io.build.service_notes import note_service
from core.io.build.sites import add_sites
from core.io.contents import Contents
from core.io.draft import Assumption, Caveat, Draft, DraftPart, DraftRisk, Options, Report
from core.io.readers.columns import is_by_name
from core.io.scenario import inline
from core.io.scenario.catalog import bundled, locate
from core.io.scenario.demand_source import DemandSource, unused_traffic, wants_files_own, with_demands
from core.io.scenario.demands import displaced_keys, listed_demands
from core.io.scenario.document import SHAPES, Document, read_document
from core.io.scenario.keys import KEYS, MONEY_KEYS, RULES, given_for, parse_overrides
from core.io.scenario.link_edits import new_prices, repriced, with_added_links
from core.io.scenario.link_names import is_added
from core.io.scenario.rules import note_row_numbers, with_link_ids, with_site_names, with_start_ids
from core.io.scenario.without import taken_out
from core.io.text import decode, read_bytes

_Table = TypeVar("_Table", Problem, Settings)


class Reading(NamedTuple):
    """A scenario, with the ids that its files gave to links. The other links are numbered by position.

    Names of links refer to the network as it is `listed`, before any part is taken out or any price is changed.
    """

    scenario: Scenario
    own_ids: set[str]
    listed: Network


def load_scenario(source: str | Path, overrides: Mapping[str, object], to_solve: bool) -> Scenario:
    return read_scenario(source, overrides, to_solve).scenario


def read_scenario(
    source: str | Path, overrides: Mapping[str, object], to_solve: bool, contents: Contents | None = None
) -> Reading:
    """`contents` is filled in, also if InputError is raised."""
    path = None if source == "-" else locate(source)
    report, scenario = Report(contents=contents or Contents()), None
    loader = _Loader(path, report)
    with report.collecting():
        scenario = loader.load(overrides, to_solve)
    if report.faults or scenario is None:
        if report.contents.unread:
            report.contents.add_header(report.contents.unread)
        faults = limits.abridged(list(dict.fromkeys(report.faults)))
        raise InputError(*faults).within("standard input" if path is None else source)
    return Reading(scenario, loader.own_ids, loader.listed)


class _Loader:
    listed: Network

    def __init__(self, path: Path | None, report: Report) -> None:
        self.path, self.report = path, report
        self.folder = path.parent if path else Path()
        self.sources = [path] if path else []
        self.own_ids: set[str] = set()
        self.risk_links: list[tuple[DraftRisk, list[str]]] = []  # As they were written.

    def load(self, overrides: Mapping[str, object], to_solve: bool) -> Scenario:
        changes = parse_overrides(overrides)
        data = read_bytes(self.path)
        document = self._document(data, changes)
        if document:
            self._set_aside(document, changes)
        values = (document.values if document else {}) | changes
        problem = self._table(Problem, "problem", values)
        settings = self._table(Settings, "solver", values)
        options = Options.of_keys(given_for("network", values))
        if options.modules is None and problem.routes_traffic:
            options = replace(options, modules="all")
        draft = self._described(document, options) if document else readers.read(data, self.path, options, self.report)
        source = self._demand_source(document, options)
        if not (source.demands or source.path) and values.get("terminals") is None and wants_files_own(problem, draft):
            path = self._beside(document.file) if document and document.file else None
            source = DemandSource(draft.demands, path, is_network_file=True)
        draft.counts_years = any(values.get(key) not in (None, ()) for key in MONEY_KEYS)
        network = self._network(draft, options, needs_delay=problem.uses_delay or source.limits_delay)
        currency = settle_currency(draft, values, options, self.report)
        self.listed = network = with_added_links(network, options, currency, draft.price_period, self.report)
        self.own_ids |= {link.id for link in network.links if is_added(link)}
        prices = new_prices(options.prices, network, currency, draft.price_period, self.report)
        self.own_ids -= inline.positions_as_ids(document.structure.get("links", []) if document else [])
        has_links_elsewhere = bool(options.offers or (document and document.file))
        if document and has_links_elsewhere:
            self._note_row_numbers(document, changes, network)
        self._note_row_numbers_of_risks(network, has_links_elsewhere)
        if problem.terminals or problem.hubs:
            problem = with_site_names(problem, draft.names_by_alias())
        problem = with_link_ids(problem, network, self.report)
        settings = with_start_ids(settings, network, self.report)
        traffic, traffic_notes = unused_traffic(source, draft)
        problem = with_demands(problem, source, draft, self.report, bool(traffic))
        if draft.terminals and values.get("terminals") is None and not problem.demands:
            problem = replace(problem, terminals=[name for name in draft.terminals if name not in problem.hubs])
            self.report.notes.append(f"the file names {len(draft.terminals):,} terminals (--terminals)")
        if options.without:
            network, problem = taken_out(options.without, network, problem, currency, self.report)
        network = repriced(network, prices, options, currency, self.report)
        note_service(problem, network, self.report)
        notes = list(dict.fromkeys(self.report.notes))
        # A bundled example says in its file that its figures are made up. With the user's own keys it is theirs.
        is_example = any(entry.path == self.path for entry in bundled()) and not given_for("network", changes)
        if options.strict:
            self.report.faults += [f"--strict refuses this: {note}" for note in notes if isinstance(note, Assumption)]
        # Without an objective that needs bandwidth, only the names of terminals and links are checked.
        asked = problem if to_solve else replace(problem, objective=Objective.MIN_COST, min_bandwidth=None, budgets=())
        asked.check(network)
        return Scenario(
            name=(document and document.name) or (self.path.stem if self.path else "stdin"),
            description=document.description if document else "",
            network=network,
            problem=problem,
            settings=settings,
            notes=tuple(map(str, notes)),
            sources=tuple(self.sources),
            assumptions=tuple(str(note) for note in notes if isinstance(note, Caveat) and not is_example),
            currency=currency,
            details={link.id: link.details for link in draft.links if link.details},
            price_period=draft.price_period,
            traffic=traffic,
            traffic_notes=traffic_notes,
            tickets=draft.evidence,
            bandwidth_unit=draft.bandwidth_unit,
        )

    def _document(self, data: bytes, changes: dict[str, Any]) -> Document | None:
        """The scenario file, or None if the source is a bare network."""
        if not readers.is_scenario(data, self.path, changes.get("file_format")):
            return None
        if changes.get("file_format") == "toml":
            del changes["file_format"]
        document = read_document(decode(data, changes.get("encoding"), self.report), self.report)
        for name, value in document.values.items():
            if KEYS[name].kind == "path" and value:
                document.values[name] = str(self._beside(value))
        return document

    def _set_aside(self, document: Document, changes: dict[str, Any]) -> None:
        for name in displaced_keys(changes):
            if (document.structure.pop(name, None) or document.values.pop(name, None)) and name not in changes:
                self.report.warn(f"set aside the scenario's {name.removesuffix('_file')}")

    def _note_row_numbers(self, document: Document, changes: dict[str, Any], network: Network) -> None:
        for key in RULES:
            if key not in changes and (words := document.values.get(key)):
                numbered = {link.id for link in network.links} - self.own_ids
                note_row_numbers(key, words, numbered, network, self.report)

    def _note_row_numbers_of_risks(self, network: Network, has_links_elsewhere: bool) -> None:
        words = [word for risk, listed in self.risk_links if risk.file or has_links_elsewhere for word in listed]
        ids = {link.id for link in network.links}
        numbered = ids - self.own_ids
        if rows := [id for id in dict.fromkeys(listed_links(words, ids)) if id in numbered]:
            listing = {risk.name for risk, _ in self.risk_links}
            note_row_numbers("risks", rows, numbered, without_risks(network, listing), self.report)

    def _demand_source(self, document: Document | None, options: Options) -> DemandSource:
        """The demands that the user names, with `demands` or `demands_file`."""
        listed = document.structure.get("demands", []) if document else []
        if not options.demands_file:
            return DemandSource(listed_demands(listed, self.report))
        if listed:
            raise InputError("[problem] has demands and demands_file; keep one")
        path = _expanded(options.demands_file)
        with self.report.within(str(path)):
            return DemandSource(readers.read_demands(self._bytes(path), path, options, self.report), path)

    def _beside(self, name: str) -> Path:
        """A scenario written on Windows may use its separator."""
        return self.folder / _expanded(name.replace("\\", "/"))

    def _table(self, kind: type[_Table], table: str, values: dict[str, Any]) -> _Table:
        """A table with a fault is replaced by what can still be checked against the network."""
        given = given_for(table, values)
        with self.report.collecting():
            return kind(**given)
        terminals = given.get("terminals", ())
        return kind(**({"terminals": terminals} if len(set(terminals)) > 1 else {}))

    def _described(self, document: Document, options: Options) -> Draft:
        structure, report = document.structure, self.report
        shapes = [shape for shape in SHAPES if shape in structure or (shape == "file" and document.file)]
        if len(shapes) > 1:
            raise InputError(f"[network] has {' and '.join(shapes)}; keep one (more links can go in offers)")
        sites = inline.listed_nodes(structure.get("nodes", []), report)
        if document.file:
            draft = self._read_beside(self._beside(document.file), options)
        elif "matrix" in structure:
            draft = inline.matrix(structure["matrix"], [node.name for node in sites.nodes], options, report)
        elif "grid" in structure:
            draft = inline.grid(structure["grid"])
        elif shapes or sites.nodes or options.nodes_file:
            draft = inline.listed_links(structure.get("links", []), report)
            if options.directions == "merge":
                merge_directions(draft, options, report)
        else:
            raise InputError("it has no network; add a [network] table with links, file, matrix or grid")
        if sites.nodes:
            add_sites(draft, sites, report)
        draft.risks += inline.listed_risks(structure.get("risks", []), report)
        return draft

    def _network(self, draft: Draft, options: Options, needs_delay: bool) -> Network:
        report, offers = self.report, None
        # Keys that describe the main file's layout say nothing of the others'.
        columns = [entry for entry in options.columns if entry not in report.columns_found or is_by_name(entry)]
        others = replace(options, file_format=None, sheet=None, columns=tuple(columns))
        if options.nodes_file:
            path = _expanded(options.nodes_file)
            with report.within(str(path)):
                sites = readers.read_sites(self._bytes(path), path, others, report, draft.site_names())
            _name_file(path, (*sites.nodes, *sites.risks))
            add_sites(draft, sites, report)
        if options.risks_file:
            path = _expanded(options.risks_file)
            with report.within(str(path)):
                risks = readers.read_risks(self._bytes(path), path, others, report)
            _name_file(path, risks)
            draft.risks += risks
        if options.tickets_file and options.tickets:
            path = _expanded(options.tickets_file)
            with report.within(str(path)):
                draft.tickets = readers.read_tickets(self._bytes(path), path, others, report)
                if not draft.tickets:
                    raise InputError("it lists no ticket, and no rate follows from none")
        if options.offers:
            offers = self._read_beside(_expanded(options.offers), others)
        report.faults += [
            f"columns: no table has a column for {entry!r}; check its header"
            for entry in options.columns
            if entry not in report.columns_found
        ]
        named = [(link, link.id) for link in (*draft.links, *(offers.links if offers else ())) if link.id]
        self.risk_links = [(risk, list(risk.links)) for risk in draft.risks if risk.links]
        network = assemble(draft, offers, options, report, needs_delay)
        self.own_ids = {id for link, id in named if link.id == id}  # Offers may have been numbered anew.
        return network

    def _read_beside(self, path: Path, options: Options) -> Draft:
        with self.report.within(str(path)):
            data = self._bytes(path)
            if readers.is_scenario(data, path, options.file_format):
                raise InputError("it is a scenario; name a network file here, such as a CSV list of links")
            draft = readers.read(data, path, options, self.report)
        _name_file(path, (*draft.links, *draft.nodes, *draft.risks))
        return draft

    def _bytes(self, path: Path) -> bytes:
        self.sources.append(path)
        return read_bytes(path)


def _name_file(path: Path, parts: Iterable[DraftPart]) -> None:
    """Some faults show only once all files are joined, and must still name the right one."""
    lead = f"{path}: "
    for part in parts:
        part.file = lead


def _expanded(name: str) -> Path:
    return Path.home() / name[2:] if name.startswith("~/") else Path(name)
