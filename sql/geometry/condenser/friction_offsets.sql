-- Grain: layout, pitch_ratio
-- Kapale and Chand's constant up to and above Re = 1e4: linear in the pitch ratio between
-- the rows of its table, with the end values beyond them.
WITH neighbours AS (
    SELECT
        *,
        lag(pitch_ratio) OVER by_pitch AS tighter,
        lead(pitch_ratio) OVER by_pitch AS wider
    FROM kapale_chand
    WINDOW by_pitch AS (PARTITION BY layout ORDER BY pitch_ratio)
),

weights AS (
    SELECT
        grid.grid_row,
        known.offset_low,
        known.offset_high,
        greatest(0, least(
            1,
            (grid.pitch_ratio - known.tighter) / (known.pitch_ratio - known.tighter),
            (known.wider - grid.pitch_ratio) / (known.wider - known.pitch_ratio)
        )) AS weight
    FROM grid
    INNER JOIN neighbours AS known ON if(grid.layout = 30, 30, 90) = known.layout
)

SELECT
    grid_row,
    sum(weight * offset_low) AS friction_offset_low,
    sum(weight * offset_high) AS friction_offset_high
FROM weights
GROUP BY grid_row
