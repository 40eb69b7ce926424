"""`python -m relay_planner` is the same as `relay-planner`. The installed programs start here too."""

import os
import sys

from relay_planner.solver.process import WORKER_FLAG

if __name__ == "__main__":
    if sys.argv[1:] == [WORKER_FLAG]:
        from relay_planner.solver import worker

        worker.main()
    else:
        from relay_planner.cli import main

        # Windows gives none to a program without a console.
        for name in ("stdout", "stderr"):
            if getattr(sys, name) is None:
                setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115
        sys.exit(main())
