# The conda route to the dependencies in pyproject.toml; a test keeps the two in step.
name: paper-repro
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.15
  - beautifulsoup4>=4.13
  - ipykernel>=6.29
  - ipython>=8.20
  - jinja2>=3.1
  - jsonschema>=4.21
  - jupyter_client>=8.6
  - markupsafe>=2.1
  - matplotlib>=3.10
  - mpmath>=1.3
  - nbclient>=0.10
  - nbconvert>=7.16.5
  - nbformat>=5.10
  - networkx>=3.2
  - numba>=0.61
  - numpy>=2.0
  - pandas>=2.2
  - papermill>=2.6
  - psutil>=5.9
  - pygments>=2.17
  - pyyaml>=6.0
  - scipy>=1.15
  - sympy>=1.13
  - threadpoolctl>=3.5
  - tqdm>=4.66
  - xarray>=2025.4
  - jupyterlab>=4.2
  - pip
  # conda-forge lacks these, or has them in an older version.
  - pip:
      - django-static-mathjax>=3.2,<4
      - pypandoc-binary>=1.17
      - python-flint>=0.9
      - snakemake>=9.0
      - typst>=0.14,<0.15
      - --editable .
