"""The printed formulas that the Coq proofs speak of. What they call is generated with them."""

from collections.abc import Callable
from typing import Any

from paper_repro.paper import (
    covariance,
    determinant,
    determinant_expansion,
    determinant_expansion_repairs,
    divergence,
    divergence_repairs,
    information,
    inverse,
    inverse_steps,
    reduction,
    reduction_repairs,
    scale,
    sieve,
    trace_expansions,
)
from paper_repro.paper.inverse_approximations import Theorem6, Theorem7


def _entries(theorem: type) -> list[Callable[..., Any]]:
    return [entry for name, entry in vars(theorem).items() if not name.startswith("_")]


FORMULAS: tuple[Callable[..., Any], ...] = (
    covariance.correlation_entry,
    # Proposition 1, Theorem 1 and Lemma A.1
    determinant.recurrence,
    determinant.closed_form,
    determinant.G_tau,
    determinant.G_tau_star,
    # Proposition 2
    reduction.recurrence,
    reduction.reduced_entry,
    reduction_repairs.reduced_entry,
    reduction_repairs.tail_entry,
    # Theorems 2–4
    inverse.eq_10,
    inverse.theorem_2,
    inverse.theorem_3,
    inverse.eq_12,
    inverse.eq_13,
    inverse.eq_14,
    inverse.eq_15,
    inverse.last_column,
    inverse.eq_16,
    # Lemmas A.2–A.4
    inverse.lemma_a2,
    inverse.lemma_a3,
    inverse_steps.eq_17,
    inverse_steps.eq_20,
    inverse.xi_coefficients,
    inverse.xi_tilde_coefficients,
    inverse.G_xi,
    # Theorems 5–7
    determinant_expansion.root_ratio,
    determinant_expansion.leading_term,
    determinant_expansion.prefactor,
    determinant_expansion.bracket,
    determinant_expansion_repairs.bracket,
    *_entries(Theorem6),
    *_entries(Theorem7),
    # Lemmas A.5 and A.6
    trace_expansions.lemma_a5,
    trace_expansions.lemma_a6_first,
    trace_expansions.lemma_a6_second,
    # The likelihood, and Theorem 8
    covariance.twice_log_likelihood,
    information.phi_phi,
    information.theta_theta,
    information.phi_theta,
    # Theorem 9
    scale.estimate,
    scale.limiting_mean,
    scale.variance_order,
    # Theorem 10
    sieve.nu_limit,
    sieve.sieve_axis,
    sieve.is_near,
    sieve.is_far,
    divergence.f,
    divergence.g,
    divergence_repairs.h,
    divergence_repairs.comparison_phi,
)
