-- Grain: tube_od, shell_diameter, layout, pitch_ratio, bundle_clearance, fins_per_metre
-- Low fins on a root of diameter tube_od (Serth 2007). Area ratios are to the bare tube.
WITH fins AS (
    SELECT
        *,
        0.001841::DOUBLE AS height,
        0.000317::DOUBLE AS thickness,
        pitch_ratio * tube_od AS pitch,
        tube_od + 2 * height AS tip,
        sqrt(
            pow(tube_od, 2) + 4 * fins_per_metre * height * thickness * (tube_od + height)
        ) AS effective_od
    FROM grid
)

SELECT
    grid_row,
    thickness AS fin_thickness,
    (height + thickness / 2) * (1 + 0.35 * ln(tip / tube_od)) AS fin_reach,
    bundle_clearance
    + (shell_diameter - bundle_clearance - effective_od) * (1 - effective_od / pitch)
    - 2 * fins_per_metre * height * thickness AS shell_flow_width,
    if(layout = 30, 2 * sqrt(3), 4) / pi() * pow(pitch, 2) / effective_od
    - effective_od AS equivalent_diameter,
    fins_per_metre * ((pow(tip, 2) - pow(tube_od, 2)) / 2 + tip * thickness)
    / tube_od AS fin_area_ratio,
    1 - fins_per_metre * thickness AS root_area_ratio,
    tip < pitch AND root_area_ratio > 0 AS fins_have_room
FROM fins
