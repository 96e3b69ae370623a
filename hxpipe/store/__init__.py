"""The DuckDB store of results. No other code opens it."""
