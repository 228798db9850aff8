"""`python -m core.cli`, the same as `conlab`."""

import sys

from core.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
