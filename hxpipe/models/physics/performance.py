"""What a given exchanger achieves when only the inlet temperatures are known."""

from polars import Expr

from hxpipe.models.branches import where
from hxpipe.models.declarations import quantity
from hxpipe.models.physics import temperature


@quantity()
def unit_ntu(
    u_w_m2k: Expr,
    area_m2: Expr,
    cold_mass_flow: Expr,
    cold_heat_capacity: Expr,
    cold_units_in_series: Expr,
) -> Expr:
    return u_w_m2k * area_m2 / (cold_mass_flow * cold_heat_capacity * cold_units_in_series)


@quantity()
def reached_unit_effectiveness(
    unit_ntu: Expr, unit_capacity_ratio: Expr, tube_passes: Expr
) -> Expr:
    r = unit_capacity_ratio
    root = (1 + r * r).sqrt()
    multipass = 2 / (1 + r + root / (unit_ntu * root / 2).tanh())
    one_pass = temperature.countercurrent_effectiveness(unit_ntu, r)
    return where(tube_passes == 1, one_pass, multipass)


@quantity()
def reached_effectiveness(
    reached_unit_effectiveness: Expr,
    capacity_ratio: Expr,
    unit_count: Expr,
    hot_paths: Expr,
    cold_paths: Expr,
) -> Expr:
    """The cold stream's rise over the inlet difference, for the whole set."""
    p, r = reached_unit_effectiveness, capacity_ratio
    hot_in_series, cold_in_series = unit_count / hot_paths, unit_count / cold_paths
    countercurrent = temperature.countercurrent_effectiveness(
        cold_in_series * temperature.countercurrent_ntu(p, r), r
    )
    hot_drop = (p * r * hot_paths / cold_paths).clip(upper_bound=1)
    return (
        # A unit that is pinched to the last digit has no NTU, and more units add nothing.
        where(
            hot_paths == cold_paths,
            countercurrent.fill_nan(p),
            where(
                cold_paths > hot_paths,
                (1 - (1 - hot_drop) ** hot_in_series) / r,
                1 - (1 - p) ** cold_in_series,
            ),
        )
    )


@quantity()
def reached_f(duty_w: Expr, u_w_m2k: Expr, area_m2: Expr, lmtd_k: Expr) -> Expr:
    """F from its definition, which holds even where the temperatures are too close to invert."""
    return (duty_w / (u_w_m2k * area_m2 * lmtd_k)).clip(upper_bound=1)
