"""Show that a miscopied formula breaks the Coq proofs, on a seeded sample of the mutants."""

import argparse
import random
import re
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from paper_repro.formal.build import BUILD, Rejected, build
from paper_repro.formal.generate import printed_v
from paper_repro.formal.sources import GENERATED, FormalError, Sources, read_sources
from paper_repro.mutation.mutants import Mutant, mutants_of, printed_formulas
from paper_repro.mutation.patching import recording, replaced

REJECTED, REFUSED, SURVIVED = "broke a proof", "had no translation", "survived"
UNUSED = "changed nothing that a proof uses"
_DEFINITION = re.compile(r"^Definition (\w+)(.*\n.*)", re.M)


def changed_definitions(seed: int) -> Iterator[tuple[Mutant, str | None]]:
    """In random order, each mutant that alters what is generated; None if nothing then is."""
    formulas = printed_formulas()
    with recording(formulas) as called:
        original = printed_v()
    mutants = [
        each for formula in formulas if formula.name in called for each in mutants_of(formula)
    ]
    random.Random(seed).shuffle(mutants)
    for mutant in mutants:
        try:
            with replaced(mutant.formula, mutant.tree()):
                definitions = printed_v()
        except Exception:
            definitions = None
        if definitions != original:
            yield mutant, definitions


def used_definitions(sources: Sources) -> set[str]:
    """Those that a proof names, and all that they call.

    A chain of equations is generated whole, though a theorem may need only its first member.
    """
    proofs = " ".join(text for file, text in sources.items() if file != GENERATED)
    used = set(re.findall(r"\w+", proofs))
    # Each definition comes after those that it calls.
    for name, body in reversed(_DEFINITION.findall(sources[GENERATED])):
        if name in used:
            used.update(re.findall(r"\w+", body))
    return used


def outcome(sources: Sources, definitions: str, compiled: Path, jobs: int) -> tuple[str, str]:
    """How Coq responds to other definitions, and in which file. `compiled` holds the sources."""
    unchanged = set(_DEFINITION.findall(sources[GENERATED]))
    changed = {name for name, _ in set(_DEFINITION.findall(definitions)) - unchanged}
    if changed and not changed & used_definitions(sources):
        return UNUSED, ""
    # Only to save time: a proof that names a changed definition is the likeliest to break.
    likely = [file for file, text in sources.items() if changed & set(re.findall(r"\w+", text))]
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(compiled, scratch, dirs_exist_ok=True)
        try:
            build({**sources, GENERATED: definitions}, Path(scratch), jobs, first=likely)
        except Rejected as error:
            # A definition that Coq cannot read says nothing about the proofs.
            return REFUSED if error.file == GENERATED else REJECTED, error.file
    return SURVIVED, ""


def _try_sample(size: int, seed: int, jobs: int) -> Counter[str]:
    sources = read_sources()
    build(sources, BUILD, jobs)
    counts: Counter[str] = Counter()
    for _, (mutant, definitions) in zip(range(size), changed_definitions(seed), strict=False):
        found, file = outcome(sources, definitions, BUILD, jobs) if definitions else (REFUSED, "")
        counts[found] += 1
        print(f"{mutant.id}  {mutant.change()}\n    {found} {file}".rstrip(), flush=True)
    return counts


def main() -> None:
    parser = argparse.ArgumentParser("python -m paper_repro.mutation.kernel", description=__doc__)
    parser.add_argument("--sample", type=int, default=10, metavar="COUNT")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1)
    job = parser.parse_args()
    if min(job.sample, job.jobs) < 1:
        parser.error("--sample and --jobs must be at least 1")
    try:
        counts = _try_sample(job.sample, job.seed, job.jobs)
    except FormalError as error:
        sys.exit(f"formal: {error}")
    print(", ".join(f"{counts[found]} {found}" for found in (REJECTED, REFUSED, UNUSED, SURVIVED)))
    sys.exit(bool(counts[SURVIVED]))


if __name__ == "__main__":
    main()
