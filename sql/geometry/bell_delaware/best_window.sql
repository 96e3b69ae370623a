-- Grain: tube_od, shell_diameter, bundle_clearance
-- The most that any of the baffle cuts can give, for bounding a shell before its cut is chosen.
SELECT
    grid.grid_row,
    max(baffle_window.j_cut) AS best_j_cut
FROM grid
INNER JOIN baffle_window
    ON
        grid.tube_od = baffle_window.tube_od
        AND grid.shell_diameter = baffle_window.shell_diameter
        AND grid.bundle_clearance = baffle_window.bundle_clearance
GROUP BY grid.grid_row
