"""One module for each format of network file. Each gives a Draft, and loads only when a file needs it."""

import re
from importlib import import_module
from pathlib import Path

from core.data.errors import InputError
from core.io.build import tidy
from core.io.draft import Draft, Options, Report
from core.io.text import decode

_MODULES = {
    "gml": "gml",
    "graphml": "graphml",
    "sndlib": "sndlib",
    "json": "node_link",
    "list": "delimited",
    "matrix": "delimited",
}
_BY_SUFFIX = {".toml": "toml", ".gml": "gml", ".graphml": "graphml", ".json": "json", ".csv": "list", ".tsv": "list"}
_BY_CONTENT = {
    "sndlib": r"(?m)\A\s*\?SNDlib|^\s*NODES\s*\(|<networkStructure",
    "graphml": r"\A\s*<(?:[?!]|(?:\w+:)?graphml)",
    "gml": r"(?im)^[ \t]*graph\s*\[",
    "toml": r"(?m)^[ \t]*(?:\[+ *(?:network|problem|solver)\b|(?:network|problem)[\w.]* *=)",
    "json": r"\A\s*(?:\{|\[\s*[\[{])",
}
_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "it is an old or password-protected Excel file; save it as plain .xlsx or CSV",
    b"\x1f\x8b": "it is compressed; unpack it first",
    b"%PDF": "it is a PDF; save the table as .xlsx or CSV",
}


def is_scenario(data: bytes, path: Path | None, file_format: str | None) -> bool:
    if path and path.suffix.lower() == ".toml":
        return True
    return (file_format or _detect(data, path)) == "toml"


def read(data: bytes, path: Path | None, options: Options, report: Report) -> Draft:
    """The network in a file of any format but the scenario's own."""
    draft = _read(data, path, options, report, "read")
    if options.directions == "merge":
        tidy.merge_directions(draft, report)
    tidy.distrust_ids(draft, report)
    return draft


def read_sites(data: bytes, path: Path, options: Options, report: Report) -> Draft:
    """A table of sites, as text or in a workbook."""
    if _detect(data, path) not in ("list", "xlsx"):
        raise InputError("it is not a table; list the sites in CSV or xlsx, under name, latitude and longitude")
    return _read(data, path, options, report, "read_sites")


def _read(data: bytes, path: Path | None, options: Options, report: Report, function: str) -> Draft:
    for start, why in _UNREADABLE.items():
        if data.startswith(start):
            raise InputError(why)
    file_format = options.file_format or _detect(data, path)
    reader = getattr(import_module(f"{__name__}.{_MODULES.get(file_format, 'workbook')}"), function)
    if data.startswith(b"PK\x03\x04") and file_format in ("list", "matrix"):
        reader = getattr(import_module(f"{__name__}.workbook"), function)
    elif file_format != "xlsx":
        return reader(decode(data, options.encoding, report), options, report)
    return reader(data, options, report)


def _detect(data: bytes, path: Path | None) -> str:
    if data.startswith(b"PK\x03\x04"):
        return "xlsx"
    if path and path.suffix.lower() in _BY_SUFFIX:
        return _BY_SUFFIX[path.suffix.lower()]
    # The signs are ASCII, which survives this in every encoding.
    start = data[:65536].replace(b"\0", b"").replace(b"\r", b"\n").decode("ascii", "ignore")
    start = re.sub(r"\s*\n", "\n", re.sub(r"\s{80,}", "\n", start))
    return next((name for name, sign in _BY_CONTENT.items() if re.search(sign, start)), "list")
