# conda supplies Python; pip installs the rest from pyproject.toml.
name: grace-fir
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[lab]
