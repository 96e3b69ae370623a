-- Grain: tube_od, shell_diameter, layout, pitch_ratio, tube_passes, tube_count
-- A vendor's counts. A bundle that the vendor does not list has no tubes.
SELECT
    grid.grid_row,
    coalesce(grid.tube_count, vendor.tube_count, 0) AS tube_count
FROM grid
LEFT JOIN vendor_tube_counts AS vendor
    ON
        grid.tube_od = vendor.tube_od
        AND grid.shell_diameter = vendor.shell_diameter
        AND grid.layout = vendor.layout
        AND grid.pitch_ratio = vendor.pitch_ratio
        AND grid.tube_passes = vendor.tube_passes
