import os
import shutil
from pathlib import Path

import pytest

from paper_repro.locations import REFERENCE
from paper_repro.report.assets import copy_assets
from paper_repro.report.pages import render_notebook
from paper_repro.report.site import read_run, write_site


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """A report built from the reference or, with REQUIRE_REPORT set as in CI, the latest run."""
    if os.environ.get("REQUIRE_REPORT"):
        return REFERENCE.parent / "latest"
    folder = tmp_path_factory.mktemp("a report")
    for name in ("notebooks", "mutation"):
        (folder / name).mkdir()
    copy_assets(folder / "assets")
    for notebook in REFERENCE.glob("*.ipynb"):
        copy = Path(shutil.copy(notebook, folder / "notebooks"))
        render_notebook(copy, copy.with_suffix(".html"))
    for name in ("claims.json", "article.pdf"):
        shutil.copy(REFERENCE / name, folder)
    sample = shutil.copy(REFERENCE / "mutation.json", folder / "mutation" / "sample.json")
    write_site(read_run(folder / "claims.json", sample), folder)
    return folder
