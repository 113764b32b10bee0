"""Check the claims of one section at one choice of settings, and record what was found."""

import time
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from paper_repro.verify import config
from paper_repro.verify.evaluate import evaluate
from paper_repro.verify.ids import whole_id
from paper_repro.verify.ledger import Entry
from paper_repro.verify.ledger.files import write_json
from paper_repro.verify.registry import section_claims
from paper_repro.verify.sections import SECTIONS


class SectionRun:
    """Each claim is checked once, when its entry is first asked for.

    `settings` are those of the workflow's configuration. `shard_dir` holds finished simulations.
    """

    def __init__(
        self, section: str, settings: Mapping[str, Any], shard_dir: Path | None = None
    ) -> None:
        self._started = time.perf_counter()
        self._entries: dict[str, Entry] = {}
        resolved = config.resolve(settings)
        self.section = section
        self.claims = section_claims(section)
        self.settings = replace(config.to_settings(resolved), shard_dir=shard_dir)
        self.settings_read = {name: resolved[name] for name in SECTIONS[section].settings}

    def entry(self, claim_id: str) -> Entry:
        if claim_id not in self.claims:
            raise ValueError(f"{self.section} has no claim {claim_id!r}: {list(self.claims)}")
        if claim_id not in self._entries:
            found = evaluate(self.claims[whole_id(claim_id)], self.settings)
            self._entries |= {entry["id"]: entry for entry in found}
        return self._entries[claim_id]

    def entries(self, first: Iterable[str] = ()) -> list[Entry]:
        """Every claim followed by its parts, beginning with those that `first` names."""
        wholes = dict.fromkeys(whole_id(key) for key in (*first, *self.claims))
        return [self.entry(key) for whole in wholes for key in (whole, *self.entry(whole)["parts"])]

    def save(self, outdir: Path, first: Iterable[str] = ()) -> None:
        """Write this section's part of the ledger under `outdir`."""
        entries = self.entries(first)
        write_json(
            outdir / "sections" / f"{SECTIONS[self.section].notebook}.json",
            {
                "section": self.section,
                "settings": self.settings_read if entries else {},
                "claims": entries,
                "seconds": round(time.perf_counter() - self._started, 1),
            },
        )
