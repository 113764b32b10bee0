"""The memory guard under the limits with which clusters confine a job."""

import subprocess
import sys

import pytest

from paper_repro.field import memory

GIB = 2**30


@pytest.fixture
def confine(tmp_path, monkeypatch):
    def write(membership, files):
        for name, text in {"membership": membership, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")
        monkeypatch.setattr(memory, "_MEMBERSHIP", tmp_path / "membership")
        monkeypatch.setattr(memory, "_GROUPS", tmp_path)

    return write


def test_the_limit_of_an_ancestor_counts_with_the_use_of_its_other_processes(confine):
    confine(
        "0::/slurm/job 7/step_0/task_0",
        {
            "slurm/memory.max": 900 * GIB,
            "slurm/job 7/memory.max": 100 * GIB,
            "slurm/job 7/memory.current": 100 * GIB,
            "slurm/job 7/memory.stat": f"anon 1\nactive_file {GIB // 8}\ninactive_file {GIB // 8}",
            "slurm/job 7/step_0/task_0/memory.max": "max",
        },
    )
    assert memory.available_bytes() == GIB // 4


def test_version_1_is_followed_through_its_own_hierarchy(confine):
    confine(
        "5:cpu,cpuacct:/other\n4:memory:/job/step",
        {
            "memory/other/memory.limit_in_bytes": 1,
            "memory/job/memory.limit_in_bytes": 100 * GIB,
            "memory/job/memory.usage_in_bytes": 100 * GIB,
            "memory/job/memory.stat": f"inactive_file 5\ntotal_inactive_file {GIB // 2}",
            "memory/job/step/memory.limit_in_bytes": 2**63 - 4096,
        },
    )
    assert memory.available_bytes() == GIB // 2


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces these limits")
@pytest.mark.parametrize(("limit", "used"), [("RLIMIT_AS", "vms"), ("RLIMIT_DATA", "data")])
def test_a_draw_past_ulimit_is_refused_by_name(limit, used):
    script = f"""
import psutil, resource, paper_repro as pr
cap = psutil.Process().memory_info().{used} + 2**29
resource.setrlimit(resource.{limit}, (cap, cap))
pr.MaternField(1.0, (1.0, 1.0)).sample((2**14, 2**13), seed=0)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "is too large: it needs" in done.stderr
