import io
import pickle
import zipfile

import numpy as np
import pytest
from numpy.testing import assert_array_equal

VALUES = np.random.default_rng(5).normal(50, 9, (4, 3, 5))


def saved(save, *arrays, **named):
    stream = io.BytesIO()
    save(stream, *arrays, **named)
    return stream.getvalue()


@pytest.mark.parametrize("dtype", ["<f8", ">f4", "i2", "u1"])
def test_an_array_keeps_its_values_and_its_precision(read, dtype):
    array = np.asfortranarray(VALUES.astype(dtype))
    grid = read(saved(np.save, array))
    assert_array_equal(grid.values, array)
    assert grid.values.dtype == array.dtype


def test_axes_of_length_one_are_dropped_openly(read):
    grid = read(saved(np.save, VALUES[:, :1]), "--spacing 2 3")
    assert_array_equal(grid.values, VALUES[:, 0])
    assert "dropped the axes of length 1 from 4 × 1 × 5" in grid.notes


def test_an_archive_needs_a_key_only_if_it_has_several_grids(read):
    assert_array_equal(read(saved(np.savez, z=VALUES, step=2.0, unit="m")).values, VALUES)
    content = saved(np.savez_compressed, z=VALUES[0], x=[1, 2, 4], y=np.arange(5, 0, -1))
    with pytest.raises(ValueError, match="'z', 'x', 'y'; choose one with --key"):
        read(content)
    grid = read(content, "--key z --coords x,y")
    assert_array_equal(grid.values, VALUES[0])
    assert [run.tolist() for run in grid.coords] == [[1, 2, 4], [5, 4, 3, 2, 1]]
    with pytest.raises(ValueError, match="one 1-D array per axis of the 3 × 5 grid"):
        read(content, "--key z --coords y,x")
    with pytest.raises(ValueError, match="no array 'h'; it has 'z', 'x', 'y'"):
        read(content, "--key h")


def test_an_array_of_records_is_not_taken_for_a_matrix(read):
    content = saved(np.save, [(i, j, VALUES[0, i, j]) for j in range(5) for i in range(3)])
    with pytest.raises(ValueError, match="--layout long if it is"):
        read(content)
    assert_array_equal(read(content, "--layout long").values, VALUES[0])
    assert read(content, "--layout matrix").shape == (15, 3)


def test_a_fill_value_matches_in_the_precision_of_the_array(read):
    array = np.array([1, -3.4e38, 2], dtype=np.float32)
    assert_array_equal(read(saved(np.save, array), "--missing=-3.4e38").values, [1, np.nan, 2])


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return self.path.touch, ()


@pytest.mark.parametrize("save", [np.save, np.savez, lambda stream, x: pickle.dump(x, stream)])
def test_pickles_are_never_loaded(read, tmp_path, save):
    witness = tmp_path / "loaded"
    with pytest.raises(ValueError, match="never loaded"):
        read(saved(save, np.array([Trap(witness)] * 2)))
    assert not witness.exists()


def workbook(stream):
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("xl/workbook.xml", "")


def huge_header(stream):
    header = {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}
    np.lib.format.write_array_header_1_0(stream, header)


@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        (saved(np.save, VALUES)[:-8], "", "damaged or cut short"),
        (saved(np.save, VALUES)[:30], "", "damaged or cut short"),
        (saved(np.savez, VALUES)[:-30], "", "damaged or cut short"),
        (saved(huge_header), "", "damaged or cut short"),
        (saved(workbook), "", "workbook"),
        (saved(np.save, VALUES * 1j), "", "'complex128', not real numbers"),
        (saved(np.save, ["a", "b"]), "", "not real numbers"),
        (saved(np.save, np.empty((0, 3))), "", "empty"),
        (saved(np.save, 1.0), "", "single value"),
        (saved(np.save, VALUES * np.nan), "", "every cell"),
        (saved(np.save, VALUES), "--header yes", "--header does not apply"),
        (saved(np.save, VALUES), "--spacing 1 2", "2 values but the grid has shape 4 × 3 × 5"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_array_is_refused_with_its_cause(read, content, flags, cause):
    with pytest.raises(ValueError, match=cause):
        read(content, flags)
