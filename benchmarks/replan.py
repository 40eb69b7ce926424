"""Times a re-plan at 09:40 after each kind of event: `python -m benchmarks.replan PROBLEM ...`."""

import argparse
import time
from dataclasses import replace
from pathlib import Path

from relay_planner import load, solve
from relay_planner.planning.replanning.events import Added, Cancelled, Event, Late, Sick
from relay_planner.planning.replanning.replan import replan
from relay_planner.solver.result import Result

_NOW = 9 * 60 + 40


def _events(result: Result) -> dict[str, Event]:
    """They befall the driver on duty who has most still to do, and the first trip to leave after 10:00."""
    on_duty = (duty for duty in result.report.timelines if duty.start <= _NOW)
    later = (trip for trip in result.problem.trips if (trip.stops[0].depart or 0) > _NOW + 20)
    trip = min(later, key=lambda trip: trip.stops[0].depart or 0)
    return {
        "Sick": Sick(max(on_duty, key=lambda duty: duty.end).driver.id),
        "45 min late": Late(trip.id, 45),
        "Cancelled": Cancelled(trip.id),
        "Added": Added(replace(trip, id=f"{trip.id} extra")),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="+", type=Path)
    print("| Case | Event | Seconds | Duties changed | Uncovered | Violations |\n" + "|---" * 6 + "|")
    for path in parser.parse_args().problems:
        result = solve(load(path), time_limit=20)
        for name, event in _events(result).items():
            started = time.perf_counter()
            outcome = replan(result.problem, result.plan, _NOW, [event])
            seconds, report = time.perf_counter() - started, outcome.result.report
            print(
                f"| `{path.stem}` | {name} | {seconds:.1f} | {len(outcome.changed)} "
                f"| {len(report.uncovered)} | {len(report.violations)} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
