"""`paper-repro fit`: fit the model to a grid in a file."""

import argparse
import json
import sys

import numpy as np

import paper_repro
from paper_repro.cli.terminal import one_line_warnings, reporting, tell
from paper_repro.data import parse_options, read_grid
from paper_repro.data.options import MODEL, READING, add_flags, finite, split_options
from paper_repro.data.predictions import output_format, require_writable, write_grid
from paper_repro.data.writer import check_outputs

__all__ = ["add_arguments", "parse_options", "run"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [--spacing H [H ...]] [--output FILLED] [--save MODEL] [options]"
    flag = parser.add_argument
    # Optional for argparse only, so that FILE may follow the values of --spacing or --log-axes.
    flag("file", nargs="?", metavar="FILE", help="a table, workbook, array, NetCDF file or raster")
    flag("--json", action="store_true", help="print the fit as JSON")
    flag("--check", action="store_true", help="test the model on residuals and withheld cells")
    flag("--output", metavar="FILLED", help="write the filled grid and its sd: .tif, .nc or .csv")
    flag("--save", metavar="MODEL", help="save the model, for paper-repro predict")
    add_flags(parser.add_argument_group("model").add_argument, MODEL)
    needed = "Mostly needed only where the file is ambiguous; the error then names the flag."
    add_flags(parser.add_argument_group("reading", needed).add_argument, READING)


def run(arguments: argparse.Namespace) -> int:
    file, spacing = arguments.file, arguments.spacing or []
    if file is None and len(spacing) > 1 and None in map(finite, spacing[-1].split(",")):
        file = spacing.pop()
    if file is None and len(arguments.log_axes or ()) > 1:
        file = arguments.log_axes.pop()
    if file is None:
        raise ValueError("fit needs a FILE (see paper-repro fit --help)")
    options = split_options({name: getattr(arguments, name) for name in MODEL | READING})
    output_format(arguments.output)
    check_outputs([file], arguments.output, arguments.save)
    report = sys.stderr if arguments.json else sys.stdout
    with one_line_warnings():
        grid = read_grid(file, **options.reading)
        if arguments.output is not None:
            require_writable(arguments.output, grid.description)
        tell("Read: " + "\n  ".join(grid.describe()), report)
        fit = paper_repro.fit(grid, **options.model)
        if arguments.save is not None:
            with reporting("Saved the model to", arguments.save, report):
                fit.save(arguments.save)
        if arguments.output is not None:
            mean, variance = fit.predict(fit.coords)
            with reporting("Wrote the filled grid to", arguments.output, report):
                write_grid(arguments.output, grid.description, mean, np.sqrt(variance))
        if not arguments.json:
            print(f"\n{fit}", flush=True)
        check = fit.check() if arguments.check else None
    if arguments.json:
        fields = fit.to_dict() | ({"check": check.to_dict()} if check else {})
        print(json.dumps(fields, indent=2, allow_nan=False))
    elif check:
        print(f"\n{check}")
    return 0
