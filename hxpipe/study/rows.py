"""A service as the row of numbers that the engine reads."""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from hxpipe.engine.inputs import in_case
from hxpipe.service.balance import Conditions
from hxpipe.service.schema import Cost
from hxpipe.service.streams import NO_WALL_LAW

ENHANCEMENT_COST_FACTORS = {
    "none": 1.0,
    "twisted_tape": 1.05,
    "coiled_wire": 1.075,
    "helical_baffle": 1.1,
    "internal_fins": 1.5,
    "external_fins": 1.5,
}
"""Capital cost over that of a plain condenser of the same bare area (Cui et al.)."""

_STREAM_INPUTS = (
    *("mass_flow", "t_in", "t_out", "t_mean", "density", "viscosity", "conductivity"),
    *("heat_capacity", "vapour_density", "vapour_viscosity", "fouling", "max_dp"),
    *("viscosity_slope", "viscosity_curvature", "wall_reach"),
)
_COST_INPUTS = (
    "fixed",
    "area_coefficient",
    "area_exponent",
    "annualisation",
    "pumping_coefficient",
)
_NO_COST = {f"cost_{key}": math.nan for key in _COST_INPUTS}


@cache
def _names(case: int) -> tuple[str, ...]:
    streams = (f"{side}_{key}" for side in ("hot", "cold") for key in _STREAM_INPUTS)
    return tuple(in_case(name, case) for name in ("duty_w", *streams))


CASE_INPUTS = frozenset(_names(0))


def limit_inputs(limits: Mapping[str, tuple[float, float]]) -> dict[str, float]:
    row = {}
    for key, (low, high) in limits.items():
        row[key + "_min"], row[key + "_max"] = low, high
    return row


def default_inputs(limits: Mapping[str, tuple[float, float]]) -> dict[str, float]:
    return {**limit_inputs(limits), **_NO_COST, **_cost_factors(ENHANCEMENT_COST_FACTORS)}


def _cost_factors(factors: Mapping[str, float]) -> dict[str, float]:
    return {f"cost_factor_{name}": factor for name, factor in factors.items()}


def cost_inputs(cost: Cost) -> dict[str, float]:
    law = {f"cost_{key}": getattr(cost, key) for key in _COST_INPUTS}
    return law | _cost_factors(cost.enhancement_factor)


def stream_inputs(cases: Sequence[Conditions]) -> dict[str, float]:
    row: dict[str, float] = {}
    loads = {"hot": 0.0, "cold": 0.0}
    for number, case in enumerate(cases):
        values: list[Any] = [case.duty]
        for side, stream in (("hot", case.hot), ("cold", case.cold)):
            get = stream.get
            t_in = stream["t_sat"] if "t_sat" in stream else stream["t_in"]
            t_out = get("t_out", t_in)
            values += (
                *(stream["mass_flow"], t_in, t_out, (t_in + t_out) / 2),
                *(stream["density"], stream["viscosity"], stream["conductivity"]),
                *(get("heat_capacity", 0.0), get("vapour_density", 0.0)),
                *(get("vapour_viscosity", 0.0), get("fouling", 0.0), get("max_dp", math.inf)),
                *case.wall_laws.get(side, NO_WALL_LAW),
            )
            loads[side] = max(loads[side], stream["mass_flow"] / math.sqrt(stream["density"]))
        row.update(zip(_names(number), values, strict=True))
    # One exchanger has one set of nozzles, so the heaviest case sizes them.
    row["peak_hot_nozzle_load"], row["peak_cold_nozzle_load"] = loads.values()
    return row
