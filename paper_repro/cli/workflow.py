"""Start Snakemake so that the user's settings reach the workflow as they were written."""

import hashlib
import os
import re
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NoReturn

from paper_repro.cli.interpreter import plain_interpreter
from paper_repro.verify.config import STARTED_IN, shielded

_SETTING = re.compile(r"(--config=|-C)?(n|data|data_options)=(.*)", re.DOTALL)
_FILE_FLAGS = ("--configfile", "--configfiles")


def start(arguments: Sequence[str], folder: Path = Path()) -> NoReturn:
    """Snakemake takes over the process, so that Ctrl-C and the exit status are its own."""
    os.environ[STARTED_IN] = str(Path.cwd())
    python = plain_interpreter()
    os.execv(python, [python, "-m", "snakemake", *_passed_on(arguments, folder)])


def _passed_on(arguments: Sequence[str], folder: Path) -> Iterator[str]:
    names_files = False
    for argument in arguments:
        flag, _, attached = argument.partition("=")
        if argument.startswith("-"):
            names_files = flag in _FILE_FLAGS
        if names_files and flag in _FILE_FLAGS:
            yield from (flag, _as_utf8(attached, folder)) if attached else (flag,)
        elif names_files:
            yield _as_utf8(argument, folder)
        elif setting := _SETTING.fullmatch(argument):
            lead, name, value = setting.groups("")
            # Snakemake's command line takes no one-letter name.
            yield f"{lead}size={value}" if name == "n" else f"{lead}{name}={shielded(value)}"
        else:
            yield argument


def _as_utf8(name: str, folder: Path) -> str:
    """The file itself, or a copy in the one encoding that Snakemake reads."""
    from paper_repro.data.tables.text import as_utf8  # it loads pandas

    if not Path(name).is_file():
        return name  # Snakemake says so, or reads the pipe
    content, notes = Path(name).read_bytes(), list[str]()
    try:
        recoded = as_utf8(content, None, notes)
    except ValueError as error:
        raise ValueError(f"{name} cannot be read as text; save it as UTF-8") from error
    # Text copied from a web page brings its code fence, and a no-break space after a key.
    recoded = re.sub(rb"(?m)^```\w*$", b"", recoded)
    recoded = re.sub(rb"(?m)^( *\w+:)(?:\xc2\xa0)+", rb"\1 ", recoded)
    if recoded == content:
        return name
    for note in notes:
        print(f"{name}: {note}", file=sys.stderr)
    copy = folder.absolute() / ".snakemake" / hashlib.sha256(recoded).hexdigest() / Path(name).name
    copy.parent.mkdir(parents=True, exist_ok=True)
    copy.write_bytes(recoded)
    return str(copy)


def main() -> None:
    """What `./run snakemake` runs."""
    try:
        start(sys.argv[1:])
    except (ValueError, OSError) as error:
        sys.exit(f"snakemake: {error}")
