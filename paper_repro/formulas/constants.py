"""What each constant of Appendix B must be, for Theorem 4 to give the true minors."""

from typing import Any

from paper_repro.oracle.minors import Minors
from paper_repro.paper.notation import Notation


def constant_from_minors(p: Notation, r: Minors, k: int, l: int) -> Any:
    """C_{k,l}, solved for from the true minors at i = 3 and 4."""

    def coefficient(right: int, down: int) -> Any:
        """c_l, if the minor (i, i + right, i + down) is (c₁W₁λ₁^(i−3) − c₂W₂λ₂^(i−3)) / δ."""
        third, fourth = (r.minor(i, i + right, i + down) for i in (3, 4))
        return (p.growth(3 - l) * third - fourth) / (p.leading * p.weight(l))

    if k in (3, 6, 7):
        return coefficient(*{3: (1, 0), 6: (2, 1), 7: (0, 0)}[k])
    # At m = i + 1 only the first constant of (13) or (15) is left; m = i + 2 gives the second.
    right, scale = int(k >= 4), p.tau(-1) * r.u**4
    first = coefficient(right, 1) / scale
    if k in (1, 4):
        return first
    both = -coefficient(right, 2) / (p.leading * scale)
    return (both - first * (p.alpha_1 + p.alpha_2 - r.u**2)) / r.u**2
