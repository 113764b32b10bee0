"""The points at which the statements of this section are read back."""

from collections.abc import Callable, Iterator
from typing import Any

from flint import arb

from paper_repro.oracle.matrices import ball_parameters
from paper_repro.paper.determinant_expansion import eq_22_last_line, root_ratio
from paper_repro.paper.notation import Notation
from paper_repro.verify.evidence import vocabulary
from paper_repro.verify.evidence.read_back import Sample, Shown
from paper_repro.verify.evidence.vocabulary import THETA
from paper_repro.verify.scope import Scope

SIZES = (7, 8)


def sample(p: Notation, n: int, chain: tuple[Any, ...], **symbols: Any) -> Sample:
    notation = {**vocabulary.notation(p), "q": root_ratio(arb(3).sqrt())}
    delta = -p.growth(1) / eq_22_last_line(p.w, arb(3).sqrt(), 0) - 1
    return Sample(
        {**vocabulary.basics(THETA, n), r"\Delta_{1,w}": delta, **symbols}, [chain], notation
    )


def showing(chain: Callable[[Notation, int, arb, Scope], tuple[Any, ...]]) -> Shown:
    """From chain(p, n, √3, scope): the members of the one equation that a statement displays."""

    def shown(scope: Scope) -> Iterator[Sample]:
        for n in SIZES:
            p = Notation(*ball_parameters(THETA, n))
            yield sample(p, n, chain(p, n, arb(3).sqrt(), scope))

    return shown
