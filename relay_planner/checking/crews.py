"""The rules that tie duties together: who is aboard each leg, and how late holds make it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from relay_planner.checking.report import Breach, Crew, Hold, Violation
from relay_planner.checking.steps import LegKey, ResolvedDuty, describe, violation
from relay_planner.language import marked, tr
from relay_planner.rules.catalogue import Rules
from relay_planner.values.leg import Leg
from relay_planner.values.plan import Role


def find_holds(
    rules: Rules, legs: Sequence[Leg], duties: Sequence[ResolvedDuty], violations: list[Violation]
) -> tuple[list[Hold], dict[LegKey, int]]:
    """The holds, and every leg's delay."""
    asked: dict[LegKey, Hold] = {}
    for driver, steps in duties:
        for step in steps:
            if left := step.changed_from:
                late = left.arrival + rules.min_connection - step.leg.departure
                if late > (asked[step.leg.key].minutes if step.leg.key in asked else 0):
                    asked[step.leg.key] = Hold(step.leg, late, driver.id)
                if late > rules.max_hold:
                    text = (
                        marked("Driver {driver} is {late} min late for {leg}; the longest hold is {most}.")
                        if rules.max_hold
                        else marked("Driver {driver} is {late} min late for {leg}; coaches do not wait.")
                    )
                    message = tr(
                        text, driver=driver.id, late=late, leg=describe(step.leg), most=rules.max_hold
                    )
                    violations.append(violation(Breach.MAX_HOLD, message, driver, step.leg))
    holds, delays, delay = [], {}, 0
    for leg in legs:
        if leg.index == 0:
            delay = 0
        if (hold := asked.get(leg.key)) and hold.minutes > delay:
            holds.append(hold)
            delay = hold.minutes
        delays[leg.key] = delay
    return holds, delays


def find_crews(
    rules: Rules,
    legs: Sequence[Leg],
    duties: Sequence[ResolvedDuty],
    delays: Mapping[LegKey, int],
    violations: list[Violation],
) -> dict[LegKey, Crew]:
    aboard: dict[Role, dict[LegKey, list[str]]] = {role: defaultdict(list) for role in Role}
    for driver, steps in duties:
        for step in steps:
            aboard[step.role][step.leg.key].append(driver.id)
    crews = {}
    for leg in legs:
        drivers, riders = aboard[Role.DRIVE][leg.key], aboard[Role.RIDE][leg.key]
        if len(drivers) > 1:
            message = tr(
                "{leg} has more than one driver at the wheel: {drivers}.",
                leg=describe(leg),
                drivers=", ".join(drivers),
            )
            violations.append(violation(Breach.TWO_DRIVERS, message, leg=leg))
        if riders and not drivers:
            message = tr(
                "{leg} has no driver, so {riders} cannot ride it.",
                leg=describe(leg),
                riders=", ".join(riders),
            )
            violations.append(violation(Breach.RIDE_UNCOVERED, message, leg=leg))
        if len(riders) > rules.max_riders:
            message = tr(
                "{leg} has {riders} riding; the limit is {most}.",
                leg=describe(leg),
                riders=len(riders),
                most=rules.max_riders,
            )
            violations.append(violation(Breach.MAX_RIDERS, message, leg=leg))
        crews[leg.key] = Crew(leg, drivers[0] if drivers else None, tuple(riders), delays[leg.key])
    return crews
