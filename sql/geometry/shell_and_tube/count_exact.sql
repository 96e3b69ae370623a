-- Grain: tube_od, shell_diameter, layout, pitch_ratio, tube_passes, tube_count, bundle_clearance
-- The tubes that really fit in the bundle (Phadke 1984).
SELECT
    grid_row,
    phadke_tube_count(
        shell_diameter - bundle_clearance, tube_od, pitch_ratio * tube_od, tube_passes, layout
    ) AS tubes_that_fit,
    coalesce(tube_count, tubes_that_fit) AS tube_count
FROM grid
