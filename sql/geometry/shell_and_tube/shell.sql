-- Grain: shell_diameter, bundle_clearance
-- The diametral clearance of a fixed-tubesheet bundle (Taborek 1983), unless it is stated.
SELECT
    grid_row,
    coalesce(bundle_clearance, 0.0128 + 0.0048 * shell_diameter) AS bundle_clearance
FROM grid
