"""The map formats that are not JSON, by themselves or in a zip archive such as a KMZ."""

import io
import lzma
import posixpath
import zipfile
import zlib
from pathlib import Path

from core.data.errors import InputError
from core.io import limits
from core.io.draft import Draft, Options, Report, some
from core.io.maps.content import MapContent
from core.io.maps.drafting import map_draft
from core.io.readers import geojson, geopackage, json_text, kml, shapefile
from core.io.readers.formats import MAP_MEMBERS
from core.io.text import decode, read_bytes

_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, RuntimeError)


def read(data: bytes, path: Path | None, file_format: str, options: Options, report: Report) -> Draft:
    content = MapContent(options.crs)
    if data.startswith(b"PK"):
        _read_archive(content, _unpacked(data), options, report)
    elif file_format == "gpkg":
        geopackage.read_into(content, data, report)
    elif file_format == "shapefile":
        name = path.stem if path else "the shapefile"
        shapefile.read_into(content, data, name, lambda suffix: _beside(path, suffix), options, report)
    else:
        kml.note_links(kml.read_into(content, data, "", options, report), content, report)
    return map_draft(content, options, report)


def _beside(path: Path | None, suffix: str) -> bytes | None:
    paths = [path.with_suffix(suffix), path.with_suffix(suffix.upper())] if path else []
    return next((read_bytes(each) for each in paths if each.is_file()), None)


def _unpacked(data: bytes) -> dict[str, bytes]:
    """The files of an archive that belong to a map, by name. Its pictures are never unpacked."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [
                member
                for member in archive.infolist()
                if member.filename.lower().endswith((*MAP_MEMBERS, ".dbf", ".prj", ".cpg"))
                and not posixpath.basename(member.filename).startswith("._")  # What macOS adds beside each file.
            ]
            limits.UNPACKED_MAP_BYTES.check(sum(member.file_size for member in members))
            if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
                raise ValueError("it is packed by an unusual method")  # Whose output cannot be limited.
            # A member is read only as far as the size that it claims.
            return {member.filename: archive.open(member).read(member.file_size) for member in members}
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"it is not a readable zip archive ({str(error)[:80]!r}); save it again") from None


def _read_archive(content: MapContent, files: dict[str, bytes], options: Options, report: Report) -> None:
    by_lower_name = {name.lower(): data for name, data in files.items()}
    maps = [name for name in files if name.lower().endswith(MAP_MEMBERS)]
    if len({posixpath.splitext(name)[1].lower() for name in maps}) > 1:
        report.assume(f"read {some(maps)} as layers of one map; if they are copies of it, unpack one")
    outside = []
    for name in maps:
        stem, suffix = posixpath.splitext(name)
        layer, first_line, first_site = posixpath.basename(stem), len(content.lines), len(content.sites)
        if suffix.lower() == ".shp":
            siblings = {each: by_lower_name.get(stem.lower() + each) for each in (".dbf", ".prj", ".cpg")}
            shapefile.read_into(content, files[name], layer, siblings.get, options, report)
            continue
        with report.within(name):
            if suffix.lower() == ".gpkg":
                geopackage.read_into(content, files[name], report)
            elif suffix.lower() == ".geojson":
                document = json_text.parse(decode(files[name], options.encoding, report))
                geojson.read_into(content, document, options, report)
            else:
                links = kml.read_into(content, files[name], f"{name}, " if maps[1:] else "", options, report)
                inside = (posixpath.normpath(posixpath.join(posixpath.dirname(name), link)) for link in links)
                outside += [link for link, own in zip(links, inside, strict=True) if own not in files]
        if maps[1:]:
            content.lines[first_line:] = [e._replace(layer=(layer, *e.layer)) for e in content.lines[first_line:]]
            content.sites[first_site:] = [e._replace(layer=(layer, *e.layer)) for e in content.sites[first_site:]]
    kml.note_links(outside, content, report)
