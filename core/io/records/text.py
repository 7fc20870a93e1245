"""Records as JSON text. It is plain ASCII, so that it survives every locale and holds no control codes."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

FORMAT = 1
Record = dict[str, Any]


def json_line(record: Mapping[str, Any]) -> str:
    """A record on one line, without a line end."""
    return json.dumps(record, allow_nan=False)


def json_document(record: Record, indent: int) -> str:
    """A record as a whole file, laid out for people to read."""
    return json.dumps(record, indent=indent) + "\n"


def json_lines(records: Iterable[Record]) -> str:
    """A line for each record, with its line end."""
    return "".join(json_line(record) + "\n" for record in records)
