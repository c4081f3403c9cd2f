# Each target sets up its own environment in .venv. On Windows, see the README for the plain commands.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: example test lint docs

example: .venv/installed
	mkdir -p runs && cd runs && ../$(BIN)/stackopt examples power-station
	$(BIN)/stackopt optimize runs/power-station.toml

test: .venv/installed
	$(BIN)/python -m pytest -q -n 2

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf build/typing && mkdir -p build/typing/stackopt
	cd build/typing/stackopt && ln -s ../../../app/* ../../../evaluators ../../../optimizer ../../../studies ../../../results .
	MYPYPATH=build/typing $(BIN)/mypy -p stackopt

docs: .venv/installed
	$(BIN)/python -m stackopt.studies._reading.reference docs/study-keys.md
	$(BIN)/python -m benchmarks.validation

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
