"""The script that Streamlit runs for each visitor: `app.py STORE UNITS`."""

import sys
from pathlib import Path

from hxpipe.dashboard.frame import show

show(Path(sys.argv[1]), "us" if sys.argv[2] == "us" else "si")
