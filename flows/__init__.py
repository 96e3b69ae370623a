"""Deployments of the hxpipe flow for a Prefect work pool; prefect.yaml lists them."""
