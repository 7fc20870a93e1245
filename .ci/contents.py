"""Check that the installed wheel holds all of the checkout's code and data, and that each module imports."""

import pkgutil
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import core
from core.io.scenario.catalog import bundled

CHECKOUT, INSTALLED = Path(__file__).parents[1], Path(core.__file__).parents[1]
PLACES = {"core": "core", "ntdtui": "ntdtui", "scenarios": "core/scenarios"}

assert INSTALLED.is_relative_to(sys.prefix), f"ntd was imported from {INSTALLED}"
assert find_spec("scenarios") is None, "the wheel would hide a user's own `scenarios` module"

for folder, place in PLACES.items():
    for source in (CHECKOUT / folder).rglob("[!.]*"):
        if source.is_file() and "__pycache__" not in source.parts:
            copy = INSTALLED / place / source.relative_to(CHECKOUT / folder)
            assert copy.read_bytes() == source.read_bytes(), source

for package in ("core", "ntdtui"):
    for module in pkgutil.walk_packages([str(INSTALLED / package)], f"{package}."):
        if not module.name.endswith(("__main__", ".cluster", ".remote")):
            import_module(module.name)

scenarios = {path.stem for path in CHECKOUT.glob("scenarios/*/*.toml")}
assert scenarios == {entry.name for entry in bundled()}, "the wheel's scenarios are not found"
print(f"The wheel is whole, imports, and has {len(scenarios)} scenarios.")
