"""The coefficient tables and the rule tables that ship with hxpipe."""

import csv
from dataclasses import dataclass
from functools import cache

import polars as pl

from hxpipe.data import data_path
from hxpipe.models.declarations import Rule


def _rows(*parts: str) -> list[dict[str, str]]:
    with data_path("catalogues", *parts).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def coefficient_tables() -> dict[str, pl.DataFrame]:
    """By the names under which geometry SQL and formulas read them."""
    tables = {}
    for path in sorted(data_path("catalogues", "tables").glob("*.csv")):
        rows = _rows("tables", path.name)
        tables[path.stem] = pl.DataFrame(
            {key: [float(row[key]) for row in rows] for key in rows[0]}
        )
    return tables


@dataclass(frozen=True)
class RuleTable:
    rules: tuple[Rule, ...]
    limits: dict[str, tuple[float, float]]
    """The default `[min, max]` under each key that `[limits]` may replace."""


@cache
def rule_table(name: str) -> RuleTable:
    """In a row with a `limit`, `min` and `max` are its defaults; otherwise they name inputs."""
    rules, limits = [], {}
    for row in _rows("rules", f"{name}.csv"):
        low, high, limit = row["min"], row["max"], row["limit"]
        if limit:
            limits[limit] = float(low), float(high)
            low, high = f"{limit}_min", f"{limit}_max"
        axis, _, value = row["only_if"].partition("=")
        only_if = (axis, value) if axis else None
        ends = low or None, high or None
        rules.append(Rule(row["rule"], row["quantity"], *ends, limit or None, only_if, row["why"]))
    return RuleTable(tuple(rules), limits)
