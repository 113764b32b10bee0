import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

X, Y = [0, 10, 25, 30], [-1.5, 0, 1.5]
VALUES = np.round(np.random.default_rng(2).normal(50, 9, (4, 3)), 2)
ORDER = np.random.default_rng(3).permutation(12)
RECORDS = [
    {"x": X[k // 3], "y": Y[k % 3], "h": VALUES.flat[k], "k": k, "n": n}
    for n, k in enumerate(ORDER.tolist(), start=1)
]


def table(header, row, records=RECORDS):
    return "\n".join([header, *(row.format(**record) for record in records)]) + "\n"


CLEAN = table("x,y,h", "{x},{y},{h}")
SAME_GRID = {
    "clean": CLEAN,
    "no header": table("", "{x},{y},{h}"),
    "R's default names": table("V1,V2,V3", "{x},{y},{h}"),
    "pandas' default names": table(",0,1,2", "{k},{x},{y},{h}"),
    "value first": table("h,x,y", "{h},{x},{y}"),
    "pandas' index": table(",x,y,h", "{k},{x},{y},{h}"),
    "R's row names": table('"x" "y" "h"', '"{n}" {x} {y} {h}'),
    "id column": table("id,x,y,h", "{n},{x},{y},{h}"),
    "constant column": table("band,x,y,h", "1,{x},{y},{h}"),
    "remarks": table("x,y,h,note", '{x},{y},{h},"seen, twice"'),
    "savetxt": table("# x y h", "{x} {y} {h}"),
    "European": CLEAN.replace(",", ";").replace(".", ",").encode("utf-16"),
    "title and gaps": "Survey\n" + CLEAN.replace("\n", "\n,,\n", 4),
}


@pytest.mark.parametrize("content", SAME_GRID.values(), ids=SAME_GRID)
def test_a_long_table_as_people_save_it_gives_the_clean_grid(read, content):
    grid = read(content)
    assert_array_equal(grid.values, VALUES)
    assert [run.tolist() for run in grid.coords] == [X, Y]


@settings(
    derandomize=True,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(shape=st.lists(st.integers(3, 5), min_size=1, max_size=4), seed=st.integers(0, 999))
def test_any_dimension_and_row_order_with_an_absent_row(read, shape, seed):
    rng = np.random.default_rng(seed)
    values = rng.normal(size=shape)
    coords = [np.sort(rng.uniform(-5, 5, length)) for length in shape]
    rows = np.column_stack([a.ravel() for a in (*np.meshgrid(*coords, indexing="ij"), values)])
    order = rng.permutation(len(rows))
    if len(shape) > 1:
        values.flat[order[0]], order = np.nan, order[1:]
    header = ",".join([*"txyz"[: len(shape)], "h"])
    grid = read("\n".join([header, *(",".join(map(repr, row)) for row in rows[order].tolist())]))
    assert_array_equal(grid.values, values)
    for found, expected in zip(grid.coords, coords, strict=True):
        assert_array_equal(found, expected)


def test_flags_choose_the_value_and_the_order_of_the_axes(read):
    content = table("x,y,h,depth", "{x},{y},{h},-{h}")
    with pytest.raises(ValueError, match="'h', 'depth'; choose one with --value"):
        read(content)
    assert_array_equal(read(content, "--value depth").values, -VALUES)
    assert_array_equal(read(content, "--value 3 --coords y,x").values, VALUES.T)


def test_coordinates_that_differ_by_rounding_are_one(read):
    grid = read(f"x,y,h\n0.3,1,5.5\n{0.1 + 0.2},2,6.5\n0.6,1,7.5\n0.6,2,4.5\n")
    assert_array_equal(grid.values, [[5.5, 6.5], [7.5, 4.5]])


@pytest.mark.parametrize("header", ["t,0", "day,t,h"])
def test_a_titled_series_finds_its_coordinate(read, header):
    rows = [f"{'1,' * (header[0] == 'd')}{10 * k},{h}" for k, h in enumerate(VALUES.flat)]
    flags = "--header yes" if header == "t,0" else ""
    grid = read("\n".join(["Levels in 2020", header, *rows]), flags)
    assert_array_equal(grid.values, VALUES.ravel())
    assert_array_equal(grid.coords[0], 10 * np.arange(12))


def test_a_design_with_many_factors_is_no_matrix(read):
    rows = [",".join(f"{k:012b}") + f",{k % 97}.5" for k in range(2**12)]
    assert_array_equal(read("\n".join(rows)).values, np.arange(2**12).reshape((2,) * 12) % 97 + 0.5)


def test_dates_count_days(read):
    grid = read("day,level\n2020-03-01,3.5\n2020-02-27,1.5\n2020-02-28 12:00,2.5\n")
    assert_array_equal(grid.values, [1.5, 2.5, 3.5])
    assert_array_equal(np.diff(grid.coords[0]), [1.5, 1.5])


def test_spacing_replaces_even_coordinates_only(read):
    assert_array_equal(read("t,h\n1,5.5\n3,2.5\n5,4.5\n", "--spacing 10").coords[0], [0, 10, 20])
    with pytest.raises(ValueError, match=r"axis 0 \('x'\) unequally spaced"):
        read(CLEAN, "--spacing 10")


def test_scattered_points_are_neither_a_matrix_nor_allocated(read):
    points = np.random.default_rng(4).uniform(size=(3000, 5))
    content = "\n".join(["x,y,z,t,h", *(",".join(map(str, row)) for row in points.tolist())])
    with pytest.raises(ValueError, match=r"scattered points[^-]*$"):
        read(content)
    with pytest.raises(ValueError, match="3,000 rows span a grid of 3000 × 3000 × 3000 × 3000"):
        read(content, "--layout long")


@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        (table("", "{x},{y},{h}", RECORDS * 2), "", "--layout"),
        (CLEAN + "NA,0,1\n", "", "line 14 has no finite coordinate in 'x'"),
        (CLEAN + "40,0,high\n", "", "line 14, column 3: 'high' is not a number"),
        (table("row,col,h", "r{x},c{y},{h}"), "", "column 2 holds text"),
        (table("row,col,h", "r{x},{y},{h}"), "", "--layout|both give"),
        (CLEAN, "--value z", "there is no column 'z'; give one of 'x', 'y', 'h'"),
        (CLEAN, "--coords x,y --value y", "different columns"),
        (CLEAN, "--coords x,y,h", "no column for the value"),
        (CLEAN, "--layout matrix --value h", "--value does not apply to a matrix"),
        (CLEAN, "--key h", "--key does not apply to a text file"),
        (CLEAN, "--encoding hex", "not a text encoding"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(read, content, flags, cause):
    with pytest.raises(ValueError, match=cause):
        read(content, flags)


@pytest.mark.parametrize("last", ["", ",seed"])
def test_rows_for_one_cell_are_repeated_observations(read, last):
    first, second = (
        table("", "{x},{y},{h}" + more) for more in (",1" * bool(last), "1" + ",2" * bool(last))
    )
    grid = read("x,y,h" + last + first + second)
    assert_array_equal(grid.repeats[..., 0], VALUES)
    assert_array_equal(grid.values, grid.repeats.mean(axis=-1))
    assert grid.to_xarray().dims == ("x", "y", "repeat")


def test_copied_rows_are_not_observations(read):
    grid = read(table("x,y,h", "{x},{y},{h}", RECORDS * 2))
    assert grid.repeats is None
    assert_array_equal(grid.values, VALUES)


def test_rows_of_different_kinds_are_not_taken_for_repeats(read):
    content = "t,site,h\n" + "".join(f"{t},{s},{t}.{ord(s)}\n" for t in range(5) for s in "ab")
    with pytest.raises(
        ValueError, match="line 2 and line 3 both give one cell but differ in 'site'"
    ):
        read(content)
    assert read(content, "--coords t").repeats.shape == (5, 2)


def test_errors_are_standard_deviations(read):
    content = table("x,y,h,e", "{x},{y},{h},{h}")
    assert_array_equal(read(content, "--errors e").error_variance, VALUES**2)
    with pytest.raises(ValueError, match="negative"):
        read(table("x,y,h,e", "{x},{y},{h},-{h}"), "--errors e")


def test_a_table_of_many_rows_is_read_as_a_short_one_is(read):
    values = np.random.default_rng(5).normal(size=(4000, 3)).round(3)
    thirds = [["0", "0.333333", "1"], ["0", repr(1 / 3), "1"]]
    rows = [f"{i},{thirds[i % 2][j]},{h}" for (i, j), h in np.ndenumerate(values)]
    assert_array_equal(read("\n".join(["x,y,h", *rows])).values, values)
    times = np.arange(4000).astype("M8[h]")
    series = read("\n".join(["time,h", *map("{}:00,{}".format, times, values[:, 0])]))
    assert_array_equal(series.coords[0], np.arange(4000) / 24)
