PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-lowest lint peers benchmarks

run: .venv/.runtime
	$(BIN)/python -m streamlit run app.py

test: .venv/.development
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist loadfile $(ARGS)

test-lowest:
	PYTHON=$(PYTHON) bash .ci/lowest $(ARGS)

lint: .venv/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmarks: .venv/.development
	$(BIN)/python -m benchmarks

# The peers hold pandas back and bring PyTorch, so they get an environment of their own.
# Chronos-2 is optional: make peers CHRONOS=1
peers:
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/python -m pip install --quiet statsforecast hierarchicalforecast ssalib \
		$(if $(CHRONOS),torch==2.13.0 chronos-forecasting)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Eigencast needs Python 3.11 or later.")'
	$(PYTHON) -m venv .venv

.venv/.runtime: requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.development: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/.runtime
