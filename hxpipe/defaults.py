"""Defaults that the command line shows in its help, and so must know without heavy imports."""

DEFAULT_STORE = "hxpipe.duckdb"
DEFAULT_TOP = 5
DEFAULT_WAIT = 30.0
"""Seconds for which a run waits for a store that another program holds."""
DEFAULT_DASHBOARD_PORT = 8501
DATASHEET_WORKBOOK = "datasheets.xlsx"
