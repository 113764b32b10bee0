import os
import shutil
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import sync_playwright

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


@pytest.fixture(scope="module")
def browser():
    """With REQUIRE_REPORT set, a missing browser is an error."""
    names = ["chromium", "google-chrome", "chromium-browser"]
    program = next(filter(None, map(shutil.which, names)), None)
    if not program:
        (pytest.fail if os.environ.get("REQUIRE_REPORT") else pytest.skip)("no Chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-quic"])


@pytest.fixture
def visit(browser, site):
    """Opens a page of the report with the network off. Its `trouble` gathers what goes wrong."""
    context = browser.new_context(offline=True)
    context.set_default_timeout(60_000)

    def open_page(address, width=1280):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 720})
        page.trouble = []
        page.on("request", lambda r: r.url.startswith(("file:", "data:")) or page.trouble.append(r))
        page.on("requestfailed", lambda request: page.trouble.append(request.url))
        page.on("pageerror", lambda error: page.trouble.append(str(error)))
        page.goto(f"{site.as_uri()}/{address}")
        page.evaluate("window.reportReady")
        return page

    yield open_page
    context.close()


@pytest.fixture(scope="session")
def parsed(site):
    """Every page of the report, by its address."""
    patterns = ["*.html", "notebooks/*.html", "claims/*.html", "source/**/*.html"]
    files = [file for pattern in patterns for file in site.glob(pattern)]
    return {
        file.relative_to(site).as_posix(): BeautifulSoup(file.read_text("utf-8"), "html.parser")
        for file in files
    }
