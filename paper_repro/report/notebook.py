"""The one object through which a notebook checks claims and shows what it found."""

import io
import time
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from IPython.display import Image, Markdown, display
from matplotlib.figure import Figure

from paper_repro import config
from paper_repro.claims.evaluate import Entry, evaluate
from paper_repro.claims.files import write_json
from paper_repro.claims.registry import section_claims
from paper_repro.claims.sections import SECTIONS
from paper_repro.report import cards


class Notebook:
    """One section's run. With an `outdir`, its figures and ledger are saved there too."""

    def __init__(
        self, section: str, outdir: str | None = None, shard_dir: str | None = None, **settings: Any
    ) -> None:
        self._started = time.perf_counter()
        self._section = section
        self._outdir = Path(outdir) if outdir else None
        self._config = config.resolve(settings)
        self._claims = section_claims(section)
        self._entries: dict[str, Entry] = {}
        self.settings = replace(
            config.to_settings(self._config), shard_dir=Path(shard_dir) if shard_dir else None
        )

    def verify(self, claim_id: str) -> None:
        """Check a claim and its parts, and show the outcome."""
        if claim_id not in self._claims:
            raise ValueError(f"{self._section} has no claim {claim_id!r}: {list(self._claims)}")
        whole, *parts = evaluate(self._claims[claim_id], self.settings)
        self._entries |= {entry["id"]: entry for entry in (whole, *parts)}
        display(Markdown(cards.card(whole, parts)))

    def entry(self, claim_id: str) -> Entry:
        return self._entries[claim_id]

    def figure(self, figure: Figure, stem: str, caption: str, alt: str | None = None) -> None:
        """`alt` tells a reader who cannot see the figure what is plotted, in plain text."""
        png = io.BytesIO()
        figure.savefig(png, format="png", dpi=120)
        if self._outdir:
            folder = self._outdir / "figures" / SECTIONS[self._section].notebook
            folder.mkdir(parents=True, exist_ok=True)
            (folder / f"{stem}.png").write_bytes(png.getvalue())
        display(Image(png.getvalue(), alt=alt or f"Figure: {stem.replace('-', ' ')}"))
        display(Markdown(_caption(caption)))

    def table(self, columns: Sequence[str], rows: Iterable[Sequence[Any]], caption: str) -> None:
        display(Markdown(f"{cards.table(columns, rows)}\n\n{_caption(caption)}"))

    def conclude(self) -> None:
        """Show the verdicts. A workflow run goes on past a `failed` one, to report it."""
        if skipped := [key for key in self._claims if key not in self._entries]:
            raise RuntimeError(f"this notebook never verified {', '.join(skipped)}")
        entries = list(self._entries.values())
        if entries:
            display(Markdown(cards.verdict_table(entries)))
        if self._outdir:
            self._write_ledger(self._outdir, entries)
        elif failed := [entry["id"] for entry in entries if entry["verdict"] == "failed"]:
            raise RuntimeError(f"these checks failed: {', '.join(failed)}")

    def _write_ledger(self, outdir: Path, entries: list[Entry]) -> None:
        spec = SECTIONS[self._section]
        settings = {name: self._config[name] for name in spec.settings} if entries else {}
        write_json(
            outdir / "sections" / f"{spec.notebook}.json",
            {
                "section": self._section,
                "settings": settings,
                "claims": entries,
                "seconds": round(time.perf_counter() - self._started, 1),
            },
        )


def _caption(text: str) -> str:
    return f'<div class="caption">\n\n{text}\n\n</div>'
