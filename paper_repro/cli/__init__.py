"""The `paper-repro` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version
from typing import NoReturn

from paper_repro.cli import fit, predict, reproduce, verify

_COMMANDS = {
    "reproduce": (reproduce, "run the whole workflow; other arguments go to Snakemake"),
    "verify": (verify, "check one claim of the paper"),
    "fit": (fit, "fit the model to a grid in a file"),
    "predict": (predict, "predict at points with a saved model"),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def main(argv: Sequence[str] | None = None) -> int:
    parser = _Parser(prog="paper-repro", description="A checkable reproduction of Loh (2005).")
    parser.add_argument("--version", action="version", version=version("paper-repro"))
    commands = parser.add_subparsers(dest="command", required=True)
    for name, (module, summary) in _COMMANDS.items():
        module.add_arguments(
            commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        )
    arguments, extra = parser.parse_known_args(argv)
    if arguments.command == "reproduce":
        arguments.snakemake = extra
    elif extra:
        parser.error(f"unrecognized arguments: {' '.join(extra)}")
    try:
        status: int = _COMMANDS[arguments.command][0].run(arguments)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        # The reader, such as `head`, has had enough; the flush at exit must not fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ValueError, OSError, MemoryError) as error:
        print(f"paper-repro: {' '.join(str(error).split()) or 'out of memory'}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
