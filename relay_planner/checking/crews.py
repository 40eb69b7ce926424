"""What ties duties together: who is aboard each leg, and how late holds make it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from relay_planner.checking.report import Crew, Hold
from relay_planner.rules.catalogue import CATALOGUE, Rules
from relay_planner.rules.connections import hold_for
from relay_planner.rules.duty import ResolvedDuty
from relay_planner.rules.violations import Violation
from relay_planner.values.leg import Leg, LegKey
from relay_planner.values.plan import Role


def find_holds(
    rules: Rules, legs: Sequence[Leg], duties: Sequence[ResolvedDuty]
) -> tuple[list[Hold], dict[LegKey, int]]:
    """The holds, and every leg's delay."""
    asked: dict[LegKey, Hold] = {}
    for driver, steps in duties:
        for step in steps:
            late = hold_for(rules, step)
            if late > (asked[step.leg.key].minutes if step.leg.key in asked else 0):
                asked[step.leg.key] = Hold(step.leg, late, driver.id)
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
    crews, checks = {}, [rule.check_leg for rule in CATALOGUE if rule.check_leg]
    for leg in legs:
        drivers, riders = aboard[Role.DRIVE][leg.key], aboard[Role.RIDE][leg.key]
        for check in checks:
            violations += check(rules, leg, drivers, riders)
        crews[leg.key] = Crew(leg, drivers[0] if drivers else None, tuple(riders), delays[leg.key])
    return crews
