PYTHON ?= python3
JOBS ?= 2
VENV ?= .venv
BIN := $(VENV)/bin
INSTALLED := $(VENV)/.installed

.PHONY: run test test-memory test-servers test-wheel lint install pins

run: $(INSTALLED)
	$(BIN)/skymend serve --data-dir data $(ARGS)

test: $(INSTALLED)
	$(BIN)/python -m pytest --numprocesses $(JOBS) --dist loadfile $(ARGS)

# A bad index or a null pointer in a kernel raises an exception here, and does not corrupt memory.
test-memory: $(INSTALLED)
	SKYMEND_CHECK_MEMORY=1 $(BIN)/python -m pytest tests/solver/methods/oscillation $(ARGS)

# Needs Debian's postgresql, redis-server, nginx and openssl.
test-servers: $(INSTALLED)
	.ci/servers

test-wheel: $(INSTALLED) $(BIN)/uv
	.ci/wheel

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/mypy

install: $(INSTALLED)

# Run after changing the dependencies in pyproject.toml. Other pins stay unless ARGS=--upgrade.
pins: $(BIN)/uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --extra dev --no-header --no-annotate \
		pyproject.toml --output-file constraints.txt $(ARGS)

$(INSTALLED): pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --disable-pip-version-check --constraint constraints.txt --editable ".[dev]"
	$(BIN)/python -m compileall -q solver recovery_site
	touch $@

$(BIN)/uv: | $(BIN)/python
	$(BIN)/python -m pip install --disable-pip-version-check uv

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(None if (3, 11) <= sys.version_info < (3, 15) else "Skymend needs Python 3.11 to 3.14: make PYTHON=/path/to/python")'
	$(PYTHON) -m venv $(VENV) || { rm -f $@; exit 1; }
