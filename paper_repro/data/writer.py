"""Write predictions as NetCDF or CSV. A file is written whole or not at all."""

import os
import re
import secrets
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from paper_repro.data.grid import Grid


def _target(path: str | os.PathLike[str]) -> Path:
    return Path(os.path.realpath(os.path.expanduser(path)))  # noqa: PTH111 - never raises


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """A temporary file with the suffix of `path`, which takes its place if the block ends well."""
    target = _target(path)
    temporary = target.with_name(f".partial-{secrets.token_hex(6)}{Path(path).suffix}")
    try:
        temporary.touch(exist_ok=False)
        yield temporary
        if target.exists():
            temporary.chmod(target.stat().st_mode)
        temporary.replace(target)
    except OSError as error:
        raise type(error)(f"cannot write {os.fspath(path)!r}: {error.strerror or error}") from None
    finally:
        temporary.unlink(missing_ok=True)


def check_outputs(inputs: Sequence[str], output: str | None, model: str | None = None) -> None:
    """Refuse, before any work is done, a path that cannot be written or would destroy an input."""
    if output is not None and Path(output).suffix.lower() not in (".nc", ".csv"):
        raise ValueError(f"--output must end in .nc or .csv, unlike {output!r}")
    taken = [_target(path) for path in inputs]
    for path in (path for path in (output, model) if path is not None):
        target, fault = _target(path), None
        if any(
            target == t or (t.exists() and target.exists() and target.samefile(t)) for t in taken
        ):
            fault = "the command also reads or writes it; choose another name"
        elif path.endswith(os.sep) or (os.path.lexists(target) and not target.is_file()):
            fault = "it is not a regular file"
        elif not target.parent.is_dir():
            fault = "its folder does not exist"
        elif not all(os.access(p, os.W_OK) for p in (target.parent, target) if p.exists()):
            fault = "permission is denied"
        if fault:
            raise ValueError(f"cannot write {path!r}: {fault}")
        taken.append(target)


def write_grid(path: str, grid: Grid, mean: np.ndarray, sd: np.ndarray) -> None:
    names = _plain(grid.names, path)
    coords = {name: (name, axis.labels) for name, axis in zip(names, grid.axes, strict=True)}
    _write(path, names, coords, mean, sd)


def write_points(
    path: str | None, names: Sequence[str], columns: Sequence[Any], mean: Any, sd: Any
) -> None:
    """No path is CSV on standard output."""
    coords = {name: ("point", run) for name, run in zip(_plain(names, path), columns, strict=True)}
    _write(path, ["point"], coords, mean, sd)


def _is_netcdf(path: str | None) -> bool:
    return path is not None and path.lower().endswith(".nc")


def _plain(names: Sequence[str], path: str | None) -> list[str]:
    """Distinct names that NetCDF allows, or that a spreadsheet will not take for formulas."""
    plain: list[str] = []
    for name in names:
        if _is_netcdf(path):
            name = re.sub(r"^\W|[/\x00-\x1f\x7f]|\s$", "_", name[:60])
        elif re.match(r"\s*[-=+@]", name):
            name = "'" + name
        while name in (*plain, "mean", "sd", "point"):
            name += "_"
        plain.append(name)
    return plain


def _write(path: str | None, dims: list[str], coords: dict[str, Any], mean: Any, sd: Any) -> None:
    import xarray as xr

    for name, (dim, run) in coords.items():
        months = run.dtype == "M8[M]"
        if run.dtype.kind == "M" and not _is_netcdf(path):
            coarser = (run.astype(f"M8[{unit}]") for unit in ("D", "s", "ms"))
            run = (run if months else next((c for c in coarser if (c == run).all()), run)).astype(
                str
            )
        coords[name] = dim, run, {"counted_in": "years"} if months else {}
    variables = {
        "mean": (dims, mean, {"long_name": "kriging mean"}),
        "sd": (dims, sd, {"long_name": "standard deviation of the mean's error, without noise"}),
    }
    dataset = xr.Dataset(variables, coords)
    if not _is_netcdf(path):
        table = dataset.to_dataframe(dims).reset_index()[[*coords, *variables]]
    if path is None:
        table.to_csv(sys.stdout, index=False)
        return
    with replacing(path) as temporary:
        try:
            if _is_netcdf(path):
                dataset.to_netcdf(temporary)
            else:
                table.to_csv(temporary, index=False)
        except RuntimeError as error:  # how netCDF4 reports a full disk
            raise OSError(str(error)) from None
