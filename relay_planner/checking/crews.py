"""What ties duties together: who is aboard each leg, and how late holds make it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import groupby

from relay_planner.checking.report import Crew, Hold
from relay_planner.rules.catalogue import CATALOGUE, Rules
from relay_planner.rules.connections import hold_for
from relay_planner.rules.duty import Aboard, ResolvedDuty
from relay_planner.rules.violations import Violation
from relay_planner.values.leg import Leg, LegKey
from relay_planner.values.plan import Role


def find_holds(
    rules: Rules, legs: Sequence[Leg], duties: Sequence[ResolvedDuty]
) -> tuple[list[Hold], dict[LegKey, int]]:
    """The holds, and every leg's delay."""
    asked = {leg.key: Hold(leg, leg.shared.hold, "") for leg in legs if leg.shared}
    for driver, steps, _ in duties:
        for step in steps:
            late = hold_for(rules, step)
            if late > (asked[step.leg.key].minutes if step.leg.key in asked else 0):
                asked[step.leg.key] = Hold(step.leg, late, driver.id)
    holds, delays, delay = [], {}, 0
    for leg in legs:
        if leg.index == 0:
            delay = 0
        if (hold := asked.get(leg.key)) and hold.minutes > delay:
            holds += [hold] if hold.driver else []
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
    for driver, steps, _ in duties:
        for step in steps:
            aboard[step.role][step.leg.key].append(driver.id)
    crews, checks = {}, [rule.check_leg for rule in CATALOGUE if rule.check_leg]
    for leg in legs:
        crew = Aboard(*(aboard[role][leg.key] for role in (Role.DRIVE, Role.SECOND, Role.RIDE)))
        # Another date judges a leg that is not this one's, unless this one has somebody aboard.
        is_judged = leg.needs_cover or any(crew)
        if others := leg.shared:
            crew = Aboard(
                [*crew.drivers, *others.drivers],
                [*crew.seconds, *others.seconds],
                [*crew.riders, *others.riders],
            )
        for check in checks if is_judged else ():
            violations += check(rules, leg, crew)
        at_wheel, second = (next(iter(names), None) for names in crew[:2])
        crews[leg.key] = Crew(leg, at_wheel, tuple(crew.riders), delays[leg.key], second=second)
    for _, group in groupby(crews.values(), lambda crew: crew.leg.trip):
        trip = list(group)
        if uncovered := [crew.leg for crew in trip if crew.is_uncovered]:
            for rule in CATALOGUE:
                violations += (
                    rule.check_trip(rules, [c.leg for c in trip], uncovered) if rule.check_trip else ()
                )
    return crews
