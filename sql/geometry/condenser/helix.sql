-- Grain: helix_angle
SELECT
    grid.grid_row,
    fits.j_coefficient,
    fits.j_exponent,
    fits.f_coefficient,
    fits.f_exponent,
    sqrt(2) * tan(radians(grid.helix_angle)) AS helix_spacing_ratio
FROM grid
INNER JOIN helical_fits AS fits ON grid.helix_angle = fits.helix_angle
