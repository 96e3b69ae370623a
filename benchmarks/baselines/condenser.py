"""Plain and intensified shell-and-tube condensers with a fixed head.

After Cui, Chang, Wang, Costa and Bagajewicz, "Globally Optimal Design Optimization of Conventional
and Intensified Shell and Tube Condensers using Complete Set Trimming". Finned designs are rated
on their bare area here, and the correlations follow their original sources where the paper's
differ, so several optima are not the published ones.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from . import thermal
from .thermal import Objective, Service, Stream
from .trimming import SLACK, Array, Candidates, Grid, Range, cross, least, within

GRAVITY = 9.81
SHELL_DIAMETERS = (0.438, 0.489, 0.54, 0.591, 0.635, 0.686, 0.737, 0.787, 0.838, 0.889, 0.94, 0.991)
PITCH_RATIOS = (1.25, 1.33, 1.5)
DEFAULT_LIMITS: dict[str, Range] = {
    "vapour_velocity": (10, 30),
    "vapour_reynolds": (500, math.inf),
    "liquid_velocity": (1, 3),
    "liquid_reynolds": (1e4, math.inf),
}
PRICE_FACTORS = {
    "none": 1.0,
    "twisted_tape": 1.05,
    "coiled_wire": 1.075,
    "helical_baffle": 1.1,
    "internal_fins": 1.5,
    "external_fins": 1.5,
}

INTERNAL_FIN_THICKNESS = 0.0007
EXTERNAL_FIN_HEIGHT = 0.001841
EXTERNAL_FIN_THICKNESS = 0.000317
# Both j and f are factor * Re^exponent, fitted for each helix angle.
HELIX_ANGLES = (20, 30, 40, 50)
HELIX_FITS = {
    "j_factor": (0.275, 0.365, 0.455, 0.326),
    "j_exponent": (0.542, 0.516, 0.488, 0.512),
    "f_factor": (11, 13.5, 34.7, 47.9),
    "f_exponent": (-0.715, -0.774, -0.806, -0.849),
}
# Kapale and Chand's additive constant at each pitch ratio: (triangular, square).
KAPALE_CONSTANTS = {
    "kapale_low_re": ((0.3752, 0.2873, 0.1581), (0.0767, -0.0026, -0.1180)),
    "kapale_high_re": ((0.1609, 0.1296, 0.0854), (0.1578, 0.1129, 0.0428)),
}


@dataclass(frozen=True)
class Variant:
    """An orientation, an allocation and an enhancement on the coolant's side."""

    vertical: bool
    tube_side: str
    enhancement: str = "none"

    @property
    def single_pass(self) -> bool:
        """Condensate cannot climb a vertical tube."""
        return self.vertical and self.tube_side == "hot"


# The order matters to the speed: the small plain variants set the bound for the large ones.
VARIANTS = {
    "HS": Variant(vertical=False, tube_side="cold"),
    "HT": Variant(vertical=False, tube_side="hot"),
    "VS": Variant(vertical=True, tube_side="cold"),
    "VT": Variant(vertical=True, tube_side="hot"),
    "HS-CI": Variant(vertical=False, tube_side="cold", enhancement="coiled_wire"),
    "HS-IF": Variant(vertical=False, tube_side="cold", enhancement="internal_fins"),
    "HS-TI": Variant(vertical=False, tube_side="cold", enhancement="twisted_tape"),
    "VS-CI": Variant(vertical=True, tube_side="cold", enhancement="coiled_wire"),
    "VS-IF": Variant(vertical=True, tube_side="cold", enhancement="internal_fins"),
    "VS-TI": Variant(vertical=True, tube_side="cold", enhancement="twisted_tape"),
    "HT-EF": Variant(vertical=False, tube_side="hot", enhancement="external_fins"),
    "HT-HB": Variant(vertical=False, tube_side="hot", enhancement="helical_baffle"),
    "VT-EF": Variant(vertical=True, tube_side="hot", enhancement="external_fins"),
    "VT-HB": Variant(vertical=True, tube_side="hot", enhancement="helical_baffle"),
}


class Baseline:
    """Set trimming over the paper's 29,030,400 candidates, one variant after another."""

    def __init__(self) -> None:
        plain = _plain_grid()
        single_pass = Candidates(plain)
        single_pass.keep(single_pass["tube_passes"] == 1)
        bases = {False: plain, True: single_pass.to_grid()}
        # Variants that differ only in their physics share a grid.
        shapes = {(variant.enhancement, variant.single_pass) for variant in VARIANTS.values()}
        self._grids = {
            (enhancement, one_pass): _ENHANCE[enhancement](bases[one_pass])
            for enhancement, one_pass in shapes
        }

    def solve(self, service: Service) -> float | None:
        """The least objective of all open variants, or None if no candidate is feasible."""
        condenser = _Condenser(service)
        incumbent = math.inf
        for variant in VARIANTS.values():
            if variant.tube_side in thermal.tube_sides(service):
                rows = Candidates(self._grids[variant.enhancement, variant.single_pass])
                best = least([condenser.feasible_objectives(rows, variant, incumbent)])
                if best is not None:
                    incumbent = min(incumbent, best)
        return incumbent if math.isfinite(incumbent) else None


def _plain_grid() -> Grid:
    catalogue = cross(
        {},
        tube_od=(0.016, 0.018, 0.020, 0.022, 0.025, 0.030, 0.032, 0.038, 0.040, 0.070),
        tube_wall=(0.002,),
        tube_length=(1.219, 1.829, 2.439, 3.049, 3.659, 4.877, 6.098),
        shell_diameter=SHELL_DIAMETERS,
        layout=(30, 90),
        pitch_ratio=PITCH_RATIOS,
        tube_passes=(1, 2, 4, 6),
        baffles=range(1, 21),
    )
    rows = thermal.trim_shell_proportions(catalogue)
    diameter, passes = rows["shell_diameter"], rows["tube_passes"]
    lanes = np.select([passes == 1, passes == 2, diameter <= 0.635], [1.08, 1.11, 1.45], 1.18)
    cell = np.where(rows["layout"] == 30, 0.866, 1.0) * rows["pitch"] ** 2
    thermal.add_tubes(rows, np.pi * diameter**2 / (4 * cell * lanes))
    thermal.add_kern_shell(rows)
    for name, (triangular, square) in KAPALE_CONSTANTS.items():
        rows[name] = np.where(
            rows["layout"] == 30,
            np.interp(rows["pitch_ratio"], PITCH_RATIOS, triangular),
            np.interp(rows["pitch_ratio"], PITCH_RATIOS, square),
        )
    return rows.to_grid()


def _with_coiled_wire(plain: Grid) -> Grid:
    pitches, diameters = (0.031955, 0.044179, 0.056402), (0.001411, 0.001951, 0.002491)
    rows = Candidates(cross(plain, wire_pitch=pitches, wire_diameter=diameters))
    rows.trim("wire_pitch_ratio", rows["wire_pitch"] / rows["tube_id"], (1.5, 3.5))
    rows.trim("wire_angle", np.degrees(np.arctan(np.pi / rows["wire_pitch_ratio"])), (32, 61))
    rows["wire_height_ratio"] = rows["wire_diameter"] / rows["tube_id"]
    rows.keep(2 * rows["wire_height_ratio"] < 1)
    return rows.to_grid()


def _with_internal_fins(plain: Grid) -> Grid:
    """Jensen and Vlakancic's micro-fins, which scale the smooth tube's Nu and f."""
    heights = (0.000332, 0.000459, 0.000586)
    rows = Candidates(cross(plain, fin_count=(30, 50), fin_height=heights, fin_angle=(35, 45)))
    rows.trim("fin_height_ratio", rows["fin_height"] / rows["tube_id"], (0.0075, 0.03))
    fin_spacing = np.pi / rows["fin_count"] - INTERNAL_FIN_THICKNESS / rows["tube_id"]
    rows["groove"] = fin_spacing * np.cos(np.radians(rows["fin_angle"]))
    rows.keep(rows["groove"] > 0)

    count, height, groove = rows["fin_count"], rows["fin_height_ratio"], rows["groove"]
    swirl = count * np.sin(np.radians(rows["fin_angle"])) / np.pi
    rows["length_scale"] = 1 - np.where(
        height <= 0.02,
        1.577 * swirl**0.64 * (2 * height) ** 0.53 * groove**0.28,
        0.994 * swirl**0.89 * (2 * height) ** 0.44 * groove**0.41,
    )
    rows["fin_gain"] = (1 + 2 * count * height / np.pi) * (1 - 0.059 * swirl**-0.31 * groove**-0.66)
    rows["blockage"] = 1 / (
        1 - 4 * count * height * INTERNAL_FIN_THICKNESS / np.pi / rows["tube_id"]
    )
    rows.keep((rows["length_scale"] > 0) & (rows["fin_gain"] > 0))
    rows["nu_multiplier"] = (
        rows["length_scale"] ** -0.5 * rows["blockage"] ** 0.8 * rows["fin_gain"]
    )
    rows["f_multiplier"] = rows["length_scale"] ** -1.25 * rows["blockage"] ** 1.75
    return rows.to_grid()


def _with_twisted_tape(plain: Grid) -> Grid:
    """Manglik and Bergles' turbulent fits, which scale the smooth tube's Nu and f."""
    pitches, thicknesses = (0.0747, 0.103275, 0.13185), (0.002, 0.003, 0.004)
    rows = Candidates(cross(plain, tape_pitch=pitches, tape_thickness=thicknesses))
    rows.trim("twist_ratio", rows["tape_pitch"] / rows["tube_id"], (3, 6))
    rows.keep(4 * rows["tape_thickness"] / rows["tube_id"] < np.pi)

    twist, thickness = rows["twist_ratio"], rows["tape_thickness"] / rows["tube_id"]
    blockage = np.pi / (np.pi - 4 * thickness)
    wetting = (np.pi + 2 - 2 * thickness) / (np.pi - 4 * thickness)
    rows["swirl_factor"] = blockage * np.hypot(1, np.pi / (2 * twist))
    rows["nu_multiplier"] = (1 + 0.769 / twist) * blockage**0.8 * wetting**0.2
    rows["f_multiplier"] = (1 + 2.752 * twist**-1.29) * blockage**1.75 * wetting**1.25
    return rows.to_grid()


def _with_helical_baffle(plain: Grid) -> Grid:
    rows = Candidates(cross(plain, helix_angle=HELIX_ANGLES))
    rows.trim("helix_ratio", math.sqrt(2) * np.tan(np.radians(rows["helix_angle"])), (0.2, 1))
    open_width = _open_width(rows, rows["tube_od"])
    rows["shell_flow_area"] = 0.5 * rows["helix_ratio"] * rows["shell_diameter"] * open_width
    _replace_equivalent_diameter(rows, rows["tube_od"])
    for name, by_angle in HELIX_FITS.items():
        rows[name] = np.take(by_angle, np.searchsorted(HELIX_ANGLES, rows["helix_angle"]))
    return rows.to_grid()


def _with_external_fins(plain: Grid) -> Grid:
    """Serth's simplified Delaware method; the tube's outside diameter is the fins' root."""
    height, thickness = EXTERNAL_FIN_HEIGHT, EXTERNAL_FIN_THICKNESS
    rows = Candidates(cross(plain, fins_per_metre=(50, 130, 210)))
    rows.keep(rows["tube_od"] + 2 * height < rows["pitch"])

    root, fins = rows["tube_od"], rows["fins_per_metre"]
    tip = root + 2 * height
    effective_od = np.sqrt(root**2 + 4 * fins * height * thickness * (root + height))
    open_width = _open_width(rows, effective_od) - 2 * fins * height * thickness
    rows["shell_flow_area"] = rows["baffle_spacing"] * open_width
    _replace_equivalent_diameter(rows, effective_od)
    rows["spacing_ratio"] = rows["baffle_spacing"] / rows["shell_diameter"]
    # Areas are per unit of bare tube area.
    rows["fin_area"] = fins * ((tip**2 - root**2) / 2 + tip * thickness) / root
    rows["prime_area"] = 1 - fins * thickness
    rows["effective_fin_height"] = (height + thickness / 2) * (1 + 0.35 * np.log(tip / root))
    return rows.to_grid()


def _open_width(rows: Candidates, tube_od: Array) -> Array:
    """The part of the shell's centre line that tubes leave free."""
    gap = thermal.bundle_clearance(rows["shell_diameter"])
    return gap + (rows["shell_diameter"] - gap - tube_od) * (1 - tube_od / rows["pitch"])


def _replace_equivalent_diameter(rows: Candidates, tube_od: Array) -> None:
    cell = np.where(rows["layout"] == 30, 2 * math.sqrt(3), 4.0) * rows["pitch"] ** 2
    rows["equivalent_diameter"] = cell / (np.pi * tube_od) - tube_od
    path = rows["shell_diameter"] * (rows["baffles"] + 1)
    rows["shell_path_ratio"] = path / rows["equivalent_diameter"]


_ENHANCE: dict[str, Callable[[Grid], Grid]] = {
    "none": dict,
    "coiled_wire": _with_coiled_wire,
    "internal_fins": _with_internal_fins,
    "twisted_tape": _with_twisted_tape,
    "helical_baffle": _with_helical_baffle,
    "external_fins": _with_external_fins,
}


class _Vapour:
    """The condensing stream. Velocities and Reynolds numbers are those at its inlet."""

    def __init__(self, service: Service) -> None:
        hot = service["hot"]
        self.mass_flow: float = hot["mass_flow"]
        self.density: float = hot["vapour_density"]
        self.viscosity: float = hot["vapour_viscosity"]
        self.liquid_density: float = hot["density"]
        self.liquid_viscosity: float = hot["viscosity"]
        self.liquid_conductivity: float = hot["conductivity"]
        self.fouling: float = hot.get("fouling", 0.0)
        self.dp_limits: Range = (0.0, hot.get("max_dp", math.inf))
        self.volume_flow = self.mass_flow / self.density

    def reynolds(self, velocity: Array, diameter: Array) -> Array:
        return self.density / self.viscosity * velocity * diameter

    def pressure_drop(self, rows: Candidates, variant: Variant) -> Array:
        head = self.density / 2 * rows["v_vapour"] ** 2
        if variant.tube_side == "cold" and not variant.vertical:
            return 0.5 * thermal.kern_friction(rows["re_vapour"]) * rows["shell_path_ratio"] * head
        # Chisholm's multiplier at the inlet times the all-liquid drop: the densities cancel.
        viscosity_ratio = self.viscosity / self.liquid_viscosity
        re_liquid = rows["re_vapour"] * viscosity_ratio
        if variant.tube_side == "cold":
            friction = math.pow(viscosity_ratio, 0.2314) * _kapale_friction(rows, re_liquid)
            return friction * rows["shell_path_ratio"] * head
        friction = math.pow(viscosity_ratio, 0.25) * thermal.turbulent_friction(re_liquid)
        return friction * rows["tube_path_ratio"] * head

    def coefficient(self, rows: Candidates, variant: Variant) -> Array:
        """Nusselt's laminar film, outside or inside the tubes."""
        density, viscosity = self.liquid_density, self.liquid_viscosity
        film_cubed = self.liquid_conductivity**3 * density**2 * GRAVITY / viscosity**2
        buoyancy = 1 - self.density / density
        count = rows["tube_count"]
        # The tube length or perimeter that carries the condensate at a film Reynolds number of 1.
        loading = self.mass_flow / viscosity
        if variant.vertical and variant.tube_side == "cold":
            return 1.47 * np.cbrt(film_cubed * np.pi / (4 * loading) * count * rows["tube_od"])
        if variant.vertical:
            scale = film_cubed * buoyancy * np.pi / (4 * loading)
            return 1.47 * np.cbrt(scale * count * rows["tube_id"])
        if variant.tube_side == "cold":
            scale = film_cubed * buoyancy / loading
            return 0.954 * np.cbrt(scale * rows["tube_length"]) * count ** (2 / 9)
        return 1.51 * np.cbrt(film_cubed / (8 * loading) * count * rows["tube_length"])


class _Condenser:
    """One service, ready to trim any variant."""

    def __init__(self, service: Service) -> None:
        self._service = service
        self._limits = thermal.read_limits(service, DEFAULT_LIMITS)
        self._objective = Objective(service)
        self._price_factors = PRICE_FACTORS | service.get("cost", {}).get("enhancement_factor", {})
        self._vapour = _Vapour(service)
        self._coolant = coolant = Stream.read(service, "cold")
        hot = service["hot"]
        lmtd = thermal.log_mean(hot["t_sat"] - coolant.t_in, hot["t_sat"] - coolant.t_out)
        self._required_ua: float = hot["mass_flow"] * hot["latent_heat"] / lmtd

    def feasible_objectives(self, rows: Candidates, variant: Variant, incumbent: float) -> Array:
        """The objectives of the variant's feasible rows that are no worse than the incumbent."""

        def objectives() -> Array:
            price_factor = self._price_factors[variant.enhancement]
            pumped = {"dp_coolant": self._coolant}
            return self._objective.evaluate(rows, pumped, price_factor=price_factor)

        def bound_if_minimising(name: str) -> None:
            if self._objective.name == name and math.isfinite(incumbent):
                rows.keep(objectives() <= incumbent * (1 + SLACK))

        # The bound is one more rule, so its place in the order follows what it costs to compute.
        bound_if_minimising("area")
        self._trim_flow(rows, variant)
        bound_if_minimising("capital_cost")
        rows.trim("dp_vapour", self._vapour.pressure_drop(rows, variant), self._vapour.dp_limits)
        self._trim_coolant_dp(rows, variant)
        bound_if_minimising("annual_cost")
        self._trim_excess_area(rows, variant)
        return objectives()

    def _trim_flow(self, rows: Candidates, variant: Variant) -> None:
        vapour, coolant, limits = self._vapour, self._coolant, self._limits
        tubes, shell = ("tube_flow_area", "tube_id"), ("shell_flow_area", "equivalent_diameter")
        coolant_area, coolant_diameter = tubes if variant.tube_side == "cold" else shell
        vapour_area, vapour_diameter = shell if variant.tube_side == "cold" else tubes
        has_tape = variant.enhancement == "twisted_tape"

        rows.trim("v_vapour", vapour.volume_flow / rows[vapour_area], limits["vapour_velocity"])
        rows.trim("v_coolant", coolant.volume_flow / rows[coolant_area], limits["liquid_velocity"])
        if has_tape:
            rows.keep(within(rows["swirl_factor"] * rows["v_coolant"], limits["liquid_velocity"]))
        re_coolant = coolant.reynolds(rows["v_coolant"], rows[coolant_diameter])
        rows.trim("re_coolant", re_coolant, limits["liquid_reynolds"])
        re_vapour = vapour.reynolds(rows["v_vapour"], rows[vapour_diameter])
        rows.trim("re_vapour", re_vapour, limits["vapour_reynolds"])
        if has_tape:
            rows.keep(within(rows["swirl_factor"] * rows["re_coolant"], limits["liquid_reynolds"]))
        if variant.enhancement == "coiled_wire":
            # Ravigururajan and Bergles' data end here.
            rows.keep(rows["re_coolant"] <= 250_000)

    def _trim_coolant_dp(self, rows: Candidates, variant: Variant) -> None:
        rows["f_coolant"] = _coolant_friction(rows, variant)
        path_ratio = rows["tube_path_ratio" if variant.tube_side == "cold" else "shell_path_ratio"]
        dp = rows["f_coolant"] * path_ratio * self._coolant.velocity_head(rows["v_coolant"])
        rows.trim("dp_coolant", dp, self._coolant.dp_limits)

    def _trim_excess_area(self, rows: Candidates, variant: Variant) -> None:
        service, coolant = self._service, self._coolant
        condensing = 1 / self._vapour.coefficient(rows, variant) + self._vapour.fouling
        if variant.tube_side == "cold":
            nusselt = _tube_nusselt(rows, variant, coolant.prandtl)
            cooling = rows["tube_id"] / (nusselt * coolant.conductivity) + coolant.fouling
            thermal.trim_excess_area(rows, service, self._required_ua, cooling, condensing)
            return
        nusselt = _shell_j_factor(rows, variant) * coolant.prandtl ** (1 / 3)
        h_shell = nusselt * coolant.conductivity / rows["equivalent_diameter"]
        cooling = 1 / h_shell + coolant.fouling
        if variant.enhancement == "external_fins":
            conductivity = service.get("fin_conductivity", service["wall_conductivity"])
            cooling /= _effective_area_ratio(rows, h_shell, conductivity)
        thermal.trim_excess_area(rows, service, self._required_ua, condensing, cooling)


def _kapale_friction(rows: Candidates, reynolds: Array) -> Array:
    constant = np.where(reynolds <= 10_000, rows["kapale_low_re"], rows["kapale_high_re"])
    return math.exp(0.576) * reynolds**-0.19 + constant


def _coolant_friction(rows: Candidates, variant: Variant) -> Array:
    reynolds = rows["re_coolant"]
    match variant.enhancement:
        case "coiled_wire":
            return _coiled_wire_friction(rows)
        case "internal_fins":
            return thermal.turbulent_friction(reynolds) * rows["f_multiplier"]
        case "twisted_tape":
            return 4 * 0.0791 * reynolds**-0.25 * rows["f_multiplier"]
        case "helical_baffle":
            return rows["f_factor"] * reynolds ** rows["f_exponent"]
        case "external_fins":
            # Always positive: the spacing rule keeps the result between the two fits.
            inches = rows["shell_diameter"] / 0.0254
            wide = (0.0076 + 0.000166 * inches) * reynolds**-0.125
            narrow = (0.0016 + 5.8e-5 * np.minimum(inches, 23.25)) * reynolds**-0.157
            return 144 * (wide - 1.25 * (1 - rows["spacing_ratio"]) * (wide - narrow))
    if variant.tube_side == "cold":
        return thermal.turbulent_friction(reynolds)
    return _kapale_friction(rows, reynolds) if variant.vertical else thermal.kern_friction(reynolds)


def _tube_nusselt(rows: Candidates, variant: Variant, prandtl: float) -> Array:
    reynolds = rows["re_coolant"]
    match variant.enhancement:
        case "coiled_wire":
            return _coiled_wire_nusselt(rows, prandtl)
        case "internal_fins":
            smooth = thermal.gnielinski(reynolds, prandtl, rows["f_coolant"] / rows["f_multiplier"])
            return smooth * rows["nu_multiplier"]
        case "twisted_tape":
            return 0.023 * math.pow(prandtl, 0.4) * reynolds**0.8 * rows["nu_multiplier"]
    return 0.024 * math.pow(prandtl, 0.4) * reynolds**0.8


def _shell_j_factor(rows: Candidates, variant: Variant) -> Array:
    reynolds = rows["re_coolant"]
    match variant.enhancement:
        case "helical_baffle":
            return rows["j_factor"] * reynolds ** rows["j_exponent"]
        case "external_fins":
            widest_spacing = 0.08 * reynolds**0.6821 + 0.7 * reynolds**0.1772
            return 0.5 * (1 + rows["spacing_ratio"]) * widest_spacing
    return 0.36 * reynolds**0.55


def _effective_area_ratio(rows: Candidates, h_shell: Array, fin_conductivity: float) -> Array:
    """The finned area, weighted by its efficiency, over the bare area."""
    decay = np.sqrt(2 * h_shell / (fin_conductivity * EXTERNAL_FIN_THICKNESS))
    reach = decay * rows["effective_fin_height"]
    return rows["prime_area"] + rows["fin_area"] * np.tanh(reach) / reach


def _smooth_fanning(reynolds: Array) -> Array:
    return (1.58 * np.log(reynolds) - 3.28) ** -2


def _wire_shape(rows: Candidates) -> tuple[Array, Array, Array]:
    """Pitch and wire diameter over the bore, and the helix angle over a right angle."""
    return rows["wire_pitch_ratio"], rows["wire_height_ratio"], rows["wire_angle"] / 90


def _coiled_wire_friction(rows: Candidates) -> Array:
    """A power law up to Re = 30,000, then Ravigururajan and Bergles (1996)."""
    reynolds = rows["re_coolant"]
    pitch, height, angle = _wire_shape(rows)
    fanning = 9.35 * (pitch / height) ** -1.16 * reynolds**-0.217

    fast = reynolds > 30_000
    reynolds, pitch, height, angle = reynolds[fast], pitch[fast], height[fast], angle[fast]
    roughness = (
        reynolds ** (0.67 - 0.06 * pitch - 0.49 * angle)
        * height ** (1.37 - 0.157 * pitch)
        * pitch ** (-1.66e-6 * reynolds - 0.33 * angle)
        * angle ** (4.59 + 4.11e-6 * reynolds - 0.15 * pitch)
    )
    fanning[fast] = _smooth_fanning(reynolds) * (1 + (29.1 * roughness) ** (15 / 16)) ** (16 / 15)
    return 4 * fanning


def _coiled_wire_nusselt(rows: Candidates, prandtl: float) -> Array:
    """A power law up to Re = 80,000, then Ravigururajan and Bergles (1996)."""
    reynolds = rows["re_coolant"]
    pitch, height, angle = _wire_shape(rows)
    nusselt = 0.132 * math.pow(prandtl, 0.37) * pitch**-0.372 * reynolds**0.72

    fast = reynolds > 80_000
    reynolds, pitch, height, angle = reynolds[fast], pitch[fast], height[fast], angle[fast]
    half_fanning = _smooth_fanning(reynolds) / 2
    denominator = 1 + 12.7 * (prandtl ** (2 / 3) - 1) * np.sqrt(half_fanning)
    smooth = reynolds * prandtl * half_fanning / denominator
    gain = 2.64 * prandtl**-0.024 * reynolds**0.036 * height**0.212 * pitch**-0.21 * angle**0.29
    nusselt[fast] = smooth * (1 + gain**7) ** (1 / 7)
    return nusselt
