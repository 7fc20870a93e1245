"""Columns such as Risk, SRLG and Duct: whether they name shared risks, and which."""

import re
from collections.abc import Collection

from core.io.build.group_columns import Cells, Parts, columns_of, drop_detail
from core.io.draft import Options, Report, some
from core.io.names import split_further, split_names
from core.io.readers.statuses import meaning_of
from core.io.readers.values import BLANKS

_GRADE = re.compile(
    r"(?i)((very )?(high|low)|med(ium)?|moderate|critical|severe|major|minor|normal|red|amber|yellow|green|hoch|mittel"
    r"|niedrig|gering|shared|aerial|buried|underground)( risk)?"
)
_FIGURE = re.compile(r"(?i)0?[.,]\d+(e-?\d+)?|\d+[.,]\d|[\d.,]+ ?%|[\d.,]+e-\d+")
_SCORE = re.compile(r"(?i)\d|10|[hml]")


def read_risk_columns(parts: Parts, key: str, listed: Collection[str], options: Options, report: Report) -> None:
    """Give each part the risks in its cells. `key` is what `columns` calls such a column.

    An inventory may have the column and no figure for any risk. It is then read without them, and the report says so.
    """
    for (heading, is_stated), cells in columns_of(parts, "risks").items():
        names = {text: _names(text, listed) for _, text in cells}
        named = dict.fromkeys(name for each in names.values() for name in each)
        is_sure = is_stated or any(name in listed for name in named)
        if not named:
            continue
        if not is_sure and _holds_ratings(heading, cells):
            report.warn(
                f"not used in the figures: {heading!r}, which seems to rate or describe each row "
                f'(if it names shared risks, set --columns "{key}={heading}")'
            )
        elif not is_sure and not listed and options.risk_reliability is None:
            report.warn(
                f"not used in the figures: the shared risks under {heading!r} ({some(named, 3)}), as they have no "
                "reliability (--risk-reliability, or --risks-file)"
            )
        else:
            for part, text in cells:
                part.join_risks(names[text])
                drop_detail(part, heading)


def _names(text: str, listed: Collection[str]) -> list[str]:
    words = [text] if text in listed else split_names(text)
    names = (name for word in words for name in split_further(word, listed))
    return [name for name in names if name in listed or name.lower() not in BLANKS]


def _holds_ratings(heading: str, cells: Cells) -> bool:
    """Whether most cells are such as High, yes or 0.02. Small numbers are scores under Risk, and ids under SRLG."""
    may_score = heading.lower().startswith("risk") and not re.search("(?i)id|group|name", heading)

    def is_rating(text: str) -> bool:
        if _SCORE.fullmatch(text):
            return may_score
        return bool(_GRADE.fullmatch(text) or _FIGURE.fullmatch(text) or meaning_of(text))

    texts = [text for _, text in cells if text.lower() not in BLANKS]
    return set(texts) == {"0", "1"} or 2 * sum(map(is_rating, texts)) > len(texts)
