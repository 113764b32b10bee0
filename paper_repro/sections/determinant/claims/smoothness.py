"""Section 1: the Bessel function of order 3/2, and how smooth it makes the field."""

import sympy
from flint import arb, ctx

from paper_repro.paper import covariance
from paper_repro.sections.determinant.claims.covariance import BITS, ball_functions
from paper_repro.verify.evidence import balls
from paper_repro.verify.model import Check, Evidence, Measurement
from paper_repro.verify.registry import claim
from paper_repro.verify.settings import Settings

_ARGUMENTS = (0.25, 1.5, 7.0)


@claim(
    "step-bessel",
    title="The Bessel function of order 3/2",
    statement=r"For $s > 0$, $$K_{3/2}(s) = (\pi s^{-3}/2)^{1/2}(1+s)\,e^{-s}.$$",
)
def bessel(settings: Settings) -> Check:
    s = sympy.Symbol("s", positive=True)
    expanded = sympy.besselsimp(sympy.besselk(sympy.Rational(3, 2), s)).rewrite(sympy.exp)
    proved = sympy.expand(expanded - covariance.bessel_three_halves(sympy, s)) == 0
    with ctx.workprec(BITS):
        sides = [
            (covariance.bessel_three_halves(ball_functions(), arb(x)), arb(x).bessel_k(1.5))
            for x in _ARGUMENTS
        ]
        agrees = all(balls.agree(*pair) for pair in sides)
    return Check(
        proved and agrees,
        Evidence.PROVED,
        "SymPy expands $K_{3/2}$, and the sides cancel. In ball arithmetic, the formula also "
        "matches FLINT's Bessel function.",
        {"s": list(_ARGUMENTS)},
        {"value at the last s": Measurement(float(sides[-1][1]))},
    )


@claim(
    "step-once-differentiable",
    title="The field has exactly one derivative",
    uses=("eq-3",),
    statement="Along each axis, a field with the covariance (3) is differentiable in mean square "
    "once, and not twice.",
    unchecked=r"The paper's remark on every $\alpha$: that there are $m$ derivatives exactly if "
    r"$\alpha > m$.",
    argument=r"""A stationary process has $m$ derivatives in mean square exactly if its covariance
has $2m$ derivatives at lag 0. Along an axis, (3) is an analytic function of $\lvert h\rvert$ at lag
$h$. Its series has no term in $\lvert h\rvert$, so the second derivative exists. It has a term in
$\lvert h\rvert^3$, so the third does not, and neither does the fourth.""",
)
def once_differentiable(settings: Settings) -> Check:
    phi, theta, lag = sympy.symbols("phi theta h", positive=True)
    along_axis = covariance.once_differentiable(sympy, phi, [theta], [lag], [0])
    first, third = (sympy.expand(along_axis.diff(lag, k).subs(lag, 0)) for k in (1, 3))
    return Check(
        first == 0 and bool(third.is_positive),
        Evidence.PROVED,
        r"SymPy differentiates (3) from the right at lag 0, for symbolic $\phi$ and $\theta$. The "
        "first derivative must be zero, and the third positive.",
    )
