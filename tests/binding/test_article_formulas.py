"""The formulas that the article states in its own words are those of claims that hold."""

import re

import pytest
from flint import arb, ctx

from paper_repro.locations import REFERENCE, TEMPLATES
from paper_repro.paper import covariance
from paper_repro.sections.determinant.claims.covariance import ball_functions
from paper_repro.sections.estimators.claims.theorem_9 import ASSUMED_OVER_TRUE
from paper_repro.verify import latex, ledger
from paper_repro.verify.evidence import vocabulary
from paper_repro.verify.evidence.balls import agree
from paper_repro.verify.latex.values import value
from paper_repro.verify.scope import Scope

ARTICLE = " ".join((TEMPLATES / "article.md.j2").read_text(encoding="utf-8").split())
LEDGER = {entry["id"]: entry for entry in ledger.read(REFERENCE / "claims.json")["claims"]}
THETA, N, D = vocabulary.THETA, vocabulary.N, 4


def formula(text, before):
    """The formula that follows these words, as a function of its symbols."""
    [found] = re.findall(re.escape(before) + r"\s*\$+([^$]+)\$", text)
    tree = latex.parse(latex.tokens(found.split("=", 1)[-1].rstrip(",")))
    return lambda **symbols: value(tree, vocabulary.basics() | symbols)


def covariance_is_right(text):
    phi = arb(0.625)
    theta, x, y = ([arb(v) for v in row] for row in ((1.5, 2.5), (0.125, 0.75), (0.5, 0.25)))
    axes = {r"\theta_#": theta, "x_#": x, "y_#": y}
    symbols = {name: lambda t, row=row: row[t - 1] for name, row in axes.items()}
    shown = formula(text, "has mean zero and")(d=2, **symbols, **{r"\phi": phi})
    return agree(shown, covariance.once_differentiable(ball_functions(), phi, theta, x, y))


def matrix_is_right(text):
    w = formula(text, r"\rvert}$, where")()
    u = formula(text, r"\theta/n$ and")(w=w)
    shown = formula(text, "with entries")(w=w, u=u, i=2, j=5)
    return agree(shown, covariance.correlation_entry(ball_functions(), arb(THETA), N, 2, 5))


def filter_is_right(text):
    """Differences that are neighbours are correlated, and those farther apart are not."""
    difference, u = formula(text, "The second differences"), (-arb(THETA) / N).exp()

    def between(first, second):
        def with_site(k):
            def entry(l):
                return covariance.correlation_entry(ball_functions(), arb(THETA), N, k, l)

            return difference(u=u, i=second, **{"x_#": entry})

        return difference(u=u, i=first, **{"x_#": with_site})

    return abs(between(3, 4)) > 1e-6 and all(abs(between(3, k)) < 1e-50 for k in (5, 6, 7))


def bias_is_right(text):
    order = Scope(order=LEDGER["theorem-9/mean"]["order"])
    return formula(text, "a bias of order")() == order.size(n=N)


def deviation_is_right(text):
    order = Scope(order=LEDGER["theorem-9/variance"]["order"])
    return agree(arb(formula(text, "deviation of order")(d=D)) ** 2, arb(order.size(n=N, d=D)))


def misspecification_is_right(text):
    return f"that is {ASSUMED_OVER_TRUE - 1:.0%} too large" in text


def dimensions_are_right(text):
    ranges = re.findall(r"(?:all parameters for|a sieve and to) \$([^$]+)\$", text)
    shown = {latex.tokens(found.replace("\\\\", "\\")) for found in ranges}
    return shown == {latex.tokens(LEDGER["theorem-10"]["range"])}


CASES = [
    ("eq-3", covariance_is_right, r"{2\theta_t^3}", r"{2\theta_t^2}"),
    ("step-kronecker", matrix_is_right, "u=e^{-w}", "u=e^{-2w}"),
    ("extension-tridiagonal", filter_is_right, "-2ux_", "-ux_"),
    ("theorem-9/mean", bias_is_right, "bias of order $1/n", "bias of order $1/n^2"),
    ("theorem-9/variance", deviation_is_right, "n^{-d/2}", "n^{-d}"),
    ("theorem-9/consistency", misspecification_is_right, "50% too", "20% too"),
    ("theorem-10/consistency", dimensions_are_right, r"for $d\ge3", r"for $d\ge2"),
]


@pytest.mark.parametrize(("claim_id", "is_right", "old", "new"), CASES, ids=[c[0] for c in CASES])
def test_a_formula_is_that_of_its_claim_and_a_misprint_is_not(claim_id, is_right, old, new):
    assert LEDGER[claim_id]["verdict"] == "holds"
    with ctx.workprec(256):
        assert is_right(ARTICLE)
        assert not is_right(ARTICLE.replace(old, new))


def test_the_article_has_no_other_display_of_its_own():
    assert len(re.findall(r'(?<!")\$\$[^$]+\$\$', ARTICLE)) == 1
