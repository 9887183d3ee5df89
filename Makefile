PYTHON ?= python3
PORT ?= 8000
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

.PHONY: run test faults lint benchmarks lock

run: $(VENV)/run.installed
	CORPUSHUB_DATA="$${CORPUSHUB_DATA:-$(CURDIR)/data}" $(BIN)/corpushub serve --demo --port $(PORT)

test: $(VENV)/test.installed
	$(PYTEST) --ignore tests/faults $(ARGS)

# Kills, a full disk, backups, API fuzzing and accessibility: these take some minutes more.
faults: $(VENV)/test.installed
	$(PYTEST) tests/faults $(ARGS)

lint: $(VENV)/lint.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy

benchmarks: $(VENV)/test.installed
	$(BIN)/python -m benchmarks $(ARGS)

# Needs uv. To move to newer versions, add ARGS=--upgrade.
LOCK := uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate $(ARGS)
lock:
	$(LOCK) pyproject.toml --group test --group lint --output-file requirements/lint.txt
	$(LOCK) pyproject.toml --group test -c requirements/lint.txt --output-file requirements/test.txt
	$(LOCK) pyproject.toml -c requirements/lint.txt --output-file requirements/run.txt

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Corpushub needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/%.installed: requirements/%.txt pyproject.toml | $(BIN)/python
	@echo "Installing $< into $(VENV); this takes a minute or two."
	$(INSTALL) --no-deps --requirement $<
	$(INSTALL) --no-deps --editable .
	@touch $@
