-- Grain: run, service, operating case
SELECT
    services.run_id,
    services.name,
    stored_cases.* EXCLUDE (result_key)
FROM services
INNER JOIN stored_cases ON services.result_key = stored_cases.result_key
