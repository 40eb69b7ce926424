"""Says why a leg has no driver: what no plan could get round, or else how the drivers stand in this one."""

from collections import Counter
from collections.abc import Mapping, Sequence

from relay_planner.checking.insertion import Insertions, breaches_alone
from relay_planner.checking.reach import latest_starts
from relay_planner.checking.report import Crew, Timeline, Uncovered
from relay_planner.language import tr, tr_count
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import CATALOGUE, Rules
from relay_planner.rules.relay_cities import stretch_at
from relay_planner.rules.violations import Breach, Cause, Reason
from relay_planner.rules.work import too_far
from relay_planner.values.clock import format_clock
from relay_planner.values.leg import Leg, LegKey
from relay_planner.values.plan import Role

_HINDRANCES = {breach: text for rule in CATALOGUE for breach, text in rule.hindrances.items()}
_ALONE = {breach: text for rule in CATALOGUE for breach, text in rule.too_much_for_one.items()}


def explain_uncovered(
    problem: Problem, crews: Mapping[LegKey, Crew], timelines: Sequence[Timeline]
) -> list[Uncovered]:
    uncovered = [position for position, crew in enumerate(crews.values()) if crew.driver is None]
    if not uncovered:
        return []
    rules, legs = problem.rules, [crew.leg for crew in crews.values()]
    insertions = Insertions(problem, crews, timelines)
    starts = latest_starts(problem, legs, insertions.closed)
    pins = {(i.trip, i.leg): pin.driver for pin in problem.pins for i in pin.legs if i.role is Role.DRIVE}
    staffed = {driver.start_city for driver in problem.drivers}
    found = []
    for position in uncovered:
        leg, stretch = legs[position], stretch_at(legs, position, insertions.closed)
        why = _ruled_out(rules, leg, stretch) or _out_of_reach(rules, stretch, starts)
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
        cause, reason = why or _in_this_plan(insertions, stretch)
        found.append(Uncovered(leg, reason, cause))
    return found


def _other() -> Reason:
    return Cause.OTHER, tr("This plan gives it no driver.")


def _ruled_out(rules: Rules, leg: Leg, stretch: Sequence[Leg]) -> Reason | None:
    return next(
        filter(None, (rule.rules_out(rules, leg, stretch) for rule in CATALOGUE if rule.rules_out)), None
    )


def _out_of_reach(rules: Rules, stretch: Sequence[Leg], starts: Mapping[LegKey, int]) -> Reason | None:
    first = stretch[0]
    if first.key in starts:
        return too_far(rules, starts[first.key], stretch)
    return Cause.UNREACHABLE, tr(
        "No driver can be in {city} by {time}.", city=first.origin, time=format_clock(first.departure)
    )


def _in_this_plan(insertions: Insertions, stretch: Sequence[Leg]) -> Reason:
    city = stretch[0].origin
    if any(insertions.crews[leg.key].driver is not None for leg in stretch):
        # Somebody has boarded or left where that is not allowed, and the violation says so.
        return _other()
    for driver, steps in insertions.takers(stretch):
        if steps:
            return Cause.DRIVER_FREE, tr(
                "Driver {driver} ends a duty in {city} and could go on with it.", driver=driver.id, city=city
            )
        return Cause.DRIVER_FREE, tr(
            "Driver {driver} is in {city} with no duty and could take it.", driver=driver.id, city=city
        )
    alone = breaches_alone(insertions.rules, stretch, insertions.delays[stretch[0].key])
    if alone:
        text = next((text for breach, text in _ALONE.items() if breach in alone), None)
        if text is None:
            return _other()
        return Cause.TOO_MUCH_FOR_ONE, tr(text, origin=city, destination=stretch[-1].destination)
    busy, idle = insertions.busy[city], insertions.idle[city]
    if idle:
        return _hindered(insertions, stretch)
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


def _hindered(insertions: Insertions, stretch: Sequence[Leg]) -> Reason:
    city = stretch[0].origin
    counts = Counter[Breach | None]()
    for driver in insertions.idle[city]:
        broken = insertions.breaches(driver, (), stretch)
        if driver.id in insertions.pinned:
            broken.add(Breach.PIN)
        counts[next((breach for breach in _HINDRANCES if breach in broken), None)] += 1
    if None in counts:
        return _other()
    parts = [tr(text, drivers=counts[breach]) for breach, text in _HINDRANCES.items() if breach in counts]
    if busy := len(insertions.busy[city]):
        parts.insert(0, tr("{drivers:,} on another duty", drivers=busy))
    return Cause.UNAVAILABLE, tr(
        "None of the drivers who start the day in {city} is free: {reasons}.",
        city=city,
        reasons=", ".join(parts),
    )
