"""The static files that every page loads: styles, scripts and MathJax."""

import shutil
from importlib import resources
from pathlib import Path

from pygments.formatters import HtmlFormatter

from paper_repro.locations import TEMPLATES


def copy_assets(folder: Path) -> None:
    """Write them all into `folder`, which the pages expect as `assets/` beside `index.html`."""
    folder.mkdir(parents=True, exist_ok=True)
    for file in (TEMPLATES / "static").iterdir():
        shutil.copyfile(file, folder / file.name)
    colours = HtmlFormatter(style="xcode", nobackground=True).get_token_style_defs(".highlight")
    (folder / "highlight.css").write_text("\n".join(colours), encoding="utf-8")
    script = resources.files("mathjax") / "static/mathjax/es5/tex-svg-full.js"
    with resources.as_file(script) as source:
        shutil.copyfile(source, folder / script.name)
