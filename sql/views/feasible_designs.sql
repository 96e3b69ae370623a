-- Grain: run, service, feasible design; filled by run --keep feasible
SELECT
    services.run_id,
    services.name,
    stored_designs.* EXCLUDE (result_key, design_role, rank)
FROM services
INNER JOIN stored_designs ON services.result_key = stored_designs.result_key
WHERE stored_designs.design_role = 'feasible'
