"""Ledger entries and small tables as Markdown, which Jupyter, GitHub and the site all render."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from paper_repro.report import coq
from paper_repro.report.findings import without_repeated_consequences
from paper_repro.report.labels import basis, describe_witness, heading, label, remarks, show
from paper_repro.report.markup import block
from paper_repro.verify.ledger import Entry


def table(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    lines = [columns, ["---"] * len(columns), *rows]
    return "\n".join(f"| {' | '.join(map(_cell, line))} |" for line in lines)


def _cell(value: Any) -> str:
    text = " ".join(show(value, digits=6).split())
    # A bar would end the cell, and maths needs another spelling of it than prose.
    text = re.sub(r"(?<!\\)\$[^$]+\$", lambda maths: _without_bars(maths[0]), text)
    return re.sub(r"\\?\|", "&#124;", text)


def _without_bars(maths: str) -> str:
    return maths.replace(r"\|", r"\Vert ").replace("|", r"\vert ")


def badge(verdict: str) -> str:
    return f'<b class="badge {verdict}">{verdict}</b>'


def verdict_table(entries: Iterable[Entry], first_column: str) -> str:
    rows = [(f"[{heading(e)}](#{e['id']})", badge(e["verdict"]), basis(e)) for e in entries]
    return block("verdicts", table([first_column, "Verdict", "Proof"], rows))


def status(entry: Entry, *links: str) -> str:
    """Dots and a paragraph of its own keep it apart in a viewer that has none of our styles."""
    words = " · ".join([badge(entry["verdict"]), basis(entry), *links])
    return f'<span class="status">{words}</span>'


def card(entry: Entry, parts: Sequence[Entry] = ()) -> str:
    """A result as the reader meets it: its statement and verdict, and any witness and repair."""
    links = [f"[how it was checked](#check-{entry['id']})"]
    if any(member["formal"] for member in (entry, *parts)):
        links.append(f"[in Coq](#check-{entry['id']})")
    if entry["written_proof"]:
        links.append(f"[read the proof](#proof-{entry['id']})")
    return block(
        f"claim {entry['verdict']}",
        f"**{heading(entry)}**",
        status(entry, *links),
        entry["statement"],
        *remarks(entry),
        *map(_part, without_repeated_consequences(parts)),
        *([] if parts else _defect(entry)),
        anchor=entry["id"],
    )


def _part(entry: Entry) -> str:
    title = f"[{entry['title']}](#check-{entry['id']})"
    told = [entry["statement"], *remarks(entry), *_defect(entry)]
    return block("part", title, status(entry), *told, anchor=entry["id"])


def detail(entry: Entry, has_card: bool, abridge: Callable[[str], str]) -> str:
    """How one claim was checked. A claim with no card has its statement and defect here too."""
    erratum: Mapping[str, Any] = entry["erratum"] or {}
    is_stated = not has_card or entry["proof"] == "kernel"
    parts = [f"[{key.partition('/')[2]}](#check-{key})" for key in entry["parts"]]
    proof = [f"[read the proof](#proof-{entry['id']})"] * bool(entry["written_proof"])
    account = block(
        "account",
        f'**{heading(entry)}** <code class="claim-id">({entry["id"]})</code>',
        status(entry, *([f"evidence: {entry['evidence']}"] if entry["proof"] else []), *proof),
        entry["statement"] if is_stated else "",
        *(remarks(entry) if is_stated else []),
        *([] if has_card or parts else _defect(entry)),
        # Coq proves the repair, so that is what a reader has to compare.
        _lead_in("Repair", erratum.get("repaired") if has_card and entry["formal"] else None),
        _formal(entry["formal"]),
        _scope("Checked with", entry),
        _scope("The repair is checked with", erratum),
        _lead_in("Parts", ", ".join(parts)) or _lead_in("Check", abridge(entry["method"])),
        _lead_in("Check of the repair", abridge(entry["repair_method"])),
        _lead_in("Argument", abridge(entry["argument"])),
        _numbers(entry),
        anchor=f"check-{entry['id']}",
    )
    return account if has_card else block("step", account, anchor=entry["id"])


def written_proof(entry: Entry) -> str:
    """The proof of a claim whose check failed is still printed, but not as support."""
    warning = "" if entry["proof"] else "**This run does not support the proof below.**"
    return block(
        "proof",
        f"### [{heading(entry)}](#{entry['id']})",
        status(entry),
        warning,
        re.sub(r"(?m)^###+", "####", entry["written_proof"]),
        anchor=f"proof-{entry['id']}",
    )


def _formal(formal: dict[str, Any] | None) -> str:
    if not formal:
        return ""
    axioms = "[axioms](#coq)" if formal["axioms"] else "no axioms"
    source = f"*In Coq, as recorded.* `{formal['file']}` · [definitions](#coq) · {axioms}"
    return f"{source}\n\n{coq.statement(formal)}"


def _scope(name: str, declared: Mapping[str, Any]) -> str:
    """The range and the order of a claim or a repair, as its check used them."""
    where, order = declared.get("range"), declared.get("order")
    terms = [where and f"${where}$", order and f"a remainder $O({order})$"]
    return f"*{name}* {' and '.join(filter(None, terms))}." if where or order else ""


def _code(language: str, text: str | None) -> str:
    return f"```{language}\n{text}\n```" if text else ""


def _lead_in(name: str, text: str | None) -> str:
    if not text:
        return ""
    starts_a_block = re.match(r"\s*(\$\$|[-*] |\d+\. |\|)", text)
    return f"*{name}.*" + ("\n\n" if starts_a_block else " ") + text


def _defect(entry: Entry) -> list[str]:
    erratum: Mapping[str, Any] = entry["erratum"] or {}
    source = erratum.get("follows_from")
    return [
        _lead_in("Cause", source and f"The defect of [{label(source)}](claim:{source})."),
        _lead_in("Witness", entry["witness"] and describe_witness(entry["witness"])),
        _lead_in("Repair", erratum.get("repaired")),
        _lead_in("Consequence", erratum.get("consequence")),
        _code("text", entry["error"]),
    ]


def _numbers(entry: Entry) -> str:
    rows = [
        *((name, show(value)) for name, value in entry["parameters"].items()),
        *((name, show(number["value"], 9)) for name, number in entry["measurements"].items()),
    ]
    return table(["Quantity", "Value"], rows) if rows else ""
