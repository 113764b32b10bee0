"""The one object through which a notebook checks claims and shows what it found."""

import io
import itertools
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from IPython.display import Image, Markdown, display
from matplotlib.figure import Figure

from paper_repro.report import cards, coq, gallery, labels, markup
from paper_repro.report.findings import outcome
from paper_repro.report.methods import SharedMethods
from paper_repro.verify import ledger
from paper_repro.verify.ids import is_named_result, paper_order, whole_id
from paper_repro.verify.ledger import Entry
from paper_repro.verify.registry import section_claims
from paper_repro.verify.section_run import SectionRun
from paper_repro.verify.sections import SECTIONS

_LEGEND = f"{SECTIONS['determinant'].notebook}.ipynb#legend"


class Notebook:
    """One section's run. With an `outdir`, its figures and ledger are saved there too."""

    def __init__(
        self, section: str, outdir: str | None = None, shard_dir: str | None = None, **settings: Any
    ) -> None:
        self._run = SectionRun(section, settings, Path(shard_dir) if shard_dir else None)
        self._section = section
        self._outdir = Path(outdir) if outdir else None
        self._claims = self._run.claims
        self._wholes = [key for key in self._claims if "/" not in key]
        self._has_card: dict[str, bool] = {}  # of the claims placed so far, in their order
        self._numbered: dict[str, list[str]] = {"Figure": [], "Table": []}
        self.settings = self._run.settings

    def entry(self, claim_id: str) -> Entry:
        """The claim's ledger entry. Each claim is checked once, when it is first needed."""
        return self._run.entry(claim_id)

    def overview(self, *also: str) -> None:
        """Check every claim, and show the verdicts on the named results and on `also`."""
        checks = ledger.single_checks(map(self.entry, self._claims))
        named = sorted(filter(is_named_result, self._wholes), key=paper_order)
        failed = [key for key in self._wholes if self.entry(key)["verdict"] == "failed"]
        shown = map(self.entry, dict.fromkeys([*named, *also, *failed]))
        self._say(
            cards.verdict_table(shown, "Result"),
            markup.block(
                "caption",
                f"Of {labels.count(len(checks), 'statement')} checked here, {outcome(checks)}. "
                f"Settings: {labels.show(self._run.settings_read)}. "
                f"[How to read a verdict]({_LEGEND}).",
            ),
        )

    def verify(self, claim_id: str) -> None:
        """Show a result in full: its statement and verdict, and any witness and repair."""
        entry = self.entry(claim_id)
        self._has_card[claim_id] = True
        self._say(cards.card(entry, list(map(self.entry, entry["parts"]))))

    def steps(self, *claim_ids: str) -> None:
        """Show supporting claims as rows of a table, each linked to its detail."""
        self._say(cards.verdict_table(map(self.entry, claim_ids), "Step"))
        for key in claim_ids:
            self._has_card.setdefault(key, False)

    def legend(self) -> None:
        proofs = [
            (labels.PROOF_NAME.get(str(proof), "numerical only"), meaning)
            for proof, meaning in labels.PROOF_MEANING.items()
        ]
        verdicts = [(cards.badge(name), text) for name, text in labels.VERDICT_MEANING.items()]
        tables = [
            cards.table(["Verdict", "Meaning"], verdicts),
            cards.table(["Proof", "Meaning"], proofs),
            cards.table(["Evidence", "What this run did"], labels.EVIDENCE_MEANING.items()),
        ]
        self._say(markup.block("legend", *tables, anchor="legend"))

    def figure(self, figure: Figure, stem: str, caption: str, alt: str | None = None) -> None:
        """`alt` tells a reader who cannot see the figure what is plotted, in plain text."""
        png = io.BytesIO()
        figure.savefig(png, format="png", dpi=200 if stem in gallery.IN_PRINT else 120)
        if self._outdir:
            folder = self._outdir / "figures" / SECTIONS[self._section].notebook
            folder.mkdir(parents=True, exist_ok=True)
            (folder / f"{stem}.png").write_bytes(png.getvalue())
        width = round(96 * figure.get_figwidth())
        about = {"stem": stem, "caption": markup.for_github(caption)}
        alt = alt or f"Figure: {stem.replace('-', ' ')}"
        display(Image(png.getvalue(), alt=alt, width=width, metadata=about))
        self._say(self._caption("Figure", stem, caption))

    def table(self, columns: Sequence[str], rows: Iterable[Sequence[Any]], caption: str) -> None:
        self._say(cards.table(columns, rows), self._caption("Table", caption, caption))

    def conclude(self) -> None:
        """Show the claims not yet placed, the proofs and every check in detail.

        A workflow run goes on past a `failed` claim, to report it.
        """
        placed = set(map(whole_id, self._has_card))
        if rest := [key for key in self._wholes if key not in placed]:
            self._say("## Other supporting steps")
            self.steps(*rest)
        entries = self._run.entries(first=self._has_card)
        if entries:
            self._show_appendix(entries)
        if self._outdir:
            self._run.save(self._outdir, first=self._has_card)
        elif failed := [entry["id"] for entry in entries if entry["verdict"] == "failed"]:
            raise RuntimeError(f"these checks failed: {', '.join(failed)}")

    def _show_appendix(self, entries: list[Entry]) -> None:
        if proofs := [cards.written_proof(entry) for entry in entries if entry["written_proof"]]:
            self._say("## Written proofs", *proofs)
        texts = [entry[name] for entry in entries for name in ("argument", "repair_method")]
        methods = SharedMethods([*texts, *(e["method"] for e in ledger.single_checks(entries))])
        self._say("## Each check in detail")
        for key, family in itertools.groupby(entries, lambda entry: whole_id(entry["id"])):
            details = [
                cards.detail(entry, self._is_on_a_card(entry["id"]), methods.abridge)
                for entry in family
            ]
            self._say(*details, fold=labels.heading(self.entry(key)))
        if passages := methods.passages():
            self._say("## Methods that several checks share", *passages)
        if formal := [entry["formal"] for entry in entries if entry["formal"]]:
            self._say("## What the Coq statements rest on")
            about = markup.block("coq", coq.definitions(formal), anchor="coq")
            self._say(about, fold="Definitions and axioms")

    def _is_on_a_card(self, claim_id: str) -> bool:
        return any(self._has_card.get(key) for key in (claim_id, whole_id(claim_id)))

    def _say(self, *paragraphs: str, fold: str = "") -> None:
        """The site folds the text under the title `fold`; GitHub cannot, and shows it whole."""
        text = markup.link_claims("\n\n".join(paragraphs), self._address)
        display(Markdown(markup.for_github(text), metadata={"fold": fold} if fold else None))

    def _address(self, claim_id: str) -> str:
        if claim_id in self._claims:
            return f"#{claim_id}"
        for name, spec in SECTIONS.items():
            if claim_id in section_claims(name):
                return f"{spec.notebook}.ipynb#{claim_id}"
        raise ValueError(f"a text of {self._section} cites {claim_id!r}, which is no claim")

    def _caption(self, kind: str, key: str, text: str) -> str:
        """A cell that is run again keeps its number."""
        if key not in (known := self._numbered[kind]):
            known.append(key)
        return markup.block("caption", f"**{kind} {known.index(key) + 1}.** {text}")
