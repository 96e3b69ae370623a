"""hxpipe against flat NumPy set trimming, on the same services and with the same optima."""

import json
import math
from collections.abc import Iterator, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path

import hxpipe
from benchmarks.harness import Line, best_times, python, seconds
from benchmarks.services import CASES, Keys, varied, write_list

_LIBRARIES = "import duckdb, highspy, numpy, polars, pulp, pyarrow; from pydantic import BaseModel"


def _check(results: Sequence[Keys], optima: Sequence[float | None]) -> None:
    for result, optimum in zip(results, optima, strict=True):
        found = result.get(result["objective"].replace("area", "area_m2"))
        if (found is None) != (optimum is None) or not math.isclose(found or 0, optimum or 0):
            raise AssertionError(f"{result['name']}: hxpipe has {found}, the baseline {optimum}")


def _line(work: str, ours: float, theirs: float, target: float | None) -> Line:
    measured, ratio = f"{seconds(ours)} against {seconds(theirs)}", theirs / ours
    if target is None:
        return Line(work, measured, f"{ratio:.1f}x")
    return Line(work, measured, f"{ratio:.1f}x", f"{target:g}x", ratio >= target)


def _family(family: str, count: int, label: str, target: float | None) -> Iterator[Line]:
    """Both sides have built their grids, and neither keeps any result."""
    services = varied(family, count)
    solve = import_module(f"benchmarks.baselines.{family}").Baseline().solve
    results = hxpipe.design(services, advice=False)
    _check(results, list(map(solve, services)))
    unmet = sum(result.status == "infeasible" for result in results)
    ours, theirs, *advised = best_times(
        partial(hxpipe.design, services, advice=False),
        lambda: list(map(solve, services)),
        *[partial(hxpipe.design, services)] * bool(unmet),
    )
    yield _line(f"{label}, Python API", ours, theirs, target)
    if advised:
        yield _line(f"The same, with advice for the {unmet} infeasible", advised[0], theirs, None)


def families(scratch: Path) -> Iterator[Line]:
    yield from _family("kern", 2000, "2,000 Kern services", 10)
    yield from _family("bell_delaware", 200, "200 Bell-Delaware services", 10)
    yield from _family("double_pipe", 200, "200 double pipes", 10)
    yield from _family("condenser", 1, "One condenser, 29 million candidates", 10)
    yield from _family("condenser", 30, "30 condensers", None)


def processes(scratch: Path) -> Iterator[Line]:
    listed = write_list(varied("kern", 5000), scratch / "kern.csv")
    ours = partial(python, "-m", "hxpipe", "design", "--json", "--no-advice", listed)
    theirs = partial(python, "-m", "benchmarks.baselines", listed)
    _check(json.loads(ours()), json.loads(theirs()))
    own_time, their_time = best_times(ours, theirs, rounds=3)
    yield _line("5,000 Kern services, `design --json`, whole process", own_time, their_time, 6)
    one, imports = best_times(
        partial(python, "-m", "hxpipe", "design", CASES / "kern" / "kern-01.toml"),
        partial(python, "-c", _LIBRARIES),
        rounds=15,
    )
    measured = f"{seconds(one)} against {seconds(imports)} to import its libraries"
    ratio = one / imports
    yield Line(
        "One Kern service, whole process", measured, f"{ratio:.2f}x", "1.5x at most", ratio <= 1.5
    )
