-- Grain: run, name
WITH outcomes AS (
    SELECT
        services.run_id,
        services.list_position,
        services.name,
        services.changed_inputs,
        results.status,
        results.model,
        chosen.area_m2,
        chosen.capital_cost,
        chosen.annual_cost,
        -- Everything that a fabricator would be told.
        [
            results.model, chosen.tube_side, chosen.arrangement, chosen.variant, chosen.head,
            [
                chosen.units, chosen.tube_od, chosen.tube_wall, chosen.tube_length,
                chosen.shell_diameter, chosen.layout, chosen.pitch_ratio, chosen.tube_passes,
                chosen.baffles, chosen.baffle_cut, chosen.tube_count, chosen.bundle_clearance,
                chosen.tube_nozzle_nps, chosen.shell_nozzle_nps, chosen.inner_nps,
                chosen.outer_nps, chosen.hairpin_length, chosen.hairpins, chosen.branches,
                chosen.tube_parallel, chosen.annulus_parallel, chosen.wire_pitch,
                chosen.wire_diameter, chosen.fin_count, chosen.fin_height, chosen.fin_angle,
                chosen.tape_pitch, chosen.tape_thickness, chosen.fins_per_metre, chosen.helix_angle
            ]::VARCHAR
        ] AS construction
    FROM services
    INNER JOIN stored_results AS results ON services.result_key = results.result_key
    LEFT JOIN stored_designs AS chosen
        ON services.result_key = chosen.result_key AND chosen.design_role = 'chosen'
    QUALIFY
        row_number() OVER (
            PARTITION BY services.run_id, services.name ORDER BY services.list_position
        ) = 1
)

SELECT
    outcomes.run_id,
    runs.started_at,
    outcomes.name,
    CASE
        WHEN lag(outcomes.run_id) OVER by_name IS NULL THEN 'new'
        WHEN outcomes.status != lag(outcomes.status) OVER by_name THEN 'status'
        WHEN outcomes.construction IS DISTINCT FROM lag(outcomes.construction) OVER by_name
            THEN 'design'
        WHEN len(outcomes.changed_inputs) > 0 THEN 'inputs'
        ELSE 'none'
    END AS change_kind,
    outcomes.changed_inputs,
    outcomes.status,
    outcomes.model,
    outcomes.area_m2,
    outcomes.capital_cost,
    outcomes.annual_cost,
    lag(outcomes.run_id) OVER by_name AS previous_run_id,
    lag(outcomes.status) OVER by_name AS previous_status,
    lag(outcomes.area_m2) OVER by_name AS previous_area_m2
FROM outcomes
INNER JOIN runs ON outcomes.run_id = runs.run_id
WINDOW by_name AS (PARTITION BY outcomes.name ORDER BY outcomes.run_id)
