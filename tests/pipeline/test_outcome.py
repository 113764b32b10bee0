import os

import pytest

from paper_repro.pipeline.outcome import Outcome

REPORT = {"index.html", "errata.html", "article.pdf", "claims.json"}


@pytest.mark.parametrize(
    ("written", "left"),
    [
        (["logs/02_inverse.execute.log"], set()),
        (["logs/shards/3.log"], set()),
        (["logs/mutation_sample.log"], set()),
        (["logs/02_inverse.execute.log", "claims.json", "logs/site.log"], {"claims.json"}),
        (["logs/02_inverse.execute.log", *REPORT, "logs/check.log"], REPORT),
        (["logs/02_inverse.check.log"], REPORT),
        (["logs/formal.log"], REPORT),
    ],
)
def test_no_report_outlives_the_results_that_it_shows(tmp_path, written, left):
    (tmp_path / "logs/shards").mkdir(parents=True)
    for second, name in enumerate([*REPORT, *written], start=1):
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (second, second))
    Outcome(str(tmp_path)).remove_outdated_report()
    assert {file.name for file in tmp_path.iterdir() if file.is_file()} == left


def test_the_pages_of_single_claims_go_with_the_report(tmp_path):
    for second, name in enumerate(["claims/theorem-1.html", "logs/02_inverse.execute.log"], 1):
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).touch()
        os.utime((tmp_path / name).parent, (second, second))
    Outcome(str(tmp_path)).remove_outdated_report()
    assert [path.name for path in tmp_path.iterdir()] == ["logs"]
