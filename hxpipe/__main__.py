"""`python -m hxpipe`."""

import sys

from hxpipe.cli import main

if __name__ == "__main__":
    sys.exit(main())
