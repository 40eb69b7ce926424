"""Plans weeks with the look ahead and day by day, and prints a table.

python -m benchmarks.week --folder CASES [NAME ...]
"""

import argparse
import datetime
from dataclasses import dataclass, field, replace
from pathlib import Path

from relay_planner import load, solve
from relay_planner.model.problem import Problem
from relay_planner.planning.week.planner import WeekResult, default_seconds, plan_week

_MONDAY = datetime.date(2027, 1, 4)
_HEADING = (
    "| Case | Days | Planner | Seconds | Uncovered | Violations | Cost | Nights away | Rests away "
    "| Hours, least–most | Deviation |\n" + "|---" * 11 + "|"
)


@dataclass(frozen=True)
class Week:
    name: str
    file: str
    days: int
    #: The staff is multiplied by this: 2 doubles it, and 0.5 keeps every other driver.
    staff: float = 1
    rules: dict[str, int] = field(default_factory=dict)

    def problem(self, folder: Path) -> Problem:
        problem = load(next(folder.rglob(f"{self.file}.json")))
        drivers = problem.drivers[:: max(1, round(1 / self.staff))]
        copies = (replace(d, id=f"{d.id}-{n}") for n in range(1, int(self.staff)) for d in drivers)
        return replace(problem, drivers=(*drivers, *copies), rules=replace(problem.rules, **self.rules))


WEEKS = (
    Week("made-up-60-week", "made-up-60-week", 7),
    Week("made-up-60-week", "made-up-60-week", 14),
    Week("half-staff", "made-up-60-week", 14, staff=0.5),
    Week("made-up-500-doubled", "made-up-500", 7, staff=2),
)


def _row(week: Week, planner: str, result: WeekResult) -> str:
    report, spread = result.report, result.report.spread
    rests_away = sum(not rest.at_home for driver in report.drivers for rest in driver.weekly_rests)
    return (
        f"| `{week.name}` | {week.days} | {planner} | {result.seconds:.0f} | {len(report.uncovered)} "
        f"| {len(report.violations)} | {report.cost:,.0f} | {report.nights_away:,} | {rests_away} "
        f"| {spread.least / 60:.0f}–{spread.most / 60:.0f} | {spread.deviation / 60:.1f} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="the cases to run (default: all)")
    parser.add_argument("--folder", type=Path, required=True, help="holds the files, at any depth")
    options = parser.parse_args()
    weeks = [week for week in WEEKS if not options.names or week.name in options.names]
    # The kernels are compiled before anything is timed.
    solve(WEEKS[0].problem(options.folder), iterations=0)
    print(_HEADING)
    for week in weeks:
        problem = week.problem(options.folder)
        seconds = default_seconds(problem, week.days)
        for planner, look_ahead in (("week", True), ("day by day", False)):
            result = plan_week(problem, _MONDAY, week.days, time_limit=seconds, look_ahead=look_ahead)
            print(_row(week, planner, result), flush=True)


if __name__ == "__main__":
    main()
