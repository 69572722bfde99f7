# Each target sets up what it needs in .venv. Only Python and make have to be there.

PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
INSTALL := $(BIN)/uv pip install --quiet --python $(BIN)/python

# The tests start Python hundreds of times, so bytecode is worth keeping.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint docs mocks matrix matrix-ends recipes bench

demo: .venv/has-demo
	cd examples/shop && $(BIN)/mockgen generate --verbose && $(BIN)/mypy . && $(BIN)/pytest

test: lint
	$(BIN)/pytest -n auto --maxprocesses 8

lint: .venv/has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32
	$(BIN)/mypy --platform darwin --cache-dir .mypy_cache/darwin

# Builds the manual into site/, and fails on a broken link. `.venv/bin/mkdocs serve` shows it.
docs: .venv/has-docs
	NO_MKDOCS_2_WARNING=1 PATH="$(BIN):$$PATH" mkdocs build

# Refreshes the committed mocks, after a change to what the generator writes.
mocks: .venv/has-test
	for project in . examples/*/; do (cd $$project && $(BIN)/mockgen generate) || exit; done

matrix: $(BIN)/uv
	.ci/matrix "3.10 3.11 3.12 3.13 3.14 3.15" "1.18 2.0 latest" -n auto --maxprocesses 8

# The tests that depend most on the two versions, less the slowest, at the two ends of the matrix.
ENDS := -n auto --maxprocesses 8 tests/runtime tests/generator tests/injection \
	-k 'not (formatters or xdist or pydantic_and_sqlalchemy or real_libraries or django \
	or index or _model or drawn or length_is_bounded or two_kinds_agree)'
matrix-ends: $(BIN)/uv
	.ci/matrix 3.10 1.18 $(ENDS)
	.ci/matrix newest latest $(ENDS)

# The recipes for all libraries, in an environment of their own. `make test` runs four of them.
recipes: $(BIN)/uv
	[ -d .venv-recipes ] || $(BIN)/uv venv --quiet --python $(BIN)/python .venv-recipes
	$(BIN)/uv pip install --quiet --python .venv-recipes --editable . --group recipes
	.venv-recipes/bin/pytest -rs tests/recipes

bench: .venv/has-bench
	$(BIN)/python -m benchmarks $(CHART)

$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet 'uv>=0.7'

.venv/has-%: pyproject.toml | $(BIN)/uv
	$(INSTALL) --editable '.[db]' --group $*
	touch $@
