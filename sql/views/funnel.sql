-- Grain: run, service, trim that removed candidates
SELECT
    services.run_id,
    services.name,
    stored_trims.* EXCLUDE (result_key)
FROM services
INNER JOIN stored_trims ON services.result_key = stored_trims.result_key
