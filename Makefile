PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test bounds lint bench screenshot

demo: .venv/installed
	$(BIN)/ntd solve abilene

# Many tests start a process, and each would otherwise compile all that it imports.
test: .venv/installed-dev
	PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -q -n 2

# Kernels do not check their indices, so their tests run once more on kernels that do.
bounds: .venv/installed-dev
	NUMBA_BOUNDSCHECK=1 PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -q -n 2 \
		tests/core/compiled tests/core/evaluators tests/core/criteria/test_separation.py tests/core/test_analysis.py \
		$(addprefix tests/core/engines/,incremental test_each_alone.py test_frontier.py test_planning.py test_services.py)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-bench
	PYTHONDONTWRITEBYTECODE= $(BIN)/python -m tests.benchmarks

screenshot: .venv/installed-dev
	$(BIN)/python docs/screenshot.py
	$(BIN)/python docs/report.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --no-compile --editable '.[$*]'
	touch $@
