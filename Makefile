PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint install install-dev system

demo: install
	$(BIN)/cmat-sumo run sumo_nets/four_leg/four_leg.sumocfg

test: install-dev
	$(BIN)/pytest -n 2

lint: install-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

install: .venv/.installed
install-dev: .venv/.installed-dev

system:
	@sh tools/system_packages.sh "$(PYTHON)"

$(BIN)/pip: | system
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --editable .
	touch $@

.venv/.installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --editable ".[dev]"
	touch $@ .venv/.installed
