"""Every design choice that a catalogue or a `[search]` table can list."""

from dataclasses import dataclass
from typing import Literal

from hxpipe.models.declarations import Value


@dataclass(frozen=True)
class Axis:
    """`low` and `high` bound what is believable, so that a slip of units is caught."""

    meaning: str
    kind: Literal["length", "number", "angle", "count", "word"]
    low: float = 0
    high: float = 0
    choices: tuple[Value, ...] = ()
    """The only values allowed, in order of preference."""
    default: tuple[Value, ...] = ()
    """Used when a catalogue omits the axis; `None` leaves the value to the geometry."""
    rated_as: Value = None
    """Assumed for an existing exchanger that does not state it."""


ARRANGEMENTS = ("series", "parallel", "series_parallel", "parallel_series")
ENHANCEMENTS = (
    "none",
    "coiled_wire",
    "internal_fins",
    "twisted_tape",
    "external_fins",
    "helical_baffle",
)
PIPE_SIZES = (0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6)
_DERIVED = (None,)

AXES = {
    "tube_side": Axis("Stream in the tubes", "word", choices=("cold", "hot")),
    "units": Axis("Identical shells", "count", 1, 50, default=(1,), rated_as=1),
    "arrangement": Axis(
        "Arrangement of the shells, hot stream first",
        "word",
        choices=ARRANGEMENTS,
        default=ARRANGEMENTS,
    ),
    "tube_od": Axis("Tube outside diameter", "length", 0.003, 0.2),
    "tube_wall": Axis("Tube wall thickness", "length", 0.0001, 0.02, default=_DERIVED),
    "tube_length": Axis("Tube length", "length", 0.1, 30),
    "shell_diameter": Axis("Shell inside diameter", "length", 0.05, 5),
    "layout": Axis("Tube layout angle", "angle", choices=(30, 45, 90)),
    "pitch_ratio": Axis("Tube pitch over tube diameter", "number", 1.01, 3),
    "tube_passes": Axis("Tube passes", "count", choices=(1, *range(2, 18, 2))),
    "baffles": Axis("Baffles", "count", 1, 500),
    "baffle_cut": Axis("Baffle cut over shell diameter", "number", 0.05, 0.49, default=(0.25,)),
    "tube_count": Axis("Tubes in one shell", "count", 1, 100_000, default=_DERIVED),
    "bundle_clearance": Axis(
        "Shell diameter less bundle diameter", "length", 0.001, 0.5, default=_DERIVED
    ),
    "inner_nps": Axis("Nominal size of the inner pipe, in", "number", choices=PIPE_SIZES),
    "outer_nps": Axis("Nominal size of the outer pipe, in", "number", choices=PIPE_SIZES),
    "hairpin_length": Axis("Length of both legs of a hairpin", "length", 0.1, 40),
    "hairpins": Axis("Hairpins in series in one unit", "count", 1, 200),
    "branches": Axis("Branches in parallel", "count", 1, 200, rated_as=1),
    "tube_parallel": Axis("Tube-side paths in one branch", "count", 1, 200, rated_as=1),
    "annulus_parallel": Axis("Annulus paths in one branch", "count", 1, 200, rated_as=1),
    "orientation": Axis(
        "Position of the shell",
        "word",
        choices=("horizontal", "vertical"),
        default=("horizontal", "vertical"),
    ),
    "enhancement": Axis(
        "Device on the coolant's side",
        "word",
        choices=ENHANCEMENTS,
        default=ENHANCEMENTS,
        rated_as="none",
    ),
    "head": Axis("Rear head", "word", choices=("fixed", "floating", "u_tube"), default=("fixed",)),
    "wire_pitch": Axis("Pitch of the coiled wire", "length", 0.001, 0.5),
    "wire_diameter": Axis("Diameter of the coiled wire", "length", 0.0001, 0.02),
    "fin_count": Axis("Internal fins in one tube", "count", 1, 200),
    "fin_height": Axis("Height of the internal fins", "length", 0.00005, 0.01),
    "fin_angle": Axis("Helix angle of the internal fins", "angle", 1, 89),
    "tape_pitch": Axis("Length of a half turn of the twisted tape", "length", 0.005, 2),
    "tape_thickness": Axis("Thickness of the twisted tape", "length", 0.0001, 0.02),
    "fins_per_metre": Axis("External fins on a metre of tube", "number", 1, 3000),
    "helix_angle": Axis("Angle of the helical baffle", "angle", choices=(20, 30, 40, 50)),
}
