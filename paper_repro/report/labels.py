"""How claims, verdicts and numbers are named for a reader."""

import itertools
import numbers
from collections.abc import Iterable, Mapping
from typing import Any

from paper_repro.verify.ids import NAMED_KINDS, is_ours, paper_order, whole_id

VERDICT_MEANING = {
    "holds": "true as printed, with any reading that it states",
    "corrected": "false as printed, and a repair passes",
    "refuted": "false, with no repair",
    "failed": "our check did not pass or did not run",
}
EVIDENCE_MEANING = {
    "proved": "a symbolic proof for every n",
    "certified": "exact or ball arithmetic at the listed sizes, not a proof for every n",
    "rate": "the measured order of a remainder: numerical evidence, not a proof",
    "simulated": "Monte Carlo: numerical evidence, not a proof",
}
PROOF_MEANING = {
    "kernel": "Coq accepted the whole statement; a run credits the record of that check",
    "algebra": "our prover and ball arithmetic settle it for every n, up to a written argument "
    "that the full report gives",
    "written": "a full written proof, whose steps are claims where they can be",
    None: "no proof: exact at listed sizes (certified), a measured rate, or simulated",
}
PROOF_NAME = {"kernel": "Coq (recorded)", "algebra": "computer algebra", "written": "written proof"}


def label(claim_id: str) -> str:
    """`theorem-5/expansion` is part of "Theorem 5"."""
    kind, _, name = whole_id(claim_id).partition("-")
    if kind == "eq":
        return f"Equation ({name})"
    return {"step": "Proof step", "extension": "Our addition"}.get(kind, f"{kind.title()} {name}")


def heading(entry: Mapping[str, Any]) -> str:
    """A claim's title, after its number in the paper if it has one."""
    unnumbered = is_ours(entry["id"]) or entry["id"].startswith("step-")
    return entry["title"] if unnumbered else f"{label(entry['id'])}: {entry['title']}"


def cited(entry: Mapping[str, Any]) -> str:
    """How a sentence refers to a claim."""
    if is_ours(entry["id"]) or entry["id"].startswith("step-"):
        return f"“{entry['title']}”"
    return label(entry["id"]) + (f", “{entry['title']}”" if "/" in entry["id"] else "")


def basis(entry: Mapping[str, Any]) -> str:
    """What a verdict rests on: the kind of proof, or failing that the kind of evidence."""
    if entry["verdict"] == "failed":
        return "none"
    if entry["verdict"] == "refuted":
        return "counterexample"
    if entry["proof"]:
        return PROOF_NAME[entry["proof"]]
    return f"numerical only ({entry['evidence']})"


def remarks(entry: Mapping[str, Any]) -> list[str]:
    """Where the check and the paper part, each as a paragraph of Markdown."""
    names = {
        "reading": "Our reading",
        "unchecked": "Not checked",
        "gap": "Gap in the paper’s proof",
    }
    return [f"*{name}.* {entry[field]}" for field, name in names.items() if entry.get(field)]


def count(number: int, noun: str) -> str:
    return f"{number} {noun}" + "s" * (number != 1)


def listed(items: Iterable[str]) -> str:
    names = list(items)
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def short_list(claim_ids: Iterable[str]) -> str:
    """Named results as in "Theorems 1–4 and 7; Lemma A.2"."""
    order, groups = sorted(map(paper_order, claim_ids)), []
    for kind in NAMED_KINDS:
        own = [number for rank, number in order if NAMED_KINDS[rank] == kind]
        prefix, names = "A." * (kind == "lemma"), []
        for _, pairs in itertools.groupby(enumerate(own), lambda pair: pair[1] - pair[0]):
            run = [f"{prefix}{number}" for _, number in pairs]
            names += [f"{run[0]}–{run[-1]}"] if len(run) > 2 else run
        if names:
            groups.append(f"{kind.title()}{'s' * (len(own) > 1)} {listed(names)}")
    return "; ".join(groups)


def show(value: Any, digits: int = 7) -> str:
    """A number, or JSON data made of numbers, as short plain text."""
    if isinstance(value, Mapping):
        return ", ".join(f"{name} = {show(item, digits)}" for name, item in value.items())
    if isinstance(value, list | tuple):
        return f"({', '.join(show(item, digits) for item in value)})"
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return f"{float(value):.{digits}g}"
    return str(value)


def describe_witness(witness: Mapping[str, Any]) -> str:
    printed, true = witness["printed"], witness["true"]
    digits = next((k for k in range(7, 17) if show(printed, k) != show(true, k)), 7)
    where = show(witness["at"]).replace("theta", "θ").replace("phi", "φ")
    quantity = "" if witness["quantity"] == "value" else f", {witness['quantity']}"
    return f"At {where}{quantity}: printed {show(printed, digits)}, true {show(true, digits)}."


def claim_page(claim_id: str) -> str:
    """The page that sets a claim beside its code, from the folder of `index.html`."""
    return f"claims/{claim_id.replace('/', '.')}.html"
