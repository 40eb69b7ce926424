"""A plan's duties resolved against the timetable."""

from collections.abc import Mapping

from relay_planner.checking.report import Timeline
from relay_planner.language import marked, tr
from relay_planner.model.problem import Problem
from relay_planner.rules.duty import ResolvedDuty, Step
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.faults import unknown
from relay_planner.values.leg import Leg, LegKey
from relay_planner.values.plan import Plan, Role


def steps_of(timeline: Timeline) -> list[Step]:
    steps: list[Step] = []
    for segment in timeline.segments:
        if segment.leg:
            steps.append(Step(segment.leg, Role(segment.activity), steps[-1].leg if steps else None))
    return steps


def resolve(
    problem: Problem, plan: Plan, legs: Mapping[LegKey, Leg], violations: list[Violation]
) -> list[ResolvedDuty]:
    """The duties that have legs, in the order of the problem's drivers. Unknown names are violations."""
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
        steps: list[Step] = []
        for item in duty.legs:
            if leg := legs.get((item.trip, item.leg)):
                steps.append(Step(leg, Role(item.role), steps[-1].leg if steps else None))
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
        if steps:
            if driver.id in working:
                message = tr("Driver {driver} has more than one duty.", driver=driver.id)
                violations.append(violation(Breach.TWO_DUTIES, message, driver))
            working.add(driver.id)
            duties.append((driver, steps))
    return sorted(duties, key=lambda duty: rows[duty[0].id])
