-- Grain: layout
-- Where the layout's rows begin in the tube-bank table, which is sorted by layout and Re.
SELECT
    grid.grid_row,
    count(tube_bank.layout) AS first_band
FROM grid
LEFT JOIN tube_bank ON grid.layout > tube_bank.layout
GROUP BY grid.grid_row
