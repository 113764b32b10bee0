"""`paper-repro predict`: predict at a list of points with a saved model."""

import argparse

import numpy as np

import paper_repro
from paper_repro.cli.terminal import one_line_warnings
from paper_repro.data import one_array_per_axis
from paper_repro.data.options import READING, add_flags
from paper_repro.data.reader import read_points
from paper_repro.data.writer import check_outputs, write_points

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
    check_outputs([arguments.model, arguments.points], arguments.output)
    with one_line_warnings():
        fit = paper_repro.load(arguments.model)
        names, options = fit.axis_names, {name: getattr(arguments, name) for name in _FLAGS}
        columns = read_points(arguments.points, names, fit.units, **options)
        try:
            numbers = one_array_per_axis(columns, names, fit.units, fit.coords)
        except TypeError as error:
            raise ValueError(str(error)) from None
        mean, variance = fit.predict_at(np.column_stack(numbers))
        write_points(arguments.output, names, columns, mean, np.sqrt(variance))
    return 0
