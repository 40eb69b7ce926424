"""What has already happened, and so cannot be planned again."""

from dataclasses import dataclass
from itertools import pairwise

from relay_planner.checking.report import Report
from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.rules.relay_cities import may_leave
from relay_planner.solver.steering import Steering
from relay_planner.values.leg import LegKey
from relay_planner.values.plan import Duty, Plan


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
    duties = (Duty(d.driver, tuple(i for i in d.legs if (i.trip, i.leg) in frozen)) for d in plan.duties)
    return Past(frozenset(frozen), Plan(tuple(duty for duty in duties if duty.legs)))


def keeping(
    past: Past, problem: Problem, planned: Report, so_far: Report, now: int, warning: int = 0
) -> Steering:
    """What makes a solve leave the past alone. `so_far` reports on that, and `planned` on the whole day."""
    working = {timeline.driver.id: timeline for timeline in planned.timelines}
    return Steering(
        frozen=past.frozen,
        past=past.plan,
        finished=frozenset(t.driver.id for t in so_far.timelines if t.end == working[t.driver.id].end <= now),
        not_before={
            d.id: min(now + warning, working[d.id].start if d.id in working else now + warning)
            for d in problem.drivers
        },
    )
