# Deployments for a process work pool. docs/automation.md shows how to start one.
name: hxpipe

definitions:
  pool: &pool
    name: hxpipe
    job_variables:
      env:
        DO_NOT_TRACK: "1"

deployments:
  - name: nightly
    entrypoint: flows/nightly.py:design_services
    work_pool: *pool
    concurrency_limit: 1
    schedules:
      - cron: "0 2 * * *"
        timezone: UTC
    parameters:
      files: [examples/plant.csv]
      db: hxpipe.duckdb

  - name: cluster
    entrypoint: flows/cluster.py:design_on_cluster
    work_pool: *pool
    parameters:
      files: [examples/plant.csv]
      db: hxpipe.duckdb
      scheduler: tcp://127.0.0.1:8786
