"""Small days with plans written by hand, and a solve that needs no process."""

from dataclasses import replace

from relay_planner.checking.checker import check
from relay_planner.planning import crew_size
from relay_planner.planning.scenarios import solving
from relay_planner.solver.result import Result, StoppedBy
from tests.solver.in_process import run
from tests.support import plan, problem

#: Two coaches meet in B. With a relay both drivers sleep at home, for 1,802. Without, it is 2,760.
MEETING = problem(["A 300, B 400 410, C 510", "C 300, B 400 410, A 510"], "AC")
RELAY, THROUGH = plan("0.0 1.1", "1.0 0.1"), plan("0.0 0.1", "1.0 1.1")


def result(day, duties, bound=None, **more):
    return Result(problem=day, plan=duties, report=check(day, duties), lower_bound=bound, **more)


def proven(day, duties):
    found = result(day, duties, stopped_by=StoppedBy.PROOF, engine="auto", solver="highs")
    return replace(found, lower_bound=found.cost, uncovered_bound=len(found.report.uncovered))


def solve_in_process(monkeypatch):
    def solve(day, **_):
        found, _ = run(day)
        return result(
            day,
            found.plan,
            found.lower_bound,
            uncovered_bound=found.uncovered_bound,
            stopped_by=found.stopped_by,
        )

    for module in (solving, crew_size):
        monkeypatch.setattr(module, "solve", solve)
