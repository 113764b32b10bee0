from dataclasses import asdict
from pathlib import Path

import numpy as np
import pytest
import yaml

from paper_repro.cli.workflow import _as_utf8
from paper_repro.verify import config
from paper_repro.verify.settings import Settings


def test_the_default_preset_is_the_default_of_settings():
    assert asdict(config.to_settings(config.resolve({}))) == asdict(Settings())


def test_a_setting_overrides_its_preset():
    resolved = config.resolve({"preset": "quick", "n": 30})
    assert (resolved["n"], resolved["rungs"]) == (30, 4)


def test_a_preset_may_be_capitalised():
    assert config.resolve({"preset": "Quick"}) == config.resolve({"preset": "quick"})


def test_a_file_copied_from_a_web_page_is_read(tmp_path):
    (tmp_path / "c.yaml").write_text("```yaml\ntheta:\xa02\n```\n", encoding="utf-8")
    assert yaml.safe_load(Path(_as_utf8(str(tmp_path / "c.yaml"), tmp_path)).read_text()) == {
        "theta": 2
    }


def test_size_from_the_command_line_overrides_n_from_a_file():
    assert config.resolve({"n": 5, "size": 30}) == config.resolve({"n": 30})


@pytest.mark.parametrize("written", [2, 2.0, "2", "2e0", np.int64(2)])
def test_numbers_arrive_as_numbers(written):
    resolved = config.resolve({"theta": written, "n": written})
    assert (repr(resolved["theta"]), repr(resolved["n"])) == ("2.0", "2")


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"thetta": 2}, "did you mean 'theta'"),
        ({"zzz": 2}, "choose from preset"),
        ({"theta": 0}, r"theta \(from 0.1 to 10\)"),
        ({"theta": "nan"}, "not a finite number"),
        ({"theta": "1,5"}, "not of type 'number'"),
        ({"theta": True}, "not of type 'number'"),
        ({"n": 2.5}, "not of type 'integer'"),
        ({"n": 10**400}, "greater than the maximum"),
        ({"seed": -1}, "less than the minimum"),
        ({"preset": "fast"}, "one of quick, default, full"),
        ({"presets": {"default": {"n": 3}}}, "required property"),
    ],
)
def test_bad_settings_are_refused_by_name(overrides, message):
    with pytest.raises(ValueError, match=message):
        config.resolve(overrides)
