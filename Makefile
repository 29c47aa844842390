PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo docs test test-quick test-long clean

demo: .venv/installed
	$(BIN)/exactlp solve examples/diet.lp -o .venv/diet.cert.json
	$(BIN)/python -S -m certificates examples/diet.lp .venv/diet.cert.json

docs: .venv/installed-docs
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build
	@echo The manual is at build/manual/index.html

test: .venv/installed-dev docs
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/pytest -n auto

# The checker, the readers and the solvers, less the tests that need another program or many seconds.
QUICK := tests/certificates tests/released tests/building tests/linalg tests/lp tests/mip \
	tests/safe_bounds tests/certifying tests/cli tests/test_api.py \
	$(addprefix --ignore=tests/,certificates/test_soundness.py certificates/test_standing_alone.py \
	certificates/test_failures.py lp/test_rescaling.py cli/test_batch.py mip/parallel \
	mip/test_stopping.py mip/test_symmetry.py)

test-quick: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/pytest -n auto $(QUICK)

test-long: .venv/installed-dev
	HYPOTHESIS_PROFILE=long $(BIN)/pytest -n auto -m ""

clean:
	rm -rf .venv .hypothesis .mypy_cache .pytest_cache .ruff_cache build dist

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-docs: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[docs]'
	touch $@ .venv/installed

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/installed .venv/installed-docs
