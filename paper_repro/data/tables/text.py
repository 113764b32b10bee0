"""From bytes to lines and cells: the encoding, the delimiter, and what a cell may hold."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from paper_repro.data.dates import is_date
from paper_repro.data.options import DELIMITERS, ReadOptions
from paper_repro.data.wording import counted, quoted

MAX_LINES, MAX_LINE_BYTES, MAX_CELLS = 2**24, 2**20, 2**25
MISSING = frozenset(
    {"", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "-nan", "null", "none", "missing"}
    | {"\\n", "?", ".", "-", "--", "–", "—", *("*" * count for count in range(1, 13))}
)
_SPACES = " \u00a0\u202f\u2009'’"
_RESPELT = dict.fromkeys("\ufeff\u200b\u200e\u200f", "") | dict(
    zip("０１２３４５６７８９．－−", "0123456789.--", strict=True)
)
_NO_DELIMITER = "\x1f"
_QUOTED_CELL = re.compile(rb'(?<![^\n,;\t|])"(?:[^"]|""){0,2000}+"(?![^\n,;\t|])')


def _number_pattern(mark: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(?:\d++|[1-9]\d{{0,2}}(?:[{grouping}{_SPACES}]\d{{3}})+)"
    size = rf"(?:{whole}(?:[{mark}]\d*+)?|[{mark}]\d++)(?:(?:e[-+]?|d[-+])\d++)?"
    # A bare trailing comma is a delimiter that was not split off, not a decimal mark.
    return re.compile(rf"[-+]?(?:{size}|inf|infinity)(?<!,)|{size}-", re.IGNORECASE | re.ASCII)


_NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_TO_PYTHON = {
    ".": str.maketrans("dD", "ee", "," + _SPACES),
    ",": str.maketrans("dD,", "ee.", "." + _SPACES),
}


def is_number(cell: str) -> bool:
    """Whether the cell is a number under either decimal mark."""
    return bool(_NUMBER["."].fullmatch(cell) or _NUMBER[","].fullmatch(cell))


def parse_numbers(cells: Iterable[str], mark: str) -> np.ndarray:
    """NaN where a cell is no number. This knows the spellings that pandas does not."""
    match, translation = _NUMBER[mark].fullmatch, _TO_PYTHON[mark]
    plain = (cell.translate(translation) if match(cell) else "nan" for cell in cells)
    return np.array([-float(cell[:-1]) if cell[-1] == "-" else float(cell) for cell in plain])


def find_decimal_mark(cells: Iterable[str], delimiter: str) -> str | None:
    """The mark shown by the first cell that is a number under one mark only."""
    undecided = None
    for cell in cells:
        marks = [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(cell)]
        if len(marks) == 1:
            return marks[0]
        # Points group thousands only in the locales that also separate by semicolons.
        if marks and ("," in cell or ("." in cell and delimiter == ";")):
            undecided = undecided or cell
    if undecided:
        raise ValueError(
            f"the mark in {quoted(undecided)} may begin decimals or group thousands; "
            "give --decimal comma or --decimal point"
        )
    return None


def as_utf8(content: bytes, encoding: str | None, notes: list[str]) -> bytes:
    """The text without invisible or wide characters, and with one kind of line ending."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = encoding or "UTF-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = encoding or "UTF-16"
    # Without a mark, UTF-16 shows in the zero byte that goes with every digit.
    even, odd, size = content[:4096:2].count(0), content[1:4096:2].count(0), len(content[:4096])
    if max(even, odd) > size / 4 and min(even, odd) < size / 40:
        encoding = encoding or ("UTF-16-LE" if odd > even else "UTF-16-BE")
    if encoding or not content.isascii():
        try:
            content = content.decode(encoding or "UTF-8").encode()
            if encoding:
                notes.append(f"the encoding is {encoding}")
        except LookupError:
            raise ValueError(f"--encoding {encoding!r} is not a text encoding") from None
        except UnicodeError:
            if encoding:
                raise ValueError(f"the file is not valid {encoding}; give --encoding") from None
            # Code pages agree on digits and separators, so the choice can only misspell a name.
            notes.append("not UTF-8, so names are read as Windows-1252 (--encoding changes that)")
            content = content.decode("cp1252", errors="replace").encode()
        for odd_one, plain in _RESPELT.items():
            content = content.replace(odd_one.encode(), plain.encode())
    if b"\0" in content or re.search(b"[\x01-\x08\x0e-\x19]", content[: 2**16]):
        raise ValueError("the file is not text or a known format; if it is text, give --encoding")
    if b"\r" in content:
        content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content.replace(b"\x1a", b"")


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def width(self) -> int:
        """Without the empty cells at its end."""
        return next((k + 1 for k in reversed(range(len(self.cells))) if self.cells[k]), 0)


class Lines:
    """Line k is data[starts[k]:starts[k + 1]]; only a few are ever split in Python."""

    def __init__(self, data: bytes, options: ReadOptions, notes: list[str]) -> None:
        delimiter = options.delimiter
        if data.endswith(b"\n\n") or not data.endswith(b"\n"):
            data = data.rstrip(b"\n") + b"\n"
        if len(data) > 2**16 and data.find(b"\n") == len(data) - 1:  # one long row becomes a column
            start = data[:2000].decode(errors="ignore")
            delimiter = delimiter or _find_delimiter([start], options.decimal)
            data = data.rstrip(f"{delimiter}\n".encode()).replace(delimiter.encode(), b"\n") + b"\n"
            gap = b"\n" if delimiter == " " else b"\nNA\n"
            data = (b"\n" + data).replace(b"\n\n", gap).replace(b"\n\n", gap)[1:]
            options.blank_lines = "skip"
        self._index(data)
        if (
            b'"' in data
            and (np.add.reduceat(self._is(b'"'), self.starts[:-1], dtype="u1") % 2).any()
        ):
            self._index(_QUOTED_CELL.sub(lambda cell: cell[0].replace(b"\n", b" "), data))
        if (lengths := np.diff(self.starts)).max() > MAX_LINE_BYTES:
            raise ValueError(f"line {lengths.argmax() + 1} is over 1 MiB; save the grid as .npy")
        self.kept = np.arange(options.skip_rows or 0, len(lengths) - (options.skip_footer or 0))
        for flag, count in (("rows", options.skip_rows), ("footer", options.skip_footer)):
            if count:
                notes.append(f"skipped {counted(count, 'line')} by --skip-{flag}")
        if len(self.kept) and (sep := re.match(r'(?i)"?sep=(.)"?\s*$', self.text(self.kept[0]))):
            delimiter, self.kept = delimiter or sep[1], self.kept[1:]
        filled = self.kept
        if self._may_begin_with(b"#\n"):
            filled = filled[~np.isin(np.frombuffer(self._initials, "u1")[filled], [*b"#\n"])]
        sample = [line[:2000] for line in map(self.text, spread(filled, 40)) if line.strip()]
        self.delimiter = delimiter or _find_delimiter(sample, options.decimal)
        if options.columns == 1 and self.delimiter == " " and all(map(is_date, sample)):
            self.delimiter = _NO_DELIMITER
        if self.delimiter not in (",", _NO_DELIMITER):
            names = {character: name + "s" for name, character in DELIMITERS.items()}
            notes.append(f"cells are separated by {names.get(self.delimiter, repr(delimiter))}")
        if not self.delimiter.isascii():
            self._index(self.data.replace(self.delimiter.encode(), _NO_DELIMITER.encode()))
            self.delimiter = _NO_DELIMITER

    def _index(self, data: bytes) -> None:
        self.data, self.bytes = data, np.frombuffer(data, np.uint8)
        if np.count_nonzero(ends := self._is(b"\n")) > MAX_LINES:
            raise ValueError(f"text is read up to {MAX_LINES:,} rows; save the grid as .npy")
        self.starts = np.append(0, np.flatnonzero(ends) + 1)
        self._initials = self.bytes.take(self.starts[:-1]).tobytes()

    def _is(self, character: bytes) -> np.ndarray:
        return self.bytes == character[0]

    def _may_begin_with(self, characters: bytes) -> bool:
        return any(character in self._initials for character in characters)

    def take(self, pattern: str) -> np.ndarray:
        """Remove and return the blank lines or comments that match."""
        if pattern.startswith("#") and b"#" not in self.data:
            return self.kept[:0]
        if not self._may_begin_with(b'\n\t "#' + self.delimiter.encode()):
            return self.kept[:0]
        matches = re.finditer(f'(?i)\n(?=[ \t"]*+{pattern})'.encode(), b"\n" + self.data)
        found = np.zeros(len(self.starts), bool)
        found[np.searchsorted(self.starts, np.fromiter(map(re.Match.start, matches), int))] = True
        taken, self.kept = self.kept[found[self.kept]], self.kept[~found[self.kept]]
        return taken

    def cell_counts(self) -> np.ndarray:
        """Of every line. A stray quote makes them too low."""
        if self.delimiter == " ":
            marks = np.append(False, (self.bytes[1:] <= 32) & (self.bytes[:-1] > 32))
        else:
            marks = self._is(self.delimiter.encode()) | self._is(b"\n")
        if b'"' in self.data:
            marks &= np.cumsum(self._is(b'"'), dtype="u1") % 2 == 0
        return np.diff(np.searchsorted(np.flatnonzero(marks), self.starts))

    def text(self, k: int) -> str:
        return self.data[self.starts[k] : self.starts[k + 1] - 1].decode()

    def row(self, k: int) -> Row:
        try:
            return Row(int(k) + 1, _split(self.text(k), self.delimiter))
        except csv.Error as error:
            raise ValueError(f"line {k + 1} cannot be split ({error}); give --delimiter") from None

    def stream(self, lines: np.ndarray) -> io.BytesIO:
        if lines[0] + len(lines) == len(self.starts) - 1:  # all from there on, so nothing is copied
            stream = io.BytesIO(self.data)
            stream.seek(self.starts[lines[0]])
            return stream
        wanted = np.bincount(lines, minlength=len(self.starts) - 1).astype(bool)
        return io.BytesIO(self.bytes[np.repeat(wanted, np.diff(self.starts))].tobytes())


def spread(lines: np.ndarray, count: int) -> np.ndarray:
    """About so many lines. Titles are at the top, so the later ones say more."""
    return lines[(len(lines) + 1) // 3 :: max(1, 2 * len(lines) // (3 * count))]


def _split(line: str, delimiter: str) -> list[str]:
    line = line.replace("\t", " ").strip() if delimiter == " " else line
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _is_whole_date(cell: str) -> bool:
    return is_date(cell) and not re.search(r"[;|\t]|,\S", cell)


def _find_delimiter(sample: Sequence[str], decimal: str | None) -> str:
    """Of those that split most lines, the one that leaves most of the text numbers or dates.

    `csv.Sniffer` goes by character counts, which a title or decimal commas mislead.
    """
    shares = {_NO_DELIMITER: 0.0}
    for delimiter in DELIMITERS.values():
        rows = [_split(line, delimiter) for line in sample]
        is_mark = delimiter == decimal and not any('"' in line for line in sample)
        if 2 * sum(len(row) > 1 for row in rows) > len(rows) and not is_mark:
            cells = [cell for row in rows for cell in row]
            good = [c for c in cells if c.lower() in MISSING or is_number(c) or _is_whole_date(c)]
            shares[delimiter] = len(" ".join([*good, ""])) / len(" ".join([*cells, ""]))
    return max(shares, key=shares.__getitem__)
