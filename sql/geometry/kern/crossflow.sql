-- Grain: shell_diameter, pitch_ratio
-- The open width of the middle tube row (Kern 1950).
SELECT
    grid_row,
    shell_diameter * (1 - 1 / pitch_ratio) AS shell_flow_width
FROM grid
