import subprocess
import sys

import pytest

HEAVY = {"numpy", "numba", "networkx", "openpyxl", "tomlkit", "distributed"}
READING_AND_WRITING = {"core.io.readers", "core.io.writers", "core.studies.sweep", "core.studies.reproduce"}


def loaded_by(modules):
    program = f"import sys, {modules}; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", program], text=True).split())


@pytest.mark.parametrize("modules", ["core", "core.io.output, core.studies.reproduce, core.studies.sweep.plan"])
def test_importing_loads_no_heavy_library(modules):
    assert not loaded_by(modules) & HEAVY


@pytest.mark.parametrize("module", ["ntdtui.cli.app", "ntdtui.tui.app"])
def test_the_help_and_the_first_screen_load_only_the_light_modules(module):
    loaded = loaded_by(module)
    assert "core.io.scenario.keys" in loaded and not loaded & READING_AND_WRITING
