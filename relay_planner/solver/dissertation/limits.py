"""What the published model cannot take: rules that it lacks, and more variables than fit in memory."""

from collections.abc import Iterator

import psutil

from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import RULES
from relay_planner.solver.dissertation.network import Network
from relay_planner.values.faults import Fault, InputError, Place, Table

#: The other rules that the model lacks, such as the parts of a break, only act through these.
_LACKING = (
    "min_connection",
    "sign_on",
    "sign_off",
    "max_driving",
    "max_continuous_driving",
    "meal_minutes",
)
#: HiGHS took 1,200 to 3,300 in its first half minute on made-up days, and a search only grows.
_BYTES_PER_VARIABLE = 2_500


def require_published_rules(problem: Problem) -> None:
    """Ignoring a rule would give a plan for another problem, so each one in force is refused by name."""
    faults = [
        Fault(where, tr("the dissertation engine has no {what}; use the auto engine", what=what), place)
        for where, what, place in _lacking(problem)
    ]
    if faults:
        raise InputError(faults)


def _lacking(problem: Problem) -> Iterator[tuple[str, str, Place | None]]:
    rules = problem.rules
    for name in (*_LACKING, *(["cost_hold_minute"] if rules.max_hold else [])):
        if getattr(rules, name) != RULES[name].default:
            yield tr("rule {name}", name=name), tr("such rule"), Place(Table.RULES, field=name)
    for name in ("max_weekly_driving", "max_weekly_work", "max_nights_away"):
        if getattr(rules, name) is not None:
            yield tr("rule {name}", name=name), tr("such rule"), Place(Table.RULES, field=name)
    for pin in problem.pins:
        yield tr("driver “{name}”", name=pin.driver), tr("pins"), None
    passed = {stop.city for trip in problem.trips for stop in trip.stops[1:-1]}
    for row, city in enumerate(problem.cities):
        if not city.relay and city.name in passed:
            yield (
                tr("city “{name}”", name=city.name),
                tr("cities closed to relays"),
                Place(Table.CITIES, row, "relay"),
            )
    for row, driver in enumerate(problem.drivers):
        where = tr("driver “{name}”", name=driver.id)
        if driver.start_city != driver.home:
            yield where, tr("starts away from home"), Place(Table.DRIVERS, row, "starts_at")
        if driver.off or driver.earlier:
            yield where, tr("days off or earlier days"), Place(Table.DRIVERS, row)
        if driver.available_from is not None or driver.available_until is not None:
            field = "available_until" if driver.available_from is None else "available_from"
            yield where, tr("hours of availability"), Place(Table.DRIVERS, row, field)


def require_memory(network: Network) -> None:
    """Counts the variables without making them. The few that are not of a leg or a link are left out."""
    each = 2 * len(network.legs) + int(network.unfinished.sum())
    for leg in range(len(network.legs)):
        followers = network.followers(leg)
        each += len(followers) + int(network.is_change(leg, followers).sum())
    variables = len(network.homes) * each
    needed, free = variables * _BYTES_PER_VARIABLE, psutil.virtual_memory().available
    if needed > free:
        cause = tr(
            "the dissertation's model has over {count:,} variables and needs "
            "some {needed:,.1f} GB of memory, but {free:,.1f} GB is free; use the auto engine",
            count=variables,
            needed=needed / 1e9,
            free=free / 1e9,
        )
        raise InputError([Fault(tr("the whole day"), cause)])
