"""What has already happened, and so cannot be planned again."""

from dataclasses import dataclass
from itertools import pairwise

from relay_planner.checking.report import Report, Timeline
from relay_planner.model.conditions import Conditions
from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.rules.relay_cities import may_leave
from relay_planner.rules.span import duty_start
from relay_planner.solver.steering import Steering
from relay_planner.values.leg import LegKey
from relay_planner.values.plan import Duty, Plan
from relay_planner.values.records import Driver


@dataclass(frozen=True, slots=True)
class Past:
    """The frozen legs, and their crews as the beginnings of duties."""

    frozen: frozenset[LegKey]
    plan: Plan


def find_past(problem: Problem, plan: Plan, now: int) -> Past:
    """The legs due to leave before `now`, those up to the next relay city, and all that leads up to them."""
    legs = {leg.key: leg for leg in legs_of(problem)}
    closed = problem.closed_cities
    routes = [[(item.trip, item.leg) for item in duty.legs] for duty in plan.duties]
    before: dict[LegKey, list[LegKey]] = {key: [(key[0], key[1] - 1)] for key in legs}
    for route in routes:
        known = [key for key in route if key in legs]
        for earlier, later in pairwise(known):
            before[later].append(earlier)
    frozen: set[LegKey] = set()
    waiting = [key for key, leg in legs.items() if leg.departure < now]
    while waiting:
        if (key := waiting.pop()) in legs and key not in frozen:
            frozen.add(key)
            waiting += before[key] if may_leave(legs[key], closed) else [*before[key], (key[0], key[1] + 1)]
    begun = ((d, tuple(i for i in d.legs if (i.trip, i.leg) in frozen)) for d in plan.duties)
    duties = (d if legs == d.legs else Duty(d.driver, legs) for d, legs in begun)
    return Past(frozenset(frozen), Plan(tuple(duty for duty in duties if duty.legs)))


def keeping(
    past: Past, problem: Problem, planned: Report, so_far: Report, now: int, warning: int = 0
) -> Steering:
    """What makes a solve leave the past alone. `so_far` reports on that, and `planned` on the whole day."""
    working = {timeline.driver.id: timeline for timeline in planned.timelines}
    conditions, begun = Conditions(problem), {duty.driver for duty in past.plan.duties}

    def has_left(duty: Timeline) -> bool:
        """He has signed off, or is on the transfer that closes his duty."""
        closing = next((s for s in reversed(duty.segments) if s.transfer and duty.facts.closing), None)
        return closing.start < now if closing else duty.end == working[duty.driver.id].end <= now

    def earliest(driver: Driver) -> int:
        start = min(now + warning, working[driver.id].start if driver.id in working else now + warning)
        # Even one who has signed on cannot have set out on a transfer that nobody had ordered.
        may_transfer = conditions.has_transfers and driver.id not in begun
        return max(start, duty_start(conditions.rules_of(driver), now)) if may_transfer else start

    return Steering(
        frozen=past.frozen,
        past=past.plan,
        now=now,
        finished=frozenset(duty.driver.id for duty in so_far.timelines if has_left(duty)),
        not_before={driver.id: earliest(driver) for driver in problem.drivers},
    )
