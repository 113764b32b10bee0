import pytest

from paper_repro.pipeline.closing import ClosingWords

REPORT = {"index.html", "errata.html", "article.pdf", "claims.json"}


@pytest.mark.parametrize(
    ("written", "left"),
    [
        (["logs/02_inverse.log"], set()),
        (["logs/shards/3.log"], set()),
        (["logs/mutation_sample.log"], set()),
        (["logs/ledger.log", "claims.json", "logs/site.log"], {"claims.json"}),
        (["logs/site.log", "index.html", "errata.html", "article.pdf", "logs/check.log"], REPORT),
        (["logs/check.log"], REPORT),
        (["logs/formal.log"], REPORT),
    ],
)
def test_a_failed_run_leaves_no_report_of_an_earlier_one(tmp_path, written, left):
    (tmp_path / "logs/shards").mkdir(parents=True)
    for name in REPORT - set(written):
        (tmp_path / name).write_text("earlier")
    closing = ClosingWords(str(tmp_path))
    for name in written:
        (tmp_path / name).write_text("this run")
    closing.remove_outdated_report()
    assert {file.name for file in tmp_path.iterdir() if file.is_file()} == left
