-- Grain: inner_nps
SELECT
    grid.grid_row,
    pipes.od_m AS tube_od,
    pipes.id_m AS tube_id,
    pi() / 4 * pow(pipes.id_m, 2) AS tube_flow_area,
    pipes.od_m / pipes.id_m AS diameter_ratio,
    pipes.od_m * ln(pipes.od_m / pipes.id_m) / 2 AS wall_thermal_length
FROM grid
INNER JOIN pipes ON grid.inner_nps = pipes.nps
