"""The front page and its companions, all drawn from the ledger."""

import re
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup

from paper_repro.locations import REFERENCE
from paper_repro.report import article, gallery, graph, monte_carlo, search, sources
from paper_repro.report.findings import Findings
from paper_repro.report.labels import claim_page
from paper_repro.report.pages import environment, place, write_page
from paper_repro.verify import ledger
from paper_repro.verify.ids import whole_id
from paper_repro.verify.ledger import Entry, regression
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
        "simulations": monte_carlo.of_run(found.settings, ledger_file.with_name("shards")),
        "pictures": gallery.pictures(ledger_file.with_name("notebooks")),
    }


def write_site(context: dict[str, Any], folder: Path) -> None:
    """Write every page that needs the whole run, the search index and the article's source.

    `context` is what `read_run` gives. The notebooks' pages must be in `folder` already.
    """
    claims = context["run"]["claims"]
    uses = graph.dependencies(claims)
    context = context | {
        "places": {entry["id"]: place(entry) for entry in claims},
        "later": {
            e["id"]: graph.named_results_after(uses, e["id"]) for e in claims if e["erratum"]
        },
        "drawing": graph.draw(claims),
        "box": (graph.BOX_WIDTH, graph.BOX_HEIGHT),
        "outcome_meaning": MEANING,
    }
    pages = {
        f"notebooks/{file.name}": BeautifulSoup(file.read_text("utf-8"), "html.parser")
        for file in sorted(folder.glob("notebooks/*.html"))
    }
    for name in ("errata", "equations", "graph", "mutation", "index"):
        pages[f"{name}.html"] = write_page(folder / f"{name}.html", f"{name}.html.j2", **context)
    claim_pages = [_write_claim_page(entry, context, folder) for entry in claims]
    _write_source_pages([*pages.values(), *claim_pages], folder)
    write_page(folder / "search.html", "search.html.j2")
    (folder / "search-index.js").write_text(search.script(pages), encoding="utf-8")
    article.write_source(context, folder / "article")


def _write_claim_page(entry: Entry, context: dict[str, Any], folder: Path) -> BeautifulSoup:
    by_id = context["found"].by_id
    checks = [by_id[key] for key in entry["parts"]] or [entry]
    return write_page(
        folder / claim_page(entry["id"]),
        "claim.html.j2",
        "../",
        entry=entry,
        whole=by_id[whole_id(entry["id"])],
        checks=checks,
        code=sources.claim_code(checks),
        **context,
    )


def _write_source_pages(pages: list[BeautifulSoup], folder: Path) -> None:
    """One for each source file that these pages link to."""
    link = re.compile(r"^(?:\.\./)*source/(.+)\.html")
    files = {
        found[1]
        for page in pages
        for tag in page.find_all("a", href=True)
        if (found := link.match(str(tag["href"])))
    }
    template = environment().get_template("source.html.j2")
    for file in files:
        path = folder / "source" / f"{file}.html"
        path.parent.mkdir(parents=True, exist_ok=True)
        root = "../" * (file.count("/") + 1)
        lines = sources.highlighted_lines(file)
        path.write_text(template.render(root=root, here="", file=file, lines=lines), "utf-8")
