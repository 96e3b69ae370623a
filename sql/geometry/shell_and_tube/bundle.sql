-- Grain: tube_od, shell_diameter, layout, pitch_ratio, tube_passes, tube_count, bundle_clearance,
--        tube_wall, head
SELECT
    grid_row,
    tube_count / tube_passes * pi() / 4 * tube_id * tube_id AS tube_flow_area,
    tube_count * pi() * tube_od AS area_per_length,
    tube_id > 0 AND tube_count >= tube_passes AS bundle_is_buildable
FROM grid
