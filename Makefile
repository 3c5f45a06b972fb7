PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
LAB_DIR ?= notebooks
LAB_FLAGS ?=

# Tests run two at a time, so each gets one BLAS thread.
PYTEST := OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 $(BIN)/python -m pytest -q -n 2 --dist loadfile
unexport MPLBACKEND GRACELIB_FIGURES

.PHONY: reproduce test test-install refresh lab book bench
.NOTPARALLEL:

reproduce: $(VENV)/.has-core
	$(BIN)/python -m gracelib reproduce

test: $(VENV)/.has-test $(VENV)/.has-lab $(VENV)/.has-book
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m mypy
	$(PYTEST)
	$(PYTEST) --nbval --nbval-current-env --ignore-glob '*.failed.ipynb' notebooks

test-install: $(VENV)/.has-test
	$(PYTEST) --dist load -m install tests/test_install.py

refresh: $(VENV)/.has-core
	$(BIN)/python -m gracelib reproduce all --out .

lab: $(VENV)/.has-lab
	$(BIN)/python -m jupyterlab $(LAB_FLAGS) "$(LAB_DIR)"

book: $(VENV)/.has-book
	$(BIN)/python -m sphinx -q -E -W --keep-going -c docs -d build/doctrees . build/book
	@echo "Open build/book/index.html"

bench: $(VENV)/.has-core
	$(BIN)/python -m tests.benchmarks

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed; try: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-%: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install -q -c constraints.txt -e ".$(if $(filter core,$*),,[$*])"
	@touch $@
