-- Grain: tube_od
-- The longest unsupported span of a steel tube: straight lines through TEMA's table.
SELECT
    grid_row,
    least(68 * tube_od + 0.228, 52 * tube_od + 0.532, 3.175) AS permitted_span
FROM grid
