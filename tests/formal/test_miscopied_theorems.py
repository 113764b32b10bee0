"""A miscopied formula in each of Theorems 8 to 10 breaks its proof.

A change to `paper/` has every Coq file compiled again, which takes minutes. So the miscopied
definition is put into the theorem's own file, where it hides the right one. All other files are
taken from the last run of the target `formal`.
"""

import math
import re
import shutil
from math import ceil, floor

import pytest

from paper_repro.formal.build import BUILD, Rejected, build
from paper_repro.formal.generate import coq_name, printed_v
from paper_repro.formal.record import credited
from paper_repro.formal.sources import read_sources
from paper_repro.paper import divergence as printed
from paper_repro.paper import divergence_repairs, information, scale, sieve

# Each claim's formula, and the same with one slip.
SLIPS = {
    "theorem-8/theta-theta": (
        information.theta_theta,
        lambda theta, n, d: n ** (d - 1) * (2 * theta + 3) / theta**2,
    ),
    "theorem-9/mean": (scale.limiting_mean, lambda phi, d: phi ** (d + 1)),
    "theorem-10/likelihood-ratio": (sieve.nu_limit, lambda d: (d - 1) / (d + 1)),
}
# The statements write these out, and one file proves that they agree with what is generated.
SIEVE_SLIPS = {
    "the last point is lost": (
        sieve.sieve_axis,
        lambda n, nu, lower, upper: [
            i / n**nu for i in range(ceil(lower * n**nu), floor(upper * n**nu))
        ],
    ),
    "the ratio is upside down": (
        divergence_repairs.comparison_phi,
        lambda phi, d, sieve: min(sieve, key=lambda value: printed.f((value / phi) ** d, math.log)),
    ),
}


@pytest.mark.parametrize("claim", SLIPS)
def test_the_statement_speaks_of_the_formula_and_a_slip_voids_the_record(monkeypatch, claim):
    formula, slip = SLIPS[claim]
    assert [coq_name(formula)] in [each["names"] for each in credited()[claim]["glossary"]]
    monkeypatch.setattr(formula, "__code__", slip.__code__)
    assert credited() == {}


needs_build = pytest.mark.skipif(
    not (shutil.which("coqc") and (BUILD / "Estimators/Theorem10.vo").exists()),
    reason="the target `formal` has not run",
)


def assert_only_the_slip_is_rejected(formula, slip, file, tmp_path, monkeypatch):
    shutil.copytree(BUILD, tmp_path, dirs_exist_ok=True)
    sources = read_sources()

    def build_with_present_formula():
        opening = "Local Open Scope R_scope.\n"
        module = re.search(r"Module .*", printed_v([formula]), re.S)[0]
        build({**sources, file: sources[file].replace(opening, opening + module)}, tmp_path, 1)

    build_with_present_formula()
    monkeypatch.setattr(formula, "__code__", slip.__code__)
    with pytest.raises(Rejected, match=file):
        build_with_present_formula()


@needs_build
@pytest.mark.parametrize("claim", SLIPS)
def test_coq_accepts_the_formula_and_rejects_the_slip(tmp_path, monkeypatch, claim):
    file = credited()[claim]["file"].removeprefix("formal/")
    assert_only_the_slip_is_rejected(*SLIPS[claim], file, tmp_path, monkeypatch)


@needs_build
@pytest.mark.parametrize("slip", SIEVE_SLIPS)
def test_coq_rejects_a_slip_in_the_sieve_or_the_repair(tmp_path, monkeypatch, slip):
    file = "Estimators/SieveFormulas.v"
    assert_only_the_slip_is_rejected(*SIEVE_SLIPS[slip], file, tmp_path, monkeypatch)
