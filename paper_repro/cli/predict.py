"""`paper-repro predict`: predict at a list of points with a saved model."""

import argparse
import sys

import numpy as np

import paper_repro
from paper_repro.cli.terminal import one_line_warnings, reporting
from paper_repro.data.matching import match_columns
from paper_repro.data.options import READING, add_flags
from paper_repro.data.predictions import output_format, write_points
from paper_repro.data.writer import check_outputs

_FLAGS = {
    name: flag
    for name, flag in READING.items()
    if name not in ("spacing", "layout", "value", "errors", "missing", "blank_lines", "row_names")
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s MODEL POINTS [--output FILE] [options]"
    flag = parser.add_argument
    flag("model", metavar="MODEL", help="a model saved by paper-repro fit --save")
    flag("points", metavar="POINTS", help="a table with a row per point and a column per axis")
    flag("--output", metavar="FILE", help="a .nc or .csv file (default: CSV on standard output)")
    add_flags(parser.add_argument_group("reading").add_argument, _FLAGS)


def run(arguments: argparse.Namespace) -> int:
    from paper_repro.data.points import read_points  # loads pandas

    output_format(arguments.output, for_points=True)
    check_outputs([arguments.model, arguments.points], arguments.output)
    with one_line_warnings():
        fit = paper_repro.load(arguments.model)
        options = {name: getattr(arguments, name) for name in _FLAGS}
        names, columns = read_points(arguments.points, fit.description, **options)
        try:
            points = match_columns(names, columns, fit.description)
        except TypeError as error:  # dates on an axis of numbers
            raise ValueError(str(error)) from None
        mean, variance = fit.predict_at(points)
        with reporting("Wrote the predictions to", arguments.output, sys.stderr):
            write_points(arguments.output, fit.description, names, columns, mean, np.sqrt(variance))
    return 0
