"""Runs the default engine, the dissertation's model and CP-SAT side by side, and prints a table.

python -m benchmarks.compare --folder CASES --plot benchmark.png
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from benchmarks.cases import COMPANY, FILES, GENERATED
from benchmarks.measure import measure
from benchmarks.report import HEADING, plot, row
from relay_planner import save
from relay_planner.solver.kernels.compiling import compile_all

SOLVERS = ("auto", "dissertation", "cp-sat")
#: On so many of the first cases, a peer that has no proof gets so many times as long.
_LONG_CASES, _LONGER = 2, 100


def main() -> None:
    cases = {case.name: case for case in (*FILES, *GENERATED, *COMPANY)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="CASE", help=f"default: all of {', '.join(cases)}")
    parser.add_argument("--folder", type=Path, default=Path(), help="holds the cases that are not shipped")
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS)
    parser.add_argument("--threads", type=int, default=os.cpu_count())
    parser.add_argument("--plot", type=Path, metavar="FILE.png")
    given = parser.parse_args()
    if unknown := set(given.names) - set(cases):
        parser.error(f"no such case: {', '.join(sorted(unknown))}")
    compile_all()
    print(HEADING, flush=True)
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        for case in (cases[name] for name in given.names or cases):
            if (problem := case.problem(given.folder)) is None:
                print(f"{case.name} is left out: its file is not in {given.folder}", file=sys.stderr)
                continue
            save(problem, path := Path(folder) / "problem.json")
            if case in (*GENERATED, *COMPANY):
                print(
                    row(case, measure(case.name, path, "auto", case.seconds, given.threads, case.target)),
                    flush=True,
                )
                continue
            for solver in given.solvers:
                for factor in (1, _LONGER) if case in FILES[:_LONG_CASES] and solver != "auto" else (1,):
                    runs.append(measure(case.name, path, solver, factor * case.seconds, given.threads))
                    print(row(case, runs[-1]), flush=True)
                    if runs[-1].status == "optimal":
                        break
            if given.plot and "auto" in given.solvers:
                plot(runs, given.plot)


if __name__ == "__main__":
    main()
