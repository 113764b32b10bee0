import pytest

from paper_repro.cli import main
from paper_repro.data import parse_options, read_grid


@pytest.fixture
def read(tmp_path):
    """Read text, bytes or a path with the given flags."""

    def read(content, flags=""):
        path = content
        if isinstance(content, str | bytes):
            path = tmp_path / "grid.csv"
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_grid(path, **parse_options(flags).reading)

    return read


@pytest.fixture
def run(capsys):
    """Run `paper-repro` with these words, for its status, its output and its errors."""

    def run(*words):
        return main([*map(str, words)]), *capsys.readouterr()

    return run
