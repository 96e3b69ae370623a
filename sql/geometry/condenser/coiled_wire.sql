-- Grain: tube_od, tube_wall, wire_pitch, wire_diameter
-- wire_roughness is the geometric factor in the Nusselt number of Ravigururajan and Bergles 1996.
SELECT
    grid_row,
    wire_pitch / tube_id AS wire_pitch_ratio,
    wire_diameter / tube_id AS wire_height_ratio,
    degrees(atan(pi() / wire_pitch_ratio)) AS wire_angle,
    pow(wire_height_ratio, 0.212) * pow(wire_pitch_ratio, -0.21)
    * pow(wire_angle / 90, 0.29) AS wire_roughness
FROM grid
