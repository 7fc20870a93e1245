"""Lists of names in one cell or flag. As in CSV, commas part them and quotes keep a comma inside a name."""

import csv
import io
import re
from collections.abc import Container, Iterable

_INVISIBLE = str.maketrans("\u00a0\u2007\u2009\u202f", "    ", "\u200b\u2060\u00ad")
_JUNCTION = re.compile(r"[\d.]+[NS] [\d.]+[EW].*|[\d.]+ k?m [NESW]+ of .*|.* km \d+( \(\d+\))?")
_BETWEEN = re.compile(r"<?-+>?|[–—/:~]| to ")
# Control codes, line separators, the marks that reorder text, lone surrogates, and what XML forbids.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def plain_spaces(text: str) -> str:
    """Text with ordinary spaces for no-break ones, which would make two sites of one that nobody can tell apart."""
    return text if text.isascii() else text.translate(_INVISIBLE)


def one_line(text: str) -> str:
    """Text with one space for each break, since a name that is wrapped in its cell or label is the same name."""
    lines = text.splitlines()
    return lines[0] if len(lines) == 1 else " ".join(filter(None, map(str.strip, lines)))


def printable(text: str) -> str:
    """Control codes spelled out, as \\x1b, for a terminal and the formats that cannot escape them."""
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


def is_junction_name(name: str) -> bool:
    """Whether it only says where a place is, as ntd names the junctions of a map."""
    return bool(_JUNCTION.fullmatch(name))


def split_names(text: str) -> list[str]:
    rows = csv.reader(text.splitlines(), skipinitialspace=True)
    return [name.strip() for row in rows for name in row if name.strip()]


def split_further(name: str, known: Container[str]) -> list[str]:
    """People also part names by semicolons or bars, and numbers by spaces. A known name stays whole."""
    if name in known:
        return [name]
    words = [word.strip() for word in re.split("[;|]", name) if word.strip()]
    return [each for word in words for each in (word.split() if _is_list(word, known) else [word])]


def _is_list(word: str, known: Container[str]) -> bool:
    return word not in known and all(each.isdecimal() or each in known for each in word.split())


def end_pairs(word: str) -> set[frozenset[str]]:
    """The pairs of sites that a word such as Oslo-Rome could name. A name may hold a dash, so each is tried."""
    cuts = _BETWEEN.finditer(word[:1000])
    return {frozenset((word[: cut.start()].strip(), word[cut.end() :].strip())) for cut in cuts}


def join_names(names: Iterable[str]) -> str:
    line = io.StringIO()
    names = list(names)
    # Without double quotes these would be read as a comment, and as a name in single quotes.
    is_comment = bool(names) and names[0].startswith("#")
    is_quoted = any(name.startswith("'") for name in names) and any(name.endswith("'") for name in names)
    writer = csv.writer(
        line, lineterminator="\n", quoting=csv.QUOTE_ALL if is_comment or is_quoted else csv.QUOTE_MINIMAL
    )
    writer.writerow(names)
    return line.getvalue()[:-1]
