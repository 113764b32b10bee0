"""What the checks of this section share."""

from collections.abc import Callable

from flint import arb

from paper_repro.verify.evidence import rate
from paper_repro.verify.evidence.confirmation import confirmed
from paper_repro.verify.methods import shared_method
from paper_repro.verify.model import Check
from paper_repro.verify.scope import Scope
from paper_repro.verify.settings import Settings

# Any value but 1 would do: it has to expose a wrong power of φ.
PHI_VALUE = 0.7
DIMENSIONS = (1, 2, 3)
EVEN, ODD, BOTH = (0,), (1,), (0, 1)
HAT_AS_TILDE = r"The transcription has a $\hat\theta$, undefined here. We read $\tilde\theta$."


def small_grids(settings: Settings) -> list[tuple[tuple[float, ...], int]]:
    """(θ, n) in one, two and three dimensions, small enough for the whole covariance matrix."""
    low, middle, high = rate.interval(settings.theta)
    # No θ makes both of the first two products of θ equal 1, which would hide their powers.
    return [((middle,), settings.n), ((high, middle), 4), ((high, middle, low), 3)]


def describe_grids(settings: Settings) -> dict[str, object]:
    grids = small_grids(settings)
    return {"phi": PHI_VALUE, "theta": [list(t) for t, _ in grids], "n": [n for _, n in grids]}


def measured(decay: rate.Decay, order: int, over: str, scale: str = "") -> Check:
    dense = shared_method(
        f"Dense matrices{scale}", f"Against dense matrices in ball arithmetic{scale}."
    )
    method = f"{dense} {rate.power_method(order)}"
    return decay.check(method, over)


def over_pairs(
    settings: Settings,
    remainder: Callable[[float, float, int], arb],
    order: int,
    parities: tuple[int, ...] = EVEN,
) -> Check:
    """The order of remainder(θ, θ̃, n). An odd ladder is the even one moved up by one."""
    points = [(*pair, parity) for pair in rate.pairs(settings.theta) for parity in parities]
    decay = rate.power_decay(
        lambda point, n: remainder(point[0], point[1], n + point[2]),
        points,
        rate.ladder(settings),
        order,
    )
    return measured(decay, order, "θ, θ̃, added to n")


def order_per_site(scope: Scope) -> int:
    """The p for which the declared remainder is O(n^(d − p)) in every dimension."""
    (order,) = {scope.power(d) + d for d in DIMENSIONS}
    return order


def over_dimensions(
    settings: Settings, remainder: Callable[[float, int, int], arb], order: int
) -> Check:
    """Test remainder(θ, n, d) = O(n^(d − order))."""
    points = [(theta, d) for theta in rate.interval(settings.theta) for d in DIMENSIONS]
    decay = rate.power_decay(
        lambda point, n: remainder(point[0], n, point[1]) / n ** point[1],
        points,
        rate.ladder(settings),
        order,
    )
    return measured(decay, order, "θ, d", ", after dividing by $n^d$")


def with_derivation(check: Check, identical: bool) -> Check:
    return confirmed(check, identical, "Every coefficient must equal the one that SymPy derives.")
