"""Check a configuration against the schema and resolve its preset."""

import contextlib
import difflib
import functools
import math
import numbers
import os
import re
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import jsonschema
import yaml

from paper_repro.locations import WORKFLOW
from paper_repro.verify.settings import Settings

# The environment variable that says where the user stood, since Snakemake changes folder.
STARTED_IN = "PAPER_REPRO_STARTED_IN"
_SHIELD = "as-typed:"


def shielded(text: str) -> str:
    """Text that survives Snakemake's `--config`, which would unquote, retype or cut it at a #."""
    return _SHIELD + os.fsencode(text).hex()


def _unshielded(value: Any) -> Any:
    if not (isinstance(value, str) and value.startswith(_SHIELD)):
        return value
    text = os.fsdecode(bytes.fromhex(value.removeprefix(_SHIELD)))
    # Quotes around the whole of it are meant for Snakemake, unless a file is so named.
    quoted = re.fullmatch(r"'[^']*'|\"[^\"]*\"", text) and not os.path.lexists(text)
    return (text[1:-1] if quoted else text) or None


@functools.cache
def _load(name: str) -> dict[str, Any]:
    return yaml.safe_load((WORKFLOW / name).read_text(encoding="utf-8"))


def resolve(overrides: Mapping[str, Any]) -> dict[str, Any]:
    """Every setting: the defaults, then the preset's, then `overrides`. Raises ValueError."""
    given = {name: _unshielded(value) for name, value in overrides.items()}
    if "size" in given:  # Snakemake's command line takes no one-letter name
        given["n"] = given.pop("size")
    config = _checked({**_load("config.yaml"), **given})
    presets = config.pop("presets")
    if config["preset"] not in presets and config["preset"].lower() in presets:
        config["preset"] = config["preset"].lower()
    if config["preset"] not in presets:
        raise ValueError(f"preset must be one of {', '.join(presets)}, not {config['preset']!r}")
    return _checked(presets[config["preset"]]) | config


def to_settings(config: Mapping[str, Any]) -> Settings:
    names = {setting.name for setting in fields(Settings)}
    return Settings(**{name: value for name, value in config.items() if name in names})


def _checked(config: Mapping[str, Any]) -> dict[str, Any]:
    schema = _load("config.schema.yaml")
    rules = schema["properties"]
    for name in config:
        if name not in rules:
            close = difflib.get_close_matches(str(name).lower(), rules, n=1)
            hint = f"did you mean {close[0]!r}?" if close else f"choose from {', '.join(rules)}"
            raise ValueError(f"unknown setting {name!r}; {hint}")
    typed = {name: _as_typed(name, value, rules[name]["type"]) for name, value in config.items()}
    problem = next(jsonschema.Draft202012Validator(schema).iter_errors(typed), None)
    if problem is not None:
        where = ".".join(map(str, problem.absolute_path))
        rule = rules.get(where, {})
        limits = f" (from {rule['minimum']} to {rule['maximum']})" if "minimum" in rule else ""
        raise ValueError(f"setting {where}{limits}: {problem.message}")
    return typed


def _as_typed(name: str, value: Any, kind: str) -> Any:
    """Equal settings must compare equal, though YAML reads 1e3 as text and 1 as an integer."""
    if kind in ("number", "integer") and isinstance(value, list):
        raise ValueError(f"setting {name} takes one number, not a list")
    if kind not in ("number", "integer") or isinstance(value, bool):
        return value
    if isinstance(value, str | numbers.Real):
        with contextlib.suppress(ValueError, OverflowError):
            value = float(value)
    if not isinstance(value, float):
        return value
    if not math.isfinite(value):  # NaN would slip past the schema's bounds
        raise ValueError(f"setting {name}: {value} is not a finite number")
    return int(value) if kind == "integer" and value.is_integer() else value
