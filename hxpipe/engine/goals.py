"""What a search keeps of the feasible designs that it finds, and what it need not look at."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import polars as pl

from hxpipe.engine.inputs import BOUND_SLACK, SLACK

DESIGN_SCHEMA = {"service": pl.UInt32, "variant": pl.UInt32, "position": pl.UInt32}


class Goal:
    """Keeps every design whose objective is within its service's cutoff.

    `columns` maps the further columns wanted to the quantities that fill them. `thin` may drop
    rows as they arrive, such as dominated ones.
    """

    def __init__(
        self,
        cutoffs: Sequence[float],
        columns: Mapping[str, str] | None = None,
        thin: Callable[[pl.DataFrame], pl.DataFrame] | None = None,
    ) -> None:
        self.cutoffs = np.array(cutoffs, dtype=np.float64)
        self.columns = columns or {}
        self._thin = thin
        self._parts: list[pl.DataFrame] = []

    def add(self, found: pl.DataFrame) -> None:
        found = self.within_cutoffs(found)
        self._parts.append(self._thin(found) if self._thin else found)

    def found(self) -> pl.DataFrame:
        """`service`, `variant`, `position`, `objective` and the further columns."""
        if not self._parts:
            numbers = dict.fromkeys(["objective", *self.columns], pl.Float64)
            return pl.DataFrame(schema={**DESIGN_SCHEMA, **numbers})
        found = self.within_cutoffs(pl.concat(self._parts, how="vertical_relaxed", rechunk=True))
        return self._thin(found) if self._thin else found

    def within_cutoffs(self, found: pl.DataFrame) -> pl.DataFrame:
        cutoffs = self.cutoffs[found["service"].to_numpy()] * (1 + SLACK)
        keep = found["objective"].to_numpy() <= cutoffs
        return found if keep.all() else found.filter(pl.Series(keep))


class Best(Goal):
    """The `count` best designs of each service, with all that tie with the last of them."""

    def __init__(self, cutoffs: Sequence[float], count: int, columns: Mapping[str, str]) -> None:
        super().__init__(cutoffs, columns)
        self._count = count

    def add(self, found: pl.DataFrame) -> None:
        if self._count == 1:
            np.minimum.at(self.cutoffs, found["service"].to_numpy(), found["objective"].to_numpy())
            super().add(found)
            return
        super().add(found)
        self._parts = [self.found()]
        last = self._parts[0].group_by("service").agg(pl.col("objective").bottom_k(self._count))
        last = last.filter(pl.col("objective").list.len() == self._count)
        self.cutoffs[last["service"].to_numpy()] = last["objective"].list.max().to_numpy()


class Least(Goal):
    """Only the least value of each service's measure, however many designs share it."""

    def __init__(self, services: int) -> None:
        super().__init__([np.inf] * services)
        self.values = np.full(services, np.inf)

    def add(self, found: pl.DataFrame) -> None:
        np.minimum.at(self.values, found["service"].to_numpy(), found["objective"].to_numpy())
        self.cutoffs = self.values * (1 - 2 * BOUND_SLACK)
