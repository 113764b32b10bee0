"""What a run does last: it prints its outcome below Snakemake's own long messages."""

import shutil
from pathlib import Path

# These describe a whole run.
_REPORT = (
    "*.html",
    "*.js",
    "article.pdf",
    "article",
    "claims",
    "source",
    "claims.json",
    "summary.txt",
)
# The logs of the jobs whose results they show.
_BEHIND_THE_REPORT = (
    "logs/0?_*.execute.log",
    "logs/shards/*.log",
    "logs/compile_kernels.log",
    "logs/mutation_sample.log",
)


class Outcome:
    """Made when the run starts, so that it never repeats what an earlier run wrote."""

    def __init__(self, outdir: str) -> None:
        self._outdir = Path(outdir)
        self._at_start = self._times("summary.txt", "logs/*.log")

    def _times(self, *patterns: str) -> dict[Path, int]:
        files = [file for pattern in patterns for file in self._outdir.glob(pattern)]
        return {file: file.stat().st_mtime_ns for file in sorted(files)}

    def _written_by_this_run(self, pattern: str) -> list[str]:
        return [
            file.read_text(encoding="utf-8", errors="replace")
            for file, time in self._times(pattern).items()
            if self._at_start.get(file) != time
        ]

    def print_summary(self) -> None:
        for text in self._written_by_this_run("summary.txt"):
            print(f"\n{text}\n", flush=True)

    def print_failures(self) -> None:
        for text in self._written_by_this_run("logs/*.log"):
            if "FAILED" in text:
                print(f"\n{text}", flush=True)

    def remove_outdated_report(self) -> None:
        """A report that is older than one of its results would pass for the present one."""
        latest_result = max(self._times(*_BEHIND_THE_REPORT).values(), default=0)
        outdated = [file for file, time in self._times(*_REPORT).items() if time < latest_result]
        for path in outdated:
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink()
        if outdated:
            print(
                "\nThe front page, errata, article and ledger described an earlier run, so they "
                "were removed.\nRun the workflow with no target to write them again.\n",
                flush=True,
            )
