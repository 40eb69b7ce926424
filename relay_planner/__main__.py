"""`python -m relay_planner` is the same as `relay-planner`. The installed programs start here too."""

import sys

from relay_planner.solver.process import WORKER_FLAG

if __name__ == "__main__":
    if sys.argv[1:] == [WORKER_FLAG]:
        from relay_planner.solver import worker

        worker.main()
    else:
        from relay_planner.cli import main

        sys.exit(main())
