"""Methods and arguments that several checks share, each under a name.

The ledger gives every check's method in full. A notebook prints a shared passage once, and each
check refers to it by its name.
"""

_names: dict[str, str] = {}


def shared_method(name: str, text: str) -> str:
    """Give `text` a name, and return it for use in a check's `method` or a claim's `argument`.

    Raises ValueError if another text has that name.

    >>> shared_method("Counting", "Both sides are counted.")
    'Both sides are counted.'
    """
    if _names.setdefault(name, text) != text:
        raise ValueError(f"two shared methods are named {name!r}")
    return text


def shared_methods() -> dict[str, str]:
    """The text of each method that has been named so far, by name."""
    return dict(_names)
