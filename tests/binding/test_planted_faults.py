"""A fault in what a named result displays must not pass."""

import random
import re
from dataclasses import replace

import pytest

from paper_repro.cli import main
from paper_repro.verify import registry
from paper_repro.verify.declaration import make_claim
from paper_repro.verify.evaluate import evaluate
from paper_repro.verify.ids import is_named_result, whole_id
from paper_repro.verify.registry import all_claims, declaration, restated
from paper_repro.verify.settings import Settings

QUICK = Settings(n=5, rungs=4)
NAMED = [
    key for key, claim in all_claims().items() if claim.check and is_named_result(whole_id(key))
]


def changed(text, old, new):
    assert old in text
    return text.replace(old, new, 1)


def misprinted(claim_id, old, new):
    return restated(claim_id, statement=changed(declaration(claim_id)["statement"], old, new))


def with_repair(claim_id, **changes):
    return restated(claim_id, erratum=replace(declaration(claim_id)["erratum"], **changes))


def verdict(claim):
    return evaluate(claim, QUICK)[0]["verdict"]


@pytest.mark.parametrize("claim_id", NAMED)
def test_every_named_result_is_read_back(claim_id):
    all_claims()[claim_id].read_back()


@pytest.mark.parametrize(
    ("claim_id", "old", "new"),
    [
        ("theorem-1", "^{m-2}", "^{m-1}"),
        ("theorem-1", "-u^2w^2", "+u^2w^2"),
        ("theorem-1", r"\tilde b &=", r"\hat b &="),
        ("theorem-1", r"\rvert =", r"\rvert \le"),
        ("theorem-2", "-1,-n;m", "-2,-n;m"),
        ("theorem-2", "$$", "$w = 1$, $$"),
        ("theorem-3", r"\tau_1^*", r"\tau_1"),
        ("theorem-4/eq-13", "Q_1", "Q_4"),
        ("proposition-2/case-3-row-i", "i-i-1", "l-i-1"),
        ("lemma-A.1", "k=0", "k=1"),
        ("lemma-A.3", "4u^2+3u^4", "4u^2+2u^4"),
        ("lemma-A.4/diagonal", "u^2sB_2", "sB_2"),
        ("lemma-A.4/superdiagonal", "B_3", "B_2"),
        ("appendix-B", "2-3u^2", "2-4u^2"),
        ("theorem-5/expansion", "12+7", "12+8"),
        ("theorem-5/leading-term", r"\,[1 + O(<order>)]", " + O(<order>)"),
        ("theorem-7/diagonal", "H_i(1,2)", "H_i(2,1)"),
        ("lemma-A.7", r"\frac1n", r"\frac1{n^2}"),
        ("lemma-A.7", ")^2]", ")^3]"),
        ("theorem-9/mean", r"\phi^d", r"\phi"),
        ("theorem-9/variance", "=O(", "=1+O("),
        ("theorem-9/consistency", "1/d", "2/d"),
        ("theorem-10/likelihood-ratio", r"\le\varepsilon", r"\ge\varepsilon"),
        ("theorem-10/likelihood-ratio", "=1.", "=0."),
        ("theorem-10/likelihood-ratio", r"<n^{-\nu}", r"<n^{-2\nu}"),
        ("theorem-10/consistency", r"\to(\phi", r"\to(2\phi"),
        ("step-divergence-expansion", r"\frac sn", r"\frac1n"),
        ("extension-mle-limit-law", "+5", "+6"),
        ("extension-mle-limit-law", "(d-1)/2", "d/2"),
    ],
)
def test_a_misprint_fails(claim_id, old, new):
    [entry] = evaluate(misprinted(claim_id, old, new), QUICK)
    assert entry["verdict"] == "failed"
    assert "read_back" in entry["error"]


@pytest.mark.parametrize("whole", ["theorem-4", "theorem-6", "theorem-7"])
def test_a_wrong_digit_in_a_shared_definition_fails_some_part(whole):
    text, parts = declaration(whole)["statement"], registry.parts_of(all_claims()[whole])
    equations = [found for found in re.finditer(r"\$\$?[^$]+\$\$?", text) if "=" in found[0]]
    places = [at for found in equations for at in range(*found.span()) if text[at].isdigit()]
    for at in random.Random(8).sample(places, 5):
        wrong = restated(whole, statement=f"{text[:at]}{int(text[at]) + 1}{text[at + 1 :]}")
        with pytest.raises((ValueError, KeyError)):
            for part in parts:
                make_claim(part.id, wrong, **declaration(part.id)).read_back()


@pytest.mark.parametrize(
    ("whole", "old", "new"), [("theorem-9", "2^d", "3^d"), ("theorem-10", "d-2", "d-1")]
)
def test_a_misprint_in_the_setting_of_an_estimator_fails_every_part(whole, old, new):
    for part in registry.parts_of(all_claims()[whole]):
        with pytest.raises(ValueError, match="check"):
            make_claim(part.id, misprinted(whole, old, new), **declaration(part.id)).read_back()


@pytest.mark.parametrize(
    ("claim_id", "old", "new"),
    [
        ("theorem-5/expansion", "1 - ", "1 + "),
        ("step-divergence-expansion", "(s-1)", "(s+1)"),
        ("theorem-10/likelihood-ratio", r"-\log s", r"+\log s"),
        ("theorem-10/likelihood-ratio", r"\phi^d/\bar\phi^d", r"\bar\phi^d/\phi^d"),
    ],
)
def test_a_misprint_in_a_repair_fails(claim_id, old, new):
    repair = changed(declaration(claim_id)["erratum"].repaired, old, new)
    assert verdict(with_repair(claim_id, repaired=repair)) == "failed"


@pytest.mark.parametrize(
    "claim",
    [
        restated("theorem-2", range=r"1 \le m \le n-1"),
        restated("theorem-1", range=r"2 \le m \le n \le 7"),
        restated("theorem-7/diagonal", range=r"1 \le i \le n-2"),
        restated("theorem-6/last-last", order="q^{2n}"),
        restated("eq-21", order="w^3"),
        with_repair("theorem-3", range=r"j \ge 3"),
        with_repair("theorem-5/expansion", order="w^3"),
    ],
    ids=lambda claim: claim.id,
)
def test_a_wrong_range_or_order_fails(claim):
    assert verdict(claim) == "failed"


def test_the_printed_theorem_5_holds_with_a_weaker_remainder():
    assert verdict(restated("theorem-5/expansion", order="w")) == "holds"


@pytest.mark.parametrize(
    "weaker",
    [restated("theorem-2", range=r"3 \le m \le n-1"), restated("eq-21", order="w")],
    ids=lambda claim: claim.id,
)
def test_verify_refuses_a_true_statement_that_is_not_the_accepted_one(weaker, monkeypatch, capsys):
    assert main(["verify", weaker.id, "--preset", "quick"]) == 0
    monkeypatch.setitem(registry._claims, weaker.id, weaker)
    assert main(["verify", weaker.id, "--preset", "quick"]) == 1
    assert f"{weaker.id}: statement was" in capsys.readouterr().err
