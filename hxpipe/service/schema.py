"""A service as the user states it, in SI units with temperatures in degC."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from pydantic import Field, InstanceOf, PlainValidator

from hxpipe.catalogue.loading import EXCESS_AREA, METAL_CONDUCTIVITY
from hxpipe.catalogue.options import OptionTable
from hxpipe.errors import InputError, encodable, suggestion
from hxpipe.models.axes import AXES, ENHANCEMENTS
from hxpipe.models.registry import MODELS
from hxpipe.reading.measures import Measure, read_word
from hxpipe.reading.validation import (
    AS_IS,
    AxisTable,
    LimitTable,
    Table,
    each,
    measured,
    optional,
    word,
)

_JOINERS = re.compile("[\u200c\u200d\xa0]")
MAX_NAME_LENGTH = 200
MAX_CASES = 20
MAX_RULES = 50
OBJECTIVES = {"area": "area_m2", "capital_cost": "capital_cost", "annual_cost": "annual_cost"}
"""Each objective's result key."""

TEMPERATURE = Measure("degC", -273, 2500)
VISCOSITY = Measure("Pa*s", 1e-7, 1e5, ("cP",), usual=(1e-7, 0.999))
DENSITY = Measure("kg/m**3", 0.001, 25_000)
PRESSURE_DROP = Measure("Pa", 1e-3, 1e12, ("bar", "kPa"), usual=(500, 1e12), likely_below=5e5)
MONEY = Measure("", 0, 1e30, is_money=True)
_PRICE = Measure("", 1e-30, 1e30, is_money=True)
_POSITIVE = Measure("", 1e-30, 1e30)


def read_text(given: object) -> str:
    """Tags such as 101 arrive as numbers from spreadsheets and from TOML alike."""
    if isinstance(given, float) and given.is_integer():
        given = int(given)
    if isinstance(given, dict | list | tuple):
        raise InputError("needs text")
    return encodable(str(given))


def read_name(given: object) -> str:
    name = read_text(given).strip()
    if not 1 <= len(name) <= MAX_NAME_LENGTH or not _JOINERS.sub("", name).isprintable():
        raise InputError(f"needs 1 to {MAX_NAME_LENGTH} printable characters")
    return name


def _read_models(given: object) -> tuple[str, ...]:
    listed = given if isinstance(given, list | tuple) else [given]
    return tuple(dict.fromkeys([read_word(name, tuple(MODELS)) for name in listed]))


def _read_condition(name: str, given: object) -> str:
    if not isinstance(given, str):
        raise InputError('needs a condition in quotes, such as "tube_length <= 5"')
    return given


def _read_note(name: str, given: object) -> str:
    if name in ("model", "catalogue", "objective") or (
        "_" in name and name in Service.model_fields
    ):
        raise InputError(
            "is a key of the service. It belongs at the top, before the first [table]."
        )
    return read_text(given)


def _read_factor(name: str, given: object) -> float:
    if name not in ENHANCEMENTS:
        raise InputError(f"is not an enhancement. {suggestion(name, ENHANCEMENTS)}")
    return _POSITIVE.read(given)


def _read_distinct(name: str, given: object) -> int:
    if name not in AXES:
        raise InputError(f"is not an axis. {suggestion(name, AXES)}")
    count = Measure("", 1, 1000).read(given)
    if not count.is_integer():
        raise InputError(f"needs a whole number, not {count:g}")
    return int(count)


Name = Annotated[str, PlainValidator(read_name)]
Temperature = Annotated[float | None, measured(TEMPERATURE)]
Viscosity = Annotated[float | None, measured(VISCOSITY)]
Density = Annotated[float | None, measured(DENSITY)]
MetalConductivity = Annotated[float | None, measured(METAL_CONDUCTIVITY)]


class Stream(Table):
    """For a condensing stream, `density`, `viscosity` and `conductivity` are the condensate's."""

    fluid: Annotated[str | None, optional(read_name)] = None
    pressure: Annotated[
        float | None,
        measured(
            Measure(
                "Pa", 1, 1e9, ("bar", "kPa"), usual=(2000, 1e9), absolute=True, likely_below=8e6
            )
        ),
    ] = None
    mass_flow: Annotated[
        float | None, measured(Measure("kg/s", 1e-7, 1e6, ("kg/h",), usual=(1e-7, 5000)))
    ] = None
    t_in: Temperature = None
    t_out: Temperature = None
    t_sat: Temperature = None
    latent_heat: Annotated[float | None, measured(Measure("J/kg", 1e4, 2e7, ("kJ/kg",)))] = None
    density: Density = None
    viscosity: Viscosity = None
    viscosity_in: Viscosity = None
    viscosity_out: Viscosity = None
    heat_capacity: Annotated[float | None, measured(Measure("J/kg/K", 50, 2e5, ("kJ/(kg K)",)))] = (
        None
    )
    conductivity: Annotated[
        float | None, measured(Measure("W/m/K", 0.002, 200, ("mW/(m K)",), usual=(0.002, 5)))
    ] = None
    vapour_density: Density = None
    vapour_viscosity: Annotated[float | None, measured(Measure("Pa*s", 1e-7, 5e-4, ("cP",)))] = None
    fouling: Annotated[float | None, measured(Measure("m**2*K/W", 0, 0.02, ("m2K/kW",)))] = None
    max_dp: Annotated[float | None, measured(PRESSURE_DROP)] = None


class Cost(Table):
    """Capital = fixed + area_coefficient * area^area_exponent, for each unit."""

    fixed: Annotated[float, PlainValidator(MONEY.read)] = 0.0
    area_coefficient: Annotated[float, PlainValidator(_PRICE.read)]
    area_exponent: Annotated[float, PlainValidator(Measure("", 0.01, 3).read)]
    annualisation: Annotated[float, PlainValidator(_POSITIVE.read)] = 1.0
    pumping_coefficient: Annotated[float, PlainValidator(MONEY.read)] = 0.0
    enhancement_factor: Annotated[dict[str, float], PlainValidator(each(_read_factor))] = Field(
        default_factory=dict
    )


class Case(Table):
    """Another way in which the same exchanger must work; it overrides keys of the streams."""

    name: Name
    hot: Stream | None = None
    cold: Stream | None = None


@dataclass(frozen=True)
class Origin:
    """Where a service was written."""

    file: Path | None = None
    place: str = ""

    def locate(self, name: str, error: InputError) -> str:
        """The error's message, after the file, the service and the key."""
        service = f"{self.place} ({name})" if self.place else f"service {name}"
        parts = [str(self.file or ""), service if name else "", error.key]
        return encodable(f"{', '.join(part for part in parts if part)}: {error.problem}")


class Service(Table):
    """One thermal duty, with how to search for its exchanger."""

    name: Name
    model: Annotated[tuple[str, ...], PlainValidator(_read_models), AS_IS] = ()
    catalogue: Annotated[str | None, optional(lambda given: read_text(given).strip())] = None
    objective: Annotated[str, PlainValidator(lambda given: read_word(given, (*OBJECTIVES,)))] = (
        "area"
    )
    tube_side: Annotated[str | None, word("cold", "hot", "either")] = None
    duty_from: Annotated[str | None, word("hot", "cold")] = None
    min_excess_area: Annotated[float | None, measured(EXCESS_AREA)] = None
    wall_conductivity: MetalConductivity = None
    fin_conductivity: MetalConductivity = None
    hot: Stream
    cold: Stream
    search: AxisTable = Field(default_factory=dict)
    limits: LimitTable = Field(default_factory=dict)
    options: OptionTable = Field(default_factory=dict)
    rules: Annotated[dict[str, str], PlainValidator(each(_read_condition))] = Field(
        default_factory=dict
    )
    cost: Cost | None = None
    case: tuple[Case, ...] = ()
    notes: Annotated[dict[str, str], PlainValidator(each(_read_note))] = Field(default_factory=dict)
    origin: InstanceOf[Origin] = Field(default=Origin(), exclude=True, repr=False)


@dataclass(frozen=True)
class InvalidService:
    """A service, or a whole file, that could not be read."""

    name: str
    message: str
    origin: Origin
    whole_file: bool = False


class PressureBudget(Table):
    """One stream through several exchangers; `streams` are written `<service>.<hot|cold>`."""

    name: Name
    max_dp: Annotated[float, PlainValidator(PRESSURE_DROP.read)]
    streams: tuple[str, ...]


class Plant(Table):
    """Constraints that couple the services of a call."""

    max_distinct: Annotated[dict[str, int], PlainValidator(each(_read_distinct))] = Field(
        default_factory=dict
    )
    max_pumping_power: Annotated[float | None, measured(Measure("W", 1e-6, 1e12))] = None
    max_capital_cost: Annotated[float | None, measured(_PRICE)] = None
    dp_budget: tuple[PressureBudget, ...] = ()
    time_limit: Annotated[float, PlainValidator(Measure("s", 1e-6, 1e7).read)] = 300.0
    origin: InstanceOf[Origin] = Field(default=Origin(), exclude=True, repr=False)
