import ast
from importlib import import_module

import pytest

from core.compiled.jit import KERNELS
from core.compiled.sources import compiled_modules, fingerprint, with_imports


def is_compiled_again(sources, kernel, edited, folder):
    old, new = folder / "old" / "core", folder / "new" / "core"
    for core in (old, new):
        for name, text in sources.items():
            (core / name).parent.mkdir(parents=True, exist_ok=True)
            (core / name).write_text(f"{text}# edited\n" if core == new and name == edited else text)
    return fingerprint(old / kernel, old) != fingerprint(new / kernel, new)


@pytest.mark.parametrize(
    ("edited", "matters"),
    [("deep/er/kernel.py", True), ("model/tolerances.py", True), ("driver.py", False), ("data/parts.py", False)],
)
def test_an_edit_of_a_kernel_or_its_constants_gets_a_new_cache(edited, matters, tmp_path):
    sources = {
        "deep/er/kernel.py": "\nfrom core.model.tolerances import TIE\n\n@kernel\ndef tie():\n    return TIE\n",
        "model/tolerances.py": "\nfrom core.data.parts import Link\nTIE = 1\n",
        "data/parts.py": "class Link: ...\n",
        "driver.py": "from core.deep.er.kernel import tie\n",
    }
    assert is_compiled_again(sources, "deep/er/kernel.py", edited, tmp_path) == matters


@pytest.mark.parametrize(
    "source",
    [
        "from core.model.limits import TIE",
        "import core.model.limits",
        "import math, core.model.limits as limits",
        "from core.model import limits",
        "from core.model import (\n    other,\n\n    limits as those,\n)",
        "from core.model.limits \\\n    import *",
        "from ..model.limits import TIE",
        "from ..model import limits",
        "from . import neighbour",
        "from core.package import TIE",
        "from core import package",
        "x = 1; import core.model.limits",
        "try:\n    import core.model.limits\n\nexcept ImportError:\n    pass",
        "x = 1\n\n\ndef later():\n    from core.model.limits import TIE\n\n    return TIE",
        "import core.model.limits\n\n'''An important\n\ntext.'''",
        "import math\r\n\r\nimport core.model.limits\r\n",
    ],
)
def test_every_form_of_import_is_followed(source, tmp_path):
    sources = {
        "engine/kernel.py": f"{source}\n\ny = 2\n",
        "engine/neighbour.py": "from core.model.limits import TIE\n",
        "package/__init__.py": "from ..model.limits import TIE\n",
        "model/limits.py": "TIE = 1\n",
    }
    assert is_compiled_again(sources, "engine/kernel.py", "model/limits.py", tmp_path)


def test_an_import_in_a_text_or_from_another_package_is_not_followed(tmp_path):
    source = "'''\nfrom core.limits import TIE\n'''\nfrom numba.core.limits import TIE\nimport limits\n"
    assert not is_compiled_again({"kernel.py": source, "limits.py": "TIE = 1\n"}, "kernel.py", "limits.py", tmp_path)


def test_every_kernel_is_in_a_module_that_the_cache_knows():
    assert KERNELS and {kernel.__module__ for kernel in KERNELS} <= set(compiled_modules())


def run_on_import(node):
    """The nodes of a module that are outside its functions and annotations."""
    yield node
    if not isinstance(node, ast.FunctionDef):
        for child in ast.iter_child_nodes(node):
            if child is not getattr(node, "annotation", None):
                yield from run_on_import(child)


def test_nothing_from_the_public_types_can_reach_a_kernel():
    """The cache ignores core/data. So compiled modules import none of it, and no constant is made from it."""
    compiled, importers = list(compiled_modules().values()), 0
    for file in with_imports(compiled):
        tree = ast.parse(file.read_text("utf-8"))
        imports = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
        names = {each.asname or each.name for node in imports if "core.data" in node.module for each in node.names}
        used = {node.id for node in run_on_import(tree) if isinstance(node, ast.Name)}
        assert not (names if file in compiled else names & used), file
        importers += bool(names)
        for node in imports if file in compiled else ():
            passed_on = [getattr(import_module(node.module), each.name, None) for each in node.names]
            assert not any(str(getattr(each, "__module__", "")).startswith("core.data") for each in passed_on), file
    assert importers
