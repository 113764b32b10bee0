"""Simulated numbers do not depend on how the work is cut up, nor come from stale files."""

import itertools
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import paper_repro as pr
from paper_repro.pipeline.seeds import departures
from paper_repro.simulation import replicates, results, shards, summary
from paper_repro.simulation.design import PHI, ROUNDING_SHARE, THETA, Case, Design, rounding_share
from paper_repro.verify.settings import Settings

QUICK = Settings(rungs=4, replicates=50, max_cells=64**3)
CORNERS = list(itertools.product([0.1, 10.0], [4, 7], [0], [50, 5000], [64**3, 512**3]))
SMALL = [
    Case("scale", PHI, THETA[:1], 50, 9),
    Case("mle", PHI, THETA[:2], 12, 7),
    Case("sieve", PHI, THETA[:3], 6, 5),
]


def write(design, folder):
    for shard in shards.plan(design):
        results.write_shard(design, shard, shards.shard_path(folder, design, shard))


@pytest.fixture
def finished(tmp_path, monkeypatch):
    """Settings whose design is the small cases, with all its shards written."""
    monkeypatch.setattr(shards, "plan", lambda _: shards.pack(SMALL, 0.01))
    write(Design.of(QUICK), tmp_path)
    return replace(QUICK, shard_dir=tmp_path)


@pytest.mark.parametrize("seconds", [1e-9, 0.005, 100])
def test_any_sharding_gives_the_numbers_computed_in_place(tmp_path, monkeypatch, seconds):
    monkeypatch.setattr(shards, "plan", lambda _: shards.pack(SMALL, seconds))
    write(Design.of(QUICK), tmp_path)
    for case in SMALL:
        stored = results.results(replace(QUICK, shard_dir=tmp_path), case)
        assert len(stored) == case.replicates
        np.testing.assert_array_equal(stored, results.results(QUICK, case))


def test_another_process_with_more_threads_gives_the_same_bits():
    case = Case("mle", PHI, THETA[:3], 128, 2)
    script = (
        "from paper_repro.simulation.replicates import Case, simulate\n"
        f"print(simulate({case!r}, 7, [1]).tobytes().hex())"
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", script],
            env=os.environ | dict.fromkeys(["NUMBA_NUM_THREADS", "OPENBLAS_NUM_THREADS"], threads),
        )
        for threads in ("1", "3")
    }
    assert [bytes.fromhex(text.decode()) for text in outputs] == [
        replicates.simulate(case, 7, range(2))[1].tobytes()
    ]


def test_streams_differ_by_seed_and_replicate_but_not_by_estimator():
    case = SMALL[2]
    first = replicates.draw(case, 0, 0)
    np.testing.assert_array_equal(first, replicates.draw(replace(case, measure="mle"), 0, 0))
    assert len({replicates.draw(case, *key).flat[0] for key in [(0, 0), (0, 1), (1, 0)]}) == 3


def test_shards_of_other_settings_are_not_read(finished):
    other = replace(finished, seed=1)
    with pytest.raises(FileNotFoundError, match="run the workflow"):
        results.results(other, SMALL[0])
    old, new = (finished.shard_dir / shards.folder_name(Design.of(s)) for s in (finished, other))
    old.rename(new)
    with pytest.raises(ValueError, match="other settings"):
        results.results(other, SMALL[0])


@pytest.mark.parametrize("kept_bytes", [0, 3, 300])
def test_a_damaged_shard_is_named(finished, kept_bytes):
    path = next(finished.shard_dir.glob("*/0.npz"))
    path.write_bytes(path.read_bytes()[:kept_bytes])
    with pytest.raises(ValueError, match=r"0\.npz is damaged"):
        results.results(finished, SMALL[0])


def test_an_interrupted_write_leaves_no_shard(tmp_path, monkeypatch):
    def interrupted(file, **_):
        file.write(b"PK")
        raise KeyboardInterrupt

    monkeypatch.setattr(np, "savez", interrupted)
    with pytest.raises(KeyboardInterrupt):
        results.write_shard(Design.of(QUICK), shards.pack(SMALL, 1)[0], tmp_path / "0.npz")
    assert not (tmp_path / "0.npz").exists()


def test_the_precision_floor_stops_a_study():
    with pytest.raises(pr.PrecisionWarning):
        replicates.simulate(Case("scale", PHI, (0.01,) * 4, 16, 1), 0, [0])


@pytest.mark.parametrize("corner", CORNERS)
def test_the_plan_holds_each_replicate_once_within_the_limits(corner):
    design = Design(*corner)
    planned = {case: [] for case in shards.all_cases(design)}
    for shard in shards.plan(design):
        for batch in shard.batches:
            planned[batch.case] += batch.replicates
    for case, indices in planned.items():
        assert indices == list(range(case.replicates))
        assert case.cells <= design.max_cells
        assert rounding_share(case.theta, case.n) <= ROUNDING_SHARE
    for d in (1, 2, 3, 4):
        assert len({case.n for case in design.at_own_theta("mle", d)}) == design.rungs


def test_the_largest_settings_reach_512_cubed_with_all_replicates_on_small_grids():
    ladder = Design(1.0, 7, 0, 1000, 512**3).at_own_theta("mle", 3)
    assert ladder[-1].n == 512
    assert [case.replicates for case in ladder[:4]] == [1000] * 4


def test_a_notebook_depends_on_every_shard_that_it_reads():
    design, jobs = Design.of(Settings()), shards.Jobs(Settings(), "shards")
    for section in shards.SECTIONS:
        names = {Path(path).name for path in jobs.files(section)}
        listed = [shard for shard in shards.plan(design) if f"{shard.index}.npz" in names]
        batches = [batch for shard in listed for batch in shard.batches]
        for case in design.cases(section):
            assert sum(len(b.replicates) for b in batches if b.case == case) == case.replicates


def test_the_summary_reads_a_finished_run(tmp_path, monkeypatch, capsys):
    def off_by_a_hundredth(case, seed, indices):
        return np.tile([*np.add(case.truth, 0.01), *[1.0] * (case.d + 1)], (len([*indices]), 1))

    monkeypatch.setattr(results, "simulate", off_by_a_hundredth)
    monkeypatch.setattr(sys, "argv", ["summary", str(tmp_path)])
    with pytest.raises(SystemExit):
        summary.main()
    assert "holds no shards" in capsys.readouterr().err
    write(Design.of(QUICK), tmp_path)
    summary.main()
    assert "| 3 | 64 | 0.37 | 0.02 | 0.02 |" in capsys.readouterr().out


def test_the_seed_sweep_reports_a_failure_or_a_changed_verdict():
    expected = {"a": "holds", "b": "corrected", "c": "failed"}
    assert departures(expected, expected | {"b": "holds"}) == ["b is holds", "c is failed"]
