"""Mean temperature difference of any arrangement of identical units.

Effectiveness P, capacity ratio R and transfer units are all on the cold stream. The forms
below stay exact at R = 1, R = N and R = 1/N, where the textbook ones are 0/0.
Source: Bagajewicz et al., Globally Optimal Basic Design of Multiple-Unit Heat Exchangers.
"""

import math

from polars import Expr

from hxpipe.models.branches import where
from hxpipe.models.declarations import Quantity, quantity, same_as


def log_ratio(x: Expr) -> Expr:
    """ln(1 + x) / x, which is 1 at x = 0."""
    return where(x == 0, 1.0, x.log1p() / x)


def exp_ratio(x: Expr) -> Expr:
    """(exp(x) - 1) / x, which is 1 at x = 0. Polars has no expm1; tanh keeps the digits."""
    return where(x == 0, 1.0, (x / 2).tanh() * (x.exp() + 1) / x)


def countercurrent_ntu(p: Expr, r: Expr) -> Expr:
    """Undefined where no area can reach p."""
    odds = p / (1 - p)
    return where((p < 1) & (p * r < 1), odds * log_ratio(odds * (1 - r)), math.nan)


def multipass_ntu(p: Expr, r: Expr) -> Expr:
    """One shell pass and an even number of tube passes; undefined where no area can reach p."""
    root = (1 + r * r).sqrt()
    room = 2 - p * (1 + r + root)
    return where(room > 0, (2 * p * root / room).log1p() / root, math.nan)


def countercurrent_effectiveness(ntu: Expr, r: Expr) -> Expr:
    # Written so that an overflowing exponential gives the limit, 1.
    return 1 / (1 + 1 / (ntu * exp_ratio(ntu * (1 - r))))


def share_of_one_unit(p: Expr, units: Expr) -> Expr:
    """(1 - (1 - p)^(1/N)) / p: a stream in series meets a fresh split stream in each unit."""
    return log_ratio(-p) / units * exp_ratio((-p).log1p() / units)


@quantity(unit="K")
def lmtd_k(hot_t_in: Expr, hot_t_out: Expr, cold_t_in: Expr, cold_t_out: Expr) -> Expr:
    """Countercurrent log-mean temperature difference."""
    cold_end = hot_t_out - cold_t_in
    return cold_end / log_ratio((hot_t_in - cold_t_out - cold_end) / cold_end)


@quantity()
def effectiveness(hot_t_in: Expr, cold_t_in: Expr, cold_t_out: Expr) -> Expr:
    return (cold_t_out - cold_t_in) / (hot_t_in - cold_t_in)


@quantity()
def capacity_ratio(hot_t_in: Expr, hot_t_out: Expr, cold_t_in: Expr, cold_t_out: Expr) -> Expr:
    return (hot_t_in - hot_t_out) / (cold_t_out - cold_t_in)


@quantity()
def unit_capacity_ratio(capacity_ratio: Expr, hot_paths: Expr, cold_paths: Expr) -> Expr:
    return capacity_ratio * hot_paths / cold_paths


@quantity()
def ideal_ntu(effectiveness: Expr, capacity_ratio: Expr) -> Expr:
    """Transfer units that one countercurrent exchanger would need."""
    return countercurrent_ntu(effectiveness, capacity_ratio)


@quantity()
def series_unit_effectiveness(ideal_ntu: Expr, capacity_ratio: Expr, unit_count: Expr) -> Expr:
    return countercurrent_effectiveness(ideal_ntu / unit_count, capacity_ratio)


@quantity()
def cold_split_share(effectiveness: Expr, capacity_ratio: Expr, cold_paths: Expr) -> Expr:
    return cold_paths * share_of_one_unit(effectiveness * capacity_ratio, cold_paths)


@quantity()
def hot_split_share(effectiveness: Expr, hot_paths: Expr) -> Expr:
    return share_of_one_unit(effectiveness, hot_paths)


@quantity()
def mixed_unit_effectiveness(
    effectiveness: Expr, cold_split_share: Expr, hot_split_share: Expr
) -> Expr:
    """One stream is split among the units that the other crosses in series, whose share is 1."""
    return effectiveness * cold_split_share * hot_split_share


@quantity()
def cold_units_in_series(unit_count: Expr, cold_paths: Expr) -> Expr:
    return unit_count / cold_paths


@quantity()
def multipass_f(
    ideal_ntu: Expr, unit_effectiveness: Expr, unit_capacity_ratio: Expr, cold_units_in_series: Expr
) -> Expr:
    unit_ntu = multipass_ntu(unit_effectiveness, unit_capacity_ratio)
    return ideal_ntu / (cold_units_in_series * unit_ntu)


@quantity()
def one_pass_f(
    ideal_ntu: Expr, unit_effectiveness: Expr, unit_capacity_ratio: Expr, cold_units_in_series: Expr
) -> Expr:
    unit_ntu = countercurrent_ntu(unit_effectiveness, unit_capacity_ratio)
    return ideal_ntu / (cold_units_in_series * unit_ntu)


@quantity()
def countercurrent_f(ideal_ntu: Expr) -> Expr:
    """Exactly one, wherever the duty can be done at all."""
    return ideal_ntu / ideal_ntu


@quantity()
def f_correction(tube_passes: Expr, one_pass_f: Expr, multipass_f: Expr) -> Expr:
    """Undefined where no area can do the duty with this structure."""
    return where(tube_passes == 1, one_pass_f, multipass_f)


def arranged(arrangement: str, single: bool) -> list[Quantity]:
    """How `units` shells share the streams. The name gives the hot stream's way first."""
    hot, _, cold = arrangement.partition("_")
    ways = {"hot_paths": hot, "cold_paths": cold or hot}
    paths = same_as(**{name: "one" if way == "series" else "units" for name, way in ways.items()})
    if cold:
        return paths + same_as(unit_effectiveness="mixed_unit_effectiveness")
    whole = "effectiveness" if single or hot == "parallel" else "series_unit_effectiveness"
    return paths + same_as(unit_effectiveness=whole) + same_as(one_pass_f="countercurrent_f")
