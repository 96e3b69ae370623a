"""Drop the designs that another of the same group matches or beats in every column."""

from collections.abc import Sequence

import numpy as np
import numpy.typing as npt
import polars as pl


def _undominated(values: npt.NDArray[np.float64]) -> list[int]:
    """Rows that no earlier row matches or beats. Each survivor sweeps away those it covers."""
    rows, kept = np.arange(len(values)), []
    while len(rows):
        kept.append(int(rows[0]))
        better_somewhere = (values < values[0]).any(axis=1)
        rows, values = rows[better_somewhere], values[better_somewhere]
    return kept


def pareto_front(
    designs: pl.DataFrame, order: Sequence[str], costs: Sequence[str], groups: Sequence[str]
) -> pl.DataFrame:
    """Sorted by `order`, keep each design that is below every earlier one in some cost."""
    designs = designs.sort([*groups, *order])
    if not costs:
        return designs.unique(groups, keep="first", maintain_order=True)
    if len(costs) == 1:
        cost = pl.col(costs[0])
        return designs.filter((cost < cost.cum_min().shift(fill_value=np.inf)).over(groups))
    parts = designs.partition_by(groups)
    fronts = [part[_undominated(part.select(costs).to_numpy())] for part in parts]
    return pl.concat(fronts) if fronts else designs
