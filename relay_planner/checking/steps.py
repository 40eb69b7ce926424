"""A plan's duties resolved against the timetable."""

from collections.abc import Mapping

from relay_planner.language import marked, tr
from relay_planner.model.conditions import Conditions
from relay_planner.rules.duty import ResolvedDuty
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.faults import unknown
from relay_planner.values.leg import Leg, LegKey
from relay_planner.values.plan import Plan, Role


def resolve(
    conditions: Conditions, plan: Plan, legs: Mapping[LegKey, Leg], violations: list[Violation]
) -> list[ResolvedDuty]:
    """The duties that have legs, in the order of the problem's drivers. Unknown names are violations."""
    problem = conditions.problem
    rows = {driver.id: row for row, driver in enumerate(problem.drivers)}
    working: set[str] = set()
    duties: list[ResolvedDuty] = []
    for duty in plan.duties:
        if duty.driver not in rows:
            message = tr("The plan has an {cause}", cause=unknown(tr("driver"), duty.driver, rows))
            message += "." if message.endswith("”") else ""
            violations.append(Violation(Breach.UNKNOWN_DRIVER, message, duty.driver))
            continue
        driver = problem.drivers[rows[duty.driver]]
        aboard = []
        for item in duty.legs:
            if leg := legs.get((item.trip, item.leg)):
                aboard.append((leg, Role(item.role)))
            else:
                text = (
                    marked("Driver {driver} is on leg {leg} of trip {trip}, which has no such leg.")
                    if (item.trip, 0) in legs
                    else marked(
                        "Driver {driver} is on leg {leg} of trip {trip}, which is not in the timetable."
                    )
                )
                message = tr(text, driver=driver.id, leg=item.leg, trip=item.trip)
                violations.append(Violation(Breach.UNKNOWN_LEG, message, driver.id, item.trip, item.leg))
        if aboard:
            if driver.id in working:
                message = tr("Driver {driver} has more than one duty.", driver=driver.id)
                violations.append(violation(Breach.TWO_DUTIES, message, driver))
            working.add(driver.id)
            duties.append(ResolvedDuty(driver, conditions.extended(driver, (), aboard), duty.ends_at))
    return sorted(duties, key=lambda duty: rows[duty[0].id])
