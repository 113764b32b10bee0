"""`paper-repro reproduce`: the workflow, run in a folder of the user's choice."""

import argparse
from pathlib import Path

from paper_repro.cli.workflow import start
from paper_repro.locations import COMPENDIUM


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--outdir",
        type=Path,
        required=True,
        metavar="DIR",
        help="the report becomes DIR/outputs/latest/index.html",
    )


def run(arguments: argparse.Namespace) -> int:
    if arguments.outdir.exists() and not arguments.outdir.is_dir():
        raise ValueError(f"--outdir {arguments.outdir} is a file, not a folder")
    places = "--snakefile", COMPENDIUM / "Snakefile", "--directory", arguments.outdir.resolve()
    start([*map(str, places), *arguments.snakemake], arguments.outdir)
