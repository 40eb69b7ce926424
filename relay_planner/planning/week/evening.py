"""Among equal drivers, gives each duty to whoever has had the least of its kind."""

import math
from collections.abc import Sequence

from relay_planner.checking.report import Timeline
from relay_planner.checking.roster_report import RosterDay
from relay_planner.model.plan import Plan
from relay_planner.model.problem import Driver
from relay_planner.planning.sharing import share_out
from relay_planner.planning.week.outlooks import duty_worth
from relay_planner.solver.result import Result
from relay_planner.solver.steering import Steering

#: What evenness counts for beside the outlooks, as a part of a duty's worth.
_WEIGHT = 0.002
#: Leave counts as this much of a regular day, so that nobody has to catch up on it.
_LEAVE = 0.7


def even_out(found: Result, steering: Steering, before: Sequence[RosterDay]) -> Plan:
    """Least squares of work, overtime and nights away, each in its own unit, and the outlooks kept."""
    problem, rules = found.problem, found.problem.rules
    day, overtime = max(1, rules.regular_minutes), max(1, rules.max_overtime)

    def load(duty: Timeline) -> tuple[float, float, float]:
        return duty.work / day, duty.overtime / overtime, float(duty.overnight)

    had = {
        driver.id: [sum(duty.work for duty in driver.earlier) / day, 0.0, float(driver.nights_away)]
        for driver in (before[0].problem if before else problem).drivers
    }
    for past in before:
        for duty in past.report.timelines:
            had[duty.driver.id][0] += load(duty)[0]
            had[duty.driver.id][1] += load(duty)[1]
        for night in past.report.overnights:
            had[night.driver.id][2] += 1
        for driver in past.problem.drivers:
            had[driver.id][0] += _LEAVE * driver.on_leave(past.date)
    endings = {name: dict(outlook.endings) for name, outlook in steering.outlooks.items()}
    weight = _WEIGHT * duty_worth(problem)

    def regret(driver: Driver, duty: Timeline | None) -> float:
        outlook = steering.outlooks[driver.id]
        if duty is None:
            return outlook.idle
        holder = steering.outlooks[duty.driver.id]
        if duty.start < steering.not_before.get(driver.id, duty.start) or (
            (outlook.works_on, outlook.ready_if_idle) != (holder.works_on, holder.ready_if_idle)
        ):
            return math.inf
        unevenness = sum(so_far * more for so_far, more in zip(had[driver.id], load(duty), strict=True))
        return outlook.duty + endings[driver.id].get(duty.end_city, 0.0) + weight * unevenness

    free = (driver for driver in problem.drivers if driver.id in steering.outlooks)
    return share_out(rules, found.plan, found.report, free, regret)
