"""Make a claim from its declaration, so that its text and its check share one range and order."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from paper_repro.verify.evidence.read_back import Shown, has_equation, read_back
from paper_repro.verify.model import Claim, Finding
from paper_repro.verify.scope import Scope, filled
from paper_repro.verify.settings import Settings


def make_claim(
    claim_id: str,
    whole: Claim | None,
    function: Callable[..., Any] | None = None,
    shown: Shown | None = None,
    **text: Any,
) -> Claim:
    claim = Claim(claim_id, **text)
    erratum = claim.erratum
    if erratum:
        printed = erratum.printed.replace("<order>", claim.order)
        printed = filled(printed, claim.range if "<range>" in printed else "", "")
        repaired = erratum.repaired and filled(erratum.repaired, erratum.range, erratum.order)
        erratum = replace(erratum, printed=printed, repaired=repaired)
    claim = replace(
        claim,
        statement=filled(claim.statement, claim.range, claim.order),
        range=_both(whole.range if whole else "", claim.range),
        erratum=erratum,
    )
    if function is None:
        return claim
    run = with_scope(function, scope_of(claim))

    def check(settings: Settings) -> Finding:
        outcome = run(settings)
        return outcome if isinstance(outcome, Finding) else Finding(outcome)

    reader = partial(_read_back, claim, whole.statement if whole else "", shown) if shown else None
    return replace(claim, check=check, read_back=reader)


def scope_of(claim: Claim) -> Scope:
    erratum = claim.erratum
    if erratum is None or erratum.repaired is None:
        return Scope(claim.range, claim.order)
    repaired = Scope(_both(claim.range, erratum.range), erratum.order or claim.order, None, True)
    return Scope(claim.range, claim.order, repaired)


def with_scope(function: Callable[..., Any], scope: Scope) -> Callable[[Settings], Any]:
    if scope.range or scope.order:
        return lambda settings: function(settings, scope)
    return function


def _both(first: str, second: str) -> str:
    return ", ".join(filter(None, (first, second)))


def _read_back(claim: Claim, context: str, shown: Shown) -> None:
    """A repair that displays no equation keeps that of the statement."""
    scope = scope_of(claim)
    read_back(claim.statement, context, scope, shown)
    if claim.erratum and has_equation(claim.erratum.printed, scope):
        read_back(claim.erratum.printed, context, scope, shown)
    if claim.erratum and claim.erratum.repaired and scope.repaired:
        repair = claim.erratum.repaired
        text = repair if has_equation(repair, scope.repaired) else claim.statement
        read_back(text, context, scope.repaired, shown)
