"""The front page and its companions, all drawn from the ledger."""

from pathlib import Path
from typing import Any

from paper_repro.claims import ids, ledger, regression
from paper_repro.locations import REFERENCE
from paper_repro.mutation.score import MEANING, Score
from paper_repro.report import graph, labels
from paper_repro.report.pages import write_page


def _full_mutation(sample_file: Path) -> tuple[Score, str] | None:
    """The score over every mutant, with its origin, if one exists for today's formulas."""
    candidates = {
        "measured here": sample_file.with_name("full.json"),
        "stored with the reference, not rerun here": REFERENCE / "mutation.json",
    }
    scores = ((Score.read(file), origin) for origin, file in candidates.items() if file.exists())
    return next(((score, origin) for score, origin in scores if score.is_current()), None)


def write_site(ledger_file: Path, mutation_sample: Path) -> None:
    run = ledger.read(ledger_file)
    claims = run["claims"]
    by_id = {entry["id"]: entry for entry in claims}
    checks = ledger.single_checks(claims)
    errata = [entry for entry in checks if entry["erratum"]]
    uses = graph.dependencies(claims)
    named = sorted(filter(ids.is_named_result, by_id), key=ids.paper_order)
    context: dict[str, Any] = {
        "run": run,
        "by_id": by_id,
        "named": [by_id[key] for key in named],
        "failed": [entry for entry in checks if entry["verdict"] == "failed"],
        "substantive": [entry for entry in errata if entry["erratum"]["kind"] == "substantive"],
        "slips": [entry for entry in errata if entry["erratum"]["kind"] == "slip"],
        "later": {entry["id"]: graph.named_results_after(uses, entry["id"]) for entry in errata},
        "tally": ledger.tally(claims),
        "comparison": regression.against_reference(run),
        "drawing": graph.draw(claims),
        "box": (graph.BOX_WIDTH, graph.BOX_HEIGHT),
        "sample": Score.read(mutation_sample),
        "full": _full_mutation(mutation_sample),
        "outcome_meaning": MEANING,
        "verdict_meaning": labels.VERDICT_MEANING,
        "evidence_meaning": labels.EVIDENCE_MEANING,
    }
    for page in ("errata", "graph", "equations", "mutation", "index"):
        write_page(ledger_file.with_name(f"{page}.html"), f"{page}.html.j2", **context)
