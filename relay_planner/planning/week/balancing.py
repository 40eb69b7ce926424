"""Among equal drivers, gives each duty to whoever has had the least of its kind."""

import math
from collections.abc import Sequence

from relay_planner.checking.report import Timeline
from relay_planner.checking.roster_report import RosterDay
from relay_planner.planning.sharing import share_out
from relay_planner.planning.week.loads import credits, daily_loads, load_of
from relay_planner.planning.week.outlooks import duty_worth
from relay_planner.solver.result import Result
from relay_planner.solver.steering import Steering
from relay_planner.values.plan import Plan
from relay_planner.values.records import Driver

#: What evenness counts for beside the outlooks, as a part of a duty's worth.
_WEIGHT = 0.002


def even_out(found: Result, steering: Steering, before: Sequence[RosterDay]) -> Plan:
    """The least sum of squares of the loads that keeps the outlooks."""
    problem = found.problem
    totals = credits(before[0].problem if before else problem, before)
    totals += daily_loads(before, len(problem.drivers)).sum(axis=1)
    had = {driver.id: total for driver, total in zip(problem.drivers, totals.tolist(), strict=True)}
    endings = {name: dict(outlook.endings) for name, outlook in steering.outlooks.items()}
    weight = _WEIGHT * duty_worth(problem)

    def regret(driver: Driver, duty: Timeline | None) -> float:
        outlook = steering.outlooks[driver.id]
        if duty is None:
            return outlook.idle
        holder = steering.outlooks[duty.driver.id]
        if (
            duty.start < steering.not_before.get(driver.id, duty.start)
            or duty.end > steering.not_after.get(driver.id, duty.end)
            or (outlook.works_on, outlook.ready_if_idle) != (holder.works_on, holder.ready_if_idle)
        ):
            return math.inf
        unevenness = sum(
            so_far * more for so_far, more in zip(had[driver.id], load_of(duty, duty.overnight), strict=True)
        )
        return outlook.duty + endings[driver.id].get(duty.end_city, 0.0) + weight * unevenness

    free = (driver for driver in problem.drivers if driver.id in steering.outlooks)
    return share_out(found.plan, found.report, free, regret)
