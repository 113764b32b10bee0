"""What a run does last: it prints its outcome below Snakemake's own long messages."""

from pathlib import Path

_REPORT = ("*.html", "article.pdf", "claims.json", "summary.txt")
# The logs of the jobs whose results the report shows.
_BEHIND_THE_REPORT = (
    *("logs/0*.log", "logs/shards/*.log", "logs/compile_kernels.log"),
    *("logs/mutation_sample.log", "logs/ledger.log", "logs/site.log"),
)


class ClosingWords:
    """Made when the run starts, so that it never repeats what an earlier run wrote."""

    def __init__(self, outdir: str) -> None:
        self._outdir = Path(outdir)
        self._before = self._stamps(*_REPORT, "logs/**/*.log")

    def _stamps(self, *patterns: str) -> set[tuple[Path, int]]:
        files = [file for pattern in patterns for file in self._outdir.glob(pattern)]
        return {(file, file.stat().st_mtime_ns) for file in files}

    def _new(self, *patterns: str) -> list[Path]:
        return sorted(file for file, _ in self._stamps(*patterns) - self._before)

    def _new_texts(self, pattern: str) -> list[str]:
        return [file.read_text(encoding="utf-8", errors="replace") for file in self._new(pattern)]

    def print_summary(self) -> None:
        for text in self._new_texts("summary.txt"):
            print(f"\n{text}\n", flush=True)

    def print_failures(self) -> None:
        for text in self._new_texts("logs/*.log"):
            if "FAILED" in text:
                print(f"\n{text}", flush=True)

    def remove_outdated_report(self) -> None:
        """If this run stopped short of its report, an earlier one would pass for it."""
        if self._new(*_BEHIND_THE_REPORT) and not self._new("article.pdf"):
            for file, _ in self._stamps(*_REPORT) & self._before:
                file.unlink()
