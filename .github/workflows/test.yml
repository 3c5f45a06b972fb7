name: test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0  # the tests run earlier releases' notebooks
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      - run: make test-all test-install

  # The README's pip route. These jobs have not been run yet.
  pip-route:
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: windows-latest, scripts: .venv/Scripts }
          - { os: macos-latest, scripts: .venv/bin }
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: python -m venv .venv
      - run: ${{ matrix.scripts }}/python -m pip install -c constraints.txt ".[lab]"
      - run: ${{ matrix.scripts }}/gracelib reproduce
      - run: ${{ matrix.scripts }}/pytest --nbval --nbval-current-env notebooks
      - run: ${{ matrix.scripts }}/gracelib reproduce notebooks/lessons/1_ideal_to_fir.ipynb --handout
