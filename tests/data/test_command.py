import io
import json
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import paper_repro as pr
from paper_repro.cli import main
from paper_repro.data import parse_options

FIELD = pr.MaternField(phi=30.0, theta=(4.0, 6.0)).sample((12, 9), seed=0)
VALUES = np.round(50 + FIELD + np.random.default_rng(0).normal(0, 0.05, FIELD.shape), 2)


@pytest.fixture
def path(tmp_path):
    np.savetxt(tmp_path / "my grid.csv", VALUES, delimiter=",")
    return str(tmp_path / "my grid.csv")


@pytest.fixture
def command(capsys):
    def command(*words):
        try:
            status = main(["fit", *map(str, words)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return command


def test_the_summary_follows_what_was_read(command, path):
    status, out, err = command(path, "--spacing", "10")
    assert (status, err) == (0, "")
    assert out.startswith("Read: 12 × 9 grid from a matrix, 0 missing cells\n")
    assert out.endswith(f"{pr.fit(VALUES, spacing=10, axis_names=['rows', 'columns'])}\n")


@pytest.mark.parametrize(
    ("words", "arguments"),
    [
        ("FILE", {}),
        ("FILE --spacing 2 5", {"spacing": (2, 5)}),
        ("--spacing 2 5 FILE", {"spacing": (2, 5)}),
        ("--spacing 2,5 FILE --noise none", {"spacing": (2, 5), "noise": False}),
        ("--mean -3 --noise 0.01 FILE", {"mean": -3, "noise": 0.01}),
    ],
)
def test_json_is_the_fit_of_the_library_and_nothing_else(command, path, words, arguments):
    status, out, err = command("--json", *(path if w == "FILE" else w for w in words.split()))
    assert status == 0
    assert json.loads(out) == pr.fit(VALUES, axis_names=["rows", "columns"], **arguments).to_dict()
    assert err.startswith("Read: 12 × 9")


def test_a_shuffled_long_table_gives_the_fit_of_its_matrix(command, tmp_path):
    rows = [f"{2 * i};{5 * j};{h}".replace(".", ",") for (i, j), h in np.ndenumerate(VALUES)]
    np.random.default_rng(1).shuffle(rows)
    (tmp_path / "long.csv").write_text("\n".join(["x;y;h", *rows]), encoding="utf-16")
    expected = pr.fit(VALUES, spacing=(2, 5), axis_names=["x", "y"])
    assert json.loads(command(tmp_path / "long.csv", "--json")[1]) == expected.to_dict()


def test_check_adds_the_model_checks(command, path):
    check = pr.fit(VALUES, axis_names=["rows", "columns"]).check()
    assert command(path, "--check")[1].endswith(f"{check}\n")
    assert json.loads(command(path, "--check", "--json")[1])["check"] == check.to_dict()


def test_a_warning_is_one_line(command, tmp_path):
    np.save(tmp_path / "a.npy", np.where(VALUES[0, 0] == VALUES, -9999, VALUES))
    status, _, err = command(tmp_path / "a.npy")
    assert status == 0
    assert err.startswith("paper-repro: warning: the value -9999.0")
    assert err.count("\n") == 1


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "needs a FILE"),
        ("absent.csv", "No such file"),
        (".", "Is a directory"),
        ("constant.csv", "constant"),
        ("FILE --spacing 0", "'0' is not a positive number"),
        ("FILE --spacing 1 nan", "'nan' is not a positive number"),
        ("FILE --spacing 1 2 3", "one per axis"),
        ("FILE --spacing 1e308", "--spacing"),
        ("FILE --noise=-1", "a variance of at least 0"),
        ("FILE --mean inf", "'estimate' or a number"),
        ("FILE --skip-rows 99", "no rows"),
        ("FILE --delimiter ab", "one character"),
    ],
)
def test_an_error_is_one_line_and_leaves_no_output(
    command, path, tmp_path, monkeypatch, words, cause
):
    monkeypatch.chdir(tmp_path)
    np.savetxt("constant.csv", np.ones((5, 5)))
    status, out, err = command(*(path if w == "FILE" else w for w in words.split()), "--json")
    errors = [line for line in err.splitlines() if not line.startswith(("Read:", "  "))]
    assert (status, out, len(errors)) == (2, "", 1)
    assert cause in errors[0]


@pytest.mark.filterwarnings("ignore:the value")  # the hole's sd is far from the others
@pytest.mark.parametrize("name", ["filled.csv", "filled.nc"])
def test_the_output_is_the_filled_grid(command, tmp_path, name):
    pytest.importorskip("netCDF4")
    rows = [f"{2 * i},{5 * j},{h}" for (i, j), h in np.ndenumerate(VALUES)]
    (tmp_path / "long.csv").write_text("\n".join(["x,y,h", *rows[1:]]))
    assert command(tmp_path / "long.csv", "--mean", "linear", "--output", tmp_path / name)[0] == 0
    fit = pr.fit(pr.read(tmp_path / "long.csv"), mean="linear")
    mean, variance = fit.predict(fit.coords)
    for column, expected in (("mean", mean), ("sd", np.sqrt(variance))):
        written = pr.read(tmp_path / name, **{"key" if name.endswith("nc") else "value": column})
        assert_allclose(written, expected, rtol=1e-12)
        assert written.y.values.tolist() == [*range(0, 45, 5)]


@pytest.mark.parametrize("flag", ["--output", "--save"])
@pytest.mark.parametrize("link", [None, os.link, os.symlink])
def test_the_input_is_never_overwritten(command, path, tmp_path, flag, link):
    before, target = Path(path).read_bytes(), tmp_path / "alias.csv" if link else path
    if link:
        link(path, target)
    status, out, err = command(path, flag, target)
    assert (status, out, Path(path).read_bytes()) == (2, "", before)
    assert "also reads" in err


def test_an_interrupted_write_leaves_the_old_file(command, path, tmp_path, monkeypatch):
    def interrupted(self, target, **_):
        target.write_text("half")
        raise KeyboardInterrupt

    monkeypatch.setattr("pandas.DataFrame.to_csv", interrupted)
    (tmp_path / "out.csv").write_text("old")
    assert command(path, "--output", tmp_path / "out.csv")[0] == 130
    assert (tmp_path / "out.csv").read_text() == "old"
    assert len([*tmp_path.iterdir()]) == 2


@pytest.fixture
def predict(tmp_path, capsys):
    def predict(fit, points, *flags):
        fit.save(tmp_path / "model")
        (tmp_path / "points").write_text(points)
        status = main(["predict", str(tmp_path / "model"), str(tmp_path / "points"), *flags])
        out, err = capsys.readouterr()
        return pd.read_csv(io.StringIO(out)) if status == 0 else err

    return predict


@pytest.mark.parametrize(
    "points", ["1,2\n3,4", "X,Y\n2,1\n4,3", "id;y;x\na;1,0;2\nb;3,0;4", ",a,b\n0,1,2\n1,3,4"]
)
def test_predict_takes_columns_by_name_or_else_in_order(predict, points):
    fit = pr.fit(VALUES, spacing=1, axis_names=["y", "x"])
    mean, variance = fit.predict_at([[1, 2], [3, 4]])
    assert_allclose(predict(fit, points), np.column_stack([[1, 3], [2, 4], mean, variance**0.5]))
    assert "--coords" in predict(fit, "x,other\n1,2")
    assert "--coords" in predict(fit, "1,2,3")


@pytest.mark.parametrize(
    ("points", "flags"),
    [
        ("date\n2022-01-05\n2022-01-07", ""),
        ("when\nJan 5 2022\nJan 7 2022", ""),
        ("20220105\n20220107", ""),
        ("05/01/2022\n07/01/2022", "--dates day-first"),
        ("01052022\n01072022", "--dates month-first"),
    ],
)
def test_predict_takes_dates(predict, points, flags):
    fit = pr.fit(pd.Series(VALUES[:, 0], pd.date_range("2022-01-01", periods=12, name="date")))
    table = predict(fit, points, *flags.split())
    assert table["date"].tolist() == ["2022-01-05", "2022-01-07"]
    assert_allclose(table["mean"], pr.fit(VALUES[:, 0], spacing=1).predict([4, 6])[0])


def test_a_name_is_never_a_formula_in_a_spreadsheet(predict):
    fit = pr.fit(VALUES, axis_names=["=1+1", "@A1"])
    assert list(predict(fit, "1,2")) == ["'=1+1", "'@A1", "mean", "sd"]


def test_options_are_split_as_a_shell_would():
    options = parse_options("--spacing 1 2 --value 'height in m' --noise none")
    assert options.reading == {"spacing": (1, 2), "value": "height in m"}
    assert options.model == {"noise": False}


@pytest.mark.parametrize("text", ["--spacin 1", "--help", "--spacing 1 a.csv", "--key 'z", "a.csv"])
def test_bad_options_raise_instead_of_exiting(text):
    with pytest.raises(ValueError, match="data_options"):
        parse_options(text)
