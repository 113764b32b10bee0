"""The written proofs cite what exists, and the checks of their lemmas can fail."""

import re

import networkx as nx
import pytest
from flint import arb

from paper_repro.sections.beyond.claims import any_smoothness, information_limit, lemmas
from paper_repro.sections.estimators.claims import every_n
from paper_repro.sections.fisher_information.claims import sandwich
from paper_repro.verify.registry import all_claims
from paper_repro.verify.settings import Settings

CLAIMS = all_claims()
QUICK = Settings(n=8, rungs=4)


def test_proofs_cite_claims_and_never_in_a_circle():
    cited = {
        key: re.findall(r"\]\(claim:([^)]+)\)", claim.written_proof)
        for key, claim in CLAIMS.items()
    }
    assert all(cited[key] for key in ("lemma-A.7", "theorem-9", "theorem-10"))
    assert {key for keys in cited.values() for key in keys} <= CLAIMS.keys()
    assert nx.is_directed_acyclic_graph(nx.DiGraph(cited))


@pytest.mark.parametrize(
    ("claim_id", "module", "name", "spoil"),
    [
        ("spectral-sandwich", sandwich, "eigenvalue_range", lambda v: (v[0] ** 0.8, v[1] ** 0.8)),
        ("trace-excess", every_n, "h", lambda v: v * 1.01),
        ("trace-excess", every_n, "log_det_limit", lambda v: v * 1.01),
        ("whitened-likelihood", every_n, "twice_log_ratio", lambda v: v + 1e-9),
        ("scale-bounds", every_n, "bias_bound", lambda v: v * 0.99),
        ("scale-bounds", every_n, "variance_bound", lambda v: v * 0.7),
        ("derivative-bounds", lemmas, "derivative_factor", lambda v: v * 0.7),
        ("derivative-bounds", lemmas, "sandwich_factor", lambda v: v * 0.7),
        ("information-limit", information_limit, "trace_limits", lambda v: (v[0] * 1.02, v[1])),
        ("information-limit", information_limit, "trace_limits", lambda v: (v[0], v[1] * 1.02)),
        ("information-limit", information_limit, "trace_limits", lambda v: (v[0], v[1] * 0.98)),
        ("state-traces", information_limit, "state_matrix", lambda v: v * 2),
        ("state-traces", information_limit, "state_traces", lambda v: (v[0], v[1] + 1)),
        ("any-smoothness", any_smoothness, "theta_variance", lambda v: v * 1.1),
        ("any-smoothness", any_smoothness, "simulated_errors", lambda v: v * 1.4),
        ("microergodic", any_smoothness, "divergence", lambda v: v**0.3),
        ("separation", lemmas, "psi", lambda v: v * 1.01),
        # The midpoint stays right, but so wide a ball certifies nothing.
        ("separation", lemmas, "psi", lambda v: v + arb(0, 1e-15)),
    ],
)
def test_a_lemma_holds_and_a_spoiled_one_does_not(monkeypatch, claim_id, module, name, spoil):
    check, formula = CLAIMS[f"extension-{claim_id}"].check, getattr(module, name)
    assert check(QUICK).printed.passed
    monkeypatch.setattr(module, name, lambda *arguments: spoil(formula(*arguments)))
    assert not check(QUICK).printed.passed
