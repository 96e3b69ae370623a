"""The limits that a user can move, and how to say and apply a move."""

import math
from dataclasses import dataclass, replace
from typing import Any

from hxpipe.engine.inputs import in_case, split_case, stated
from hxpipe.study.display import rounded_outward
from hxpipe.study.figures import NATURAL_LIMITS
from hxpipe.study.keys import kind_of
from hxpipe.study.tasks import Job, Task

_MARGIN = "min_area_ratio"


@dataclass(frozen=True)
class Limit:
    """One end of a range, in the operating cases that share its value; `columns` holds it."""

    name: str
    is_max: bool
    columns: tuple[str, ...]
    kind: str

    @property
    def key(self) -> str:
        """As the user writes it."""
        if self.name == _MARGIN:
            return "min_excess_area"
        if self.name.endswith("_max_dp"):
            return self.name.replace("_", ".", 1)
        return f"limits.{self.name[:-4]}"

    @property
    def own_cases(self) -> list[int]:
        """The numbers of the cases that state it, unless the base case does."""
        return [] if self.name in self.columns else sorted(split_case(c)[1] for c in self.columns)

    def as_typed(self, value: float) -> float:
        return round(100 * (value - 1), 10) if self.name == _MARGIN else value

    def scaled(self, value: float, factor: float) -> float:
        """Looser by `factor`, which may be infinite. A margin of area never goes below zero."""
        looser = value * factor if self.is_max else value / factor
        return max(looser, 1) if self.name == _MARGIN else looser

    def tenth_looser(self, row: dict[str, float]) -> float:
        """The factor that moves the limit, as the user types it, by a tenth."""
        if self.name == _MARGIN:
            return row[_MARGIN] / (1 + 0.9 * (row[_MARGIN] - 1))
        return 1.1 if self.is_max else 1 / 0.9

    def rounded(self, value: float) -> float:
        neat = rounded_outward(self.as_typed(value), up=self.is_max)
        return 1 + neat / 100 if self.name == _MARGIN else neat


def movable_limits(job: Job) -> list[Limit]:
    """Those that could exclude a design, in the order of the rules."""
    found: dict[tuple[str, float], Limit] = {}
    for plan in job.setup.space().plans:
        for check in plan.checks:
            for is_max, column in ((False, check.low), (True, check.high)):
                if column is None or not 0 < (value := job.row[column]) < math.inf:
                    continue
                name, _ = split_case(column)
                if (name in NATURAL_LIMITS and value >= 1) or (name == _MARGIN and value <= 1):
                    continue
                kind = "percent" if name == _MARGIN else kind_of(check.rule.quantity)
                known = found.get((name, value), Limit(name, is_max, (), kind))
                found[name, value] = replace(known, columns=tuple(sorted({*known.columns, column})))
    return list(found.values())


def loosened(job: Job, limits: list[Limit], factor: float, neatly: bool = False) -> Job:
    """The job with these limits looser by `factor`; the row remembers how they were stated."""
    row = dict(job.row)
    for limit in limits:
        for column in limit.columns:
            row[stated(column)] = job.row[column]
            looser = limit.scaled(job.row[column], factor)
            row[column] = limit.rounded(looser) if neatly else looser
    return replace(job, row=row)


def all_loosened(job: Job, factor: float) -> Job:
    """Here even the area may fall short, so that a nearest miss exists whenever a design does."""
    looser = loosened(job, movable_limits(job), factor)
    looser.row.update({stated(_MARGIN): job.row[_MARGIN], _MARGIN: job.row[_MARGIN] / factor})
    return looser


def moved_columns(job: Job) -> frozenset[str]:
    return frozenset(column for column in job.row if stated(column) in job.row)


def change_for(task: Task, limit: Limit, row: dict[str, float]) -> dict[str, Any]:
    """The tables to merge into the service so that it has the limit as in `row`."""
    table, _, key = limit.key.rpartition(".")
    if not table:
        return {key: limit.as_typed(row[limit.name])}
    if table == "limits":
        ends = row[f"{key}_min"], row[f"{key}_max"]
        return {table: {key: [end if math.isfinite(end) else str(end) for end in ends]}}
    change: dict[str, Any] = {}
    if limit.name in limit.columns:
        change[table] = {key: f"{row[limit.name]:.12g} Pa"}
    cases = [case.model_dump(exclude_none=True, warnings=False) for case in task.service.case]
    for number, case in enumerate(cases, start=1):
        column = in_case(limit.name, number)
        if key in case.get(table, {}) and column in limit.columns:
            case[table][key] = f"{row[column]:.12g} Pa"
            change["case"] = cases
    return change
