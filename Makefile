PYTHON ?= python3
BIN := .venv/bin
LOCK := $(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml

.PHONY: demo serve test lint bench lock

demo: .venv/.runtime
	$(BIN)/gridcommit demo

serve: .venv/.runtime
	$(BIN)/gridcommit serve

test: lint
	$(BIN)/pytest

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Every benchmark, or some: make bench ONLY="paper race"
bench: .venv/.bench
	$(BIN)/python -m benchmarks $(ONLY)

lock: $(BIN)/python
	$(BIN)/pip install --quiet uv
	$(LOCK) --group test --group bench -o requirements/bench.lock
	$(LOCK) --group test -c requirements/bench.lock -o requirements/test.lock
	$(LOCK) -c requirements/bench.lock -o requirements/runtime.lock

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "gridcommit needs Python 3.11 or later: set PYTHON")'
	$(PYTHON) -m venv .venv

.venv/.%: requirements/%.lock pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check -r $<
	$(BIN)/pip install --quiet --disable-pip-version-check --no-deps -e .
	@touch $@
