-- Grain: run, service, rule, operating case
SELECT
    services.run_id,
    services.name,
    stored_limits.* EXCLUDE (result_key)
FROM services
INNER JOIN stored_limits ON services.result_key = stored_limits.result_key
