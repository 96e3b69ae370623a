"""The search with every shortcut off: each formula on each row of the whole cross join.

It shares only the formulas and the geometry with the fast plan, which tests hold against it.
"""

from collections.abc import Iterable, Mapping

import polars as pl

from hxpipe.engine.inputs import InputRow, Inputs
from hxpipe.engine.plan import Plan
from hxpipe.engine.space import Space


def evaluate(plan: Plan, row: InputRow, names: Iterable[str]) -> pl.DataFrame:
    """Every combination of the plan's axes, with its `position` and the named columns."""
    inputs = Inputs([row])
    grid = pl.DataFrame({"anchor": [0]})
    for axis, size in plan.sizes.items():
        grid = grid.join(
            pl.DataFrame({f"#{axis}": range(size)}), how="cross", maintain_order="left_right"
        )
    frame = grid.with_row_index("position")

    def add(name: str) -> None:
        nonlocal frame
        if name in frame.columns or name in plan.data:
            return
        if formula := plan.graph.formulas.get(name):
            for read in formula.reads:
                add(read)
            column = formula.formula(*(plan.data.get(read, pl.col(read)) for read in formula.reads))
        elif name in plan.stored:
            axes, values = plan.stored[name]
            index = pl.lit(0)
            for axis in plan.names_of(axes):
                index = index * plan.sizes[axis] + pl.col(f"#{axis}")
            column = pl.lit(values).gather(index) if axes else values
        else:
            column = inputs[name]
        if isinstance(column, pl.Series):
            column = pl.lit(column.item(), column.dtype)
        frame = frame.with_columns(column.alias(name))

    for name in names:
        add(name)
    return frame


def feasible_designs(
    space: Space, row: InputRow, objective: str, columns: Mapping[str, str]
) -> pl.DataFrame:
    """What a search with no cutoff would find for one service."""
    parts = []
    for number, plan in enumerate(space.plans):
        tests = [check.passes for check in plan.checks]
        frame = evaluate(plan, row, [*tests, objective, *columns.values()])
        parts.append(
            frame.filter(*tests, pl.col(objective).is_finite()).select(
                service=pl.lit(0, pl.UInt32),
                variant=pl.lit(number, pl.UInt32),
                position="position",
                objective=objective,
                **columns,
            )
        )
    return pl.concat(parts)
