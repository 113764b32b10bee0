"""The front page and its companions, all drawn from the ledger."""

from pathlib import Path
from typing import Any

from paper_repro.locations import REFERENCE
from paper_repro.report import gallery, graph
from paper_repro.report.findings import Findings
from paper_repro.report.pages import write_page
from paper_repro.verify import ledger
from paper_repro.verify.ledger import regression
from paper_repro.verify.ledger.mutation_score import MEANING, Score


def _full_mutation(sample_file: Path) -> tuple[Score, str] | None:
    """The score over every mutant, with its origin, if one exists for today's formulas."""
    candidates = {
        "measured here": sample_file.with_name("full.json"),
        "stored with the reference, not rerun here": REFERENCE / "mutation.json",
    }
    scores = ((Score.read(file), origin) for origin, file in candidates.items() if file.exists())
    return next(((score, origin) for score, origin in scores if score.is_current()), None)


def read_run(ledger_file: Path, mutation_sample: Path, accepted: bool = False) -> dict[str, Any]:
    """All that the site and the article may say. An `accepted` run is its own reference."""
    stored = ledger.read(ledger_file)
    run = ledger.completed(stored)
    found = Findings(run)
    comparison = regression.compare(run, run) if accepted else regression.against_reference(stored)
    sample = Score.read(mutation_sample)
    return {
        "run": run,
        "found": found,
        "accepted": accepted,
        "comparison": comparison,
        "sample": sample,
        "full": _full_mutation(mutation_sample),
        "has_failed": bool(found.failed or comparison.drifts or sample.problems()),
        "pictures": gallery.pictures(ledger_file.with_name("notebooks")),
    }


def write_site(context: dict[str, Any], folder: Path) -> None:
    claims = context["run"]["claims"]
    uses = graph.dependencies(claims)
    context = context | {
        "later": {
            e["id"]: graph.named_results_after(uses, e["id"]) for e in claims if e["erratum"]
        },
        "drawing": graph.draw(claims),
        "box": (graph.BOX_WIDTH, graph.BOX_HEIGHT),
        "outcome_meaning": MEANING,
    }
    for page in ("errata", "graph", "equations", "mutation", "index"):
        write_page(folder / f"{page}.html", f"{page}.html.j2", **context)
