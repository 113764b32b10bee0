"""The printed formulas, the oracle and the library agree for a reason only if they are apart."""

import subprocess
import sys
from pathlib import Path

import pytest

from paper_repro.locations import PACKAGE
from paper_repro.pipeline.dependencies import sources

# Each may import only from those after it.
LAYERS = [
    *("cli", "pipeline", "report"),
    *("mutation", "claims", "formal", "simulation", "paper", "oracle"),
    *("fitting", "field"),
    "data",
]


def layers_reached(layer):
    files = [Path(file) for file in sources(layer) if file.endswith(".py")]
    return {file.relative_to(PACKAGE).parts[0] for file in files} & set(LAYERS)


def test_every_subpackage_has_its_place():
    assert {init.parent.name for init in PACKAGE.glob("*/__init__.py")} == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_go_one_way(layer):
    assert layers_reached(layer) <= set(LAYERS[LAYERS.index(layer) :])


@pytest.mark.parametrize(
    ("layer", "reached"),
    [("paper", {"paper"}), ("oracle", {"oracle"}), ("field", {"field", "data"})],
)
def test_the_three_witnesses_never_import_each_other(layer, reached):
    assert layers_reached(layer) == reached


def test_the_library_loads_nothing_heavy():
    heavy = {"IPython", "jupyter_client", "snakemake", "sympy", "matplotlib", "pandas", "xarray"}
    script = "import sys, paper_repro; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "paper_repro" in loaded
    assert not heavy & set(loaded)
