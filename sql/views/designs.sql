-- Grain: run, service
SELECT
    services.run_id,
    services.list_position,
    services.name,
    results.model,
    results.status,
    chosen.* EXCLUDE (result_key, design_role, rank, model),
    results.* EXCLUDE (model, status, document, quantities),
    services.source_file
FROM services
INNER JOIN stored_results AS results ON services.result_key = results.result_key
LEFT JOIN stored_designs AS chosen
    ON services.result_key = chosen.result_key AND chosen.design_role = 'chosen'
