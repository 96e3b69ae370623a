-- Grain: tube_od, shell_diameter, layout, pitch_ratio, bundle_clearance, helix_angle
SELECT
    grid_row,
    0.5 * helix_spacing_ratio * shell_diameter * (
        bundle_clearance + (shell_diameter - bundle_clearance - tube_od) * (1 - 1 / pitch_ratio)
    ) AS helix_flow_area,
    if(layout = 30, 2 * sqrt(3), 4) / pi() * pow(pitch_ratio, 2) * tube_od
    - tube_od AS equivalent_diameter
FROM grid
