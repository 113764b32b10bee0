"""What a claim's id says about it."""

NAMED_KINDS = ("proposition", "theorem", "lemma")


def whole_id(claim_id: str) -> str:
    return claim_id.split("/")[0]


def is_named_result(claim_id: str) -> bool:
    """Whether this is a whole proposition, theorem or lemma of the paper."""
    return "/" not in claim_id and claim_id.split("-")[0] in NAMED_KINDS


def is_ours(claim_id: str) -> bool:
    return claim_id.startswith("extension-")


def paper_order(claim_id: str) -> tuple[int, int]:
    """Sort key for named results."""
    kind, number = claim_id.split("-")
    return NAMED_KINDS.index(kind), int(number.removeprefix("A."))
