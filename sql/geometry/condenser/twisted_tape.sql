-- Grain: tube_od, tube_wall, tape_pitch, tape_thickness
-- The geometric factors of Manglik and Bergles 1993.
WITH ratios AS (
    SELECT
        grid_row,
        tape_pitch / tube_id AS twist_ratio,
        tape_thickness / tube_id AS thickness,
        pi() / (pi() - 4 * thickness) AS blockage,
        (pi() + 2 - 2 * thickness) / (pi() - 4 * thickness) AS wetting
    FROM grid
)

SELECT
    grid_row,
    twist_ratio,
    4 * thickness < pi() AS tape_fits,
    blockage * sqrt(1 + pow(pi() / (2 * twist_ratio), 2)) AS swirl_gain,
    (1 + 0.769 / twist_ratio) * pow(blockage, 0.8) * pow(wetting, 0.2) AS tape_nusselt_gain,
    (1 + 2.752 * pow(twist_ratio, -1.29))
    * pow(blockage, 1.75) * pow(wetting, 1.25) AS tape_friction_gain
FROM ratios
