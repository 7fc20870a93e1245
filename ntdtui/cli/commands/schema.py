from ntdtui.cli import streams
from ntdtui.cli.exits import ExitCode


def schema() -> int:
    """Print the JSON Schema of the scenario file, for editors.

    An editor with a TOML language server then completes and checks the keys of a scenario whose first line is
    `#:schema ./ntd.schema.json`.

    Examples:
        ntd schema > ntd.schema.json
    """
    from core.io.records.text import json_document
    from core.io.scenario.schema import json_schema

    streams.emit(json_document(json_schema(), indent=2))
    return ExitCode.OK
