"""Rerun a claim under each mutant, in forked processes that share the oracle's warm caches."""

import gc
import math
import multiprocessing
import os
import resource
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

from paper_repro.mutation.catalogue import AnyMutant
from paper_repro.mutation.patching import recording, replaced
from paper_repro.mutation.restatements import Restatement
from paper_repro.verify.evaluate import evaluate
from paper_repro.verify.ledger import Entry
from paper_repro.verify.ledger.regression import differences, restatements
from paper_repro.verify.model import Claim, Evidence
from paper_repro.verify.settings import Settings

# A trial reports through its exit status. Any other status is a trial that broke down or ran
# out of time, which shows nothing about the check. The last two are for a changed statement that
# passes its check, with a proof or without, and that only the regression check notices.
_STATUS = {
    "unnoticed": 0,
    "verdict": 10,
    "witness": 11,
    "error": 12,
    "reading": 13,
    "proved": 14,
    "regression": 15,
}


class Trial:
    """One claim: its unmutated outcome, and those of the given mutants that can affect it."""

    def __init__(self, claim: Claim, settings: Settings, mutants: Sequence[AnyMutant]) -> None:
        self.claim, self._settings = claim, settings
        formulas = {m.subject: m.formula for m in mutants if not isinstance(m, Restatement)}
        started = time.process_time()
        with recording(list(formulas.values())) as calls:
            self.baseline = self._entry(claim)
        self._cpu_limit = math.ceil(10 + 5 * (time.process_time() - started))
        self.mutants = [m for m in mutants if isinstance(m, Restatement) or m.subject in calls]

    def outcomes(self, jobs: int) -> Iterator[tuple[AnyMutant, str]]:
        """How the claim responds to each mutant: a key of `_STATUS`, or "unfinished"."""
        context = multiprocessing.get_context("fork")
        names = {status: name for name, status in _STATUS.items()}
        waiting = list(self.mutants)
        running: dict[object, tuple[BaseProcess, AnyMutant]] = {}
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

    def _entry(self, claim: Claim) -> Entry:
        """Without reading back, which a formula miscopied in both text and code would pass."""
        [entry] = evaluate(replace(claim, read_back=None), self._settings)
        return entry

    def _try(self, mutant: AnyMutant) -> None:
        gc.freeze()  # or a collection would copy every page of the parent
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (self._cpu_limit, self._cpu_limit))
        if isinstance(mutant, Restatement):
            response = self._response_to_statement(mutant.applied_to(self.claim))
        else:
            with replaced(mutant.formula, mutant.tree()):
                response = self._response(self._entry(self.claim))
        os._exit(_STATUS[response])

    def _response_to_statement(self, claim: Claim) -> str:
        response = self._response(self._entry(claim))
        if claim.read_back and response in ("proved", "regression"):
            try:
                claim.read_back()
            except Exception:
                return "reading"
        return response

    def _response(self, entry: Entry) -> str:
        if entry["error"]:
            return "error"
        if entry["verdict"] != self.baseline["verdict"]:
            return "verdict"
        if any(restatements(self.baseline, entry)):
            return "proved" if entry["evidence"] == Evidence.PROVED else "regression"
        # A false formula stays false when miscopied, so only its witness can give that away.
        moved = (name for name, _, _ in differences(self.baseline, entry))
        if self.baseline["witness"] and any(not name.startswith("repaired") for name in moved):
            return "witness"
        return "unnoticed"
