"""Fluids by name. Expected values are from steam tables."""

import sys

import pytest

import hxpipe
from hxpipe.service import fluids
from tests.helpers import design, refusal
from tests.published import changed, service
from tests.spaces import small, task_of

pytestmark = pytest.mark.xdist_group("coolprop")
UNTYPED = dict.fromkeys(("density", "viscosity", "heat_capacity", "conductivity"))
WATER = {**UNTYPED, "fluid": "Water", "pressure": "3 barg"}
STEAM = {"fluid": "steam", "pressure": "1 atm", "mass_flow": 1.5, "fouling": 1e-4}


def test_properties_are_taken_at_the_mean_temperature_and_typed_ones_win():
    used = design(service("kern-01", cold=WATER | {"conductivity": 0.5})).inputs["cold"]
    expected = {
        "density": 994.2,
        "viscosity": 7.19e-4,
        "heat_capacity": 4178.5,
        "conductivity": 0.5,
    }
    assert {key: used[key] for key in expected} == pytest.approx(expected, rel=1e-3)


def test_a_derived_outlet_closes_the_balance_with_its_own_heat_capacity():
    result = design(
        service("kern-01", cold=WATER | {"t_out": None, "mass_flow": 120}), advice=False
    )
    cold = result.inputs["cold"]
    assert 120 * cold["heat_capacity"] * (cold["t_out"] - 30) == pytest.approx(110 * 2177 * 40)


def test_a_named_vapour_condenses_at_its_saturation_temperature():
    keys = small("condenser", model=None, cold={"mass_flow": None}) | {"hot": STEAM}
    result = design(keys, advice=False)
    expected = {"t_sat": 99.97, "latent_heat": 2256.5e3, "density": 958.4, "vapour_density": 0.5977}
    assert result.model == "condenser"
    assert {key: result.inputs["hot"][key] for key in expected} == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"cold": WATER | {"pressure": "0.05 bar"}}, "would boil at 32.87 degC"),
        (
            {"hot": WATER | {"pressure": "0.3 bar", "mass_flow": None}},
            "would condense at 69.1 degC",
        ),
        ({"cold": WATER | {"t_in": -5, "mass_flow": None}}, "would freeze"),
        ({"cold": WATER | {"fluid": "MEG-20%", "t_in": -20, "mass_flow": None}}, "would freeze"),
        (
            {"cold": WATER | {"fluid": "acetone", "mass_flow": None}},
            'cold.viscosity: CoolProp has no viscosity for "acetone"',
        ),
        ({"cold": WATER | {"fluid": "watter"}}, 'Did you mean "water"?'),
        ({"cold": WATER | {"fluid": "REFPROP::water"}}, "does not know"),
        ({"cold": WATER | {"fluid": "MEG"}}, "needs its concentration"),
        ({"cold": WATER | {"fluid": "steam"}}, "is liquid below"),
        ({"cold": WATER | {"pressure": None}}, "cold.pressure: is missing"),
        ({"cold": WATER | {"pressure": 4}}, 'Did you mean "4 bar"?'),
    ],
)
def test_what_the_fluid_cannot_do_or_coolprop_lacks_is_named(overrides, message):
    assert message in refusal(service("kern-01", **overrides))


@pytest.mark.parametrize(
    "stream", [{"t_in": 0}, {"fluid": "MEG-30%", "t_in": -10}, {"fluid": "T66"}]
)
def test_cold_water_brines_and_heat_transfer_oils_are_ordinary(stream):
    keys = service("kern-01", cold=WATER | {"mass_flow": None} | stream)
    assert 900 < task_of(keys).cases[0].cold["density"] < 1100


def test_a_case_with_another_fluid_inherits_no_properties():
    brine = {"name": "winter", "cold": {"fluid": "MEG-50%", "pressure": "3 bar"}}
    _, winter = task_of(service("kern-01", cold={"mass_flow": None}, case=[brine])).cases
    assert winter.cold["viscosity"] > 0.002 and winter.cold["max_dp"] == 100_000


def test_a_gas_that_loses_much_of_its_pressure_is_warned_of():
    air = {**UNTYPED, "fluid": "air", "pressure": "1.1 bar", "mass_flow": 3}
    (result,) = hxpipe.rate(service("bd-02-rate-mizutani", hot=air, cold={"mass_flow": None}))
    assert (
        f"loses {result.dp_shell_pa / 1100:.0f} % of its absolute pressure" in result.warnings[-1]
    )


def test_a_name_beside_typed_properties_is_only_a_label():
    assert design(service("kern-01", hot={"fluid": "Arab light"})).warnings == []


def test_the_wall_factor_of_a_named_fluid_follows_its_real_viscosity():
    keys = service("bd-02-rate-mizutani", cold=WATER, options={"wall_viscosity": True})
    (result,) = hxpipe.rate(keys)
    at_wall = fluids.named_fluid("water").property(
        "viscosity", result.quantities["tube_t_wall"], 401_325
    )
    expected = (result.inputs["cold"]["viscosity"] / at_wall) ** 0.14
    assert result.quantities["tube_viscosity_factor"] == pytest.approx(expected, rel=2e-4)
    assert expected > 1.01


def test_performance_rating_iterates_on_the_properties():
    keys = service("bd-02-rate-mizutani", cold=WATER | {"t_out": None}, hot={"t_out": None})
    (found,) = hxpipe.rate(keys)
    (checked,) = hxpipe.rate(changed(keys, {"hot": {"t_out": found.hot_t_out}}))
    assert checked.excess_area_pct == pytest.approx(0, abs=1e-6)


def test_without_the_extra_the_message_gives_the_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "CoolProp.CoolProp", None)
    assert 'pip install ".[fluids]"' in refusal(service("kern-01", cold=WATER | {"fluid": "H2O"}))
