"""The published and computed cases, as services with the values that they must give."""

import json
import tomllib
from pathlib import Path

from hxpipe.service.loading import merged

CASES = Path(__file__).parent / "cases"
ROOT = Path(__file__).parents[1]


def case_file(name):
    (path,) = CASES.glob(f"*/{name}.toml")
    return path


def service(case, /, **overrides):
    """A case's service as a dict. An override of None removes its key."""
    return changed(tomllib.loads(case_file(case).read_text()), overrides)


def changed(keys, overrides):
    def without_none(table):
        return {
            key: without_none(value) if isinstance(value, dict) else value
            for key, value in table.items()
            if value is not None
        }

    return without_none(merged(keys, overrides))


def expectations(*kinds):
    found = {}
    for path in sorted(CASES.glob("*/expected.json")):
        found |= json.loads(path.read_text())
    return {name: case for name, case in found.items() if case["kind"] in kinds}


def service_of(case):
    return service(case["service"].removesuffix(".toml"), **case.get("overrides", {}))
