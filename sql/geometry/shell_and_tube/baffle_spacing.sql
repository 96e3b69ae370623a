-- Grain: tube_length, baffles
SELECT
    grid_row,
    tube_length / (baffles + 1) AS baffle_spacing
FROM grid
