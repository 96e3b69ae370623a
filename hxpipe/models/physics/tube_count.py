"""The exact number of tubes in a bundle, for the geometry SQL to call."""


def phadke_tube_count(
    bundle_diameter: float, tube_od: float, pitch: float, tube_passes: float, layout: float
) -> float:
    """Phadke 1984: count the lattice points in the circle and clear the pass lanes."""
    from ht.hx import Ntubes_Phadkeb  # Slow to import, and the papers' catalogues never need it.

    try:
        return float(Ntubes_Phadkeb(bundle_diameter, tube_od, pitch, int(tube_passes), layout))
    except TypeError:
        # ht takes the root of a negative number when a pass lane falls outside a tiny bundle.
        return 0.0
