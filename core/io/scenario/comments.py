"""Keeping the user's comments when a scenario is edited. tomlkit drops those of a value that is removed or replaced."""

import re
from collections import Counter
from difflib import SequenceMatcher

# Strings are matched too, since a # inside one starts no comment.
_STRING_OR_COMMENT = re.compile(
    r'"""(?:\\.|[^\\])*?"{3,5}'
    r"|'''.*?'{3,5}"
    r'|"(?:\\.|[^"\\])*"'
    r"|'[^']*'"
    r"|(?P<comment>#[^\n]*)",
    re.DOTALL,
)


def with_comments_of(original: str, edited: str) -> str:
    """The edited TOML text. Each line of the original whose comment it lost is back in its place, commented out."""
    comments = _comments(original)
    lost = Counter(comments.values()) - Counter(_comments(edited).values())
    if not lost:
        return edited
    old, new = original.removesuffix("\n").split("\n"), edited.removesuffix("\n").split("\n")
    lines = []
    for change, old_start, old_end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
        if change != "equal":
            for number in range(old_start, old_end):
                if number in comments and lost[comments[number]]:
                    lost[comments[number]] -= 1
                    lines.append(_commented_out(old[number]))
        lines += new[new_start:new_end]
    return "\n".join(lines) + "\n"


def _comments(text: str) -> dict[int, str]:
    """Each comment, by the index of its line."""
    comments, line, counted_to = {}, 0, 0
    for found in _STRING_OR_COMMENT.finditer(text):
        if found["comment"]:
            line += text.count("\n", counted_to, found.start())
            counted_to = found.start()
            comments[line] = found["comment"].rstrip()
    return comments


def _commented_out(line: str) -> str:
    return line if line.lstrip().startswith("#") else f"# {line}"
