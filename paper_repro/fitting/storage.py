"""A fit as an .npz archive of plain arrays and one JSON text. docs/fitting.md has the format."""

import json
import os
import zipfile
from dataclasses import asdict
from math import isfinite
from pathlib import Path
from typing import Any

import numpy as np

from paper_repro.data import Metadata, replacing
from paper_repro.field.memory import require_memory
from paper_repro.field.smoothness import DEFAULT_SMOOTHNESS, ORDERS, as_smoothness, orders_of
from paper_repro.fitting.data import MAX_AXIS, Observations, ObservedAxis
from paper_repro.fitting.noise import Scatter
from paper_repro.fitting.posterior import Posterior
from paper_repro.fitting.solvers.engine import refuse_unsupported
from paper_repro.fitting.solvers.failed_runs import MOST_FAILED_RUNS
from paper_repro.fitting.summary import as_dict, format_version

FORMAT, VERSIONS = "paper-repro model", (1, 2)
_NUMBERS = ("phi", "variance", "mean", "noise_variance", "log_likelihood")
_AXIS_PARTS = ("points", "gaps", "indices")


def save(fit: Posterior, path: str | os.PathLike[str]) -> None:
    data = fit._data
    header = {
        "format": FORMAT,
        "version": format_version(fit),
        "fit": as_dict(fit),
        "units": fit.units,
        "metadata": fit.description.metadata.to_dict(),
        "ratio": fit._ratio,
        "centre": data.centre,
        "scale": data.scale,
        "tilt": data.tilt,
        "scatter": asdict(data.scatter),
        "is_log": [axis.is_log for axis in data.axes],
        "fill": data.fill,
        "chose_smoothness": fit._chose_smoothness,
    }
    arrays: dict[str, Any] = {"header": json.dumps(header, allow_nan=False), "values": data.values}
    if data.noise_shape is not None:
        arrays["noise_shape"] = data.noise_shape
    for t, axis in enumerate(data.axes):
        arrays[f"coords_{t}"] = fit.coords[t]
        arrays |= {f"{part}_{t}": getattr(axis, part) for part in _AXIS_PARTS}
    # Given a name in place of a file, NumPy would append ".npz" to it.
    with replacing(path) as temporary, temporary.open("wb") as file:
        np.savez(file, **arrays)


def load(path: str | os.PathLike[str]) -> Posterior:
    """The fit that `Fit.save` wrote. Nothing in the file is unpickled or executed."""
    name = repr(os.fspath(path))
    with Path(path).expanduser().open("rb") as file:
        if file.read(4) != b"PK\x03\x04":
            raise ValueError(f"{name} is not a saved model: Fit.save writes an .npz archive")
        try:
            with zipfile.ZipFile(file) as archive:
                arrays = _arrays(archive)
        except MemoryError:
            raise
        except Exception as error:  # zipfile, its codecs and NumPy each have their own
            raise ValueError(f"{name} is damaged, or is not a saved model: {error}") from error
    try:
        header = json.loads(str(arrays["header"]))
        _require(header["format"] == FORMAT, "format")
    except (KeyError, TypeError, ValueError, RecursionError):
        raise ValueError(f"{name} is an archive, but not one that Fit.save wrote") from None
    if header.get("version") not in VERSIONS:
        raise ValueError(
            f"{name} has format version {header.get('version')!r}, and this release reads "
            "versions 1 and 2; a later paper-repro may read it"
        )
    try:
        return _fit(header, arrays)
    except KeyError as error:
        raise ValueError(f"{name} is a damaged model: it lacks {error}") from None
    except (AttributeError, OverflowError, TypeError, ValueError) as error:
        raise ValueError(f"{name} is a damaged model: {error}") from None


def _arrays(archive: zipfile.ZipFile) -> dict[str, np.ndarray]:
    require_memory(sum(member.file_size for member in archive.infolist()), "the saved model")
    arrays = {}
    for member in archive.namelist():
        with archive.open(member) as stream:
            arrays[member.removesuffix(".npy")] = np.lib.format.read_array(stream, False)
    return arrays


def _require(condition: Any, what: str) -> None:
    if not condition:
        raise ValueError(f"invalid {what}")


def _numbers(values: Any, what: str, least: float = -np.inf) -> tuple[float, ...]:
    _require(all(type(v) in (int, float) and isfinite(v) and v >= least for v in values), what)
    return tuple(map(float, values))


def _texts(values: Any, what: str) -> tuple[str, ...]:
    _require(isinstance(values, list) and all(isinstance(v, str) for v in values), what)
    return tuple(values)


def _floats(arrays: dict[str, np.ndarray], key: str, shape: tuple[int, ...]) -> np.ndarray:
    array = arrays[key]
    _require(array.dtype.kind == "f" and array.shape == shape and np.isfinite(array).all(), key)
    return np.ascontiguousarray(array, dtype=float)


def _axis(
    arrays: dict[str, np.ndarray], t: int, n: int, coords: np.ndarray, is_log: Any
) -> ObservedAxis:
    points, gaps = _floats(arrays, f"points_{t}", (n,)), _floats(arrays, f"gaps_{t}", (n - 1,))
    indices = arrays[f"indices_{t}"]
    _require(indices.dtype.kind == "i" and np.isin(indices, range(len(coords))).all(), "indices")
    _require(is_log is False or (is_log is True and coords.min() > 0), "is_log")
    expected = np.log(coords[indices]) if is_log else coords[indices]
    tolerance = 1e-14 if is_log else 0  # logarithms differ in the last bit between machines
    is_same = expected.shape == (n,) and np.allclose(expected, points, rtol=tolerance, atol=0)
    _require(n > 1 and is_same and gaps.min() > 0, f"points_{t}")
    _require(np.allclose(gaps, np.diff(points), rtol=1e-6, atol=0), f"gaps_{t}")
    return ObservedAxis(points, gaps, indices.astype(np.intp), is_log=is_log)


def _fit(header: dict[str, Any], arrays: dict[str, np.ndarray]) -> Posterior:
    stored, values, tiny = header["fit"], arrays["values"], 5e-324
    _require(values.dtype.kind == "f" and values.ndim and not np.isinf(values).any(), "values")
    _require(values.ndim == 1 or max(values.shape) <= MAX_AXIS, "values")
    d, holes, method = values.ndim, int(np.isnan(values).sum()), stored.get("method", "ml")
    _require(method in ("ml", "cv"), "method")
    stderr = {k: tuple(v) if isinstance(v, list) else v for k, v in stored["stderr"].items()}
    errors = [*stderr["theta"], *stderr.get("trend", ()), *(stderr[k] for k in _NUMBERS[:4])]
    _numbers([error for error in errors if error is not None], "stderr", 0)
    for key in ("shape", "theta", "axis_names"):
        _require(len(stored[key]) == len(stderr["theta"]) == d, key)
    tilt, trend = _numbers(header["tilt"], "tilt"), _numbers(stored.get("trend", ()), "trend")
    _require(len(tilt) == len(trend) == len(stderr.get("trend", ())) in (0, d), "trend")
    units, fixed = _texts(header["units"], "units"), _texts(stored["fixed"], "fixed")
    _require(len(units) in (0, d), "units")
    _numbers([stored["variance"], stored["phi"], header["scale"]], "variance or scale", tiny)
    _numbers([stored["noise_variance"], header["ratio"]], "noise variance", 0)
    _numbers(header["scatter"].values(), "scatter")

    is_log, fill = header.get("is_log", [False] * d), header.get("fill")
    _require(len(is_log) == d, "is_log")
    _require((fill is not None) == (method == "cv" and holes > 0), "fill")
    if fill is not None:
        order, theta_gap = fill
        _require(order in ORDERS and 1e-3 < theta_gap < 1e3 and holes <= MOST_FAILED_RUNS, "fill")
        fill = int(order), float(theta_gap)
    smoothness = as_smoothness(stored.get("smoothness", DEFAULT_SMOOTHNESS), d)

    coords = tuple(_floats(arrays, f"coords_{t}", (n,)) for t, n in enumerate(stored["shape"]))
    data = Observations(
        values=np.ascontiguousarray(values, dtype=float),
        axes=tuple(_axis(arrays, t, n, coords[t], is_log[t]) for t, n in enumerate(values.shape)),
        centre=_numbers([header["centre"]], "centre")[0],
        scale=header["scale"],
        mean_is_free=method == "ml" and "mean" not in fixed,
        holes=holes,
        tilt=tilt,
        noise_shape=_floats(arrays, "noise_shape", values.shape)
        if "noise_shape" in arrays
        else None,
        scatter=Scatter(**header["scatter"]),
        fill=fill,
    ).with_orders(orders_of(smoothness))
    _require(
        data.count > 1 and data.count + stored["missing"] == np.prod(stored["shape"]), "values"
    )
    _require(data.noise_shape is None or data.noise_shape.min() >= 0, "noise_shape")
    if method == "ml":
        refuse_unsupported(data)
    numbers: dict[str, Any] = {key: _numbers([stored[key]], key)[0] for key in _NUMBERS}
    return Posterior(
        **numbers,
        theta=_numbers(stored["theta"], "theta", tiny),
        trend=trend,
        stderr=stderr,  # type: ignore[arg-type]
        shape=tuple(map(len, coords)),
        missing=int(stored["missing"]),
        axis_names=_texts(stored["axis_names"], "axis_names"),
        fixed=fixed,
        converged=bool(stored["converged"]),
        flags=_texts(stored["flags"], "flags"),
        method=method,
        coords=coords,
        units=units,
        _metadata=Metadata.from_dict(header.get("metadata", {})),
        _data=data,
        _ratio=float(header["ratio"]),
        _chose_smoothness=header.get("chose_smoothness") is True,
    )
