"""The steps from Proposition 2 to (13) and (15), through the sequences ξ and ξ̃."""

from collections.abc import Callable
from functools import partial
from typing import Any

from paper_repro.paper import inverse
from paper_repro.paper import inverse_steps as steps
from paper_repro.paper.notation import Index, Notation
from paper_repro.verify.evidence import generating
from paper_repro.verify.evidence.identity import identity
from paper_repro.verify.evidence.truth import Truth
from paper_repro.verify.registry import claim

# The work for nested sums grows with the cube of their depth.
_DEEPEST = 12


def _recursion(p: Notation, r: Truth, xi: Callable[..., Any], i: Index, j: Index, m: Index) -> Any:
    minor = partial(r.minor, i, j)
    defined, summed = xi(p, i, m, r.determinant, minor)
    return [(defined, summed), (minor(m), steps.xi_recursion(p, i, m, defined, minor))]


def _both_diagonals(p: Notation, r: Truth, i: Index) -> list[tuple[Any, Any, Any]]:
    """The true minors and the coefficients of Lemma A.4, for j = i and for j = i + 1."""
    return [
        (partial(r.minor, i, i), *inverse.xi_coefficients(p, i)),
        (partial(r.minor, i, i + 1), *inverse.xi_tilde_coefficients(p, i)),
    ]


def _diagonal_symbols(p: Notation, r: Truth, n: Index, i: Index, m: Index) -> dict[str, Any]:
    [(minor, a, b), _] = _both_diagonals(p, r, i)
    return {"M_#": minor, r"a_\xi": a, r"b_\xi": b, r"G_\xi": partial(inverse.G_xi, a, b, i)}


@claim(
    "eq-17",
    title="The diagonal minors as a convolution",
    equations=(17,),
    uses=("proposition-2", "eq-33"),
    range=r"4 \le i+1 \le m \le n-1",
    statement=r"""For <range>, the minors
$M_m = \lvert R_{\theta,n;-i,-i;m}\rvert$ obey
$$M_m = (-\tau_{-1})^m\xi_m+(-\tau_{-1})^{m-1}\sum_{k=i+1}^{m-1}\tau_{m-k-1}(-\tau_{-1})^{-k}M_k,$$
$$\begin{aligned}\xi_m ={}& \hat\tau_{-2}\tilde\tau_{-1}\Bigl[\tau^*_{m-1}\tau_{-1}^{-4}
+\sum_{k=2}^{i-2}(-1)^{-k-1}\tau_{m-k}\tau_{-1}^{-k-3}\lvert R_{\theta,n;k}\rvert\Bigr]\\
&+(-1)^{-i}\tau_{-1}^{-i-1}\bigl[\hat\tau_{m-i}\tilde\tau_{-1}\lvert R_{\theta,n;i-1}\rvert
-\tilde\tau_{m-i-1}M_i\bigr],\end{aligned}$$
and $\xi_m$ keeps its value once (33) has replaced the sum.""",
    unchecked="The member before the convolution, which writes Proposition 2 out for this minor.",
)
@identity()
def eq_17(p: Notation, r: Truth, n: Index, i: Index, m: Index) -> Any:
    return _recursion(p, r, steps.eq_17, i, i, m)


@claim(
    "eq-20",
    title="The superdiagonal minors as a convolution",
    equations=(20,),
    uses=("proposition-2", "eq-33"),
    range=r"4 \le i+1 \le m \le n-1",
    shown=None,
    statement=r"""For <range>, the same holds for $M_m = \lvert R_{\theta,n;-i,-(i+1);m}\rvert$ and
$\tilde\xi_m$, which is $\xi_m$ of (17) with these minors and with $\tilde\tau_{-2}$ for the factor
$\tilde\tau_{-1}$.""",
    unchecked="The two members before the convolution, which write Proposition 2 out for this "
    "minor.",
)
@identity()
def eq_20(p: Notation, r: Truth, n: Index, i: Index, m: Index) -> Any:
    return _recursion(p, r, steps.eq_20, i, i + 1, m)


@claim(
    "step-xi-unrolled",
    title="Both convolutions unrolled",
    uses=("eq-17", "eq-20"),
    range=r"4 \le i+1 \le m \le n-1",
    shown=None,
    statement=r"""For <range>, with $k_0 = m$, and likewise for $\tilde\xi$,
$$M_m = \sum_{r=0}^{m-i-1}(-\tau_{-1})^{m-r}\sum_{m>k_1>\cdots>k_r>i}
\tau_{m-k_1-1}\cdots\tau_{k_{r-1}-k_r-1}\,\xi_{k_r}.$$""",
    unchecked=r"For $\xi$, the two members before this one, which put the convolution into itself "
    "once.",
    argument=rf"{generating.NESTED} We take $m-i \le {_DEEPEST}$.",
)
@identity(search=lambda n, i, m: m - i <= _DEEPEST, prove=False)
def unrolled(p: Notation, r: Truth, n: int, i: int, m: int) -> Any:
    def sides(j: int, xi: Callable[..., Any]) -> tuple[Any, Any]:
        minor = partial(r.minor, i, j)
        nested = steps.xi_nested_sums(p, i, m, lambda k: xi(p, i, k, r.determinant, minor)[0])
        return minor(m), nested

    return [sides(i, steps.eq_17), sides(i + 1, steps.eq_20)]


@claim(
    "eq-18",
    title="Their generating function",
    equations=(18,),
    uses=("step-xi-unrolled", "lemma-A.1", "lemma-A.4"),
    range=r"4 \le i+1 \le m \le n-1",
    statement=r"""For <range>, $M_m$ is the coefficient of $z^m$ in
$$\frac{(-\tau_{-1}u)^mG_\xi(z)}{(\tau_{-1}u)^{-1}zG_\tau(z)+1}
=
\frac{(-1)^mz^{i+1}(\tau_{-1}u)^{m+1}(a_\xi+b_\xi z)}
{\tau_{-1}u+(a-2\tau_{-1}u)z+(b+\tau_{-1}u)z^2},$$
in the finite geometric sum from which this comes, and in its partial fractions. Likewise for
$\tilde\xi$.""",
    unchecked="Two forms of the geometric sum: the one with dots, and the one with its first term "
    "taken outside.",
    argument=r"""Each member equals the whole series $\sum_{k>i}M_k(-\tau_{-1}u)^{m-k}z^k$. The
finite sum equals it times $1-(-zG_\tau/\tau_{-1}u)^{m-i}$, which changes no coefficient up to
$z^m$.""",
)
@identity(symbols=_diagonal_symbols)
def eq_18(p: Notation, r: Truth, n: Index, i: Index, m: Index) -> Any:
    chains = []
    for minor, a, b in _both_diagonals(p, r, i):
        series = generating.scaled(r, minor, i + 1, m)
        fractions = steps.xi_partial_fractions(p, i, m, a, b, r.z, r.series)
        chains += [
            (series * generating.truncation(r, m - i), *steps.xi_geometric_sum(p, i, m, a, b, r.z)),
            (series, *steps.eq_18(p, i, m, a, b, r.z), *fractions),
        ]
    return chains


@claim(
    "eq-19",
    title="The coefficient, read off",
    equations=(19,),
    uses=("eq-18", "step-discriminant"),
    range=r"4 \le i+1 \le m \le n-1",
    statement=r"""For <range>, with $\mu_l = (b+\tau_{-1}u)\alpha_l$,
$$\begin{aligned}M_m = \frac{(-1)^m(\tau_{-1}u)^{i+1}}{\alpha_1-\alpha_2}\Bigl[\,
&a_\xi\{(\alpha_1-u^2)\mu_1^{m-i-1}-(\alpha_2-u^2)\mu_2^{m-i-1}\}\\
{}+{}&u^2(a_\xi+b_\xi)\{\mu_1^{m-i-1}-\mu_2^{m-i-1}\}\Bigr],\end{aligned}$$
and likewise for $\tilde\xi$. The form that precedes each of the two is checked as well.""",
    reading=r"We read $R_{\theta,n;-i,-i,m}$ with a semicolon before $m$, and so for $j = i+1$.",
)
@identity(symbols=_diagonal_symbols)
def eq_19(p: Notation, r: Truth, n: Index, i: Index, m: Index) -> Any:
    return [
        (minor(m), *steps.eq_19(p, i, m, a, b), steps.superdiagonal_coefficient(p, i, m, a, b))
        for minor, a, b in _both_diagonals(p, r, i)
    ]
