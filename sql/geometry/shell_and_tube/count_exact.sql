-- Grain: tube_od, shell_diameter, layout, pitch_ratio, tube_passes, tube_count, bundle_clearance
-- The tubes that really fit in the bundle (Phadke 1984).
SELECT
    grid_row,
    coalesce(
        tube_count,
        phadke_tube_count(
            shell_diameter - bundle_clearance, tube_od, pitch_ratio * tube_od, tube_passes, layout
        )
    ) AS tube_count
FROM grid
