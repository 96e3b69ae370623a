-- Grain: tube_od, shell_diameter, layout, pitch_ratio, tube_passes, tube_count
-- Kakac et al. 2012. The published counts need 0.785 as it stands, not pi / 4.
SELECT
    grid_row,
    coalesce(
        tube_count,
        floor(
            0.785 * if(tube_passes = 1, 0.93, 0.90) * pow(shell_diameter, 2)
            / (if(layout = 30, 0.866, 1) * pow(pitch_ratio * tube_od, 2))
            + 0.5
        )
    ) AS tube_count
FROM grid
