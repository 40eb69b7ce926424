"""Says why a leg has no driver: what no plan could get round, or else how the drivers stand in this one."""

from collections import Counter
from collections.abc import Mapping, Sequence

from relay_planner.checking.duty import work_in
from relay_planner.checking.openings import Openings, breaches_alone, stretch_at
from relay_planner.checking.reach import latest_starts
from relay_planner.checking.report import Breach, Cause, Crew, Timeline, Uncovered
from relay_planner.checking.steps import LegKey
from relay_planner.language import marked, tr, tr_count
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import Rules
from relay_planner.values.clock import format_clock, format_duration
from relay_planner.values.leg import Leg
from relay_planner.values.plan import Role

_Why = tuple[Cause, str]

#: What rules out a driver with no duty. The first that applies is given.
_HINDRANCES = {
    Breach.DAY_OFF: marked("{drivers} off"),
    Breach.PIN: marked("{drivers} pinned"),
    Breach.MIN_REST: marked("{drivers} not rested"),
    Breach.AVAILABILITY: marked("{drivers} not available at that time"),
    Breach.WEEKLY_REST: marked("{drivers} due a weekly rest"),
    Breach.MAX_WEEKLY_DRIVING: marked("{drivers} at the week's limit of driving"),
    Breach.MAX_WEEKLY_WORK: marked("{drivers} at the week's limit of work"),
    Breach.MAX_NIGHTS_AWAY: marked("{drivers} at the limit of nights away"),
}
_ALONE = {
    Breach.MAX_DRIVING: marked(
        "One driver alone would pass the day's driving limit between {origin} and {destination}."
    ),
    Breach.MAX_CONTINUOUS_DRIVING: marked(
        "One driver alone would drive too long without a break between {origin} and {destination}."
    ),
    Breach.MEAL: marked(
        "Between {origin} and {destination} a driver is due a meal, and no stop is long enough for it."
    ),
    Breach.MAX_OVERTIME: marked(
        "A duty from {origin} to {destination} alone would pass the limit of overtime."
    ),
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
            why = (
                Cause.PINNED,
                tr(
                    "It is pinned to driver {driver}, who does not drive it in this plan.",
                    driver=pins[leg.key],
                ),
            )
        if why and why[0] is Cause.UNREACHABLE and stretch[0].origin in staffed:
            absent = tr("Those who start the day there are off, or not available yet.")
            why = why[0], f"{why[1]} {absent}"
        cause, reason = why or _in_this_plan(openings, stretch)
        found.append(Uncovered(leg, reason, cause))
    return found


def _other() -> _Why:
    return Cause.OTHER, tr("This plan gives it no driver.")


def _overworks(rules: Rules, span: int) -> bool:
    """Whether every duty at least this long is too much work."""
    # A longer duty can be less work, once it earns an unpaid meal.
    least_work = min(work_in(rules, span), work_in(rules, max(span, rules.meal_required_over + 1)))
    return least_work > rules.max_work


def _too_long(rules: Rules, leg: Leg, stretch: Sequence[Leg]) -> _Why | None:
    takes = format_duration(leg.minutes)
    if (limit := rules.max_driving) is not None and leg.minutes > limit:
        reason = tr(
            "It takes {takes}; nobody may drive over {most} in a day.",
            takes=takes,
            most=format_duration(limit),
        )
        return Cause.TOO_MUCH_DRIVING, reason
    if (limit := rules.max_continuous_driving) is not None and leg.minutes > limit:
        reason = tr(
            "It takes {takes}; nobody may drive over {most} without a break.",
            takes=takes,
            most=format_duration(limit),
        )
        return Cause.NO_BREAK, reason
    first, last = stretch[0], stretch[-1]
    span = rules.sign_on + last.arrival - first.departure + rules.sign_off
    if not _overworks(rules, span):
        return None
    needs, most = format_duration(span), format_duration(rules.max_work)
    if first is last:
        return Cause.TOO_MUCH_WORK, tr(
            "It needs {needs} on duty; nobody may work over {most}.", needs=needs, most=most
        )
    return Cause.TOO_MUCH_WORK, (
        tr(
            "With no relay city between {origin} and {destination}, it needs {needs} on duty; "
            "nobody may work over {most}.",
            origin=first.origin,
            destination=last.destination,
            needs=needs,
            most=most,
        )
    )


def _out_of_reach(rules: Rules, stretch: Sequence[Leg], starts: Mapping[LegKey, int]) -> _Why | None:
    first, last = stretch[0], stretch[-1]
    city, time = first.origin, format_clock(first.departure)
    if first.key not in starts:
        return Cause.UNREACHABLE, tr("No driver can be in {city} by {time}.", city=city, time=time)
    span = rules.sign_on + last.arrival - starts[first.key] + rules.sign_off
    if not _overworks(rules, span):
        return None
    most = format_duration(rules.max_work)
    return Cause.TOO_FAR, (
        tr(
            "Whoever could be in {city} by {time} would be at least {span} on duty by "
            "{destination}; nobody may work over {most}.",
            city=city,
            time=time,
            span=format_duration(span),
            destination=last.destination,
            most=most,
        )
    )


def _in_this_plan(openings: Openings, stretch: Sequence[Leg]) -> _Why:
    city = stretch[0].origin
    if any(openings.crews[leg.key].driver is not None for leg in stretch):
        # Somebody has boarded or left where that is not allowed, and the violation says so.
        return _other()
    for driver, steps in openings.takers(stretch):
        if steps:
            return Cause.DRIVER_FREE, tr(
                "Driver {driver} ends a duty in {city} and could go on with it.", driver=driver.id, city=city
            )
        return Cause.DRIVER_FREE, tr(
            "Driver {driver} is in {city} with no duty and could take it.", driver=driver.id, city=city
        )
    alone = breaches_alone(openings.rules, stretch, openings.delays[stretch[0].key])
    if alone:
        text = next((text for breach, text in _ALONE.items() if breach in alone), None)
        if text is None:
            return _other()
        return Cause.TOO_MUCH_FOR_ONE, tr(text, origin=city, destination=stretch[-1].destination)
    busy, idle = openings.busy[city], openings.idle[city]
    if idle:
        return _hindered(openings, stretch)
    if not busy:
        return Cause.NOBODY_THERE, tr(
            "No driver starts the day in {city}, and this plan sends none for it.", city=city
        )
    return Cause.ALL_USED, tr_count(
        "The only driver who starts the day in {city} has another duty.",
        "The {count:,} drivers who start the day in {city} have other duties.",
        len(busy),
        city=city,
    )


def _hindered(openings: Openings, stretch: Sequence[Leg]) -> _Why:
    city = stretch[0].origin
    counts = Counter[Breach | None]()
    for driver in openings.idle[city]:
        broken = openings.breaches(driver, (), stretch)
        if driver.id in openings.pinned:
            broken.add(Breach.PIN)
        counts[next((breach for breach in _HINDRANCES if breach in broken), None)] += 1
    if None in counts:
        return _other()
    parts = [tr(text, drivers=counts[breach]) for breach, text in _HINDRANCES.items() if breach in counts]
    if busy := len(openings.busy[city]):
        parts.insert(0, tr("{drivers:,} on another duty", drivers=busy))
    return Cause.UNAVAILABLE, tr(
        "None of the drivers who start the day in {city} is free: {reasons}.",
        city=city,
        reasons=", ".join(parts),
    )
