"""What a ledger says, arranged as the notebooks, the site and the article tell it."""

from collections.abc import Sequence
from dataclasses import dataclass

from paper_repro.report.labels import PROOF_NAME, cited, count, label, listed, short_list
from paper_repro.verify import ids, ledger
from paper_repro.verify.ledger import Entry, erratum_of
from paper_repro.verify.model import Verdict


@dataclass(frozen=True)
class Defect:
    """One mistake: the statement where it enters, and those that are false because of it."""

    origin: Entry
    followers: list[Entry]

    @property
    def entries(self) -> list[Entry]:
        return [self.origin, *self.followers]

    @property
    def named_results(self) -> list[str]:
        wholes = {ids.whole_id(entry["id"]) for entry in self.entries}
        return sorted(filter(ids.is_named_result, wholes), key=ids.paper_order)

    @property
    def headline(self) -> Entry:
        """Where a reader of the paper meets it: in a named result, if it reaches one."""
        named = [e for e in self.entries if ids.whole_id(e["id"]) in self.named_results]
        return next((entry for entry in named if erratum_of(entry)["summary"]), self.origin)

    @property
    def others(self) -> list[Entry]:
        return [entry for entry in self.entries if entry is not self.headline]

    @property
    def title(self) -> str:
        """The named results that it makes false, or failing that where it enters."""
        return short_list(self.named_results) or self.origin["title"]


def defects(claims: Sequence[Entry]) -> list[Defect]:
    """An erratum whose cause this run did not find stands on its own."""
    checks = without_repeated_consequences(ledger.single_checks(claims))
    errata = {entry["id"]: entry for entry in checks if entry["erratum"]}

    def origin(key: str) -> str:
        source = erratum_of(errata[key]).get("follows_from")
        return origin(source) if source in errata else key

    return [
        Defect(entry, [errata[other] for other in errata if other != key == origin(other)])
        for key, entry in errata.items()
        if origin(key) == key
    ]


def without_repeated_consequences(entries: Sequence[Entry]) -> list[Entry]:
    """A consequence that parts of one result share is told with the last of them."""

    def told(entry: Entry) -> tuple[str, str]:
        return ids.whole_id(entry["id"]), erratum_of(entry)["consequence"]

    last = {told(entry): entry for entry in entries if entry["erratum"]}
    return [
        entry | {"erratum": entry["erratum"] | {"consequence": ""}}
        if entry["erratum"] and last[told(entry)] is not entry
        else entry
        for entry in entries
    ]


def outcome(entries: Sequence[Entry]) -> str:
    """Their verdicts as a clause: "15 hold as stated and 4 hold after a repair"."""
    phrases = {
        "holds": ("holds as stated", "hold as stated"),
        "corrected": ("holds after a repair", "hold after a repair"),
        "refuted": ("is false", "are false"),
        "failed": ("did not pass our check", "did not pass our checks"),
    }
    found = {verdict: n for verdict, n in ledger.count(entries).items() if n}
    if len(found) == 1 and len(entries) > 1:
        return f"all {phrases[entries[0]['verdict']][1]}"
    return listed([f"{n} {phrases[verdict][n > 1]}" for verdict, n in found.items()])


class Findings:
    def __init__(self, run: ledger.Ledger) -> None:
        claims = run["claims"]
        self.by_id = {entry["id"]: entry for entry in claims}
        order = sorted(filter(ids.is_named_result, self.by_id), key=ids.paper_order)
        self.named = [self.by_id[key] for key in order]
        self.checks = ledger.single_checks(claims)
        self.of_the_paper = [entry for entry in self.checks if not ids.is_ours(entry["id"])]
        self.additions = [e for e in claims if ids.is_ours(e["id"]) and "/" not in e["id"]]
        self.failed = [entry for entry in self.checks if entry["verdict"] == Verdict.FAILED]
        found = defects(claims)
        self.errors = [d for d in found if erratum_of(d.origin)["kind"] == "substantive"]
        self.slips = [d for d in found if erratum_of(d.origin)["kind"] == "slip"]
        self.notation_slips = [s for s in run["notation_slips"] if s["claim"] in self.by_id]
        self.gaps = [entry for entry in self.checks if entry["gap"]]
        self.standing = ledger.standing(claims)
        self.tally = ledger.tally(claims)
        self.settings = {k: v for used in run["settings"].values() for k, v in used.items()}

    def stands(self, claim_id: str) -> bool:
        """Whether this run supports the claim, as printed or repaired."""
        verdict = self.by_id.get(claim_id, {}).get("verdict")
        return verdict in (Verdict.HOLDS, Verdict.CORRECTED)

    def named_with(self, proof: str | None) -> list[str]:
        """The named results that stand on this kind of proof; None is numerical evidence."""
        return [e["id"] for e in self.named if self.stands(e["id"]) and e["proof"] == proof]

    def standing_on(self, proof: str | None, ours: bool) -> int:
        """How many single statements, ours or the paper's, stand on this kind of proof."""
        group = [e for e in self.checks if ids.is_ours(e["id"]) == ours and self.stands(e["id"])]
        return sum(entry["proof"] == proof for entry in group)

    def mended_by_slips(self) -> list[str]:
        """The named results that are false as printed through slips alone."""
        return list(filter(self.stands, self.standing.with_slips))

    def read_in_favour(self) -> list[Entry]:
        """The named results that hold once something undefined in them is given a meaning."""
        return [e for e in self.named if e["verdict"] == Verdict.HOLDS and e["reading"]]

    def where(self, entry: Entry) -> str:
        """A step has no number in the paper, so it is found by the proof that it belongs to."""
        reached = {entry["id"]} if entry["id"].startswith("step-") else set()
        while reached and not any(map(ids.is_named_result, reached)):
            users = [key for key, user in self.by_id.items() if reached & set(user["uses"])]
            reached = set(map(ids.whole_id, users)) - reached
        named = sorted(filter(ids.is_named_result, reached), key=ids.paper_order)
        return cited(entry) + (f", in the proof of {label(named[0])}" if named else "")

    def proves_with(self, proof: str) -> bool:
        return any(entry["proof"] == proof for entry in self.checks)

    def verdict_sentence(self) -> str:
        """Slips may be the transcription's, so they are told apart from errors of mathematics."""
        standing = self.standing
        repaired = all(map(self.stands, standing.with_errors))
        slip = "once a slip of index, accent or range is mended"
        error = "an error of mathematics" + ", which we repair" * repaired
        groups = [
            (standing.as_printed, "holds as printed", "hold as printed"),
            (standing.with_slips, f"holds {slip}", f"hold {slip}"),
            (standing.with_errors, f"has {error}", f"have {error}"),
            (standing.failed, "did not pass our check", "did not pass our checks"),
        ]
        clauses = [f"{len(keys)} {many if keys[1:] else one}" for keys, one, many in groups if keys]
        return f"Of the paper’s {len(self.named)} named results, {'; '.join(clauses)}."

    def proof_sentence(self) -> str:
        means = {"kernel": "in Coq", "algebra": "by computer algebra", "written": "in writing"}
        proved = {proof: n for proof in PROOF_NAME if (n := len(self.named_with(proof)))}
        total, ways = sum(proved.values()), listed(f"{n} {means[k]}" for k, n in proved.items())
        share = f"all {total}" if total == len(self.named) else f"{total} of them"
        how = f", as repaired where needed ({ways})"
        if len(proved) == 1:
            how = f" {means[next(iter(proved))]}, as repaired where needed"
        sentences = [f"We prove {share}{how}."] if proved else []
        if numerical := self.named_with(None):
            sentences.append(f"The evidence is numerical only for {short_list(numerical)}.")
        return " ".join(sentences)

    def error_sentence(self) -> str:
        errors = f"{count(len(self.errors), 'error')} of mathematics"
        gaps = [f"{count(len(self.gaps), 'gap')} in an argument"] if self.gaps else []
        slips = count(len(self.slips) + len(self.notation_slips), "slip")
        sentence = (
            f"Counting the proofs too, we found {listed([errors, *gaps])}. "
            f"Apart from these we list {slips}, which may be the transcription’s."
        )
        if self.stands("theorem-9") and self.stands("theorem-10/consistency"):
            sentence += " The main conclusion, that both estimators are consistent, stands."
        return sentence
