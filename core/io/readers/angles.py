"""Coordinates as people write them: 47°04'N, and both of them in one cell."""

import re
from decimal import Decimal

from core.io.draft import Report
from core.io.readers.headings import parse_heading, role_of
from core.io.readers.table import Column, Table, text_of

_PART = r"(\d{1,3}(?:[.,]\d{1,15})?)"
_SEXAGESIMAL = re.compile(
    rf"(?i)([NSEW]?) ?([-−+]?)(\d{{1,3}}) ?[°º˚d: ] ?{_PART} ?"
    rf"(?:['′’´m: ] ?(?:{_PART} ?(?:[\"″”]|''|′′|’’)?)?)? ?([NSEW]?)"
)
_POINT = re.compile(r"(?i)(?:SRID=4326;)?POINT ?Z? ?\( ?(\S+) (\S+?)(?: \S+)? ?\)")
_POSITION = re.compile(
    r"(?:gps|geo|wgs84)?(?:coord(?:inate)?s?|koordinaten|position|location|geom(?:etry)?|wkt|point|gps"
    r"|lat(?:itude)?l(?:on|ng|ong|ongitude)|l(?:on|ng|ong|ongitude)lat(?:itude)?)"
)


def sexagesimal(text: str) -> tuple[Decimal, str] | None:
    """The value of degrees, minutes and perhaps seconds, and its letter of the compass."""
    found = _SEXAGESIMAL.fullmatch(" ".join(text[:60].split()))
    if not found:
        return None
    before, sign, *parts, after = found.groups()
    degrees, minutes, seconds = (Decimal((part or "0").replace(",", ".")) for part in parts)
    letter = (before + after).upper()
    if minutes >= 60 or seconds >= 60 or (letter and sign):
        return None
    value = round(degrees + minutes / 60 + seconds / 3600, 9)
    return -value if sign in ("-", "−") else value, letter


def is_position(heading: str) -> bool:
    return bool(_POSITION.fullmatch("".join(parse_heading(heading).words)))


def split_positions(table: Table, report: Report) -> None:
    """Replace a column that holds both coordinates with one for each, unless the table has those."""
    others = {
        found[0]
        for column in table.columns
        if not is_position(column.heading)
        if (found := role_of(column.heading, True))
    }
    if {"lat", "lon"} <= others:
        return
    for place, column in enumerate(table.columns):
        if not is_position(column.heading):
            continue
        pairs = {index: _pair(text_of(cell)) for index, cell in column.cells.items()}
        if sum(map(bool, pairs.values())) * 2 <= len(pairs):
            continue
        order = re.findall(r"lat|lon|lng", column.heading.lower())
        lat, lon, is_guess = Column("lat"), Column("lon"), False
        for index, pair in pairs.items():
            if not pair:
                text = text_of(column.cells[index])[:60]
                report.faults.append(f"{table.places[index]}: {column.heading} is {text!r}; write it as 47.07, 15.44")
                continue
            first, second, is_sure = pair
            is_turned = not is_sure and bool(order) and order[0] != "lat"
            lat.cells[index], lon.cells[index] = (second, first) if is_turned else (first, second)
            is_guess |= not is_sure and not order
        if is_guess:
            report.assume(f"took {column.heading!r} for latitude and then longitude (head it lat/lon, or lon/lat)")
        table.columns[place : place + 1] = [lat]
        table.columns.append(lon)
        return


def _pair(text: str) -> tuple[str, str, bool] | None:
    """The two coordinates, and whether the first is surely the latitude."""
    text = " ".join(text[:200].split())
    if point := _POINT.fullmatch(text):
        return point[2], point[1], True
    text = text.strip("()[] ")
    for between in (r" ?[;/|] ?", r", ", r"(?<=[\d°'\"″′ ][NSEW]),? ?(?=\d)", r" (?=[NSEW] ?\d)", r" ", r","):
        parts = re.split(between, text)
        if len(parts) == 2 and all(
            re.fullmatch(r"[^a-zA-Z]*[NSEW]?[^a-zA-Z]*", p) and re.search(r"\d", p) for p in parts
        ):
            if re.search("[EW]", parts[0]):
                return parts[1], parts[0], True
            return parts[0], parts[1], bool(re.search("[NS]", parts[0]))
    return None
