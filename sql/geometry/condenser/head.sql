-- Grain: tube_od, pitch_ratio, head
-- The room that the rear head takes from the bundle (Cui et al.).
SELECT
    grid_row,
    CASE
        WHEN head = 'fixed' THEN 1
        WHEN head = 'floating' THEN 1.15
        WHEN pitch_ratio = 1.25 AND tube_od = 0.025 THEN 1.09
        ELSE 1.05
    END AS head_factor
FROM grid
