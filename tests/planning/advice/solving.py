"""Results without the solver's process."""

from relay_planner.checking.checker import check
from relay_planner.solver.result import Result
from tests.solver.in_process import run
from tests.support import plan


def solved(day, **_):
    found, report = run(day)
    bounds = {"lower_bound": min(found.lower_bound, report.cost), "uncovered_bound": found.uncovered_bound}
    return Result(problem=day, plan=found.plan, report=report, **bounds)


def by_hand(day, *duties):
    return Result(problem=day, plan=plan(*duties), report=check(day, plan(*duties)))
