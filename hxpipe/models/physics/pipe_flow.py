"""The inside of a plain tube or pipe, from laminar to turbulent flow."""

from polars import Expr

from hxpipe.models.declarations import Validity, quantity
from hxpipe.models.physics import correlations


@quantity()
def tube_friction(re_tube: Expr) -> Expr:
    return correlations.tube_friction_any_regime(re_tube)


@quantity(source="Gnielinski 1976")
def tube_turbulent_nusselt(re_tube: Expr, tube_prandtl: Expr, tube_friction: Expr) -> Expr:
    return correlations.gnielinski(re_tube, tube_prandtl, tube_friction)


@quantity(unit="W/m2/K")
def h_tube_isothermal(
    re_tube: Expr,
    tube_prandtl: Expr,
    tube_turbulent_nusselt: Expr,
    tube_id: Expr,
    entry_length: Expr,
    tube_conductivity: Expr,
) -> Expr:
    nusselt = correlations.nusselt_any_regime(
        re_tube, tube_prandtl, tube_turbulent_nusselt, tube_id / entry_length
    )
    return nusselt * (tube_conductivity / tube_id)


def validity(side: str) -> tuple[Validity, ...]:
    """The ranges of the correlations above, on the tube side or in an annulus."""
    return (
        Validity(f"re_{side}", "Gnielinski", 3e3, 5e6, applies_above=correlations.TURBULENT_ABOVE),
        Validity(f"{side}_prandtl", "Gnielinski", 0.5, 2000),
    )
