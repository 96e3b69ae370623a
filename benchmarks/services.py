"""Seeded services that all differ: the papers' examples with flows, properties and limits varied."""

import random
import tomllib
from pathlib import Path
from typing import Any

CASES = Path(__file__).parents[1] / "tests" / "cases"
PATTERNS = {
    "kern": "kern/kern-[0-9][0-9].toml",
    "bell_delaware": "bell_delaware/bd-0[12].toml",
    "double_pipe": "double_pipe/double-pipe-0[1-5].toml",
    "condenser": "condenser/condenser-0[12].toml",
}


def examples(family: str) -> list[dict[str, Any]]:
    found = [tomllib.loads(path.read_text()) for path in sorted(CASES.glob(PATTERNS[family]))]
    return [{key: value for key, value in keys.items() if key != "search"} for keys in found]


def varied(family: str, count: int, seed: int = 1) -> list[dict[str, Any]]:
    chance, originals = random.Random(seed), examples(family)
    services = []
    for number in range(count):
        keys = dict(originals[number % len(originals)], name=f"{family}-{number}")
        size = chance.uniform(0.7, 1.1)
        for side in ("hot", "cold"):
            stream = keys[side] = dict(keys[side])
            stream["mass_flow"] *= size
            stream["max_dp"] *= chance.uniform(0.9, 1.4)
            for key in ("density", "viscosity", "conductivity", "fouling"):
                stream[key] *= chance.uniform(0.9, 1.1)
        services.append(keys)
    return services
