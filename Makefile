# The first Python on the path that is new enough. Choose another with `make run PYTHON=...`.
PYTHON ?= $(shell for name in python3 python3.14 python3.13 python3.12 python3.11; do \
	$$name -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$name && break; done)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: run test lint requirements

# Options for `rimecast up` go in ARGS: make run ARGS="--live --port 8080"
run: .venv/installed
	@exec $(BIN)/rimecast up $(ARGS)

test: .venv/installed-dev
	$(BIN)/pytest -n 2 --dist loadfile -m "not browser and not services and not system" $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/lint-imports
	$(BIN)/mypy

requirements: .venv/installed-dev
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-annotate \
		--custom-compile-command "make requirements" --output-file requirements.txt pyproject.toml
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-annotate --extra dev \
		--custom-compile-command "make requirements" --constraint requirements.txt \
		--output-file requirements-dev.txt pyproject.toml

$(BIN)/pip:
	@test -n "$(PYTHON)" || { echo "Rimecast needs Python 3.11 or later." >&2; exit 1; }
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml requirements.txt | $(BIN)/pip
	@echo "Installing into .venv. This takes a few minutes, once."
	$(INSTALL) --requirement requirements.txt --editable .
	@touch $@

.venv/installed-dev: pyproject.toml requirements-dev.txt | $(BIN)/pip
	@echo "Installing into .venv, with the test tools. This takes a few minutes, once."
	$(INSTALL) --requirement requirements-dev.txt --editable .
	@touch .venv/installed $@
