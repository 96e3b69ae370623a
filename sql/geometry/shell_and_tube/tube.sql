-- Grain: tube_od, tube_wall
-- A wall that is not stated is the usual gauge of the nearest standard tube.
WITH walls AS (
    SELECT
        grid.grid_row,
        grid.tube_od,
        coalesce(
            grid.tube_wall, arg_min(tube_gauges.wall_m, abs(tube_gauges.od_m - grid.tube_od))
        ) AS tube_wall
    FROM grid
    CROSS JOIN tube_gauges
    GROUP BY grid.grid_row, grid.tube_od, grid.tube_wall
)

SELECT
    grid_row,
    tube_wall,
    tube_od - 2 * tube_wall AS tube_id,
    tube_od / tube_id AS diameter_ratio,
    tube_od * ln(diameter_ratio) / 2 AS wall_thermal_length
FROM walls
