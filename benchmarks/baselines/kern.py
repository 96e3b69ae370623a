"""Shell-and-tube exchangers by Kern's method, after Goncalves (2019), chapters 2 and 3."""

import math

import numpy as np

from . import thermal
from .thermal import Objective, SensibleDuty, Service, Stream
from .trimming import Array, Candidates, Grid, Range, cross, least

SHELL_DIAMETERS = (0.7874, 0.8382, 0.889, 0.9398, 0.9906, 1.0668, 1.143, 1.2192, 1.3716, 1.524)
DEFAULT_LIMITS: dict[str, Range] = {
    "f_correction": (0, 1),
    "tube_velocity": (1, 3),
    "tube_reynolds": (1e4, math.inf),
    "shell_velocity": (0.5, 2),
    "shell_reynolds": (2e3, math.inf),
}


class Baseline:
    """Set trimming over the thesis's 168,000 candidates per allocation."""

    def __init__(self) -> None:
        self._grid = _build_grid()

    def solve(self, service: Service) -> float | None:
        """The least objective, or None if no candidate is feasible."""
        duty = SensibleDuty(service)
        return least(
            _feasible_objectives(Candidates(self._grid), service, duty, tube, shell)
            for tube, shell in duty.allocations(service)
        )


def _build_grid() -> Grid:
    catalogue = cross(
        {},
        tube_od=(0.01905, 0.0254, 0.03175, 0.0381, 0.0508),
        tube_wall=(0.00165,),
        tube_length=(1.2195, 1.8293, 2.439, 3.0488, 3.6585, 4.8768, 6.0976),
        shell_diameter=SHELL_DIAMETERS,
        layout=(30, 90),
        pitch_ratio=(1.25, 1.33, 1.5),
        tube_passes=(1, 2, 4, 6),
        baffles=range(1, 21),
    )
    rows = thermal.trim_shell_proportions(catalogue)
    coverage = np.where(rows["tube_passes"] == 1, 0.93, 0.90)
    cell = np.where(rows["layout"] == 30, 0.866, 1.0) * rows["pitch"] ** 2
    # The published tube counts need 0.785, not pi/4.
    thermal.add_tubes(rows, 0.785 * coverage * rows["shell_diameter"] ** 2 / cell)
    thermal.add_kern_shell(rows)
    rows["return_losses"] = thermal.return_losses(rows["tube_passes"])
    return rows.to_grid()


def _feasible_objectives(
    rows: Candidates, service: Service, duty: SensibleDuty, tube: Stream, shell: Stream
) -> Array:
    limits = thermal.read_limits(service, DEFAULT_LIMITS)
    rows.trim("v_tube", tube.volume_flow / rows["tube_flow_area"], limits["tube_velocity"])
    rows.trim("v_shell", shell.volume_flow / rows["shell_flow_area"], limits["shell_velocity"])
    rows.trim("re_tube", tube.reynolds(rows["v_tube"], rows["tube_id"]), limits["tube_reynolds"])
    re_shell = shell.reynolds(rows["v_shell"], rows["equivalent_diameter"])
    rows.trim("re_shell", re_shell, limits["shell_reynolds"])
    thermal.trim_shell_correction(rows, duty, limits["f_correction"])

    heads = thermal.kern_friction(rows["re_shell"]) * rows["shell_path_ratio"]
    rows.trim("dp_shell", heads * shell.velocity_head(rows["v_shell"]), shell.dp_limits)
    friction = thermal.turbulent_friction(rows["re_tube"])
    heads = friction * rows["tube_path_ratio"] + rows["return_losses"]
    rows.trim("dp_tube", heads * tube.velocity_head(rows["v_tube"]), tube.dp_limits)

    # Dittus-Boelter's exponent depends on whether the stream is heated or cooled.
    nu_tube = 0.023 * tube.prandtl ** (0.4 if tube.is_cold else 0.3) * rows["re_tube"] ** 0.8
    nu_shell = 0.36 * shell.prandtl ** (1 / 3) * rows["re_shell"] ** 0.55
    thermal.trim_excess_area(
        rows,
        service,
        duty.watts / duty.lmtd / rows["f_correction"],
        rows["tube_id"] / (nu_tube * tube.conductivity) + tube.fouling,
        rows["equivalent_diameter"] / (nu_shell * shell.conductivity) + shell.fouling,
    )
    return Objective(service).evaluate(rows, {"dp_tube": tube, "dp_shell": shell})
