"""The files of a package that one of its modules imports."""

import ast
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path


def imported_files(source: bytes, file: Path, package: Path) -> list[Path]:
    """The modules that any import statement of `source` may name, with the subpackages that hold them."""
    own_package = file.parent.relative_to(package.parent).parts
    names = {
        name[1:length]
        for name in _imported_names(_parse_head(source), own_package)
        if name[0] == package.name
        for length in range(2, len(name) + 1)
    }
    return [found for name in sorted(names) if (found := _file_of(package, name))]


def _parse_head(source: bytes) -> ast.Module:
    """Parse only to the first blank line after the last "import". Whole files would slow each start by 0.1 s."""
    last_import = max(source.rfind(b"import"), 0)
    if (end := source.find(b"\n\n", last_import)) >= 0:
        with suppress(SyntaxError):  # That line is in the middle of a statement.
            return ast.parse(source[:end])
    return ast.parse(source)


def _imported_names(tree: ast.Module, own_package: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    """Each as its absolute dotted parts. In `from a import b`, b may or may not be a module."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (tuple(alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = own_package[: len(own_package) + 1 - node.level] if node.level else ()
            module = node.module.split(".") if node.module else []
            yield from ((*base, *module, alias.name) for alias in node.names)


@cache
def _file_of(package: Path, name: tuple[str, ...]) -> Path | None:
    path = package.joinpath(*name)
    return next((file for file in (path / "__init__.py", path.with_suffix(".py")) if file.is_file()), None)
