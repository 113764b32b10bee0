"""The import contracts are in pyproject.toml; these are the promises that they cannot state."""

import importlib
import subprocess
import sys

import pytest

import paper_repro


def test_the_library_loads_nothing_heavy():
    heavy = {"IPython", "jupyter_client", "snakemake", "sympy", "matplotlib", "pandas", "xarray"}
    script = "import sys, paper_repro; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "paper_repro" in loaded
    assert not heavy & set(loaded)


@pytest.mark.parametrize(
    ("former", "present"),
    [
        ("config", "verify.config"),
        ("claims.registry", "verify.registry"),
        ("claims.model", "verify.model"),
        ("claims.ledger", "verify.ledger"),
        ("claims.regression", "verify.ledger.regression"),
        ("claims.evidence.identity", "verify.evidence.identity"),
        ("claims.asymptotics.theorem_5", "sections.asymptotics.claims.theorem_5"),
        ("report.figures.style", "report.plotting.style"),
        ("report.figures.asymptotics_tables", "sections.asymptotics.tables"),
        ("report.own_data.study", "sections.own_data.study"),
    ],
)
def test_a_former_name_gives_the_present_module(former, present):
    module = importlib.import_module(f"paper_repro.{former}")
    assert module is importlib.import_module(f"paper_repro.{present}")
    assert module.__name__ == f"paper_repro.{present}"


def test_a_name_that_never_existed_does_not_import():
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("paper_repro.claims.absent")


@pytest.mark.parametrize("name", paper_repro.__all__)
def test_each_public_name_has_an_example(name):
    """pytest runs the examples, as doctests."""
    assert ">>>" in getattr(paper_repro, name).__doc__
