-- Grain: tube_od, shell_diameter, layout, pitch_ratio, tube_passes, tube_count, head
-- Cui et al., equation SB6, with the shell sizes that their published counts need.
WITH factors AS (
    SELECT
        *,
        if(layout = 30, 0.866, 1) AS layout_factor,
        CASE
            WHEN tube_passes = 1 THEN 1.08
            WHEN tube_passes = 2 THEN 1.11
            WHEN shell_diameter <= 0.635 THEN 1.45
            ELSE 1.18
        END AS pass_factor
    FROM grid
)

SELECT
    grid_row,
    coalesce(
        tube_count,
        floor(
            pi() * pow(shell_diameter, 2)
            / (4 * pow(pitch_ratio * tube_od, 2) * layout_factor * pass_factor * head_factor)
            + 0.5
        )
    ) AS tube_count
FROM factors
