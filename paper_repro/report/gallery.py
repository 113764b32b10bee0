"""The figures of a run's executed notebooks, for the front page and the article."""

import base64
import json
from dataclasses import dataclass
from pathlib import Path

# These are drawn at a printer's resolution.
IN_PRINT = ("field", "learning-theta", "theorem-5-bracket", "expansion-shift", "counterexample")


@dataclass(frozen=True)
class Picture:
    png: bytes
    caption: str
    alt: str
    width: int  # CSS pixels
    place: str  # in its notebook's page, from the folder of `index.html`

    @property
    def address(self) -> str:
        return f"data:image/png;base64,{base64.b64encode(self.png).decode()}"


def pictures(notebooks: Path) -> dict[str, Picture]:
    """Those of `IN_PRINT` that the notebooks in this folder drew, by stem."""
    outputs = [
        (file.stem, output)
        for file in sorted(notebooks.glob("*.ipynb"))
        for cell in json.loads(file.read_bytes())["cells"]
        for output in cell.get("outputs", [])
    ]
    found = {}
    for notebook, output in outputs:
        about = output.get("metadata", {}).get("image/png", {})
        if about.get("stem") in IN_PRINT:
            png = base64.b64decode("".join(output["data"]["image/png"]))
            place = f"notebooks/{notebook}.html#picture-{about['stem']}"
            found[about["stem"]] = Picture(
                png, about["caption"], about["alt"], about["width"], place
            )
    return found
