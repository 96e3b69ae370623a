-- Grain: inner_nps, outer_nps
SELECT
    grid.grid_row,
    pipes.od_m AS outer_od,
    pipes.id_m AS outer_id,
    pipes.id_m - grid.tube_od AS equivalent_diameter,
    pi() / 4 * (pow(pipes.id_m, 2) - pow(grid.tube_od, 2)) AS shell_flow_area
FROM grid
INNER JOIN pipes ON grid.outer_nps = pipes.nps
