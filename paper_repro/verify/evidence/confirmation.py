"""Two kinds of evidence for one statement, joined into one check that needs both."""

from dataclasses import replace

from paper_repro.verify.model import Check, Evidence


def confirmed(check: Check, passed: bool, method: str) -> Check:
    """The check, passing only if the comparison that `method` describes passed too."""
    return replace(check, passed=check.passed and passed, method=f"{check.method} {method}")


def proof(passed: bool, method: str, backing: Check) -> Check:
    """A symbolic proof, with the numbers of the dense check that backs it."""
    return replace(
        backing,
        passed=passed and backing.passed,
        evidence=Evidence.PROVED,
        method=f"{method} {backing.method}",
    )
