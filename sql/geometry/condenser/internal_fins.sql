-- Grain: tube_od, tube_wall, fin_count, fin_height, fin_angle
-- The geometric factors of Jensen and Vlakancic 1999 for micro-fins 0.7 mm thick.
WITH fins AS (
    SELECT
        grid_row,
        0.0007 / tube_id AS thickness,
        fin_height / tube_id AS height,
        fin_count * sin(radians(fin_angle)) / pi() AS spiral,
        (pi() / fin_count - thickness) * cos(radians(fin_angle)) AS groove,
        1 - if(
            height <= 0.02,
            1.577 * pow(spiral, 0.64) * pow(2 * height, 0.53) * pow(groove, 0.28),
            0.994 * pow(spiral, 0.89) * pow(2 * height, 0.44) * pow(groove, 0.41)
        ) AS core,
        1 / (1 - 4 * fin_count * height * thickness / pi()) AS blockage,
        (1 + 2 * fin_count * height / pi())
        * (1 - 0.059 * pow(spiral, -0.31) * pow(groove, -0.66)) AS surface
    FROM grid
)

SELECT
    grid_row,
    height AS fin_height_ratio,
    groove > 0 AND core > 0 AND surface > 0 AS fins_fit,
    pow(core, -0.5) * pow(blockage, 0.8) * surface AS fin_nusselt_gain,
    pow(core, -1.25) * pow(blockage, 1.75) AS fin_friction_gain
FROM fins
