"""One module for each format of network file. Each gives a Draft, and loads only when a file needs it."""

from collections.abc import Collection
from importlib import import_module
from pathlib import Path
from types import ModuleType

from core.data.errors import InputError
from core.io.build import members, tidy
from core.io.build.directions import merge_directions
from core.io.draft import Draft, DraftDemand, DraftRisk, Options, Report, Ticket
from core.io.readers.formats import detect, refuse_binary
from core.io.text import decode

_TABLES = ("list", "matrix", "reliability-matrix")
_MAPS = ("kml", "shapefile", "gpkg", "archive")
_MODULES = {
    **dict.fromkeys(_TABLES, "delimited"),
    **dict.fromkeys(("json", "geojson", "ofds"), "json_text"),
    "gml": "gml",
    "graphml": "graphml",
    "sndlib": "sndlib",
    "n2p": "net2plan",
    "dimacs": "dimacs",
    "repetita": "repetita",
    "numbered": "numbered",
}


def is_scenario(data: bytes, path: Path | None, file_format: str | None) -> bool:
    if path and path.suffix.lower() == ".toml":
        return True
    refuse_binary(data)
    return (file_format or detect(data, path)) == "toml"


def read(data: bytes, path: Path | None, options: Options, report: Report) -> Draft:
    """The network in a file of any format but the scenario's own."""
    if (file_format := options.file_format or detect(data, path)) in _MAPS:
        draft = _read_map(data, path, file_format, options, report)
    else:
        reader, content = _opened(data, file_format, options, report)
        draft = reader.read(content, options, report)
    members.find_links(draft.risks, draft.links, report)  # While the links still have the file's own ids.
    merge_directions(draft, options, report)
    tidy.distrust_ids(draft, report)
    return draft


def read_sites(data: bytes, path: Path, options: Options, report: Report, wanted: Collection[str]) -> Draft:
    """A list of sites, as text, in a workbook or on a map. `wanted` holds the names that the links use."""
    if (file_format := detect(data, path)) in _MAPS:
        return _read_map(data, path, file_format, options, report).without_links()
    if file_format not in ("list", "xlsx", "json"):
        raise InputError("it is not a table; list the sites in CSV or xlsx, under name, latitude and longitude")
    reader, content = _opened(data, file_format, options, report)
    return reader.read_sites(content, options, report, wanted)


def read_risks(data: bytes, path: Path, options: Options, report: Report) -> list[DraftRisk]:
    """A table of risks, as text or in a workbook."""
    if (file_format := detect(data, path)) not in ("list", "xlsx"):
        raise InputError("it is not a table; list the risks in CSV or xlsx, under Risk and Availability")
    reader, content = _opened(data, file_format, options, report)
    return reader.read_risks(content, options, report)


def read_demands(data: bytes, path: Path, options: Options, report: Report) -> list[DraftDemand]:
    """A list of demands or a traffic matrix, as text or in a workbook; or the demands of a network file."""
    if (file_format := detect(data, path)) not in ("list", "xlsx", "repetita", "sndlib", "n2p", "json"):
        raise InputError("it is not a table; list the demands in CSV or xlsx, under From, To and Traffic")
    reader, content = _opened(data, file_format, options, report)
    if file_format in ("list", "xlsx", "repetita"):
        return reader.read_demands(content, options, report)
    draft = reader.read(content, options, Report())
    report.take(draft.demand_report)
    return draft.demands


def read_tickets(data: bytes, path: Path, options: Options, report: Report) -> list[Ticket]:
    """A log of outages, as text or in a workbook."""
    if (file_format := detect(data, path)) not in ("list", "xlsx"):
        raise InputError("it is not a table; list the tickets in CSV or xlsx, under Link, Start and Duration (h)")
    reader, content = _opened(data, file_format, options, report)
    return reader.read_tickets(content, options, report)


def _read_map(data: bytes, path: Path | None, file_format: str, options: Options, report: Report) -> Draft:
    from core.io.readers import map_files

    return map_files.read(data, path, file_format, options, report)


def _opened(data: bytes, file_format: str, options: Options, report: Report) -> tuple[ModuleType, bytes | str]:
    """The format's module, and the content as that takes it."""
    refuse_binary(data)
    if file_format not in _MODULES or (file_format in _TABLES and data.startswith(b"PK\x03\x04")):
        return import_module(f"{__name__}.workbook"), data
    return import_module(f"{__name__}.{_MODULES[file_format]}"), decode(data, options.encoding, report)
