-- Grain: run, service, rank
SELECT
    services.run_id,
    services.name,
    stored_designs.* EXCLUDE (result_key, design_role)
FROM services
INNER JOIN stored_designs ON services.result_key = stored_designs.result_key
WHERE stored_designs.design_role = 'alternative'
