"""What a user may say about a file: keywords of `read`, and the flags of the same names."""

import argparse
import math
import shlex
from collections.abc import Callable, Mapping
from types import SimpleNamespace
from typing import Any, NamedTuple, NoReturn

import numpy as np

from paper_repro.data.wording import quoted

# A tie goes to the earlier one: a comma may be a decimal mark, and a space mere padding.
DELIMITERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}
Check = Callable[[Any], Any]  # takes a flag's text or a Python value; raises what it expected


def finite(value: Any) -> float | None:
    try:
        return float(value) if math.isfinite(float(value)) else None
    except (TypeError, ValueError):
        return None


def _either(*words: str, other: str = "", test: Check = lambda _: None, **meanings: Any) -> Check:
    """One of the words, or of the meanings or their names, or else what passes the test."""
    known = {word: word for word in words} | meanings

    def check(value: Any) -> Any:
        for word, meaning in known.items():
            if (isinstance(value, str) and value == word) or repr(value) == repr(meaning):
                return meaning
        if (found := test(value)) is None:
            expected = " or ".join(filter(None, [*map(repr, known), other]))
            raise ValueError(f"expected {expected}, not {quoted(str(value))}")
        return found

    return check


def _words(value: Any) -> tuple[str, ...]:
    return tuple(map(str, value if np.iterable(value) and not isinstance(value, str) else [value]))


def _names(value: Any) -> tuple[str, ...]:
    return tuple(map(str.strip, value.split(","))) if isinstance(value, str) else _words(value)


def _listed(value: Any) -> tuple[str, ...]:
    """Words that spaces or commas separate."""
    return tuple(name for word in _words(value) for name in _names(word))


def _steps(value: Any) -> tuple[float, ...]:
    for word in (words := ",".join(_words(value)).split(",")):
        if (finite(word) or 0) <= 0:
            raise ValueError(f"{quoted(word)} is not a positive number")
    return tuple(map(float, words))


def _character(value: Any) -> str | None:
    text = "\t" if value == r"\t" else str(value)
    return text if len(text) == 1 and text not in '"\r\n' else None


def _date_format(value: Any) -> str | None:
    return value if "%" in str(value) else None


def _variance(value: Any) -> float | None:
    return None if (number := finite(value)) is None or number < 0 else number or False


def _smoothness(value: Any) -> float | tuple[float, ...] | None:
    """Which numbers are allowed is for the fit to say."""
    words = _names(value)
    if None in map(finite, words):
        return None
    return float(words[0]) if len(words) == 1 else tuple(map(float, words))


_SMOOTHNESS = _either("auto", other="0.5, 1.5, 2.5 or 3.5", test=_smoothness)
_YES_OR_NO = _either(yes=True, no=False)
_LINES = _either(other="a number of lines", test=lambda n: int(n) if str(n).isdecimal() else None)
_MEAN = _either("linear", "estimate", other="a number", test=finite)
_NOISE = _either(estimate=True, none=False, other="a variance of at least 0", test=_variance)
_DELIMITER = _either(other="one character", test=_character, **DELIMITERS)
_DATES = _either("day-first", "month-first", "year-first", other="a format", test=_date_format)
# name: (check, placeholder, help)
MODEL: dict[str, tuple[Check, str, str]] = {
    "method": (_either("ml", "cv"), "{ml,cv}", "maximum likelihood (default) or cross-validation"),
    "mean": (_MEAN, "M", "'estimate' (default), 'linear' for a trend, or the known mean"),
    "noise": (_NOISE, "V", "'estimate' (default), 'none', or the known variance of white noise"),
    "smoothness": (_SMOOTHNESS, "A", "0.5, 1.5 (default), 2.5, 3.5, one per axis as A,B, or auto"),
    "log_axes": (_listed, "NAME", "axes to model on a logarithmic scale"),
}
READING: dict[str, tuple[Check, str, str]] = {
    "spacing": (_steps, "H", "distance between cells: one value, or one per axis"),
    "key": (str, "NAME", "the array, variable, sheet or band"),
    "layout": (_either("matrix", "long"), "{matrix,long}", "long: rows of coordinates and a value"),
    "value": (str, "COLUMN", "a long table's value, by name or by number from 1"),
    "errors": (str, "COLUMN", "the standard deviation of each value's error"),
    "coords": (_names, "A,B", "the coordinates in axis order: columns, or arrays of a .npz file"),
    "missing": (_words, "CODE", "a mark of missing cells, as in --missing=-9999; may be repeated"),
    "dates": (_DATES, "ORDER", "day-first, month-first, year-first, or a format such as %%d%%m%%Y"),
    "header": (_YES_OR_NO, "{yes,no}", "is the first row column labels?"),
    "row_names": (_YES_OR_NO, "{yes,no}", "is the first column labels?"),
    "skip_rows": (_LINES, "N", "ignore the first N lines"),
    "skip_footer": (_LINES, "N", "ignore the last N lines"),
    "blank_lines": (_either("skip", "missing"), "{skip,missing}", "what an empty line means"),
    "delimiter": (_DELIMITER, "D", f"{', '.join(DELIMITERS)}, or one character"),
    "decimal": (_either(point=".", comma=","), "{point,comma}", "the decimal mark"),
    "encoding": (str, "NAME", "the text encoding, such as cp1251"),
}


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


class ReadOptions(SimpleNamespace):
    """Each keyword of `read`, checked. None leaves the matter to the reader."""

    columns = 0  # how many the caller expects of a table, if it knows

    def __init__(self, **given: Any) -> None:
        super().__init__(**dict.fromkeys(READING) | _checked(given, READING))

    @property
    def asks_for_long(self) -> bool:
        return self.layout == "long" or any((self.value, self.coords, self.errors))

    def refuse(self, names: str, kind: str) -> None:
        """A flag that would be ignored shows that the file is not what the user thinks."""
        for name in names.split():
            if getattr(self, name) is not None:
                raise ValueError(f"{flag(name)} does not apply to {kind}")


class Options(NamedTuple):
    """The keywords that were given for `read`, and for `fit`."""

    reading: dict[str, Any]
    model: dict[str, Any]


def _checked(given: Mapping[str, Any], known: Mapping[str, Any]) -> dict[str, Any]:
    checked: dict[str, Any] = {}
    for key, value in given.items():
        if (name := str(key).lstrip("-").replace("-", "_")) not in known:
            raise ValueError(f"there is no option {quoted(name)}; there are {', '.join(known)}")
        try:
            checked |= {} if value is None else {name: known[name][0](value)}
        except ValueError as error:
            raise ValueError(f"{flag(name)}: {error}") from None
    return checked


def split_options(given: Mapping[str, Any]) -> Options:
    both = _checked(given, MODEL | READING)
    if "errors" in both and "noise" in both:
        raise ValueError("--errors gives the noise, so leave --noise out")
    return Options(*({k: v for k, v in both.items() if k in part} for part in (READING, MODEL)))


def add_flags(
    add_argument: Callable[..., Any], flags: Mapping[str, tuple[Check, str, str]]
) -> None:
    several = {
        "spacing": {"nargs": "+"},
        "log_axes": {"nargs": "+"},
        "missing": {"action": "append"},
    }
    for name, (_, placeholder, text) in flags.items():
        add_argument(flag(name), metavar=placeholder, help=text, **several.get(name, {}))


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(message)


def parse_options(options: str | Mapping[str, Any] | None) -> Options:
    """The setting `data_options`: a mapping, or flags of `paper-repro fit` as for a shell."""
    try:
        if isinstance(options, str):
            parser = _Parser(add_help=False, allow_abbrev=False)
            add_flags(parser.add_argument, MODEL | READING)
            options = vars(parser.parse_args(shlex.split(options)))
        return split_options(options or {})
    except ValueError as error:
        raise ValueError(f"data_options: {error}") from None
