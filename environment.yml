# conda supplies Python and the large packages. pip adds the companion and what is still missing.
# It is given no pins, since they would make it replace conda's packages.
name: grace-fir
channels:
  - conda-forge
dependencies:
  - python=3.11  # one version, as Binder ignores a range
  - numpy>=2.0
  - scipy>=1.13
  - matplotlib-base>=3.9  # Matplotlib without Qt, which notebooks do not need
  - mpmath>=1.3
  - jupyterlab>=4.2
  - nbval>=0.11
  - papermill>=2.6
  - pip
  - pip:
      # Not editable: Python 3.11 on Windows misreads an editable path such as José.
      - .[lab]
