"""Plans rotations and rosters, each in a process of its own, and prints two tables.

python -m benchmarks.week --folder CASES [NAME ...]
"""

import argparse
import datetime
import multiprocessing
import resource
from dataclasses import dataclass, replace
from pathlib import Path

from relay_planner import load, plan_rotations, plan_week
from relay_planner.model.problem import Problem
from relay_planner.planning.week.planner import default_seconds
from relay_planner.solver.process import warm_up

_MONDAY = datetime.date(2027, 1, 4)
_ROTATIONS = (
    "| Case | Limit, s | Seconds | Cost a week | Uncovered | Bound | Gap "
    "| Drivers | Floor | Bases | Codes | MB |\n" + "|---" * 12 + "|"
)
_ROSTERS = (
    "| Case | Staff | Days | Planner | Seconds | Cost | Uncovered | Violations | Gap | Drivers used "
    "| Hours, least–most | MB |\n" + "|---" * 12 + "|"
)


@dataclass(frozen=True)
class Case:
    name: str
    #: For rotations: the time limit, and the gap at which they stop.
    seconds: float = 0
    gap: float = 0
    #: For a roster. The staff is multiplied by `staff`: 2 doubles it, and 0.5 keeps every other driver.
    days: int = 0
    staff: float = 1
    look_ahead: bool = True

    def problem(self, folder: Path) -> Problem:
        problem = load(next(folder.rglob(f"{self.name}.json"))).with_rules({"max_nights_away": 3})
        drivers = problem.drivers[:: max(1, round(1 / self.staff))]
        copies = (replace(d, id=f"{d.id}-{n}") for n in range(1, int(self.staff)) for d in drivers)
        return replace(problem, drivers=(*drivers, *copies))


CASES = (
    Case("made-up-60", 10),
    Case("made-up-107", 30),
    Case("made-up-500", 180, 0.01),
    Case("made-up-60-week", 180, 0.01),
    Case("flixbus-220-company", 180, 0.01),
    Case("made-up-60", days=28, staff=4),
    Case("made-up-60", days=28, staff=4, look_ahead=False),
    Case("made-up-107", days=28, staff=4),
    Case("made-up-60-week", days=14, staff=0.5),
)


def _megabytes() -> str:
    """Of this process and the solver's, each at its peak."""
    peaks = (resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return f"{sum(peaks) / 1024:,.0f}"


def _rotations(case: Case, problem: Problem) -> list[object]:
    found = plan_rotations(problem, time_limit=case.seconds, gap=case.gap)
    codes = [duty.code for rotation in found.rotations for duty in rotation.duties]
    return [
        f"{case.seconds:g}", f"{found.seconds:.0f}", f"{found.cost:,.0f}", len(found.report.uncovered),
        f"{found.lower_bound or 0:,.0f}", f"{found.gap or 0:.2%}", found.report.head_count,
        sum(count.floor for count in found.head_counts), len({each.home for each in found.rotations}),
        f"{len(set(codes))} for {len(codes):,}",
    ]  # fmt: skip


def _roster(case: Case, problem: Problem) -> list[object]:
    seconds = default_seconds(problem, case.days)
    found = plan_week(problem, _MONDAY, case.days, time_limit=seconds, look_ahead=case.look_ahead)
    report, hours = found.report, [one.work / 60 for one in found.report.drivers if one.work]
    return [
        len(problem.drivers), case.days, "tours" if case.look_ahead else "day by day", f"{found.seconds:.0f}",
        f"{found.cost:,.0f}", len(report.uncovered), len(report.violations),
        "none" if found.gap is None else f"{found.gap:.2%}", len(hours), f"{min(hours):.0f}–{max(hours):.0f}",
    ]  # fmt: skip


def _print_row(case: Case, folder: Path) -> None:
    cells = (_roster if case.days else _rotations)(case, case.problem(folder))
    print("|", " | ".join(map(str, [f"`{case.name}`", *cells, _megabytes()])), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="the cases to run (default: all)")
    parser.add_argument("--folder", type=Path, required=True, help="holds the files, at any depth")
    options = parser.parse_args()
    cases = [case for case in CASES if not options.names or case.name in options.names]
    # The kernels are compiled before anything is timed.
    compiling = warm_up()
    compiling.messages.get()
    compiling.close()
    context = multiprocessing.get_context("spawn")
    for heading, are_rosters in ((_ROTATIONS, False), (_ROSTERS, True)):
        print(f"\n{heading}", flush=True)
        for case in (case for case in cases if bool(case.days) == are_rosters):
            process = context.Process(target=_print_row, args=(case, options.folder))
            process.start()
            process.join()


if __name__ == "__main__":
    main()
