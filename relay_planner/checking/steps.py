"""A plan's duties resolved against the timetable."""

from collections.abc import Mapping
from dataclasses import dataclass

from relay_planner.checking.report import Breach, Timeline, Violation
from relay_planner.language import marked, tr
from relay_planner.model.problem import Problem
from relay_planner.values.clock import format_clock
from relay_planner.values.faults import unknown
from relay_planner.values.leg import Leg
from relay_planner.values.plan import Plan, Role
from relay_planner.values.records import Driver

LegKey = tuple[str, int]


@dataclass(frozen=True, slots=True)
class Step:
    """One leg of a duty, with the leg before it."""

    leg: Leg
    role: Role
    before: Leg | None

    @property
    def is_stay(self) -> bool:
        return self.before is not None and (self.before.trip, self.before.index + 1) == self.leg.key

    @property
    def changed_from(self) -> Leg | None:
        return None if self.is_stay else self.before


ResolvedDuty = tuple[Driver, list[Step]]


def steps_of(timeline: Timeline) -> list[Step]:
    steps: list[Step] = []
    for segment in timeline.segments:
        if segment.leg:
            steps.append(Step(segment.leg, Role(segment.activity), steps[-1].leg if steps else None))
    return steps


def describe(leg: Leg) -> str:
    return tr(
        "trip {trip} from {city} at {time}", trip=leg.trip, city=leg.origin, time=format_clock(leg.departure)
    )


def violation(rule: Breach, message: str, driver: Driver | None = None, leg: Leg | None = None) -> Violation:
    # A sentence may begin with what `describe` gives.
    text = message[0].upper() + message[1:]
    return Violation(
        rule, text, driver.id if driver else None, leg.trip if leg else None, leg.index if leg else None
    )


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
