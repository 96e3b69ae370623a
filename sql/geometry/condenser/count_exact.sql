-- Grain: tube_od, shell_diameter, layout, pitch_ratio, tube_passes, tube_count, bundle_clearance,
--        head
-- Phadke 1984 for a fixed tubesheet; other heads lose the share that Cui et al. give them.
SELECT
    grid_row,
    floor(
        phadke_tube_count(
            shell_diameter - bundle_clearance, tube_od, pitch_ratio * tube_od, tube_passes, layout
        ) / head_factor
    ) AS tubes_that_fit,
    coalesce(tube_count, tubes_that_fit) AS tube_count
FROM grid
