"""Says why a leg has no driver. Each reason but the last holds for every plan."""

import math
from collections.abc import Container, Iterable, Sequence

from relay_planner.checking.duty import may_board, may_leave, work_in
from relay_planner.checking.report import Uncovered
from relay_planner.checking.steps import LegKey
from relay_planner.model.clock import format_clock, format_duration
from relay_planner.model.legs import Leg
from relay_planner.model.problem import Problem
from relay_planner.model.rules import Rules


def explain_uncovered(
    problem: Problem, legs: Sequence[Leg], positions: Iterable[int], closed: Container[str]
) -> list[Uncovered]:
    """`positions` index the uncovered legs in `legs`."""
    found = []
    reachable: set[LegKey] | None = None
    for position in positions:
        leg = legs[position]
        first = last = position
        while not may_board(legs[first], closed):
            first -= 1
        while not may_leave(legs[last], closed):
            last += 1
        reason = _too_long(problem.rules, leg, legs[first], legs[last])
        if reason is None:
            reachable = _reachable(problem, legs, closed) if reachable is None else reachable
            if leg.key in reachable:
                reason = "This plan has no driver who can take it within the rules."
            else:
                reason = f"No driver can be in {legs[first].origin} by {format_clock(legs[first].departure)}."
        found.append(Uncovered(leg, reason))
    return found


def _too_long(rules: Rules, leg: Leg, first: Leg, last: Leg) -> str | None:
    """Whoever drives `leg` is aboard from `first` to `last`."""
    for limit, words in ((rules.max_driving, "in a day"), (rules.max_continuous_driving, "without a break")):
        if limit is not None and leg.minutes > limit:
            takes, allowed = format_duration(leg.minutes), format_duration(limit)
            return f"It takes {takes}; nobody may drive over {allowed} {words}."
    span = rules.sign_on + last.arrival - first.departure + rules.sign_off
    # A longer duty can be less work, once it earns an unpaid meal.
    least_work = min(work_in(rules, span), work_in(rules, max(span, rules.meal_required_over + 1)))
    if least_work > (most := rules.regular_minutes + rules.max_overtime):
        what = (
            "It" if first is last else f"With no relay city between {first.origin} and {last.destination}, it"
        )
        return f"{what} needs {format_duration(span)} on duty; nobody may work over {format_duration(most)}."
    return None


def _reachable(problem: Problem, legs: Sequence[Leg], closed: Container[str]) -> set[LegKey]:
    """The legs that some driver could be aboard, if working hours had no limit."""
    rules = problem.rules
    ready: dict[str, float] = {}
    for driver in problem.drivers:
        start = -math.inf if driver.available_from is None else driver.available_from + rules.sign_on
        ready[driver.start_city] = min(start, ready.get(driver.start_city, math.inf))
    reached: set[LegKey] = set()
    by_departure = sorted(legs, key=lambda leg: leg.departure)
    # A hold can lead to a leg that is scheduled earlier, so one pass may not be enough.
    count = -1
    while count < len(reached):
        count = len(reached)
        for leg in by_departure:
            boards = may_board(leg, closed) and ready.get(leg.origin, math.inf) <= leg.departure
            if boards or (leg.trip, leg.index - 1) in reached:
                reached.add(leg.key)
                if may_leave(leg, closed):
                    time = leg.arrival + rules.min_connection - rules.max_hold
                    ready[leg.destination] = min(time, ready.get(leg.destination, math.inf))
    return reached
