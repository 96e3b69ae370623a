-- Grain: tube_od, layout, pitch_ratio
-- Kern 1950. A rotated square counts as a square.
SELECT
    grid_row,
    if(layout = 30, 3.46, 4) * pow(pitch_ratio * tube_od, 2) / (pi() * tube_od)
    - tube_od AS equivalent_diameter
FROM grid
