"""Flat candidate arrays and the trimming of them; no physics."""

import math
from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Grid = dict[str, Array]
Range = tuple[float, float]

# Catalogue values land exactly on limits, where rounding must not decide.
SLACK = 1e-9
UNLIMITED: Range = (0.0, math.inf)

TABLES = Path(__file__).resolve().parents[2] / "catalogues" / "tables"


def read_table(name: str) -> Grid:
    """The columns of a numeric coefficient table."""
    records = np.genfromtxt(TABLES / f"{name}.csv", delimiter=",", names=True)
    return {column: np.asarray(records[column], np.float64) for column in records.dtype.names or ()}


def cross(grid: Mapping[str, Array], **axes: ArrayLike) -> Grid:
    """Every row of the grid with every combination of the axes; an empty grid is one row."""
    meshes = np.meshgrid(*(np.asarray(axis, np.float64) for axis in axes.values()), indexing="ij")
    rows = max((column.size for column in grid.values()), default=1)
    old = {name: np.repeat(column, meshes[0].size) for name, column in grid.items()}
    return old | {
        name: np.tile(mesh.ravel(), rows) for name, mesh in zip(axes, meshes, strict=True)
    }


def within(values: Array, limits: Range) -> Mask:
    """Inclusive limits; NaN meets none."""
    low, high = limits
    return (values >= low * (1 - SLACK)) & (values <= high * (1 + SLACK))


def least(objectives: Iterable[Array]) -> float | None:
    """The smallest value in any of the arrays, or None if all are empty."""
    return min((float(values.min()) for values in objectives if values.size), default=None)


class Candidates:
    """The surviving rows of a grid, which is never modified.

    A trim narrows an index instead of copying every column, so a grid column costs nothing until
    a rule reads it. Quantities assigned here are trimmed along with the index.
    """

    def __init__(self, grid: Mapping[str, Array]) -> None:
        self._grid = grid
        self._survivors: NDArray[np.intp] | None = None
        self._gathered: Grid = {}
        self._assigned: Grid = {}

    def __getitem__(self, name: str) -> Array:
        if name in self._assigned:
            return self._assigned[name]
        if self._survivors is None:
            return self._grid[name]
        if name not in self._gathered:
            self._gathered[name] = self._grid[name].take(self._survivors)
        return self._gathered[name]

    def __setitem__(self, name: str, values: Array) -> None:
        self._assigned[name] = values

    def keep(self, passes: Mask) -> None:
        """Drop the rows that do not pass."""
        if passes.all():
            return
        kept = np.flatnonzero(passes)
        self._survivors = kept if self._survivors is None else self._survivors.take(kept)
        self._assigned = {name: values.take(kept) for name, values in self._assigned.items()}
        self._gathered = {}

    def trim(self, name: str, values: Array, limits: Range) -> None:
        """Record a quantity and drop the rows where it is out of limits."""
        self[name] = values
        if limits != UNLIMITED:
            self.keep(within(values, limits))

    def to_grid(self) -> Grid:
        """The survivors as a new grid, with the assigned quantities as further columns."""
        return {name: self[name] for name in (*self._grid, *self._assigned)}
