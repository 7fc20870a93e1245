"""Which format a file has. Its content tells, whatever its extension; a format that ntd cannot read is named."""

import io
import re
from pathlib import Path

from core.data.errors import InputError

_BY_SUFFIX = {
    ".toml": "toml",
    ".gml": "gml",
    ".graphml": "graphml",
    ".json": "json",
    ".geojson": "json",
    ".n2p": "n2p",
    ".kml": "kml",
    **dict.fromkeys((".stp", ".col", ".clq", ".dimacs"), "dimacs"),
}
MAP_MEMBERS = (".kml", ".shp", ".gpkg", ".geojson")  # A zip archive with one of these is a map.
_BY_START = {b"SQLite format": "gpkg", b"\0\0\x27\x0a": "shapefile"}
_XML = r"\A\s*<(?:[?!]|[\w:]+[\s>])"
# The first that matches wins. JSON and XML come first, since their text may hold anything.
_BY_CONTENT = {
    "json": r'\A\s*(?:\{\s*["}]|\[\s*(?:\{|\[\s*["\d]))',
    "kml": rf"\A(?={_XML})(?s:.*?)<(?:\w+:)?(?:kml|Placemark)[\s>]",
    "sndlib": rf"\A\s*\?SNDlib|{_XML}(?s:.*)<networkStructure",
    "graphml": rf"\A(?={_XML})(?s:.*)<(?:\w+:)?graphml\b",
    "n2p": rf"\A(?={_XML})(?>(?s:.*?)<network\b)(?s:.*)(?:\bxCoord=|<layer\b|<physicalTopology|<demandSet)",
    "repetita": r"(?i)\A\s*(?:#.*\n)*+[ \t]*(?:NODES(?:[ \t]+\d+)?\n[ \t]*label[ \t]+x[ \t]+y\n"
    r"|DEMANDS(?:[ \t]+\d+)?\n[ \t]*label[ \t]+src[ \t]+dest[ \t]+bw\n)",
    "toml": r"(?m)^[ \t]*(?:\[+ *(?:network|problem|solver)(?:\.\w+)? *\]+ *(?:#|$)|(?:network|problem)[\w.]* *=)",
}
_NUMBERED = {
    "Pajek": r"(?im)^\*(?:vertices|network|arcs|edges)\b",
    "Matrix Market": r"(?i)\A\s*%+MatrixMarket",
    "UCINET's DL": r"(?i)\A\s*dl[\s,]+n\s*=",
    "the Trivial Graph Format": r"\A\s*(?:\d+(?: [^\d\s].*)?\n)++#[ \t]*\n\d+ \d+",
}
_BY_LINE = {
    "sndlib": r"(?m)^[ \t]*NODES\s*\(\s*(?:$|#|\S+\s*[()])",
    "gml": r"(?im)^[ \t]*graph\s*\[|\A\s*Creator\s+\"[^\"]*\".{0,80}graph\s*\[",
    "dimacs": r"(?im)\A\s*33D32945|^[ \t]*SECTION[ \t]+Graph\b"
    r"|\A\s*(?:[c#%](?:[ \t].*)?\n\s*)*+(?:p[ \t]+(?:g[ \t]*$|[a-z]{2,}[ \t]+\d+[ \t]+\d+[ \t]*$)"
    r"|(?:e[ \t]+\d+[ \t]+\d+.*(?:\n|\Z)){2,}+\s*\Z)",
}
_BINARY = {
    b"\xd0\xcf\x11\xe0": "it is an old or password-protected Excel file; save it as plain .xlsx or CSV",
    b"\x1f\x8b": "it is compressed; unpack it first",
    b"BZh9": "it is compressed; unpack it first",
    b"\xfd7zXZ": "it is compressed; unpack it first",
    b"%PDF": "it is a PDF; save the table as .xlsx or CSV",
}
# Each would otherwise pass for a list of links, or fail for a reason that misleads.
_FOREIGN = {
    "Graphviz's DOT": r"(?i)\A(?:\s|//.*+|#.*+|/\*(?s:.*?)\*/)*+"
    r"(?:strict\s+)?(?:di)?graph\b\s*(?:\"[^\"]*\"|\w+)?\s*\{",
    "TSPLIB": r"(?m)^[ \t]*(?:NODE_COORD_SECTION|EDGE_WEIGHT_(?:TYPE|SECTION)|EDGE_DATA_SECTION)",
    "LEDA": r"(?m)^LEDA\.GRAPH",
    "Tulip": r"\A\s*\(tlp\b",
    "LEMON's LGF": r"(?m)^@(?:nodes|arcs|edges)\b",
    "GUESS's GDF": r"(?im)^(?:node|edge)def>",
    "Netdraw's VNA": r"(?im)^\*(?:node|tie) data",
    "MATPOWER": r"(?m)^[ \t]*(?:function\s+mpc\b|mpc\.(?:bus|branch)\s*=)",
    "BRITE": r"\A\s*Topology: *\( *\d+ Nodes",
    "TNTP": r"(?m)^<NUMBER OF (?:ZONES|NODES|LINKS)>",
    "Rocketfuel": r"(?m)^\d+ @\S+.{0,200}-> *[<{=]",
    "OMNeT++'s NED": r"(?m)^[ \t]*(?:submodules|connections(?: allowunconnected)?):[ \t]*\n.*(?:<-+>|-->|: *\w+ *[{;])",
    "AMPL": r"(?m)^[ \t]*(?:set|param)\b.{0,200}:=",
    "Mermaid": r"\A\s*(?:graph|flowchart) +(?:TD|TB|LR|RL|BT)\b",
    "YAML": r"(?m)^[ \t]*(?:nodes|links|edges|network|topology):[ \t]*\n[ \t]*(?:- |[\w-]+:)",
}
_FOREIGN_XML = {"gexf": "GEXF", "gpx": "GPX", "osm": "OpenStreetMap's XML", "gxl": "GXL", "svg": "SVG", "html": "HTML"}
_FOREIGN_XML |= {"mxfile": "draw.io's XML", "Workbook": "Excel 2003 XML", "FeatureCollection": "the geographers' GML"}
_FOREIGN_SUFFIXES = {".adjlist": "an adjacency list", ".metis": "METIS", ".tgf": "the Trivial Graph Format"}


def detect(data: bytes, path: Path | None) -> str:
    """The name of the format, or of the family "numbered". Raises InputError for one that ntd does not read."""
    refuse_binary(data)
    if data.startswith(b"PK\x03\x04"):
        return "archive" if _holds_map(data, path) else "xlsx"
    if binary := next((name for start, name in _BY_START.items() if data.startswith(start)), None):
        return binary
    start = _start_of(data)
    suffix = path.suffix.lower() if path else ""
    if found := _first(_BY_CONTENT, start):
        return found
    if re.match(_XML, start) and (root := re.search(r"<(?:\w+:)?(\w+)[\s>]", start)) and root[1] in _FOREIGN_XML:
        raise unread(_FOREIGN_XML[root[1]], is_text=False)
    if _first(_NUMBERED, start):
        return "numbered"
    if foreign := _first(_FOREIGN, start) or _FOREIGN_SUFFIXES.get(suffix):
        raise unread(foreign)
    by_suffix = _BY_SUFFIX.get(suffix, "graphml" if re.match(r"\s*<[?!]", start) else "list")
    return _first(_BY_LINE, start) or by_suffix


def numbered_dialect(text: str) -> str:
    """Which of the formats that `detect` calls "numbered" it is."""
    if not (dialect := _first(_NUMBERED, _start_of(text[:65536].encode()))):
        raise InputError("its format is unclear; name it with --file-format")
    return dialect


def _start_of(data: bytes) -> str:
    """The signs of formats are ASCII, which survives this in every encoding."""
    start = data[:65536].replace(b"\0", b"").replace(b"\r", b"\n").decode("ascii", "ignore")
    return re.sub(r"\s*\n", "\n", re.sub(r"\s{80,}", "\n", start))


def _holds_map(data: bytes, path: Path | None) -> bool:
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return any(name.lower().endswith(MAP_MEMBERS) for name in archive.namelist())
    except (zipfile.BadZipFile, ValueError, OSError, NotImplementedError):  # Its reader will say what is wrong.
        return path is not None and path.suffix.lower() in (".kmz", ".zip")


def refuse_binary(data: bytes) -> None:
    for start, why in _BINARY.items():
        if data.startswith(start):
            raise InputError(why)


def _first(signs: dict[str, str], text: str) -> str | None:
    return next((name for name, sign in signs.items() if re.search(sign, text)), None)


def unread(name: str, is_text: bool = True) -> InputError:
    other_way = " (if it is a plain list of links, set --file-format list; for a matrix, matrix)" if is_text else ""
    return InputError(
        f"its format is {name}, which ntd does not read; save it as CSV with from and to, GraphML, GML or GeoJSON"
        + other_way
    )
