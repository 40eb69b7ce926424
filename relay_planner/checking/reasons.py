"""Says why a leg has no driver: what no plan could get round, or else how the drivers stand in this one."""

from collections import Counter
from collections.abc import Mapping, Sequence

from relay_planner.checking.duty import work_in
from relay_planner.checking.openings import Openings, breaches_alone, stretch_at
from relay_planner.checking.reach import latest_starts
from relay_planner.checking.report import Breach, Cause, Crew, Timeline, Uncovered
from relay_planner.checking.steps import LegKey
from relay_planner.model.clock import format_clock, format_duration
from relay_planner.model.legs import Leg
from relay_planner.model.plan import Role
from relay_planner.model.problem import Problem
from relay_planner.model.rules import Rules

_Why = tuple[Cause, str]

_OTHER: _Why = Cause.OTHER, "This plan gives it no driver."
#: What rules out a driver with no duty. The first that applies is given.
_HINDRANCES = {
    Breach.DAY_OFF: "{} off",
    Breach.PIN: "{} pinned",
    Breach.MIN_REST: "{} not rested",
    Breach.AVAILABILITY: "{} not available at that time",
    Breach.WEEKLY_REST: "{} due a weekly rest",
    Breach.MAX_WEEKLY_DRIVING: "{} at the week's limit of driving",
    Breach.MAX_WEEKLY_WORK: "{} at the week's limit of work",
    Breach.MAX_NIGHTS_AWAY: "{} at the limit of nights away",
}
_ALONE = {
    Breach.MAX_DRIVING: "One driver alone would pass the day's driving limit between {} and {}.",
    Breach.MAX_CONTINUOUS_DRIVING: "One driver alone would drive too long without a break between {} and {}.",
    Breach.MEAL: "Between {} and {} a driver is due a meal, and no stop is long enough for it.",
    Breach.MAX_OVERTIME: "A duty from {} to {} alone would pass the limit of overtime.",
}


def explain_uncovered(
    problem: Problem, crews: Mapping[LegKey, Crew], timelines: Sequence[Timeline]
) -> list[Uncovered]:
    uncovered = [position for position, crew in enumerate(crews.values()) if crew.driver is None]
    if not uncovered:
        return []
    rules, legs = problem.rules, [crew.leg for crew in crews.values()]
    openings = Openings(problem, crews, timelines)
    starts = latest_starts(problem, legs, openings.closed)
    pins = {(i.trip, i.leg): pin.driver for pin in problem.pins for i in pin.legs if i.role is Role.DRIVE}
    staffed = {driver.start_city for driver in problem.drivers}
    found = []
    for position in uncovered:
        leg, stretch = legs[position], stretch_at(legs, position, openings.closed)
        why = _too_long(rules, leg, stretch) or _out_of_reach(rules, stretch, starts)
        if why is None and leg.key in pins:
            why = Cause.PINNED, f"It is pinned to driver {pins[leg.key]}, who does not drive it in this plan."
        if why and why[0] is Cause.UNREACHABLE and stretch[0].origin in staffed:
            why = why[0], f"{why[1]} Those who start the day there are off, or not available yet."
        cause, reason = why or _in_this_plan(openings, stretch)
        found.append(Uncovered(leg, reason, cause))
    return found


def _overworks(rules: Rules, span: int) -> bool:
    """Whether every duty at least this long is too much work."""
    # A longer duty can be less work, once it earns an unpaid meal.
    least_work = min(work_in(rules, span), work_in(rules, max(span, rules.meal_required_over + 1)))
    return least_work > rules.regular_minutes + rules.max_overtime


def _too_long(rules: Rules, leg: Leg, stretch: Sequence[Leg]) -> _Why | None:
    takes = format_duration(leg.minutes)
    if (limit := rules.max_driving) is not None and leg.minutes > limit:
        reason = f"It takes {takes}; nobody may drive over {format_duration(limit)} in a day."
        return Cause.TOO_MUCH_DRIVING, reason
    if (limit := rules.max_continuous_driving) is not None and leg.minutes > limit:
        reason = f"It takes {takes}; nobody may drive over {format_duration(limit)} without a break."
        return Cause.NO_BREAK, reason
    first, last = stretch[0], stretch[-1]
    span = rules.sign_on + last.arrival - first.departure + rules.sign_off
    if not _overworks(rules, span):
        return None
    needs, most = format_duration(span), format_duration(rules.regular_minutes + rules.max_overtime)
    if first is last:
        return Cause.TOO_MUCH_WORK, f"It needs {needs} on duty; nobody may work over {most}."
    return Cause.TOO_MUCH_WORK, (
        f"With no relay city between {first.origin} and {last.destination}, it needs {needs} on duty; "
        f"nobody may work over {most}."
    )


def _out_of_reach(rules: Rules, stretch: Sequence[Leg], starts: Mapping[LegKey, int]) -> _Why | None:
    first, last = stretch[0], stretch[-1]
    city, time = first.origin, format_clock(first.departure)
    if first.key not in starts:
        return Cause.UNREACHABLE, f"No driver can be in {city} by {time}."
    span = rules.sign_on + last.arrival - starts[first.key] + rules.sign_off
    if not _overworks(rules, span):
        return None
    most = format_duration(rules.regular_minutes + rules.max_overtime)
    return Cause.TOO_FAR, (
        f"Whoever could be in {city} by {time} would be at least {format_duration(span)} on duty by "
        f"{last.destination}; nobody may work over {most}."
    )


def _in_this_plan(openings: Openings, stretch: Sequence[Leg]) -> _Why:
    city = stretch[0].origin
    if any(openings.crews[leg.key].driver is not None for leg in stretch):
        # Somebody has boarded or left where that is not allowed, and the violation says so.
        return _OTHER
    for driver, steps in openings.takers(stretch):
        if steps:
            return Cause.DRIVER_FREE, f"Driver {driver.id} ends a duty in {city} and could go on with it."
        return Cause.DRIVER_FREE, f"Driver {driver.id} is in {city} with no duty and could take it."
    alone = breaches_alone(openings.rules, stretch, openings.delays[stretch[0].key])
    if alone:
        text = next((text for breach, text in _ALONE.items() if breach in alone), None)
        return (Cause.TOO_MUCH_FOR_ONE, text.format(city, stretch[-1].destination)) if text else _OTHER
    busy, idle = openings.busy[city], openings.idle[city]
    if idle:
        return _hindered(openings, stretch)
    if not busy:
        return Cause.NOBODY_THERE, f"No driver starts the day in {city}, and this plan sends none for it."
    if len(busy) == 1:
        return Cause.ALL_USED, f"The only driver who starts the day in {city} has another duty."
    return Cause.ALL_USED, f"All {len(busy):,} drivers who start the day in {city} have other duties."


def _hindered(openings: Openings, stretch: Sequence[Leg]) -> _Why:
    city = stretch[0].origin
    counts = Counter[Breach | None]()
    for driver in openings.idle[city]:
        broken = openings.breaches(driver, (), stretch)
        if driver.id in openings.pinned:
            broken.add(Breach.PIN)
        counts[next((breach for breach in _HINDRANCES if breach in broken), None)] += 1
    if None in counts:
        return _OTHER
    parts = [text.format(counts[breach]) for breach, text in _HINDRANCES.items() if breach in counts]
    if busy := len(openings.busy[city]):
        parts.insert(0, f"{busy:,} on another duty")
    return Cause.UNAVAILABLE, f"None of the drivers who start the day in {city} is free: {', '.join(parts)}."
