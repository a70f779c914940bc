PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check
LOCK := $(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml
PYTEST := pytest --numprocesses=auto --maxprocesses=8 --dist=loadfile

.PHONY: demo serve test lint floors bench lock

demo serve: .venv/.project
	$(BIN)/gridcommit $@

# The linters run while the solver compiles.
test: .venv/.test
	@$(MAKE) --no-print-directory --jobs=2 .venv/.project lint
	$(BIN)/python -m compileall -q src
	$(BIN)/$(PYTEST)

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PYTHONPATH=src $(BIN)/lint-imports

# The tests, or some, at the lowest version of each dependency: make floors ONLY=tests/api
# Later releases of check-jsonschema need a later click than they declare.
floors: $(BIN)/uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv/floors
	$(BIN)/uv pip compile --quiet --resolution=lowest-direct --no-deps --python .venv/floors pyproject.toml \
		--output-file .venv/floors/floors.txt
	$(BIN)/uv pip install --quiet --python .venv/floors --compile-bytecode -r .venv/floors/floors.txt \
		-r pyproject.toml --group build --group test 'check-jsonschema<0.37'
	$(BIN)/uv pip install --quiet --python .venv/floors --no-deps --no-build-isolation --editable .
	.venv/floors/bin/$(PYTEST) $(ONLY)

# Every benchmark, or some: make bench ONLY="paper race"
bench: .venv/.bench .venv/.project
	$(BIN)/python -m benchmarks $(ONLY)

lock: $(BIN)/uv
	$(LOCK) --group build --group test --group bench -o requirements/bench.lock
	$(LOCK) --group build --group test -c requirements/bench.lock -o requirements/test.lock
	$(LOCK) --group build -c requirements/bench.lock -o requirements/runtime.lock

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "gridcommit needs Python 3.11 or later: set PYTHON")'
	$(PYTHON) -m venv .venv

$(BIN)/uv: | $(BIN)/python
	$(INSTALL) uv

.venv/.%: requirements/%.lock | $(BIN)/python
	$(INSTALL) -r $<
	@touch $@

.venv/.project: .venv/.runtime pyproject.toml $(shell grep -rlE --include='*.py' '@(kernel|inlined)' src)
	@echo "Installing gridcommit, which compiles its solver."
	$(INSTALL) --no-deps --no-build-isolation --editable .
	@touch $@
