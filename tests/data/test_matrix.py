import io

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

VALUES = np.round(np.random.default_rng(1).normal(1200, 900, (6, 5)), 2)
WHOLE = np.round(VALUES)
NAMES = ["V1", "V2", "V3", "V4", "V5"]


def text(values=VALUES, header=None, labels=None, sep=",", cell="{:g}".format):
    rows = [[cell(value) for value in row] for row in values]
    if labels is not None:
        rows = [[str(label), *row] for label, row in zip(labels, rows, strict=True)]
    rows = [list(map(str, header)), *rows] if header is not None else rows
    return "".join(sep.join(row) + "\n" for row in rows)


def insert(content, index, line):
    lines = content.splitlines()
    return "\n".join([*lines[:index], line, *lines[index:]]) + "\n"


def savetxt(**options):
    stream = io.StringIO()
    np.savetxt(stream, VALUES, **options)
    return stream.getvalue()


CLEAN = text()
HEADED = text(header=NAMES)
NAMED = text(header=["site", *NAMES], labels=[f"Hütte {letter}" for letter in "abcdef"])
EUROPEAN = HEADED.replace(",", ";").replace(".", ",")

SAME_GRID = {
    "clean": CLEAN,
    "header": HEADED,
    "header of words": text(header=["Jan", "Feb", "Mar", "Apr", "May"]),
    "text row names": NAMED,
    "text row names, no header": text(labels="abcdef"),
    "Rdatasets": text(header=["rownames", *NAMES], labels=range(1, 7)),
    "write.csv": text(header=['""', *map('"{}"'.format, NAMES)], labels=range(1, 7)),
    "write.table": text(header=NAMES, labels=[f'"{i}"' for i in range(1, 7)], sep=" "),
    "pandas": text(header=["", *range(5)], labels=range(6)),
    "pandas, no index": text(header=range(5)),
    "pandas, no header": text(labels=range(6)),
    "pandas, read and saved again": text(header=["Unnamed: 0", *NAMES], labels=range(6)),
    "id column": text(header=["id", *NAMES], labels=range(1, 7)),
    "title": "Heights, survey of 2020\n\n" + HEADED,
    "title, no header": "Heights\n" + CLEAN,
    "padded title": "Heights,,,,\n,,,,\n" + HEADED,
    "units": insert(HEADED, 1, "m,m,m,m,m"),
    "rule under the header": insert(HEADED, 1, "-,-,-,-,-"),
    "comments": "# made today; by hand\n" + insert(CLEAN, 3, "# 1,2,3,4,5"),
    "footer": HEADED + "\nSource: a survey\n",
    "remarks": "".join(line + ",checked\n" for line in HEADED.splitlines()),
    "BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16": NAMED.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": NAMED.encode("utf-16-be"),
    "UTF-32": NAMED.encode("utf-32"),
    "Windows-1252": NAMED.encode("cp1252"),
    "Shift JIS": ("標高\n" + HEADED).encode("shift_jis"),
    "CRLF": HEADED.replace("\n", "\r\n"),
    "CR": HEADED.replace("\n", "\r"),
    "double spaced": HEADED.replace("\n", "\n\n"),
    "blank line": insert(CLEAN, 2, ""),
    "no last newline": CLEAN.rstrip(),
    "semicolons": HEADED.replace(",", ";"),
    "decimal commas": EUROPEAN,
    "decimal commas and tabs": EUROPEAN.replace(";", "\t"),
    "decimal commas and spaces": EUROPEAN.replace(";", " "),
    "quoted decimal commas": text(cell=lambda value: f'"{value:g}"'.replace(".", ",")),
    "thousands": text(cell='"{:,.2f}"'.format),
    "European thousands": text(sep=";", cell="{:,.2f}".format).translate({44: 46, 46: 44}),
    "sep line": "sep=;\n" + EUROPEAN,
    "trailing separators": HEADED.replace("\n", ",\n"),
    "some trailing separators": HEADED.replace("\n", ",,\n", 3),
    "empty margin": "".join(f",{line}\n" for line in HEADED.splitlines()),
    "quoted cells": text(cell='"{:g}"'.format),
    "padded cells": text(sep=" ,  "),
    "minus signs": CLEAN.replace("-", "−"),
    "trailing minus signs": text(cell=lambda value: f"{abs(value):g}" + "-" * bool(value < 0)),
    "wide digits": CLEAN.translate({c: c + 0xFEE0 for c in b"0123456789.-"}),
    "savetxt": savetxt(),
    "savetxt with a header": savetxt(header="heights in m", delimiter=","),
    "aligned columns": savetxt(fmt="%10.2f"),
}


@pytest.mark.parametrize("content", SAME_GRID.values(), ids=SAME_GRID)
def test_a_file_as_people_save_it_gives_the_clean_grid(read, content):
    grid = read(content)
    assert_array_equal(grid.values, VALUES)
    assert_array_equal(grid.coords[0], np.arange(1, 7) / 6)
    assert_array_equal(grid.coords[1], np.arange(1, 6) / 5)


@pytest.mark.parametrize("mark", ["", "NA", "nan", "N/A", "#N/A", "NULL", "-", '""'])
@pytest.mark.parametrize("cells", [(0, 0), (2, 4), (5, 0), (slice(None), 2), (0, slice(1, None))])
def test_missing_cells_keep_their_place(read, mark, cells):
    holed = VALUES.copy()
    holed[cells] = np.nan
    grid = read(text(holed).replace("nan", mark))
    assert_array_equal(grid.values, holed)
    assert grid.missing_count == np.isnan(holed).sum()


@pytest.mark.parametrize("mark", ["", "NA"])
@pytest.mark.parametrize("row", [0, 3, 5])
def test_a_named_row_without_data_is_kept(read, mark, row):
    holed = VALUES.copy()
    holed[row] = np.nan
    content = text(holed, header=["", *NAMES], labels="abcdef").replace("nan", mark)
    assert_array_equal(read(content).values, holed)


@pytest.mark.parametrize("corner", ["", "north", "y\\x"])
def test_numeric_labels_are_coordinates(read, corner):
    rows, columns = [50, 40, 30, 20, 10, 0], [0, 1, 2.5, 4, 8]
    grid = read(text(header=[corner, *columns], labels=rows))
    assert_array_equal(grid.values, VALUES)
    assert_array_equal(grid.coords[0], rows)
    assert_array_equal(grid.coords[1], columns)


AMBIGUOUS = {
    "counting header": (text(WHOLE, header=range(5)), "--header yes", WHOLE),
    "coordinates on top": (text(header=[0, 10, 20, 30, 40]), "--header yes", VALUES),
    "uneven coordinates on top": (
        text(header=[500000, 500001, 500005, 500020, 500021]),
        "--header yes",
        VALUES,
    ),
    "counting column": (text(WHOLE, labels=range(1, 7)), "--row-names yes", WHOLE),
    "coordinates at the side": (text(labels=range(0, 60, 10)), "--row-names yes", VALUES),
    "shuffled labels": (
        text(header=["", *NAMES], labels=[3, 1, 2, 6, 5, 4]),
        "--spacing 1",
        VALUES,
    ),
    "local dates": (
        text(header=["day", *NAMES], labels=[f"0{day}/02/2024" for day in range(1, 7)]),
        "--dates day-first",
        VALUES,
    ),
    "thousands or decimals": ("1,234;5,678\n" * 2, "--decimal comma", None),
    "empty row": (insert(CLEAN, 2, ",,,,"), "--blank-lines skip", VALUES),
    "row of missing cells": (
        insert(CLEAN, 2, ",,,,"),
        "--blank-lines missing",
        np.insert(VALUES, 2, np.nan, axis=0),
    ),
    "stacked slices": (insert(insert(CLEAN, 4, ""), 2, ""), "--blank-lines skip", VALUES),
    "gap in a column": ("3.5\n1.5\n\n2.5\n", "--blank-lines missing", [3.5, 1.5, np.nan, 2.5]),
    "column of decimal commas": ("h\n3,5\n1,25\n2\n", "--decimal comma", [3.5, 1.25, 2]),
    "grid by chance": (
        "4,0,1\n4,2,2\n-1,-3,1\n-2,2,1\n-2,1,2\n",
        "--layout matrix",
        [[4, 0, 1], [4, 2, 2], [-1, -3, 1], [-2, 2, 1], [-2, 1, 2]],
    ),
    "two columns": (text(VALUES[:, :2]), "--layout matrix", VALUES[:, :2]),
    "dimensions on top": ("6,5\n" + CLEAN, "--skip-rows 1", VALUES),
    "totals": (NAMED + "Total,1,2,3,4,5\n", "--skip-footer 1", VALUES),
    "own missing mark": ("2.5\nlost\n1.5\n", "--missing lost", [2.5, np.nan, 1.5]),
    "infinity": ("2.5\n-inf\n1.5\n", "--missing=-inf", [2.5, np.nan, 1.5]),
}


@pytest.mark.parametrize(("content", "flag", "expected"), AMBIGUOUS.values(), ids=AMBIGUOUS)
def test_an_ambiguity_names_the_flag_that_settles_it(read, content, flag, expected):
    with pytest.raises(ValueError, match=flag.split()[0]) as refusal:
        read(content)
    assert "\n" not in str(refusal.value)
    if expected is None:
        assert read(content, flag + " --layout matrix").values[0, 0] == 1.234
        assert read(content, "--decimal point --layout matrix").values[0, 0] == 1234
    else:
        assert_array_equal(read(content, flag).values, expected)


def test_a_long_count_labels_whole_numbers_too(read):
    heights = np.random.default_rng(2).integers(0, 20, (12, 10))
    assert_array_equal(read(text(heights, header=range(10))).values, heights)
    assert_array_equal(read(text(heights, labels=range(1, 13))).values, heights)


def test_flags_can_also_say_that_orderly_edges_are_data(read):
    ramp = np.add.outer(np.arange(6.0), np.arange(5.0))
    assert_array_equal(read(text(ramp), "--header no --row-names no").values, ramp)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no rows"),
        ("a,b\n", "no numbers"),
        ("7.5\n", "single value"),
        (CLEAN + "1,2\n", "line 7 has 2 cells where other lines have 5"),
        (insert(CLEAN, 2, "1,2,3,4,5,6"), "line 3 has 6 cells"),
        (insert(CLEAN, 0, "9,2,3x,4,5"), "line 1, column 3: '3x' is not a number"),
        (insert(HEADED, 1, "#DIV/0!,9,3,4,5"), "line 2, column 1: '#DIV/0!'"),
        ("level\nabout 3.5\n2.5\n1.5\n", "line 2, column 1: 'about 3.5'"),
        ("day,level\n2020-01-01,x\n2020-01-02,1.5\n2020-01-03,2.5\n", "line 2, column 2"),
        (EUROPEAN + "1.5;2;3;4;5\n", "line 8, column 1: '1.5' does not have the decimal mark"),
        (insert(CLEAN, 2, '1,"2,3,4,5'), "line 3"),
        (bytes(range(256)), "not text"),
        (b"\x1f\x8b\x08\x00", "gzip"),
    ],
)
def test_bad_text_is_refused_with_its_cause(read, content, cause):
    with pytest.raises(ValueError, match=cause):
        read(content)


def test_the_description_lists_what_was_skipped(read):
    content = ("Heights\x1b[2J\n" + insert(EUROPEAN, 3, "") + "1;2;NA;4;3\n").encode("utf-16")
    assert read(content, "--spacing 10 20").describe() == [
        "7 × 5 grid from a matrix, 1 missing cell",
        "axis 0 ('rows'): spacing 10",
        "axis 1 ('columns'): spacing 20",
        "the encoding is UTF-16",
        "cells are separated by semicolons",
        "skipped line 1, 'Heights\\x1b[2J'",
        "line 2 is a header",
        "the decimal mark is a comma",
        "skipped 1 empty line",
    ]


def test_a_fill_value_is_pointed_out_and_can_be_declared(read):
    content = insert(CLEAN, 2, "1,-9999.0,3,4,5")
    with pytest.warns(UserWarning, match="--missing=-9999"):
        read(content)
    assert np.isnan(read(content, "--missing=-9999").values[2, 1])


@pytest.mark.parametrize("line", ["# missing_value = 7", "_FillValue: 7.0", "NODATA 7"])
def test_a_fill_value_in_the_heading_is_missing(read, line):
    assert read(f"{line}\n{HEADED}1,7,3,4,5\n").missing_count == 1


@pytest.mark.parametrize("sep", [",", "\t", ";"])
def test_a_very_long_row_keeps_its_empty_cells(read, sep):
    row = sep.join(["", "1.5", "", "", "2.5"] * 9000)
    assert_array_equal(read(row).values, [np.nan, 1.5, np.nan, np.nan, 2.5] * 9000)


@pytest.mark.parametrize("content", ["3.5\n1.5\n2.5\n", "3.5,1.5,2.5\n", ",0\n0,3.5\n1,1.5\n2,2.5"])
def test_one_row_or_column_is_one_axis(read, content):
    assert_array_equal(read(content).values, [3.5, 1.5, 2.5])


def test_text_past_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr("paper_repro.data.formats.detection.MAX_BYTES", 100)
    with pytest.raises(ValueError, match=r"save the grid as \.npy"):
        read(CLEAN)


PIECES = [
    "1",
    "0",
    "2",
    "3.5",
    "1,5",
    "x",
    "y",
    "NA",
    "",
    "#",
    '"',
    " ",
    "-",
    "1e999",
    "2020-01-01",
]
FLAGS = ["", "--layout long", "--layout matrix", "--header yes", "--header no", "--row-names yes"]
FLAGS += ["--value 1", "--coords 1,2", "--blank-lines missing", "--skip-rows 1", "--decimal comma"]


@pytest.mark.filterwarnings("error")
@settings(
    derandomize=True,
    deadline=None,
    max_examples=600,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(
    rows=st.lists(st.lists(st.sampled_from(PIECES), max_size=4), max_size=6),
    sep=st.sampled_from(",;\t "),
    flags=st.sampled_from(FLAGS),
)
def test_any_text_gives_a_grid_or_one_of_our_messages(read, rows, sep, flags):
    try:
        grid = read("\n".join(sep.join(row) for row in rows), flags)
    except ValueError as error:
        assert "\n" not in str(error)
        assert any(word in str(error) for word in ("line", "file", "--", "grid", "table"))
    else:
        assert [len(run) for run in grid.coords] == list(grid.shape)
