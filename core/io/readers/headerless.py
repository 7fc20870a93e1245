"""Lists with no header. Many formats are columns of numbers, so such a list must also be plausible as links."""

from collections import Counter
from collections.abc import Sequence

from core.data.errors import InputError
from core.io.draft import Options, Report, some
from core.io.numbers import written
from core.io.readers.columns import is_by_name
from core.io.readers.headers import TOP_ROWS, has_numbers
from core.io.readers.headings import Match, role_of
from core.io.readers.table import Cell, Row, text_of
from core.io.readers.values import is_amount_or_blank


def numbered(rows: Sequence[Row]) -> list[str]:
    """A heading for each column of the usual row."""
    width = Counter(len(cells) for _, cells in rows).most_common(1)[0][0] if rows else 0
    return [f"column {i}" for i in range(1, width + 1)]


def quoted(row: Row) -> str:
    """A row's place, and its cells as they were understood."""
    return f"{row[0]} ({some([text_of(cell) for cell in row[1]], 8)})"


def without_header(rows: Sequence[Row], options: Options, report: Report) -> tuple[list[str], list[Row]]:
    """The first two columns are the ends. Above them may stand titles, counts or a header in words that we lack."""
    header = numbered([row for row in rows if len(row[1]) > 1])
    is_stated = not all(map(is_by_name, options.columns))
    starts = (i for i, (_, cells) in enumerate(rows[:TOP_ROWS]) if _is_data(cells, len(header), is_stated))
    start = next(starts, None)
    if start is None or not header:
        first = next((row for row in rows if len(row[1]) == len(header)), rows[0] if rows else ("line 1", []))
        raise InputError(
            f"{quoted(first)}: it is neither a list of links nor a square matrix; add a header such as from,to,cost, "
            "or name the columns in order, as in --columns from,to,-,cost (an adjacency list is not read, and "
            "names with spaces need quotes)"
        )
    if len(header) == 2 and text_of(rows[start][1][1]) == str(len(rows) - start - 1) and _is_count(rows[start:]):
        start += 1
    above = [text_of(cell) for cell in rows[start - 1][1]] if start else []
    if len(above) == len(header) > 2 and not has_numbers(above):
        if is_stated:
            return above, list(rows[start:])
        _check_unknown_header(rows[start - 1], above, report)
        return ["from", "to", *above[2:]], list(rows[start:])
    if start:
        report.notes.append(f"skipped {some([place for place, _ in rows[:start]], 3)}, above the links")
    if not is_stated:
        _check_plausible(rows[:start], rows[start:], len(header))
        header = assumed_header(rows[start:], len(header), report)
    return header, list(rows[start:])


def _check_unknown_header(row: Row, headings: list[str], report: Report) -> None:
    roles = filter(None, map(role_of, headings))
    if any(map(role_of, headings[:2])) or not any(match > Match.GUESS for role, match in roles if role != "id"):
        raise InputError(
            f"{row[0]}: the header ({some(headings, 8)}) does not name both ends of the links; "
            "call them from and to, or set --columns from=1,to=2 (a cost matrix must be square)"
        )
    report.assume(f"took {headings[0]!r} and {headings[1]!r} for the ends of the links (--columns)")


def _is_data(cells: Sequence[Cell], width: int, is_stated: bool) -> bool:
    if len(cells) != width:
        return False
    values = [text_of(cell) for cell in cells[2:]]
    if is_stated:
        return width == 2 or has_numbers(cells) or any(written(text) and text[0].isdigit() for text in values)
    return all(map(is_amount_or_blank, values))


def _is_count(rows: Sequence[Row]) -> bool:
    """Whether the first row gives the number of sites, as in many collections of graphs."""
    return text_of(rows[0][1][0]) == str(len({text_of(cell) for _, cells in rows[1:] for cell in cells}))


def assumed_header(rows: Sequence[Row], width: int, report: Report) -> list[str]:
    thirds = [written(text_of(cells[2])) for _, cells in rows if len(cells) > 2]
    values = [value for number in thirds if number and (value := number.value()) is not None]
    if width > 3 or (values and max(values) <= 1 and not all(value == 1 for value in values)):
        example = "from,to,reliability" if width == 3 else "from,to,cost,reliability"
        raise InputError(
            f"{quoted(rows[0])}: no header says what its {width} columns hold; add one, or say so, as in "
            f"--columns {example}"
        )
    header = ["from", "to", "length"][:width]
    report.assume(f"no header, so took the columns for {', '.join(['from', 'to', 'km'][:width])} (--columns)")
    return header


def _check_plausible(above: Sequence[Row], rows: Sequence[Row], width: int) -> None:
    texts = [[text_of(cell) for cell in cells] for _, cells in rows]
    columns = ["from", "to", "km"][:width] + ["-"] * (width - 3)
    remedy = f"if each line is a link, set --columns {','.join(columns)}"
    for check in (_ragged, _counts, _not_links, _unknown_header, _odd_one_out):
        if found := check(texts, width):
            raise InputError(f"{quoted(rows[found[0]])}: {found[1]}; {remedy}")
    names = {name for cells in texts for name in cells[:2]}
    numbers = [[_whole(text_of(cell)) for cell in cells] for _, cells in above]
    counts = [number for row in numbers if all(each is not None for each in row) for number in row]
    is_borne_out = len(rows) in counts or len(rows) / 2 in counts or len(rows) * 2 in counts
    for row in above:
        if len(row[1]) > 1 and not is_borne_out and names.issuperset(map(text_of, row[1][:2])):
            raise InputError(
                f"{quoted(row)}: it is neither a link like the others nor their count; complete it, or remove it "
                "(an adjacency list is not read)"
            )
    if len(counts) == 2 and not is_borne_out:
        raise InputError(
            f"{quoted(above[-1])}: the counts above the list are {counts[0]} and {counts[1]}, and it has "
            f"{len(rows):,} lines; complete the list, or remove the counts"
        )


Doubt = tuple[int, str] | None  # The index of a row, and what is wrong.


def _whole(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 15 else None


def _ragged(texts: list[list[str]], width: int) -> Doubt:
    for index, cells in enumerate(texts):
        is_stray = len(cells) == 1 and cells[0].isdecimal()
        is_cut = any(name.count("(") != name.count(")") for name in cells[:2])
        if is_stray or is_cut or len(cells) > width or cells[0].endswith(":"):
            return index, "it is no link like the others, as in an adjacency list, or where a name has spaces"
    short = [index for index, cells in enumerate(texts) if 1 < len(cells) < width]
    is_listing = len({cells[0] for cells in texts}) == len(texts)
    is_numbered = all(name.isdecimal() for cells in texts for name in cells[:2])
    if short and is_numbered and (is_listing or short[-1] == len(texts) - 1):
        return short[0], "it is shorter than the others, as in an adjacency list or a line of terminals"
    return None


def _counts(texts: list[list[str]], width: int) -> Doubt:
    """A first line with at least the highest site, and about the number of lines below."""
    first = [number for text in texts[0] if (number := _whole(text)) is not None]
    sites = [_whole(name) for cells in texts[1:] for name in cells[:2]]
    if len(first) < width or len(texts) < 4:
        return None
    below = len(texts) - 1
    fewest = len({name for cells in texts[1:] for name in cells[:2]})
    highest = fewest if None in sites else max(filter(None, sites), default=0)
    for nodes, links in ((first[0], first[-1]), (first[0], first[1]), (first[1], first[0])):
        is_near = below - 2 <= links < below and links >= nodes - 1  # A line or two of terminals may follow.
        if highest <= nodes <= 2 * highest + 2 and (below in (links, 2 * links) or is_near):
            return 0, "it may be the counts of sites and links; if so, remove it and any lines that are no links"
    return None


def _not_links(texts: list[list[str]], width: int) -> Doubt:
    rows = [cells for cells in texts if len(cells) == width]
    if width != 3 or len(rows) < 4:
        return None
    firsts, seconds, thirds = ({cells[i] for cells in rows} for i in range(3))
    is_listing = len(firsts) == len(rows) and all(map(str.isdecimal, firsts))
    if is_listing and len(seconds - firsts) > len(rows) / 2:
        return 0, "the lines look like sites with their coordinates, which go in --nodes-file"
    if is_listing and len(thirds) > 2 and thirds | seconds <= firsts and _are_mutual(rows):
        return 0, "every number is a site, as in an adjacency list"
    is_tagged = len(firsts) <= 3 and all(len(tag) <= 4 and tag.isalpha() for tag in firsts)
    if is_tagged and all(map(str.isdecimal, seconds | thirds)) and seconds & thirds:
        return 0, "the first column looks like a tag, and no site (to skip it, set --columns=-,from,to)"
    return None


def _are_mutual(rows: list[list[str]]) -> bool:
    """Whether the sites that a row lists mostly list it too. Short lengths are the numbers of sites only by chance."""
    listed = {cells[0]: cells[1:] for cells in rows}
    mutual = [site in listed[other] for site, others in listed.items() for other in others]
    return sum(mutual) >= 0.75 * len(mutual)


def _odd_one_out(texts: list[list[str]], width: int) -> Doubt:
    """Sites are all numbers or all words. A line such as "nodes 5", "A 10" or "-1 -1" among them is no link."""
    shapes = [tuple(map(str.isdecimal, cells[:2])) for cells in texts]
    kinds, uses = Counter(shapes), Counter(name for cells in texts for name in set(cells[:2]))
    is_numbered = kinds[True, True] > len(texts) / 2
    for index, (cells, shape) in enumerate(zip(texts, shapes, strict=True)):
        is_new = any(uses[name] == 1 and name.isdecimal() != is_numbered for name in cells[:2])
        is_figure = shape == (False, True) and not kinds[True, False] and kinds[True, True] + kinds[False, False] > 0
        is_section = len(cells) == 1 and index < len(texts) - 1
        is_end_mark = index == len(texts) - 1 > 0 and cells[:1] == cells[1:2] and uses[cells[0]] == 1
        if (len(cells) > 1 and is_new and (is_numbered or is_figure)) or is_section or is_end_mark:
            return index, "it is unlike the links, and may be a count, an end mark or part of other tables; remove it"
    return None


def _unknown_header(texts: list[list[str]], width: int) -> Doubt:
    names = {name for cells in texts[1:] for name in cells[:2]}
    figure = role_of(texts[0][-1]) if width == 2 and len(texts) > 1 else None
    if figure and figure[1] is Match.WHOLE and all(is_amount_or_blank(cells[-1]) for cells in texts[1:] if cells[1:]):
        return 0, "it looks like a header that has no column for each end of a link; add From and To"
    is_alone = names.isdisjoint(texts[0]) and not has_numbers(texts[0])
    if width == 2 and len(texts) > 3 and is_alone and len(names) < 2 * (len(texts) - 1):
        return (
            0,
            f'it may be a title, to remove, or a header, to name as in --columns "from={texts[0][0]},to={texts[0][1]}"',
        )
    return None
