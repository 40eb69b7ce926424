"""What the published model cannot take: rules that it lacks, and more variables than fit in memory."""

from collections.abc import Iterator

import psutil

from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.solver.dissertation.network import Network
from relay_planner.solver.refusals import refusal, unknown_rules
from relay_planner.values.faults import Fault, InputError, Place, Table
from relay_planner.values.records import Trip

#: The rests act only through a driver's earlier days, which are refused.
KNOWN_RULES = (
    *("regular_minutes", "max_overtime", "max_riders", "max_hold", "min_rest", "weekly_rest"),
    *("cost_driver", "cost_overtime_minute", "cost_overnight", "cost_ride", "cost_change", "cost_step_down"),
    *("road_factor", "speed_kmh"),
)
#: HiGHS took 1,200 to 3,300 in its first half minute on made-up days, and a search only grows.
_BYTES_PER_VARIABLE = 2_500


def require_published_rules(problem: Problem) -> None:
    faults = [
        *unknown_rules("dissertation", KNOWN_RULES, problem.rules),
        *(refusal("dissertation", *lacking) for lacking in _lacking(problem)),
    ]
    if faults:
        raise InputError(faults)


def _lacking(problem: Problem) -> Iterator[tuple[str, str, Place | None]]:
    for pin in problem.pins:
        yield tr("driver “{name}”", name=pin.driver), tr("pins"), None
    if problem.transfers:
        yield tr("the whole day"), tr("transfers"), Place(Table.TRANSFERS, 0)
    for row, trip in enumerate(problem.trips):
        for field, what in (
            ("needs", tr("skills")),
            ("crew", tr("crews of two")),
            ("ride_only", tr("other operators")),
        ):
            if getattr(trip, field) and getattr(trip, field) != getattr(Trip("", ()), field):
                yield tr("trip “{name}”", name=trip.id), f"{what} ({field})", Place(Table.TRIPS, row, field)
    passed = {stop.city for trip in problem.trips for stop in trip.stops[1:-1]}
    for row, city in enumerate(problem.cities):
        if not city.lodging or city.cost_overnight is not None:
            field = "cost_overnight" if city.lodging else "lodging"
            what = tr("lodging that differs between cities")
            yield tr("city “{name}”", name=city.name), f"{what} ({field})", Place(Table.CITIES, row, field)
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
        if problem.rules_of(driver) != problem.rules:
            yield where, tr("contracts"), Place(Table.DRIVERS, row, "contract")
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
