"""Rerun a claim under each mutant, in forked processes that share the oracle's warm caches."""

import math
import multiprocessing
import os
import resource
import time
from collections.abc import Iterator, Sequence
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

from paper_repro.claims.evaluate import Entry, evaluate
from paper_repro.claims.model import Claim
from paper_repro.claims.regression import differences
from paper_repro.claims.settings import Settings
from paper_repro.mutation.mutants import Mutant
from paper_repro.mutation.patching import recording, replaced

# A trial reports through its exit status. Any other status is a trial that broke down or ran
# out of time, which shows nothing about the check.
_STATUS = {"unnoticed": 0, "verdict": 10, "witness": 11, "error": 12}


class Trial:
    """One claim: its unmutated outcome, and the formulas that it calls."""

    def __init__(self, claim: Claim, settings: Settings, mutants: Sequence[Mutant]) -> None:
        self.claim, self._settings = claim, settings
        formulas = list({mutant.formula.name: mutant.formula for mutant in mutants}.values())
        started = time.process_time()
        with recording(formulas) as self.calls:
            [self.baseline] = evaluate(claim, settings)
        self._cpu_limit = math.ceil(10 + 5 * (time.process_time() - started))

    def outcomes(self, mutants: Sequence[Mutant], jobs: int) -> Iterator[tuple[Mutant, str]]:
        """How the claim responds to each mutant: a key of `_STATUS`, or "unfinished"."""
        context = multiprocessing.get_context("fork")
        names = {status: name for name, status in _STATUS.items()}
        waiting = list(mutants)
        running: dict[object, tuple[BaseProcess, Mutant]] = {}
        while waiting or running:
            while waiting and len(running) < jobs:
                mutant = waiting.pop()
                started = context.Process(target=self._try, args=(mutant,), daemon=True)
                started.start()
                running[started.sentinel] = started, mutant
            for sentinel in wait([process.sentinel for process, _ in running.values()]):
                process, mutant = running.pop(sentinel)
                process.join()
                yield mutant, names.get(process.exitcode or 0, "unfinished")
                process.close()

    def _try(self, mutant: Mutant) -> None:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (self._cpu_limit, self._cpu_limit))
        with replaced(mutant.formula, mutant.tree()):
            [entry] = evaluate(self.claim, self._settings)
        os._exit(_STATUS[self._response(entry)])

    def _response(self, entry: Entry) -> str:
        if entry["error"]:
            return "error"
        if entry["verdict"] != self.baseline["verdict"]:
            return "verdict"
        # A false formula stays false when miscopied, so only its witness can give that away.
        if self.baseline["witness"] and any(differences(self.baseline, entry)):
            return "witness"
        return "unnoticed"
