"""`python -m relay_planner` is the same as `relay-planner`."""

import sys

from relay_planner.cli import main

if __name__ == "__main__":
    sys.exit(main())
