"""Spell LaTeX so that every viewer of the committed results can typeset it."""

import re


def for_github(text: str) -> str:
    """The same maths without the macro for operator names, which GitHub refuses."""

    def spell(match: re.Match[str]) -> str:
        beside = r"\nolimits" if match["script"] and not match["star"] else ""
        return rf"\mathop{{\mathrm{{{match['name']}}}}}{beside}{match['script']}"

    return re.sub(
        r"\\operatorname(?P<star>\*?)\s*\{(?P<name>[^{}]*)\}(?P<script>[_^]?)", spell, text
    )
