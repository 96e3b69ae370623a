-- Grain: tube_od, shell_diameter, layout, pitch_ratio, tube_passes, tube_count, bundle_clearance
-- Taborek 1983. psi_n, the share lost to pass lanes, is linear in the shell diameter
-- between the rows of its table and keeps the end values beyond them.
WITH brackets AS (
    SELECT
        grid.*,
        below.shell_diameter AS smaller,
        above.shell_diameter AS larger,
        coalesce(below.psi_n, above.psi_n) AS psi_smaller,
        coalesce(above.psi_n, below.psi_n) AS psi_larger
    FROM grid
    ASOF LEFT JOIN psi_n AS below
        ON grid.tube_passes = below.tube_passes AND grid.shell_diameter >= below.shell_diameter
    ASOF LEFT JOIN psi_n AS above
        ON grid.tube_passes = above.tube_passes AND grid.shell_diameter < above.shell_diameter
),

lanes AS (
    SELECT
        *,
        psi_smaller
        + (psi_larger - psi_smaller)
        * coalesce((shell_diameter - smaller) / (larger - smaller), 0) AS psi
    FROM brackets
)

SELECT
    grid_row,
    coalesce(
        tube_count,
        floor(
            0.78 * pow(shell_diameter - bundle_clearance - tube_od, 2)
            / (if(layout = 30, 0.866, 1) * pow(pitch_ratio * tube_od, 2))
            * (1 - psi)
            + 0.5
        )
    ) AS tube_count
FROM lanes
